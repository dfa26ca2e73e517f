"""Where each sequence stands against each position of the reference."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.families.residues import width

Ints = NDArray[np.int32]


class Alignment(NamedTuple):
    """Arrays with a row for each sequence, the reference first.

    Of sequence i, opens[i, j] residues lie before reference position j, and closes[i, j] before
    or on it. The alignment vouches for positions first[i] to last[i]; outside them it is a guess.
    """

    opens: Ints
    closes: Ints
    first: Ints
    last: Ints

    def select(self, members: NDArray[np.intp]) -> "Alignment":
        return Alignment(*(array[members] for array in self))

    def positions(self) -> Ints:
        along = np.arange(self.opens.shape[1])
        vouched = (self.first[:, None] <= along) & (along <= self.last[:, None])
        return np.where((self.closes > self.opens) & vouched, self.opens, np.int32(-1))

    def spans(self, starts: NDArray[np.intp], size: int) -> Ints:
        """Windows may run off the reference, and end with it."""
        ends = np.minimum(starts + size, self.opens.shape[1]) - 1
        spans = np.empty((len(starts), len(self.opens), 2), dtype=np.int32)
        spans[..., 0], spans[..., 1] = self.opens.T[np.maximum(starts, 0)], self.closes.T[ends]
        return spans


def empty_alignment(sequences: int, positions: int) -> Alignment:
    opens, closes = np.zeros((2, sequences, positions), dtype=np.int32)
    first, last = np.zeros((2, sequences), dtype=np.int32)
    return Alignment(opens, closes, first, last)


def residue_columns(row: str) -> Ints:
    """Each residue's column, doubled. An insertion in lower case has the odd number between."""
    characters = np.frombuffer(row.encode(), np.uint8)
    inserted = characters >= ord("a")
    columns: Ints = 2 * np.cumsum(~inserted, dtype=np.int32) + inserted
    return columns.compress(characters != ord("-"))


def from_alignment(rows: list[str]) -> Alignment:
    # Insertions have columns only where the reference has one too; elsewhere any order serves.
    ranked = not rows[0].isupper()
    last_column = 2 * width(rows[0])

    def places(row: str) -> NDArray[np.int64]:
        columns = residue_columns(row)
        wide: NDArray[np.int64] = columns.astype(np.int64) << 32
        if not ranked:
            return wide
        # As HMMER lays them out: half to each side, and a flank next to the alignment.
        before = np.arange(len(columns)) - columns.searchsorted(columns)
        length = columns.searchsorted(columns, "right") - columns.searchsorted(columns)
        leftwards = (columns > last_column) | ((columns > 1) & (before < length // 2))
        return wide | np.where(leftwards, before, 2**31 - length + before)

    reference = places(rows[0])
    alignment = empty_alignment(len(rows), len(reference))
    for i, row in enumerate(rows):
        own = places(row)
        alignment.opens[i] = own.searchsorted(reference, "left")
        alignment.closes[i] = own.searchsorted(reference, "right")
        alignment.first[i] = reference.searchsorted(own[0], "left")
        alignment.last[i] = reference.searchsorted(own[-1], "right") - 1
    return alignment


def from_local_alignments(rows: list[str]) -> Alignment:
    """Each row is an A3M row of its own. Unaligned ends lie along the reference without gaps."""
    alignment = empty_alignment(len(rows), width(rows[0]))
    reference = 2 * np.arange(1, alignment.opens.shape[1] + 1)
    for i, row in enumerate(rows):
        columns = residue_columns(row)
        matched = np.flatnonzero(columns % 2 == 0)
        head, tail = (matched[0], matched[-1]) if len(matched) else (0, 0)
        if not len(matched):
            columns[0] = 2
        columns[:head] = columns[head] - 2 * np.arange(head, 0, -1)
        columns[tail:] = columns[tail] + 2 * np.arange(len(columns) - tail)

        alignment.opens[i] = columns.searchsorted(reference, "left")
        alignment.closes[i] = columns.searchsorted(reference, "right")
        alignment.first[i], alignment.last[i] = columns[head] // 2 - 1, columns[tail] // 2 - 1
    return alignment
