import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from imlcs.cli import options, say
from imlcs.errors import ERROR_PREFIX, WARNING_PREFIX, InputError, OptionError
from imlcs.families.alphabet import ALPHABETS
from imlcs.progress import bar
from imlcs.windows import SYNCS

if TYPE_CHECKING:
    from imlcs.project.results import Outcome
    from imlcs.project.row import Row

MOST_WARNINGS = 12  # on the terminal; the report has them all


@click.command()
@click.argument("inputs", metavar="INPUT...", nargs=-1)
@click.option(
    "-o",
    "--output",
    metavar="DIR",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="Where to write.",
)
@click.option("--config", metavar="FILE", help="The workflow's settings. Options overrule it.")
@click.option(
    "-w",
    "--window",
    "windows",
    metavar="N",
    type=int,
    multiple=True,
    show_default="10 and 20",
    help="A window size; may be repeated.",
)
@click.option(
    "--sync",
    "syncs",
    type=click.Choice(SYNCS),
    multiple=True,
    show_default="all",
    help="A kind of window; may be repeated.",
)
@click.option(
    "--quorum",
    metavar="SHARE",
    type=float,
    show_default="0.8",
    help="The share that must hold a subsequence.",
)
@click.option(
    "--step", metavar="N", type=int, show_default="1", help="Residues from one window to the next."
)
@click.option("--shuffles", metavar="N", type=int, show_default="100", help="For the chance level.")
@click.option(
    "--seed", metavar="N", type=int, show_default="0", help="For whatever is drawn at random."
)
@options.reference
@options.aligned
@options.translate
@options.realign
@options.groups
@click.option(
    "--alphabet",
    type=click.Choice(ALPHABETS),
    show_default="protein",
    help="With dna, N is unknown and U equals T.",
)
@click.option(
    "--structure",
    metavar="PATH",
    help="A PDB or mmCIF file to paint; or a folder of them, each named as its family.",
)
@options.threads
def analyze(
    inputs: tuple[str, ...],
    output: Path,
    config: str | None,
    reference: str | None,
    aligned: bool | None,
    translate: bool,
    structure: str | None,
    threads: int,
    **stated: Any,
) -> int:
    """Go from files to tables, plots and one report.

    Each INPUT is a family's file or a folder of them. Without any, the files are those of the
    config's family sheet. A bad family costs only itself, and makes the exit status 1.

    \b
    Example:
      imlcs analyze data/globins45.fa data/fn3.sto -o analysis -t 2
    """
    from imlcs.families.folders import expand
    from imlcs.project import batch, layout
    from imlcs.project.report import write_report
    from imlcs.project.results import Outcome
    from imlcs.project.row import Row
    from imlcs.scoring.options import check_range

    check_range("threads", threads, 1)
    settings = settings_of(config, stated)
    if inputs:
        paths = list(dict.fromkeys(expand(inputs)))
        rows = [
            Row(
                "",
                "",
                path,
                reference or "",
                path,
                None,
                (),
                aligned,
                translate,
                structure_of(path, structure, len(paths)),
            )
            for path in paths
        ]
    elif config and not (reference or structure or translate or aligned is not None):
        rows = local_rows(settings["families"])
    else:
        raise OptionError("give an INPUT, or only --config with a family sheet that says the rest")
    layout.check_own_report(output)
    output.mkdir(parents=True, exist_ok=True)

    checked: list[batch.Job | Outcome] = []
    with bar(True, "checking", None, "family") as done:
        for found in batch.check_all(rows, output, settings):
            checked.append(found)
            name_failure(found)
            if done:
                done(1)
    places = [n for n, found in enumerate(checked) if isinstance(found, batch.Job)]
    jobs = [found for found in checked if isinstance(found, batch.Job)]
    with bar(len(jobs) > 1, "scoring", len(jobs), "family") as done:
        for number, outcome in batch.analyse_all(jobs, output, settings, threads):
            checked[places[number]] = outcome
            name_failure(outcome)
            if done:
                done(1)

    outcomes = [found for found in checked if isinstance(found, Outcome)]
    write_report(outcomes, output, settings)
    return close([(o.row.name, o.error, o.warnings) for o in outcomes], output)


def settings_of(config: str | None, stated: dict[str, Any]) -> dict[str, Any]:
    from imlcs.project.config import check_config, check_config_file

    base = check_config(check_config_file(config) if config else {})
    given = {
        key: list(v) if isinstance(v, tuple) else v
        for key, v in stated.items()
        if v not in (None, ()) and v is not False
    }
    try:
        settings = check_config(base | given)
    except InputError as error:
        raise OptionError(str(error).replace("config: ", "")) from None
    return settings | {"alphabet": stated["alphabet"] or settings["alphabet"]}


def structure_of(path: str, structure: str | None, files: int) -> str | None:
    from imlcs.families.read import stem
    from imlcs.structures import ENDING

    if structure and os.path.isdir(structure):
        names = (
            name for name in sorted(os.listdir(structure)) if ENDING.sub("", name) == stem(path)
        )
        return next((os.path.join(structure, name) for name in names), None)
    if structure and files > 1:
        raise OptionError(
            "for several families, --structure must be a folder, with a file named as each"
        )
    return structure


def local_rows(sheet: str) -> list["Row"]:
    from imlcs.project.sheet import read_sheet

    rows = read_sheet(sheet)
    if remote := next((row for row in rows if not row.path), None):
        raise InputError(f"{sheet}: {remote.name} must be downloaded, which 'imlcs run' does")
    return rows


def name_failure(found: "Outcome | Any") -> None:
    if error := getattr(found, "error", ""):
        name = found.row.name
        say(ERROR_PREFIX, error if error.startswith(f"{name}: ") else f"{name}: {error}")


def close(families: list[tuple[str, str, list[str]]], results: Path) -> int:
    """Given each family's name, error and warnings, say where the report is. Returns the status."""
    warnings = [f"{name}: {warning}" for name, _, own in families for warning in own]
    for warning in warnings[:MOST_WARNINGS]:
        say(WARNING_PREFIX, warning)
    if len(warnings) > MOST_WARNINGS:
        say(WARNING_PREFIX, f"and {len(warnings) - MOST_WARNINGS:,} more, which the report lists")
    scored = sum(not error for _, error, _ in families)
    say(
        "imlcs: ",
        f"scored {scored:,} of {len(families):,} families; the report is {results / 'report.html'}",
    )
    return int(scored < len(families))
