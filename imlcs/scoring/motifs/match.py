"""Searches sequences with patterns."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from imlcs.errors import InputError, warn
from imlcs.families.family import first_word
from imlcs.families.residues import looks_like_nucleotides
from imlcs.families.stream import Block
from imlcs.scoring.motifs.prosite import Pattern
from imlcs.scoring.motifs.result import Site, SiteList
from imlcs.scoring.motifs.text import text_of

BASES = set("ACGTU")


class Query(NamedTuple):
    family: str  # empty for a bare pattern, whose sites take the name of what is searched
    rank: int
    pattern: Pattern


def match_blocks(blocks: Iterable[Block], queries: list[Query], name: str) -> Iterator[SiteList]:
    """Each block's sites: by sequence, then by pattern, then by place."""
    before, alphabet = 0, ""
    for headers, sequences in blocks:
        if not alphabet and any(sequences):
            alphabet = "dna" if looks_like_nucleotides(list(filter(None, sequences))) else "protein"
            queries = in_bases(queries, name) if alphabet == "dna" else queries
        text = text_of(sequences or [""], alphabet)
        found = sorted(
            (n, number, start, end)
            for number, query in enumerate(queries)
            for n, start, end in text.spans(text.sites(query.pattern))
        )
        yield SiteList(
            Site(
                queries[number].family or name,
                queries[number].rank,
                first_word(headers[n] or str(before + n + 1)),
                start,
                end,
                sequences[n][start - 1 : end],
            )
            for n, number, start, end in found
        )
        before += len(headers)
    if not alphabet:
        raise InputError(f"{name}: it has no sequences")


def in_bases(queries: list[Query], name: str) -> list[Query]:
    """U is T, as it is in the text."""
    if any(not BASES & set(e.letters) for query in queries for e in query.pattern.elements):
        warn(
            f"{name}: this looks like DNA or RNA, but the pattern names amino acids; search its "
            "proteins, which imlcs parse --translate writes"
        )

    def as_dna(letters: str) -> str:
        # A class with U and not T names U. One with many letters bars it.
        if len(letters) > len(BASES):
            return letters if "U" in letters else letters.replace("T", "")
        return "".join(sorted(set(letters.replace("U", "T"))))

    def changed(pattern: Pattern) -> Pattern:
        elements = tuple(e._replace(letters=as_dna(e.letters)) for e in pattern.elements)
        return pattern._replace(elements=elements)

    return [query._replace(pattern=changed(query.pattern)) for query in queries]
