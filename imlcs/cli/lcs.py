from functools import partial
from typing import Any

import click

from imlcs.cli import options
from imlcs.cli.help import Command
from imlcs.engine.engines import WHOLE_BUDGET
from imlcs.output import files, tables


@click.command(cls=Command)
@options.inputs
@click.option(
    "--budget",
    metavar="POINTS",
    type=int,
    show_default=f"{WHOLE_BUDGET}; none with a time limit",
    help=options.BUDGET_HELP.format("the MLCS"),
)
@click.option(
    "--time-limit", metavar="SECONDS", type=float, help="A limit in time instead, for each family."
)
@click.option(
    "--list",
    metavar="N",
    type=int,
    help="Give the first N of all the MLCSs, in alphabetical order.",
)
@options.exclude
@options.groups
@options.alphabet
@options.translate
@options.genetic_code
@options.keep_going
@options.threads
@options.output
def lcs(
    inputs: tuple[str, ...],
    output: str,
    translate: bool,
    genetic_code: int | None,
    keep_going: bool,
    **settings: Any,
) -> int:
    """Find the longest subsequence that whole sequences have in common.

    If it cannot be proved in time, you get the best subsequence found and an upper bound.

    \b
    Example:
      imlcs lcs data/globins45.fa --time-limit 2
    """
    from imlcs.scoring.lcs import lcs

    paths = options.files_of(inputs, translate, genetic_code, settings["alphabet"])
    files.check_targets([output], [*paths, *settings["exclude"]])
    work = partial(lcs, progress=True, **settings)
    results, status = options.each_family(paths, work, None, translate, genetic_code, keep_going)
    files.write({output: tables.format_table(result.columns() for result in results)})
    return status
