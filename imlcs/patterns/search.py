"""A search for motifs, from its arguments to its table of sites."""

import os
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from imlcs.families.alphabet import UNSTATED, get_alphabet
from imlcs.families.family import Family
from imlcs.families.objects import Sequences, check_rows, take_apart
from imlcs.families.read import source_name, stem
from imlcs.families.stream import Block, bare, read_blocks
from imlcs.families.text import Source
from imlcs.output.tables import format_table
from imlcs.patterns.queries import MotifTable, Query, queries_of
from imlcs.patterns.sites import are_named, match_blocks
from imlcs.progress import bar_of_bytes
from imlcs.scoring.motifs.result import SiteList


def match(
    sequences: Sequences | Source,
    pattern: str | Sequence[str] | None = None,
    *,
    motifs: MotifTable | None = None,
    progress: bool = False,
    regex: str | Sequence[str] | None = None,
    alphabet: str = UNSTATED,
) -> SiteList:
    """Find every site of a PROSITE pattern or a regular expression, of several, or of motifs.

    >>> [(site.start, site.match) for site in match(["MNKSANPT"], "N-{P}-[ST]")]
    [(2, 'NKS')]

    `sequences` is as for `scan`, or a file of any size. `motifs` is a result of `motifs` or
    `profile`, or the path of a table of motifs, of ELM's classes or of prosite.dat.
    """
    get_alphabet(str(alphabet), None)  # which refuses an unknown one
    queries = queries_of(listed(pattern), listed(regex), motifs)
    if isinstance(sequences, str | os.PathLike) or hasattr(sequences, "read"):
        file: Any = sequences
        parts = match_file(file, queries, alphabet, progress)
    elif isinstance(sequences, Family):
        block = Block(sequences.headers, sequences.sequences)
        parts = match_blocks([block], queries, sequences.name, alphabet)
    else:
        headers, rows, _ = take_apart(sequences)
        check_rows(headers, rows)
        parts = match_blocks([Block(headers, bare(rows))], queries, "family", alphabet)
    return SiteList((site for part in parts for site in part), are_named(queries))


def listed(given: str | Sequence[str] | None) -> Sequence[str]:
    return [given] if isinstance(given, str) else given or []


def match_file(
    path: Source, queries: list[Query], alphabet: str, progress: bool
) -> Iterator[SiteList]:
    with bar_of_bytes(progress, source_name(path), path) as done:
        yield from match_blocks(read_blocks(path, done), queries, stem(path), alphabet)


def format_sites(parts: Iterable[SiteList], queries: list[Query]) -> Iterator[str]:
    """One table, in pieces."""
    yield format_table([SiteList((), are_named(queries)).columns()])
    yield from (format_table([part.columns()]).partition("\n")[2] for part in parts if part)
