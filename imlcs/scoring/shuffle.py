"""A family in which every sequence but the reference is shuffled, made only as far as needed."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Ints
from imlcs.engine.native import kernel
from imlcs.engine.slide import Windows
from imlcs.threads import Stop
from imlcs.windows.columns import Letters, lay
from imlcs.windows.mapping import Mapping, Placement


def shuffler(seed: list[int]) -> Callable[[str], str]:
    return kernel.Shuffler(*state_of(*seed)).shuffled


@lru_cache(maxsize=1000)  # every family has the same seeds
def state_of(*seed: int) -> tuple[int, int, int, int]:
    state = np.random.PCG64(seed).state["state"]
    return *divmod(state["state"], 2**64), *divmod(state["inc"], 2**64)


def reversed_(sequence: str) -> str:
    return sequence[::-1]


class Shuffle:
    """The reference stays as it is, so each window is compared with its own composition."""

    def __init__(
        self, mapping: Mapping, chosen: NDArray[np.intp], seed: list[int] | None, stop: Stop | None
    ) -> None:
        """`chosen` are the members that take part, the reference first. Without a seed they are
        reversed instead, which keeps their likeness to one another."""
        self.mapping, self.chosen, self.stop = mapping, chosen, stop
        self.mixed = reversed_ if seed is None else shuffler(seed)
        self.strings = mapping.members.strings[:1]
        self.batches: list[Placement] = []  # each starts with the reference
        self.spans: dict[int, list[Ints]] = {}  # by window size, then by batch

    def take(self, count: int) -> None:
        """Shuffle and place the first `count` sequences, if that is not done yet."""
        members, new = self.mapping.members, self.chosen[len(self.strings) : count]
        if not len(new):
            return
        sequences = members.sequences[:1] + [self.mixed(members.sequences[i]) for i in new]
        self.strings = self.strings + members.alphabet.encode(sequences)[1:]
        placement = self.mapping.placement
        self.batches.append(placement.of_shuffles(sequences, np.append(0, new), self.stop))

    def windows(self, real: Windows, count: int) -> Windows:
        """The first `count` sequences. Each is absent or empty where it is in the family."""
        self.take(count)
        spans = None
        if real.spans is not None and self.mapping.method == "aligned":  # shuffles keep the gaps
            whole = count == real.spans.shape[1]
            spans = real.spans if whole else real.spans.take(self.chosen[:count], axis=1)
        elif real.spans is not None:
            parts = self.spans.setdefault(real.size, [real.spans[:, :1]])
            for batch in self.batches[len(parts) - 1 :]:
                placed = batch.spans(np.arange(real.total) * real.step, real.size)
                assert placed is not None
                parts.append(placed[:, 1:])
            own = real.spans.take(self.chosen[:count], axis=1)
            spans = np.where(own[..., 1:] > 0, np.concatenate(parts, axis=1)[:, :count], own)
        return real._replace(strings=self.strings[:count], spans=spans)

    def columns(self) -> Letters:
        self.take(len(self.chosen))
        positions = [batch.positions()[n > 0 :] for n, batch in enumerate(self.batches)]
        return lay(self.strings, np.concatenate(positions))
