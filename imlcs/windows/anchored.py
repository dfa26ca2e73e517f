"""What kinds of window share that slide along the reference, and that a sequence may sit out."""

import re
from abc import abstractmethod
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.engines import MAX_LENGTH
from imlcs.engine.slide import Windows
from imlcs.errors import LimitError, counted, some_of, warn
from imlcs.families.alphabet import UNKNOWN_IN_OTHERS
from imlcs.windows.columns import batches
from imlcs.windows.sync import Ints, Sync

Flags = NDArray[np.bool_]

RAGGED_END = 3  # a sequence that misses no more of the reference's end still has a say there
LEAST_PRESENT = 1 / 4
SMALL_FAMILY = 50
FRAGMENT = 0.6  # of the reference's length, or less
UNKNOWN_RUN = re.compile(bytes([UNKNOWN_IN_OTHERS]) + b"{2,}")


class Anchored(Sync):
    """The profile can be made from any of these."""

    masked: Flags  # [i, j]: sequence i has a run of unknown residues at position j
    missing: Flags  # that, or it has ended

    @abstractmethod
    def ballots(self, starts: NDArray[np.intp], size: int) -> Ints:
        """Spans for the profile's short windows, which may run off the reference."""

    @abstractmethod
    def tallies(self) -> NDArray[np.float64]:
        """As `counts`, but without groups, and placed as suits single residues best."""

    def alignment(self) -> list[tuple[str, str]]:
        """The header and row of every sequence, if there is an alignment."""
        return []

    def windows(self, size: int, step: int) -> Windows:
        starts = np.arange(0, len(self.strings[0]) - size + 1, step)
        spans = self.placement.spans(starts, size)
        assert spans is not None
        if max(map(len, self.strings)) > MAX_LENGTH and np.diff(spans).max() > MAX_LENGTH:
            raise LimitError(
                f"{self.family.name}: an insertion takes a window past {MAX_LENGTH:,} residues"
            )

        # A sequence sits out the windows that it does not span. But an MLCS of the last few would
        # look like high conservation, so if too few are left all count, with what little they have.
        absent = np.ascontiguousarray(any_within(self.missing, size)[:, ::step].T)
        present = len(self.strings) - np.count_nonzero(absent, axis=1)
        absent[present < max(2, LEAST_PRESENT * len(self.strings))] = False
        np.copyto(spans, -1, where=absent[..., None])
        return Windows(self.strings, len(starts), size, step, spans)

    def presence(self, windows: Windows) -> NDArray[np.float64]:
        """Fragments and unknown residues are excused. A whole protein that has ended is not."""
        assert windows.spans is not None
        there, due = np.zeros((2, windows.total))
        for rows in batches(len(self.strings)):
            weights = (self.weights[rows] * ~self.fragments[rows]).astype(np.float64)
            known = ~any_within(self.masked[rows], windows.size)[:, :: windows.step]
            there += weights @ (known & (windows.spans[:, rows, 0] >= 0).T)
            due += weights @ known
        return np.divide(there, due, out=np.ones(len(due)), where=due > 0)

    @cached_property
    def fragments(self) -> Flags:
        return np.fromiter(map(len, self.strings), int) < FRAGMENT * len(self.strings[0])

    def unknown_runs(self) -> list[tuple[int, int, int]]:
        """The sequence, start and end of each."""
        pair = bytes([UNKNOWN_IN_OTHERS] * 2)
        return [
            (i, *run.span())
            for i, string in enumerate(self.strings)
            if pair in string
            for run in UNKNOWN_RUN.finditer(string)
        ]

    def leave_out(self, strangers: Flags, remedy: str) -> NDArray[np.intp]:
        """Returns the members that stay."""
        kept = np.flatnonzero(~strangers)
        if strangers.any():
            warn(
                f"{self.family.name}: left out {self.named(strangers)}, which matched the rest no "
                f"better than chance; take them out, or if they belong, {remedy}"
            )
            self.keep(kept.tolist())
        return kept

    def warn_of_no_kinship(self) -> None:
        warn(
            f"{self.family.name}: most sequences show no clear kinship to the reference, "
            f"{self.family.ids[0]}; check the family, or choose another with --reference"
        )

    def account_for_fragments(self) -> None:
        """They are routine in a large family, unless they are the rule."""
        short = self.fragments
        if not short.any():
            return
        fact = f"fragments, which have no say beyond their ends: {self.named(short)}"
        if len(short) > SMALL_FAMILY and short.mean() < 1 / 2:
            self.notes.append(fact)
        else:
            warn(
                f"{self.family.name}: {fact}; give them whole if you can, or cut the reference "
                "to the part that they share"
            )

    def named(self, chosen: Flags) -> str:
        ids = self.family.ids
        names = [ids[n] for n in np.flatnonzero(chosen)]
        return f"{counted(len(names), 'sequence')} ({some_of(names, 3)})"


def any_within(flags: Flags, size: int) -> Flags:
    """Whether any is set, for each run of `size` along the rows."""
    covered = 1
    while covered < size:
        shift = min(covered, size - covered)
        flags, covered = flags[:, :-shift] | flags[:, shift:], covered + shift
    return flags


def forgive_ragged_ends(ended: Flags) -> None:
    if ended.shape[1] > RAGGED_END:
        ended[:, :RAGGED_END] &= ended[:, RAGGED_END, None]
        ended[:, -RAGGED_END:] &= ended[:, -RAGGED_END - 1, None]
    else:
        ended[:] = False
