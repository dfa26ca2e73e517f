"""Where a family's members stand against its reference: what every score is computed from."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Flags, Ints
from imlcs.families.alphabet import UNKNOWN_IN_OTHERS
from imlcs.threads import Stop
from imlcs.windows.columns import Letters, kept_shares, lay, weighed
from imlcs.windows.depth import distances_of, trust_of
from imlcs.windows.members import Members
from imlcs.windows.segments import Segments
from imlcs.windows.weights import sequence_weights


class Options(NamedTuple):
    """How a family is mapped and scored."""

    realign: bool = False
    wrap: bool = True
    threads: int = 1
    progress: bool = False
    reference_chosen: bool = False
    keep_outliers: bool = False  # in nearest windows, which need no homology


class Remark(NamedTuple):
    """What the user is told of a mapping."""

    topic: str
    text: str
    advice: str | None = None  # which makes it a warning; without it, it is a note in the report


class Placement(Protocol):
    """Where some sequences, the reference first, stand against the reference."""

    def positions(self) -> Ints:
        """[i, j]: the residue of sequence i that lies on position j. It may have no such one."""

    def spans(self, starts: NDArray[np.intp], size: int) -> Ints | None:
        """For the engine: what each has in the windows that start there; None in lockstep."""

    def of_shuffles(
        self, sequences: list[str], members: NDArray[np.intp], stop: Stop | None
    ) -> "Placement":
        """Where these shuffles of these members would stand."""


@dataclass(frozen=True, eq=False)
class Mapping:
    """Arrays have a row for each member, and a column for each position of the reference."""

    method: str  # one of SYNCS
    options: Options
    members: Members  # without the outliers
    placement: Placement
    segments: Segments  # where each member is a homologue
    ended: Flags  # it has no residues left
    masked: Flags  # it has a run of unknown residues
    related: bool = True  # whether enough of the members are clearly homologous
    outliers: tuple[str, ...] = ()  # by name
    alignment: tuple[tuple[str, str], ...] = ()  # every sequence's header and row
    remarks: tuple[Remark, ...] = ()

    @cached_property
    def silent(self) -> Flags:
        """Where a member does not count. At a position that nobody shares, all do."""
        return self.masked | (~self.segments.homologous & self.segments.shared)

    @cached_property
    def positions(self) -> Ints:
        positions = self.placement.positions()
        return np.where(self.ended, -1, positions) if self.method == "nearest" else positions

    @cached_property
    def columns(self) -> Letters:
        return self.laid(self.members.strings)

    def laid(self, strings: list[bytes]) -> Letters:
        """A member's letter is unknown where it is silent."""
        letters = lay(strings, self.positions)
        letters[self.silent] = UNKNOWN_IN_OTHERS
        return letters

    @cached_property
    def weights(self) -> NDArray[np.float64]:
        return sequence_weights(self.columns, self.members.clusters)

    @cached_property
    def evidence(self) -> NDArray[np.float64]:
        """The weights for what is compared with the reference, whose own agreement tells nothing.

        They too sum to 1.
        """
        return np.append(0, self.weights[1:] / self.weights[1:].sum())

    @cached_property
    def kept(self) -> NDArray[np.float64]:
        """Of the evidence at each position, the share that has the reference's letter."""
        there = weighed(self.evidence, ~self.silent)
        return kept_shares(self.columns, self.evidence) / np.maximum(there, 1e-12)

    @cached_property
    def distances(self) -> NDArray[np.float64]:
        return distances_of(self.columns, self.evidence)

    @cached_property
    def trust(self) -> NDArray[np.float64]:
        """How far each position's scores are those of its homologues, and not of all members."""
        return self.trust_in(~self.silent & self.segments.shared)

    @cached_property
    def counted_weight(self) -> NDArray[np.float64]:
        """What shares at each position are of: the homologues' weight, as far as it is trusted."""
        return self.trust * weighed(self.weights, ~self.silent) + 1 - self.trust

    def trust_in(self, homologous: Flags, size: int = 1) -> NDArray[np.float64]:
        """The same for windows of this size, from [member, window]."""
        return trust_of(homologous, size, self.members, self.evidence, self.distances)
