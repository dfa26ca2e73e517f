from typing import Any

import click

from imlcs.cli import options
from imlcs.engine.engines import WHOLE_BUDGET
from imlcs.output import files, tables


@click.command()
@options.inputs
@click.option(
    "--budget",
    metavar="POINTS",
    type=int,
    show_default=f"{WHOLE_BUDGET}; none with a time limit",
    help="Most work for one family.",
)
@click.option("--time-limit", metavar="SECONDS", type=float, help="Most time for one family.")
@options.groups
@options.alphabet
@options.output
def lcs(inputs: tuple[str, ...], output: str, **settings: Any) -> None:
    """Find the MLCS of whole sequences.

    If it cannot be proved in time, you get the best subsequence found and an upper bound.

    \b
    Example:
      imlcs lcs data/globins45.fa --time-limit 2
    """
    from imlcs.scoring.lcs import lcs

    files.check_targets([output], inputs)
    results = (lcs(f, progress=True, **settings).columns() for f in options.families(inputs))
    files.write({output: tables.format_table(results)})
