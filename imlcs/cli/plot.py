import os

import click

from imlcs.cli.help import Command
from imlcs.errors import OptionError
from imlcs.output import files

FORMATS = ("png", "svg", "pdf")


@click.command(cls=Command)
@click.argument("tables", metavar="TABLE...", nargs=-1, required=True)
@click.option("--family", metavar="NAME", help="The family to draw, if the tables hold several.")
@click.option("-o", "--output", metavar="FILE", required=True, help="Ends in .png, .svg or .pdf.")
def plot(tables: tuple[str, ...], family: str | None, output: str) -> None:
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

    from imlcs.output.plot import render
    from imlcs.output.tracks import read_tracks

    files.write({output: render(read_tracks(list(tables), family), file_format)})
