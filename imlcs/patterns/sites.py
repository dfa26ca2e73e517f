"""Searches blocks of sequences for the sites of some queries."""

import re
from collections.abc import Iterable, Iterator, Sequence

from imlcs.errors import InputError, warn
from imlcs.families.alphabet import UNSTATED
from imlcs.families.family import first_word
from imlcs.families.residues import looks_like_nucleotides
from imlcs.families.stream import Block
from imlcs.patterns.queries import Query
from imlcs.scoring.motifs.result import NamedSite, Site, SiteList
from imlcs.scoring.motifs.text import text_of


def match_blocks(
    blocks: Iterable[Block], queries: list[Query], name: str, stated: str = UNSTATED
) -> Iterator[SiteList]:
    """Each block's sites: by sequence, then by query, then by place."""
    before, alphabet, finders = 0, "", []
    for headers, sequences in blocks:
        if not alphabet and any(sequences):
            alphabet = guessed_alphabet(sequences, queries, name) if stated is UNSTATED else stated
            finders = [query.finder(alphabet) for query in queries]
        text = text_of(sequences or [""], alphabet)
        found = sorted(
            (n, number, start, end)
            for number, find in enumerate(finders)
            for n, start, end in text.spans(find(text))
        )
        # A large block makes its strings only as they are asked for.
        holders = {
            n: (first_word(headers[n] or str(before + n + 1)), sequences[n])
            for n in {site[0] for site in found}
        }
        yield SiteList(
            (
                site_of(queries[number], name, *holders[n], start, end)
                for n, number, start, end in found
            ),
            are_named(queries),
        )
        before += len(headers)
    if not alphabet:
        raise InputError(f"{name}: it has no sequences")


def are_named(queries: list[Query]) -> bool:
    return any(query.name for query in queries)


def site_of(query: Query, file: str, name: str, sequence: str, start: int, end: int) -> Site:
    cells = query.family or file, query.rank, name, start, end, sequence[start - 1 : end]
    if not query.name:
        return Site(*cells)
    site = NamedSite(*cells)
    site.motif = query.name
    return site


def guessed_alphabet(sequences: Sequence[str], queries: list[Query], name: str) -> str:
    """Warns where it is nucleotides, and the guess decides what matches."""
    if not looks_like_nucleotides(sample := list(filter(None, sequences))):
        return "protein"
    named = set(
        re.findall("[A-Z]", re.sub(r"\\.", "", "".join(q.written for q in queries)).upper())
    )
    seen = set("".join(sample))
    if named - set("ACGTUX"):
        warn(
            f"{name}: this looks like DNA or RNA, but the pattern names amino acids; search its "
            "proteins, which imlcs parse --translate writes, or state the --alphabet"
        )
    elif ("U" in named and "T" in seen) or ("T" in named and "U" in seen):
        warn(
            f"{name}: taken for DNA or RNA, so that U and T match each other; state the --alphabet"
        )
    return "dna"
