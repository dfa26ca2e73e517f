from typing import Any

import click

from imlcs.cli import options
from imlcs.cli.help import Command
from imlcs.errors import OptionError
from imlcs.output import files, tables
from imlcs.windows import SYNCS


@click.command(cls=Command)
@options.inputs
@options.subfamilies
@options.reference
@options.exclude
@click.option(
    "--signatures",
    metavar="FILE",
    help="Write the subsequences that each subfamily has and the others lack.",
)
@click.option(
    "-w", "--window", metavar="N", default=10, help="Residues that a signature may span, up to 20."
)
@click.option(
    "--sync",
    type=click.Choice([sync for sync in SYNCS if sync != "lockstep"]),
    default="aligned",
    help="Compare what is aligned, or each sequence's most similar stretch. Use nearest for "
    "proteins that cannot be aligned.",
)
@options.aligned
@options.translate
@options.genetic_code
@options.realign
@options.alphabet
@options.threads
@options.output
def compare(
    inputs: tuple[str, ...],
    subfamilies: str | None,
    signatures: str | None,
    output: str,
    translate: bool,
    genetic_code: int | None,
    **settings: Any,
) -> None:
    """Find the positions and subsequences that tell subfamilies apart.

    Give one family and --subfamilies, or an INPUT for each subfamily. Read the column
    'specificity', from 0 to 1. A small 'q_value' says that the subfamilies differ there, but not
    why: most such places differ by descent alone.

    \b
    Example:
      imlcs compare data/globins45.fa --subfamilies data/globins45.subfamilies.tsv -o compare.tsv
    """
    from imlcs.subfamilies.api import compare

    paths = options.files_of(inputs, translate, genetic_code, settings["alphabet"])
    if subfamilies == "-" and "-" in paths:
        raise OptionError("standard input can hold the family or the subfamilies, but not both")
    files.check_targets(
        [output, signatures], [*paths, *settings["exclude"], *filter(None, [subfamilies])]
    )
    families, _ = options.each_family(
        paths, lambda family: family, settings["aligned"], translate, genetic_code
    )
    if subfamilies is not None and len(families) > 1:
        raise OptionError(
            "give one family with --subfamilies, or one for each subfamily without it; "
            "'imlcs analyze --subfamilies' takes many"
        )
    given = families if subfamilies is None else families[0]
    result = compare(given, subfamilies, progress=True, **settings)
    outputs = {output: tables.format_table([result.columns()])}
    if signatures:
        outputs[signatures] = tables.format_table([result.signature_columns()])
    files.write(outputs)
