"""Cuts aligned coding DNA into codons, also where its gaps break them.

A base's *phase* is its place in its codon: 0, 1 or 2. A row counts its own from base to base. The
alignment's phase in a column is that of most rows, so no single row's extra base shifts it.
"""

import re
from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

BROKEN = "NNN"
WHOLE_CODONS = re.compile(r"(?:[A-Z]{3}|---)*+")
# A row with a stop in its frame, or with a base left over, is the likelier to have lost that frame.
WEIGHT_WITH_STOPS, WEIGHT_IF_RAGGED = 0.1, 0.5

Ints = NDArray[np.intp]


class Codons(NamedTuple):
    rows: list[str]  # of whole codons, with NNN for a broken one
    aligned: bool  # or else the rows have no gaps
    shifted: list[int]  # the rows in which a gap shifts the frame


def codons_of(rows: list[str], stops: Collection[str]) -> Codons:
    if all(map(WHOLE_CODONS.fullmatch, rows)):
        return Codons(rows, True, [])
    width, phases = len(rows[0]), column_phases(rows, stops)
    gapped, bare, shifted = [], [], []
    for number, row in enumerate(rows):
        columns, bases = columns_of(row), row.replace("-", "")
        own = row_phases(bases, phases[columns], stops)
        if (np.diff(own) % 3 != 1).any():
            shifted.append(number)
        # A phase that comes twice is an extra base, unless a gap has taken the bases between.
        is_first = (own[1:] == 0) | (own[1:] < own[:-1]) | (own[:-1] == 2) & (np.diff(columns) > 1)
        starts = np.flatnonzero([True, *is_first])
        ends = np.append(starts[1:], len(own))
        whole = (ends - starts == 3) & (own[starts] == 0) & (own[ends - 1] == 2)
        codons = [bases[s : s + 3] if w else BROKEN for s, w in zip(starts, whole, strict=True)]
        bare.append("".join(codons))
        # An alignment is of use only if each codon has three columns to itself.
        places = columns[starts] // 3
        if (places == columns[ends - 1] // 3).all() and (np.diff(places) > 0).all():
            at = dict(zip(places.tolist(), codons, strict=True))
            gapped.append("".join(at.get(place, "---") for place in range(width // 3)))
    aligned = len(gapped) == len(rows)
    return Codons(gapped if aligned else bare, aligned, shifted)


def columns_of(row: str) -> Ints:
    return np.flatnonzero(np.frombuffer(row.encode(), np.uint8) != ord("-"))


def inner_stops(bases: str, first_phase: int, stops: Collection[str]) -> list[int]:
    starts = range(-first_phase % 3, len(bases) - 5, 3)
    return [start for start in starts if bases[start : start + 3] in stops]


def column_phases(rows: list[str], stops: Collection[str]) -> Ints:
    everywhere = np.arange(len(rows[0]))
    votes = np.zeros((len(everywhere), 3))
    votes[everywhere, everywhere % 3] = WEIGHT_WITH_STOPS * WEIGHT_IF_RAGGED / 2  # for a tie
    for row in rows:
        columns, bases = columns_of(row), row.replace("-", "")
        # It starts in the frame of the first column, or else with a codon of its own.
        found = {first: len(inner_stops(bases, first, stops)) for first in (columns[0] % 3, 0)}
        first = min(found, key=found.__getitem__)
        weight = WEIGHT_WITH_STOPS if found[first] else 1
        weight *= WEIGHT_IF_RAGGED if (first + len(bases)) % 3 else 1
        votes[columns, (first + np.arange(len(bases))) % 3] += weight
    phases: Ints = votes.argmax(axis=1)
    return phases


def row_phases(bases: str, of_columns: Ints, stops: Collection[str]) -> Ints:
    """The row's own, but the alignment's wherever a gap has shifted the row's frame.

    An aligner of bases may split a gap of three, or misplace an end. That shifts nothing, and is
    told by the row's coming back into frame, or being a whole gene, with no stop on the way.
    """
    counted = np.arange(len(bases))
    first = int(np.bincount((of_columns - counted) % 3).argmax())
    own = (first + counted) % 3
    is_whole = first == 0 and len(bases) % 3 == 0
    at_stops = np.array(inner_stops(bases, first, stops), dtype=np.intp)
    for start, end in np.flatnonzero(np.diff(own != of_columns, prepend=0, append=0)).reshape(
        -1, 2
    ):
        comes_back = start > 0 and end < len(bases)
        if not (comes_back or is_whole) or ((at_stops > start - 3) & (at_stops < end)).any():
            own[start:end] = of_columns[start:end]
    return own
