"""Where each sequence stands against each position of the reference."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Ints
from imlcs.families.residues import width
from imlcs.threads import Stop
from imlcs.windows.columns import batches, nearest_flagged

SLACK = 10  # positions of a window, for each further residue that it may take in on either side


class Alignment(NamedTuple):
    """Arrays with a row for each sequence, the reference first.

    Of sequence i, residue paired[i, j] is aligned to reference position j, unless that is -1.
    Counting the unaligned ones too, opens[i, j] residues lie before the position, and closes[i, j]
    before or on it. The sequence reaches from position first[i] to last[i].
    """

    paired: Ints
    opens: Ints
    closes: Ints
    first: Ints
    last: Ints

    def select(self, members: NDArray[np.intp]) -> "Alignment":
        if len(members) == len(self.paired):
            return self
        return Alignment(*(array[members] for array in self))

    def positions(self) -> Ints:
        return self.paired

    def of_shuffles(
        self, sequences: list[str], members: NDArray[np.intp], stop: Stop | None
    ) -> "Alignment":
        """They keep the gaps. Since unrelated stretches are left unaligned, and laid out with no
        regard to their residues, those stand in the family just as they do in a shuffle."""
        return self.select(members)

    def spans(self, starts: NDArray[np.intp], size: int) -> Ints:
        """Windows may run off the reference, and end with it."""
        ends = np.minimum(starts + size, self.opens.shape[1]) - 1
        spans = np.empty((len(starts), len(self.opens), 2), dtype=np.int32)
        spans[..., 0], spans[..., 1] = self.opens.T[np.maximum(starts, 0)], self.closes.T[ends]
        return spans

    def trimmed_spans(self, starts: NDArray[np.intp], size: int) -> Ints:
        """A span that an insertion makes much longer than the window is cut down around its middle.
        The more residues it had, the more it would match by chance."""
        spans, slack = self.spans(starts, size), max(1, size // SLACK)
        window, member = np.nonzero(spans[..., 1] - spans[..., 0] > size + 2 * slack)
        lowest = self.opens[member, starts[window] + size // 2, None] - size // 2 - slack
        spans[window, member] = spans[window, member].clip(lowest, lowest + size + 2 * slack)
        return spans

    def short_spans(self, starts: NDArray[np.intp], size: int) -> Ints:
        """Without the unaligned residues beyond a sequence's first and last pair."""
        _, opens, closes, first, last = self
        spans, members = self.spans(starts, size), np.arange(len(opens))
        lowest = opens[members, np.minimum(first, opens.shape[1] - 1)]
        highest = np.maximum(lowest, closes[members, np.maximum(last, 0)])
        return np.clip(spans, lowest[:, None], highest[:, None], out=spans)


def empty_alignment(sequences: int, positions: int) -> Alignment:
    paired, opens, closes = np.zeros((3, sequences, positions), dtype=np.int32)
    first, last = np.zeros((2, sequences), dtype=np.int32)
    return Alignment(paired, opens, closes, first, last)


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
    alignment.paired[:] = np.where(alignment.closes > alignment.opens, alignment.opens, -1)
    return alignment


def from_pairs(paired: Ints, lengths: Ints) -> Alignment:
    """Unaligned residues lie along the reference without gaps, outwards from the pairs beside them.

    Between two pairs, what is too much or too little then falls in the middle.
    """
    alignment, length = empty_alignment(*paired.shape), paired.shape[1]
    alignment.paired[:] = paired
    along = np.arange(length, dtype=np.int32)
    for rows in batches(paired):
        # The pairs on either side of each position are (before, low) and (after, high).
        own = paired[rows]
        before, after = nearest_flagged(own >= 0)
        low = np.where(before < 0, -1, np.take_along_axis(own, before, axis=1))
        high = np.take_along_axis(own, np.minimum(after, length - 1), axis=1)
        laid = np.minimum(after - before, high - low) - 1  # residues, between two pairs
        # Half of them follow the pair before, and half lead up to the pair after. The rest is gaps.
        from_low = (after == length) | ((before >= 0) & (along - before <= (laid + 1) // 2))
        from_high = (before < 0) | (after - along <= laid // 2)
        opens = np.select(
            [from_low, from_high],
            [low + along - before, high - after + along],
            low + (laid + 1) // 2 + 1,
        )
        alignment.opens[rows] = opens.clip(0, lengths[rows, None])
        alignment.closes[rows] = (opens + (from_low | from_high)).clip(0, lengths[rows, None])
        alignment.first[rows], alignment.last[rows] = after[:, 0], before[:, -1]
    return alignment


def spell_row(sequence: str, paired: Ints) -> str:
    """As A3M: a capital or a gap for each position of the reference, and the rest in lower case."""
    columns = np.flatnonzero(paired >= 0)
    residues = paired[columns]
    # The gaps that come before each pair follow the unaligned residues there.
    gaps = np.zeros(len(sequence), np.intp)
    gaps[residues] = np.diff(columns, prepend=-1) - 1
    letters = np.frombuffer(bytearray(sequence.lower(), "ascii"), np.uint8)
    letters[residues] -= ord("a") - ord("A")
    row = np.full(len(sequence) + len(paired) - len(columns), ord("-"), np.uint8)
    row[np.arange(len(sequence)) + gaps.cumsum()] = letters
    return row.tobytes().decode()
