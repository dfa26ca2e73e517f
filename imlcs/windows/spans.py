"""Who counts in each window, and with what."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Flags, Floats, Ints
from imlcs.engine.engines import MAX_LENGTH
from imlcs.engine.slide import Windows
from imlcs.errors import LimitError
from imlcs.windows.alignment import Alignment
from imlcs.windows.depth import SHALLOW
from imlcs.windows.lockstep import lockstep_total
from imlcs.windows.mapping import Mapping
from imlcs.windows.missing import any_within


class Presence(NamedTuple):
    """Flags are [window, member]. In lockstep all count everywhere, and flags have no columns."""

    size: int
    step: int
    homologous: Flags  # all through the window
    ended: Flags  # anywhere in it
    masked: Flags
    trust: Floats  # how far a window's conservation is that of its homologues

    @property
    def in_lockstep(self) -> bool:
        return not self.ended.shape[1]

    @property
    def starts(self) -> NDArray[np.intp]:
        return self.step * np.arange(len(self.trust))

    @property
    def searches(self) -> int:
        """That conservation takes: a window needs two unless its trust is 0 or 1."""
        return int(np.count_nonzero(self.trust > 0) + np.count_nonzero(self.trust < 1))

    def select(self, every: int, members: NDArray[np.intp]) -> "Presence":
        members = members[:0] if self.in_lockstep else members
        homologous, ended, masked = (
            x[::every].take(members, axis=1) for x in (self.homologous, self.ended, self.masked)
        )
        return Presence(
            self.size, self.step * every, homologous, ended, masked, self.trust[::every]
        )

    def blend(self, parts: Floats) -> Floats:
        """[..., 0, window] is of the homologues, and [..., 1, window] of all members."""
        return self.trust * parts[..., 0, :] + (1 - self.trust) * parts[..., 1, :]


def presence_of(mapping: Mapping, size: int, step: int = 1) -> Presence:
    if mapping.method == "lockstep":
        total = lockstep_total(mapping, size, step)
        nobody = np.empty((total, 0), bool)
        return Presence(size, step, nobody, nobody, nobody, np.zeros(total))

    silent, ended, masked = (
        np.ascontiguousarray(any_within(flags, size)[:, ::step].T)
        for flags in (mapping.silent, mapping.ended, mapping.masked)
    )
    homologous = ~silent & mapping.segments.shared[size // 2 :: step][: len(silent), None]
    masked[masked[:, 1:].all(axis=1)] = False  # the reference alone would look conserved
    return Presence(size, step, homologous, ended, masked, mapping.trust_in(homologous.T, size))


def windows_of(mapping: Mapping, presence: Presence) -> Windows:
    """For the MLCS: of the homologues that span a window, or of all members if those are few."""
    windows = whole_windows(mapping, presence)
    if windows.spans is None:
        return windows
    if mapping.members.lengths.max() > MAX_LENGTH and np.diff(windows.spans).max() > MAX_LENGTH:
        raise LimitError(
            f"{mapping.members.family.name}: an insertion takes a window past {MAX_LENGTH:,} "
            "residues"
        )
    absent = ~presence.homologous | presence.ended
    shallow = mapping.trust_in(~absent.T, presence.size) < SHALLOW
    absent[shallow] = presence.masked[shallow]
    if mapping.method == "nearest":  # a stretch from anywhere does not stand for one that has ended
        np.copyto(windows.spans, 0, where=presence.ended[..., None])
    np.copyto(windows.spans, -1, where=absent[..., None])
    return windows


def sequences_reaching(mapping: Mapping, windows: Windows, presence: Presence) -> Ints:
    """Of those that each window compares, copies included."""
    copies = mapping.members.copies
    if windows.spans is None:
        return np.full(windows.total, copies.sum(), np.int32)
    reaching: Ints = np.einsum("ij,j->i", (windows.spans[..., 0] >= 0) & ~presence.ended, copies)
    return reaching


def whole_windows(mapping: Mapping, presence: Presence) -> Windows:
    spans = mapping.placement.spans(presence.starts, presence.size)
    return Windows(
        mapping.members.strings, len(presence.trust), presence.size, presence.step, spans
    )


def trimmed_windows(mapping: Mapping, presence: Presence) -> Windows:
    """For conservation: every member has about as many residues as the window."""
    if not isinstance(mapping.placement, Alignment):
        return whole_windows(mapping, presence)
    spans = mapping.placement.trimmed_spans(presence.starts, presence.size)
    return Windows(
        mapping.members.strings, len(presence.trust), presence.size, presence.step, spans
    )
