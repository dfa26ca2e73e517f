from collections.abc import Iterable
from typing import Any

import click

from imlcs.cli import options
from imlcs.cli.help import Command
from imlcs.errors import warn
from imlcs.families.family import Family
from imlcs.output import files, tables


@click.command(cls=Command)
@options.inputs
@options.reference
@options.exclude
@options.aligned
@options.translate
@options.genetic_code
@options.realign
@options.groups
@options.alphabet
@click.option("--sites", metavar="FILE", help="Write where each sequence has each motif.")
@click.option("--meme", metavar="FILE", help="Write the motifs in MEME's minimal format.")
@options.keep_going
@options.threads
@options.output
def motifs(
    inputs: tuple[str, ...],
    output: str,
    sites: str | None,
    meme: str | None,
    translate: bool,
    genetic_code: int | None,
    keep_going: bool,
    **settings: Any,
) -> int:
    """Find the motifs that sequences share, related or not.

    Each INPUT is a file of sequences or a folder of them; - is standard input.

    \b
    Example:
      imlcs motifs data/Pkinase.sto --sites sites.tsv -o motifs.tsv
    """
    from imlcs.output.meme import to_meme
    from imlcs.scoring.motifs.find import motifs
    from imlcs.scoring.motifs.result import Motifs

    def find(family: Family) -> Motifs:
        if not (found := motifs(family, progress=True, **settings)):
            warn(f"{found.family}: no motif: {found.reason}")
        return found

    paths = options.files_of(inputs, translate, genetic_code, settings["alphabet"])
    files.check_targets([output, sites, meme], [*paths, *settings["exclude"]])
    found, status = options.each_family(
        paths, find, settings["aligned"], translate, genetic_code, keep_going
    )
    outputs: dict[str, Iterable[str]] = {output: tables.format_table(f.columns() for f in found)}
    if sites:
        outputs[sites] = tables.format_table(own.sites.columns() for own in found)
    if meme:
        outputs[meme] = to_meme(*found)
    files.write(outputs)
    return status
