import click

from imlcs.cli import options
from imlcs.cli.help import Command
from imlcs.families.alphabet import ALPHABETS, UNSTATED
from imlcs.families.folders import expand
from imlcs.output import files


@click.command(cls=Command)
@options.inputs
@click.option(
    "--pattern",
    "patterns",
    metavar="PROSITE",
    multiple=True,
    help="A pattern such as 'N-{P}-[ST]-{P}'; may be repeated.",
)
@click.option(
    "--regex",
    "expressions",
    metavar="EXPRESSION",
    multiple=True,
    help="A regular expression such as 'N[^P][ST]'; may be repeated.",
)
@click.option(
    "--motifs",
    metavar="TABLE",
    help="A table that imlcs motifs or analyze wrote, ELM's table of classes, or prosite.dat.",
)
@click.option(
    "--alphabet",
    type=click.Choice(ALPHABETS),
    show_default="told from the sequences",
    help="With dna, U equals T.",
)
@options.output
def match(
    inputs: tuple[str, ...],
    patterns: tuple[str, ...],
    expressions: tuple[str, ...],
    motifs: str | None,
    alphabet: str | None,
    output: str,
) -> None:
    """Search sequences for a pattern, or for motifs.

    Each INPUT is a FASTA file of any size, compressed or not, a smaller file in another format,
    or a folder of them; - is standard input. The table has a row for each site.

    \b
    Example:
      imlcs match data/globins45.fa --pattern 'H-x(3)-[LV]-x(2)-[LI]' -o sites.tsv
    """
    from imlcs.patterns.queries import queries_of
    from imlcs.patterns.search import format_sites, match_file

    paths = expand(inputs, alphabet == "dna")
    files.check_targets([output], [*paths, *filter(None, [motifs])])
    queries = queries_of(patterns, expressions, motifs)
    options.check_present(paths)
    parts = (own for path in paths for own in match_file(path, queries, alphabet or UNSTATED, True))
    files.write({output: format_sites(parts, queries)})
