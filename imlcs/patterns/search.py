"""A search for motifs, from its arguments to its table of sites."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from imlcs.errors import InputError, OptionError, warn
from imlcs.families.family import Family
from imlcs.families.objects import Sequences, check_rows, take_apart
from imlcs.families.read import source_name, stem
from imlcs.families.stream import Block, bare, read_blocks
from imlcs.families.text import Source
from imlcs.output.tables import format_table, read_table
from imlcs.progress import bar_of_bytes
from imlcs.scoring.motifs.match import Query, match_blocks
from imlcs.scoring.motifs.prosite import parse_pattern
from imlcs.scoring.motifs.result import Motifs, SiteList
from imlcs.scoring.profile_result import Profile

MotifTable = Motifs | Profile | str | os.PathLike[str]


def match(
    sequences: Sequences | Source,
    pattern: str | Sequence[str] | None = None,
    *,
    motifs: MotifTable | None = None,
    progress: bool = False,
) -> SiteList:
    """Find every site of a PROSITE pattern, of several, or of a family's motifs.

    >>> [(site.start, site.match) for site in match(["MNKSANPT"], "N-{P}-[ST]")]
    [(2, 'NKS')]

    `sequences` is as for `scan`, or a file of any size. `motifs` is a result of `motifs` or
    `profile`, or the path of its table.
    """
    queries = queries_of([pattern] if isinstance(pattern, str) else pattern or [], motifs)
    if isinstance(sequences, str | os.PathLike) or hasattr(sequences, "read"):
        file: Any = sequences
        parts = match_file(file, queries, progress)
    elif isinstance(sequences, Family):
        block = Block(sequences.headers, sequences.sequences)
        parts = match_blocks([block], queries, sequences.name)
    else:
        headers, rows, _ = take_apart(sequences)
        check_rows(headers, rows)
        parts = match_blocks([Block(headers, bare(rows))], queries, "family")
    return SiteList(site for part in parts for site in part)


def match_file(path: Source, queries: list[Query], progress: bool) -> Iterator[SiteList]:
    with bar_of_bytes(progress, source_name(path), path) as done:
        yield from match_blocks(read_blocks(path, done), queries, stem(path))


def format_sites(parts: Iterable[SiteList]) -> Iterator[str]:
    """One table, in pieces."""
    yield format_table([SiteList().columns()])
    yield from (format_table([part.columns()]).partition("\n")[2] for part in parts if part)


def queries_of(patterns: Sequence[str], motifs: MotifTable | None) -> list[Query]:
    if bool(patterns) == (motifs is not None):
        raise OptionError("give either a pattern or a table of motifs")
    if motifs is None:
        return [Query("", rank, parse_pattern(own)) for rank, own in enumerate(patterns, 1)]
    if isinstance(motifs, Motifs):
        return queries_in(motifs.columns(), motifs.family)
    if isinstance(motifs, Profile):
        return queries_in(motifs.region_columns(), motifs.family)
    return queries_in(read_table(os.fspath(motifs)), os.fspath(motifs))


def queries_in(table: Mapping[str, Sequence[Any]], source: str) -> list[Query]:
    """A row's `signature`, or else its `pattern`, which is all that version 0.1 wrote."""
    written = [table[name] for name in ("signature", "pattern") if name in table]
    if not written:
        raise InputError(f"{source}: it has no column named 'signature' or 'pattern'")
    queries = []
    for n, cells in enumerate(zip(*written, strict=True)):
        family = table["family"][n] if "family" in table else ""
        rank = str(table["rank"][n]) if "rank" in table else str(n + 1)
        rank = re.sub(r"[.,]0*$", "", rank)  # as a spreadsheet may save it
        if not (rank.isascii() and rank.isdigit()):
            raise InputError(f"{source}: motif {n + 1} has the rank {rank!r}, which is no number")
        try:
            queries.append(Query(family, int(rank), parse_pattern(cells[0] or cells[-1])))
        except OptionError as error:
            raise InputError(f"{source}: motif {n + 1}: {error}") from None
    if not queries:
        warn(f"{source}: it has no motifs, so nothing can match")
    return queries
