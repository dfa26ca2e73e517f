from typing import Any

import click

from imlcs.cli import options
from imlcs.engine.engines import WINDOW_BUDGET
from imlcs.families.folders import expand
from imlcs.output import files, tables
from imlcs.windows import SYNCS


@click.command()
@options.inputs
@click.option("-w", "--window", metavar="N", default=20, help="Residues in a window.")
@click.option("--step", metavar="N", default=1, help="Residues from one window to the next.")
@click.option(
    "--sync",
    type=click.Choice(SYNCS),
    default="lockstep",
    help="Move all windows together, follow an alignment, or take each most similar stretch.",
)
@click.option(
    "--quorum",
    metavar="SHARE",
    type=float,
    help="Add what this share of the sequences holds, such as 0.8, and the conservation.",
)
@click.option("--no-wrap", is_flag=True, help="End when the shortest sequence does.")
@options.reference
@options.aligned
@options.translate
@options.genetic_code
@options.realign
@options.groups
@options.alphabet
@click.option("--panel", metavar="N", type=int, help="Add the mean score of panels of N sequences.")
@click.option("--shuffles", metavar="N", default=0, help="Add the chance level and a p-value.")
@options.seed
@options.engine
@click.option("--budget", metavar="POINTS", default=WINDOW_BUDGET, help="Most work for one window.")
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
    """Score every window by what the sequences have in common there.

    Each INPUT is a family's file or a folder of them; - is standard input. For a real family,
    use --sync nearest --quorum 0.8, and read the column 'conservation'.

    \b
    Example:
      imlcs scan data/globins45.fa -w 10 --sync nearest --quorum 0.8 -o globins.tsv
    """
    from imlcs.scoring.scan import scan

    files.check_targets([output], paths := expand(inputs))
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
