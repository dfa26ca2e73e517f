from typing import Any

import click

from imlcs.cli import options
from imlcs.engine.engines import WINDOW_BUDGET
from imlcs.output import files, tables


@click.command()
@options.inputs
@click.option("-w", "--window", metavar="N", default=20, help="Residues in a window.")
@click.option("--step", metavar="N", default=1, help="Residues from one window to the next.")
@click.option(
    "--sync",
    type=click.Choice(["lockstep", "aligned"]),
    default="lockstep",
    help="Move all windows together, or keep them in register by alignment.",
)
@click.option("--no-wrap", is_flag=True, help="End when the shortest sequence does.")
@options.reference
@options.realign
@options.groups
@options.alphabet
@click.option("--panel", metavar="N", type=int, help="Add the mean score of panels of N sequences.")
@click.option("--shuffles", metavar="N", default=0, help="Add the chance level and a p-value.")
@options.seed
@options.engine
@click.option("--budget", metavar="POINTS", default=WINDOW_BUDGET, help="Most work for one window.")
@options.threads
@options.output
def scan(inputs: tuple[str, ...], no_wrap: bool, output: str, **settings: Any) -> None:
    """Score every window by the MLCS of all sequences.

    Each INPUT is a family, as FASTA, A2M, A3M, Stockholm, Clustal or PIR; - is standard input.

    \b
    Example:
      imlcs scan data/Pkinase.sto -w 10 --sync aligned --panel 4 -o kinase.tsv
    """
    from imlcs.scoring.scan import scan

    files.check_targets([output], inputs)
    results = (
        scan(family, wrap=not no_wrap, progress=True, **settings).columns()
        for family in options.families(inputs)
    )
    files.write({output: tables.format_table(results)})
