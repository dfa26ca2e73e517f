"""Homologues as rows on the query, and which of them make the family."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple
from zlib import crc32

import numpy as np

from imlcs.homologues.memory import FAMILY_CELLS

NEAR_COPY = 0.95  # identity
LEAST_NEW = 20  # positions that still lack homologues, for a hit that covers them to be taken
LONGEST_OVERLAP = 0.3  # of a domain, with the one before it in a row
NO_INSERTIONS = str.maketrans("", "", "abcdefghijklmnopqrstuvwxyz")
GAP = ord("-")


class Domain(NamedTuple):
    """A stretch of a target that is aligned to one of the query. Ends are inclusive, from 1."""

    bits: float
    p_value: float
    query_from: int
    query_to: int
    target_from: int
    target_to: int
    aligned: str


class Hit(NamedTuple):
    """They sort best first, whatever the database's order."""

    p_value: float
    minus_bits: float  # for when the P-value is too small to tell
    start: int  # on the query, from 0
    end: int  # past the last
    aligned: str  # as in A3M
    header: str
    number: int = 0  # in the database

    @property
    def checksum(self) -> int:
        """The same for exact copies."""
        return crc32(self.aligned.encode()) << 20 | self.start

    def row(self, length: int) -> str:
        return "-" * self.start + self.aligned + "-" * (length - self.end)


def chained(
    domains: Sequence[Domain], p_value: float, header: str, target: str, number: int
) -> Hit:
    """One row of the best domains that lie in the same order in the query and in the target."""
    chains: list[tuple[float, list[Domain]]] = []
    for domain in sorted(domains, key=lambda own: own.target_from):
        before = (chain for chain in chains if follows(chain[1][-1], domain))
        bits, chain = max([(0, []), *before], key=lambda own: own[0])
        chains.append((bits + domain.bits, [*chain, domain]))
    bits, chain = max(chains, key=lambda own: own[0])

    pieces, first = [], chain[0]
    start, begin = at, used = first.query_from - 1, first.target_from - 1
    for found in chain:
        cells = re.findall("[A-Z-][a-z]*", found.aligned)
        overlap = max(0, at - found.query_from + 1)
        skipped = len("".join(cells[:overlap]).replace("-", ""))
        pieces += [target[used : found.target_from - 1 + skipped].lower()]
        pieces += ["-" * (found.query_from - 1 - at), *cells[overlap:]]
        at, used = found.query_to, found.target_to
    name, _, description = " ".join(header.split(maxsplit=1)).partition(" ")
    named = f"{name}/{begin + 1}-{used} {description}".strip()
    return Hit(p_value, -bits, start, at, "".join(pieces), named, number)


def follows(a: Domain, b: Domain) -> bool:
    shorter = min(a.query_to - a.query_from, b.query_to - b.query_from)
    return a.target_to < b.target_from and a.query_to - b.query_from < LONGEST_OVERLAP * shorter


def deepest(hits: Iterable[Hit], length: int, depth: int) -> list[Hit]:
    """Those among the `depth` best at any position, and of exact copies the first.

    More hits can only push one out, so it does not matter how often this is applied along the way.
    """
    counts, kept, seen = np.zeros(length, int), [], set()
    for hit in sorted(hits):
        if (hit.start, hit.aligned) not in seen:
            seen.add((hit.start, hit.aligned))
            if counts[hit.start : hit.end].min() < depth:
                kept.append(hit)
            counts[hit.start : hit.end] += 1
    return kept


def family_of(query: str, hits: list[Hit], most: int) -> tuple[list[Hit], list[Hit]]:
    """The best, until each stretch of the query has `most`; and those that are near copies."""
    room = min(len(hits), max(most, FAMILY_CELLS // len(query)))
    rows = np.full((room + 1, len(query)), GAP, np.uint8)
    rows[0] = np.frombuffer(query.encode(), np.uint8)
    counts, kept, copies = np.zeros(len(query), int), list[Hit](), list[Hit]()
    for hit in hits:
        own = np.frombuffer(hit.aligned.translate(NO_INSERTIONS).encode(), np.uint8)
        span, has = slice(hit.start, hit.end), own != GAP
        if len(kept) == room or (has & (counts[span] < most)).sum() < min(LEAST_NEW, has.sum()):
            continue
        same = rows[: len(kept) + 1, span] == np.where(has, own, 0)
        if same.sum(axis=1, dtype=np.uint16).max() >= NEAR_COPY * has.sum():
            copies.append(hit)
            continue
        kept.append(hit)
        rows[len(kept), span] = own
        counts[span] += has
    return kept, copies
