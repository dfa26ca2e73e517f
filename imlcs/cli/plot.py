import os
import re

import click

from imlcs.cli.help import Command
from imlcs.errors import OptionError
from imlcs.output import files

FORMATS = ("png", "svg", "pdf")


@click.command(cls=Command)
@click.argument("tables", metavar="TABLE...", nargs=-1, required=True)
@click.option("--family", metavar="NAME", help="The family to draw, if the tables hold several.")
@click.option(
    "--range", "span", metavar="FIRST-LAST", help="Draw only these positions of the protein."
)
@click.option("--title", metavar="TEXT", show_default="the family's name", help="The title.")
@click.option("--size", metavar="WxH", help="In inches, as in 7x4.5; or in pixels, if over 100.")
@click.option(
    "--show",
    metavar="TRACK,...",
    help="Draw only these: windows, or nearest, aligned, lockstep; constraint, sensitivity, "
    "mean_ddg, score; specificity; motifs. With catalytic, those residues are marked.",
)
@click.option("-o", "--output", metavar="FILE", required=True, help="Ends in .png, .svg or .pdf.")
def plot(
    tables: tuple[str, ...],
    family: str | None,
    span: str | None,
    title: str | None,
    size: str | None,
    show: str | None,
    output: str,
) -> None:
    """Draw a family's tables of windows, residues, motifs and subfamilies.

    They must be on one reference. The --sync of a scan is told from its file's name, if that
    holds 'nearest', 'aligned' or 'lockstep'.

    \b
    Example:
      imlcs profile data/fn3.sto --regions regions.tsv -o profile.tsv
      imlcs plot profile.tsv regions.tsv -o fn3.svg
    """
    file_format = os.path.splitext(output)[1][1:].lower()
    if file_format not in FORMATS:
        raise OptionError(f"the output, {output}, must end in .png, .svg or .pdf")
    files.check_targets([output], tables)

    from imlcs.output.plot import DPI, LARGEST, Layout, render, tracks_named
    from imlcs.output.tracks import read_tracks

    layout = Layout(title=title, show=tracks_named(show or ""))
    if span is not None:
        first, last = two_numbers(
            span, r"(\d{1,9})(?:[-:\u2013]|\.\.)(\d{1,9})", "--range", "100-170"
        )
        layout = layout._replace(range=(int(first), int(last)))
    if size is not None:
        width, height = two_numbers(size, r"(\d*\.?\d+)[xX\xd7](\d*\.?\d+)", "--size", "7x4.5")
        unit = DPI if width > LARGEST else 1
        layout = layout._replace(size=(width / unit, height / unit))
    files.write({output: render(read_tracks(list(tables), family), file_format, layout)})


def two_numbers(text: str, form: str, option: str, example: str) -> tuple[float, float]:
    if not (found := re.fullmatch(form, text.replace(" ", ""))):
        raise OptionError(f"{option} is written like {example}, not {text!r}")
    return float(found[1]), float(found[2])
