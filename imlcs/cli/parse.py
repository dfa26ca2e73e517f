import click

from imlcs.cli import options
from imlcs.cli.help import Command
from imlcs.errors import InputError
from imlcs.families.exclude import without
from imlcs.families.family import reference_first
from imlcs.output import files
from imlcs.output.fasta import format_family


@click.command(cls=Command)
@click.argument("path", metavar="INPUT")
@options.reference
@options.exclude
@click.option("--family", metavar="ID", help="Which alignment, if the file has several.")
@click.option("--facts", metavar="FILE", help="Write the family's size and source, as JSON.")
@options.aligned
@options.translate
@options.genetic_code
@options.output
def parse(
    path: str,
    reference: str | None,
    exclude: tuple[str, ...],
    family: str | None,
    facts: str | None,
    aligned: bool | None,
    translate: bool,
    genetic_code: int | None,
    output: str,
) -> None:
    """Check a family, and write it as imlcs reads it.

    The output is FASTA with the reference first, aligned if the input is.

    \b
    Example:
      imlcs parse data/globins45.fa --reference MYG_HORSE -o globins.fasta
    """
    from imlcs.families.read import read_each
    from imlcs.output.facts import facts_of, file_checksum, format_facts

    files.check_targets([output, facts], [path, *exclude])
    ((_, found),) = read_each(path, aligned, translate, genetic_code, only=family or "")
    if isinstance(found, InputError):
        raise found
    parsed = reference_first(without(found, exclude, reference or None), reference or None)
    outputs = {output: format_family(parsed)}
    if facts:
        outputs[facts] = format_facts(facts_of(parsed, path, file_checksum(path)))
    files.write(outputs)
