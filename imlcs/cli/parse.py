import click

from imlcs.cli import options
from imlcs.errors import InputError, some_of
from imlcs.families.family import reference_first
from imlcs.output import files
from imlcs.output.fasta import format_family


@click.command()
@click.argument("path", metavar="INPUT")
@options.reference
@click.option("--family", metavar="ID", help="Which alignment, if a Stockholm file has several.")
@click.option("--facts", metavar="FILE", help="Write the family's size and source, as JSON.")
@options.output
def parse(
    path: str, reference: str | None, family: str | None, facts: str | None, output: str
) -> None:
    """Check a family, and write it as imlcs reads it.

    The output is FASTA with the reference first, aligned if the input is.

    \b
    Example:
      imlcs parse data/globins45.fa --reference MYG_HORSE -o globins.fasta
    """
    from imlcs.output.facts import format_facts

    files.check_targets([output, facts], [path])
    found = list(options.families([path]))
    chosen = found if len(found) == 1 else [f for f in found if f.name == family]
    if len(chosen) != 1:
        raise InputError(
            f"{path} holds several alignments ({some_of([f.name for f in found])}); choose one by "
            "its ID, with --family or as the family's name in the sheet"
        )
    parsed = reference_first(chosen[0], reference or None)
    outputs = {output: format_family(parsed)}
    if facts:
        outputs[facts] = format_facts(parsed, path)
    files.write(outputs)
