"""The paper's windows: all start at the first residue, move together, and wrap."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.slide import Windows
from imlcs.errors import InputError, counted, some_of, warn
from imlcs.families.family import Family
from imlcs.threads import Stop
from imlcs.windows.sync import Ints, Placement, Sync

if TYPE_CHECKING:
    from imlcs.windows.prepared import Prepared


class Abreast(NamedTuple):
    sequences: int
    length: int  # of the reference

    def positions(self) -> Ints:
        return np.broadcast_to(np.arange(self.length, dtype=np.int32), self)

    def spans(self, starts: NDArray[np.intp], size: int) -> None:
        return None


class Kind(Sync):
    def __init__(self, prepared: "Prepared") -> None:
        super().__init__(prepared)
        lengths = list(map(len, self.strings))
        self.shortest, self.longest = min(lengths), max(lengths)
        self.placement = Abreast(len(lengths), lengths[0])

    @staticmethod
    def check(family: Family, size: int, *, wrap: bool, realign: bool) -> None:
        if not wrap and (shortest := min(map(len, family.sequences))) < size:
            raise InputError(
                f"{too_short(family, size)}; without wrapping it can be {shortest} at most"
            )

    def windows(self, size: int, step: int) -> Windows:
        if self.shortest < size:
            warn(
                f"{too_short(self.family, size)}, where it wraps more than once; take out what "
                "is that short, or use a smaller window"
            )
        last = self.longest if self.prepared.wrap else self.shortest - size + 1
        return Windows(self.strings, len(range(0, last, step)), size, step)

    def place(
        self, sequences: list[str], members: NDArray[np.intp], stop: Stop | None
    ) -> Placement:
        return Abreast(len(sequences), len(sequences[0]))

    def caveat(self, size: int) -> str:
        if self.longest - self.shortest < size:
            return ""
        return (
            f"lengths run from {self.shortest} to {self.longest}, so lock-step windows drift apart"
        )


def too_short(family: Family, size: int) -> str:
    short = [name for name, s in zip(family.ids, family.sequences, strict=True) if len(s) < size]
    return (
        f"{family.name}: the window of {size} is longer than "
        f"{counted(len(short), 'sequence')} ({some_of(short)})"
    )
