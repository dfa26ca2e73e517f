"""What a kind of window must provide, and what follows from that."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import TYPE_CHECKING, Protocol

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.slide import Windows
from imlcs.families.family import Family, select
from imlcs.threads import Stop
from imlcs.windows.columns import Letters, column_counts, lay, sequence_weights, window_weights

if TYPE_CHECKING:
    from imlcs.windows.prepared import Prepared

Ints = NDArray[np.int32]


class Placement(Protocol):
    """Where some sequences, the reference first, stand against the reference."""

    def positions(self) -> Ints:
        """[i, j]: the residue of sequence i that lies on position j. It may have no such one."""

    def spans(self, starts: NDArray[np.intp], size: int) -> Ints | None:
        """For the engine: what each has in the windows that start there; None in lock-step."""


class Sync(ABC):
    """A family, without the sequences that do not belong, and a way of keeping it together."""

    placement: Placement
    related = True  # whether enough of the sequences are clearly akin

    def __init__(self, prepared: "Prepared") -> None:
        self.prepared, self.alphabet = prepared, prepared.alphabet
        self.family, self.strings = prepared.family, prepared.strings
        self.members: list[int] | None = None  # of the prepared family, if not all
        self.notes: list[str] = []  # routine facts, for the report

    @staticmethod
    @abstractmethod
    def check(family: Family, size: int, *, wrap: bool, realign: bool) -> None:
        """Refuse, before any work, what cannot be scanned with windows of this size."""

    @abstractmethod
    def windows(self, size: int, step: int) -> Windows:
        """What each window holds."""

    @abstractmethod
    def place(
        self, sequences: list[str], members: NDArray[np.intp], stop: Stop | None
    ) -> Placement:
        """Where other sequences would stand, such as shuffles of these members."""

    def caveat(self, size: int) -> str:
        """Why windows of this size may tell little of this family."""
        return ""

    def presence(self, windows: Windows) -> NDArray[np.float64] | float:
        """In each window, the share of the family that is there, of those that should be."""
        return 1

    def keep(self, members: list[int]) -> None:
        self.members = members
        self.family = select(self.family, members)
        self.strings = [self.strings[n] for n in members]

    @cached_property
    def residues(self) -> list[bytes]:
        """As `strings`, but without groups."""
        residues = self.prepared.residues
        return residues if self.members is None else [residues[n] for n in self.members]

    @cached_property
    def positions(self) -> Ints:
        return self.placement.positions()

    @cached_property
    def columns(self) -> Letters:
        return lay(self.strings, self.positions)

    @cached_property
    def weights(self) -> Ints:
        return sequence_weights(self.columns)

    @cached_property
    def window_weights(self) -> NDArray[np.uint8]:
        return window_weights(self.columns)

    @cached_property
    def counts(self) -> NDArray[np.float64]:
        """[j, c]: the weight that has letter c on position j."""
        return column_counts(self.columns, self.weights)
