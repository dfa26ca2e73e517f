from typing import Any

import click

from imlcs.cli import options
from imlcs.cli.help import Command
from imlcs.engine.engines import WINDOW_BUDGET
from imlcs.output import files, tables
from imlcs.windows import SYNCS


@click.command(cls=Command)
@options.inputs
@click.option("-w", "--window", metavar="N", default=20, help="Residues in a window.")
@click.option("--step", metavar="N", default=1, help="Residues from one window to the next.")
@click.option(
    "--sync",
    type=click.Choice(SYNCS),
    default="lockstep",
    help=options.SYNC_HELP,
)
@click.option(
    "--quorum",
    metavar="SHARE",
    type=float,
    help="Also find the longest subsequence that at least this share of the sequences have, and "
    "score each window's conservation. Try 0.8.",
)
@click.option(
    "--no-wrap",
    is_flag=True,
    help="With lockstep, stop at the end of the shortest sequence, and do not start it again.",
)
@options.reference
@options.exclude
@options.aligned
@options.translate
@options.genetic_code
@options.realign
@options.groups
@options.alphabet
@click.option(
    "--panel",
    metavar="N",
    type=int,
    help="Also score random subsets of N sequences, and add their mean.",
)
@click.option("--shuffles", metavar="N", default=0, help=options.SHUFFLES_HELP)
@options.seed
@options.engine
@click.option(
    "--budget",
    metavar="POINTS",
    default=WINDOW_BUDGET,
    help=options.BUDGET_HELP.format("a window's MLCS"),
)
@click.option("--count", is_flag=True, help="Count the distinct MLCSs of each window.")
@options.keep_going
@options.threads
@options.output
def scan(
    inputs: tuple[str, ...],
    no_wrap: bool,
    output: str,
    translate: bool,
    genetic_code: int | None,
    keep_going: bool,
    **settings: Any,
) -> int:
    """Score each window along a family by what its sequences share.

    Each INPUT is a family's file or a folder of them; - is standard input. For a real family,
    use --sync nearest --quorum 0.8, and read the column 'conservation'.

    \b
    Example:
      imlcs scan data/globins45.fa -w 10 --sync nearest --quorum 0.8 -o globins.tsv
    """
    from imlcs.scoring.scan import scan

    paths = options.files_of(inputs, translate, genetic_code, settings["alphabet"])
    files.check_targets([output], [*paths, *settings["exclude"]])
    results, status = options.each_family(
        paths,
        lambda family: tables.format_table(
            [scan(family, wrap=not no_wrap, progress=True, **settings).columns()]
        ),
        settings["aligned"],
        translate,
        genetic_code,
        keep_going,
    )
    files.write({output: tables.stack(results)})
    return status
