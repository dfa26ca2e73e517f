"""Where each sequence stands against each position of the reference."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.families.alphabet import LETTERS

GAP = LETTERS  # in a matrix of columns
Ints = NDArray[np.int32]


class Register(NamedTuple):
    """Arrays with a row for each sequence, the reference first.

    Of sequence i, opens[i, j] residues lie before reference position j, and closes[i, j] before
    or on it. The alignment vouches for positions first[i] to last[i]; outside them it is a guess.
    """

    opens: Ints
    closes: Ints
    first: Ints
    last: Ints

    def select(self, members: NDArray[np.intp]) -> "Register":
        return Register(*(array[members] for array in self))

    def vouched(self) -> NDArray[np.bool_]:
        positions = np.arange(self.opens.shape[1])
        return (self.first[:, None] <= positions) & (positions <= self.last[:, None])

    def columns(self, strings: list[bytes]) -> NDArray[np.uint8]:
        """The letter that each sequence has at each reference position, or GAP."""
        rows = [
            np.frombuffer(s + b"\0", np.uint8)[at]
            for s, at in zip(strings, self.opens, strict=True)
        ]
        return np.where((self.closes > self.opens) & self.vouched(), np.stack(rows), GAP)

    def spans(self, starts: NDArray[np.intp], ends: NDArray[np.intp]) -> Ints:
        """For the engine: what each sequence has from each start to each end, both included."""
        spans = np.empty((len(starts), len(self.opens), 2), dtype=np.int32)
        spans[..., 0], spans[..., 1] = self.opens.T[starts], self.closes.T[ends]
        return spans


def empty_register(sequences: int, positions: int) -> Register:
    opens, closes = np.zeros((2, sequences, positions), dtype=np.int32)
    first, last = np.zeros((2, sequences), dtype=np.int32)
    return Register(opens, closes, first, last)


def residue_columns(row: str) -> Ints:
    """Each residue's column, doubled. An insertion in lower case has the odd number between."""
    characters = np.frombuffer(row.encode(), np.uint8)
    inserted = characters >= ord("a")
    columns: Ints = 2 * np.cumsum(~inserted, dtype=np.int32) + inserted
    return columns.compress(characters != ord("-"))


def from_alignment(rows: list[str]) -> Register:
    def places(row: str) -> NDArray[np.int64]:
        # Insertions at one place are matched up from the left.
        columns = residue_columns(row)
        return (
            (columns.astype(np.int64) << 32)
            + np.arange(len(columns))
            - columns.searchsorted(columns)
        )

    reference = places(rows[0])
    register = empty_register(len(rows), len(reference))
    for i, row in enumerate(rows):
        own = places(row)
        register.opens[i] = own.searchsorted(reference, "left")
        register.closes[i] = own.searchsorted(reference, "right")
        register.first[i] = reference.searchsorted(own[0], "left")
        register.last[i] = reference.searchsorted(own[-1], "right") - 1
    return register
