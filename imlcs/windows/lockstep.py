"""The paper's windows: all start at the first residue, move together, and wrap."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Ints
from imlcs.errors import InputError, counted, some_of, warn
from imlcs.families.family import Family
from imlcs.threads import Stop
from imlcs.windows.limits import check_lockstep
from imlcs.windows.mapping import Mapping, Options
from imlcs.windows.members import Members
from imlcs.windows.segments import Segments

MOST_CELLS = 50_000_000  # of the columns, to limit the memory


class Lockstep(NamedTuple):
    sequences: int
    length: int  # of the columns

    def positions(self) -> Ints:
        return np.broadcast_to(np.arange(self.length, dtype=np.int32), self)

    def spans(self, starts: NDArray[np.intp], size: int) -> None:
        return None

    def of_shuffles(
        self, sequences: list[str], members: NDArray[np.intp], stop: Stop | None
    ) -> "Lockstep":
        return Lockstep(len(sequences), self.length)


def map_in_lockstep(members: Members, options: Options) -> Mapping:
    # The columns serve only to weigh sequences and residues, so a long reference's are cut short.
    lengths = list(map(len, members.strings))
    length = min(lengths[0], max(lengths[1:]), max(1, MOST_CELLS // len(members)))
    placement = Lockstep(len(members), length)
    nowhere = np.broadcast_to(False, placement)
    return Mapping(
        "lockstep",
        options,
        members,
        placement,
        Segments(nowhere, nowhere, nowhere[0], nowhere[0]),
        nowhere,
        nowhere,
    )


def check(family: Family, size: int, wrap: bool) -> None:
    if not wrap and (shortest := min(map(len, family.sequences))) < size:
        raise InputError(
            f"{too_short(family, size)}; without wrapping it can be {shortest} at most"
        )


def lockstep_total(mapping: Mapping, size: int, step: int) -> int:
    """How many windows there are."""
    strings = mapping.members.strings
    shortest, longest = min(map(len, strings)), max(map(len, strings))
    if shortest < size:
        warn(
            f"{too_short(mapping.members.family, size)}, where it wraps more than once; take out "
            "what is that short, or use a smaller window"
        )
    last = longest if mapping.options.wrap else shortest - size + 1
    total = len(range(0, last, step))
    check_lockstep(mapping.members.family, total, len(strings))
    return total


def drift(mapping: Mapping, size: int) -> str:
    """Why lockstep windows of this size may tell little of this family, if that is so."""
    lengths = list(map(len, mapping.members.strings))
    if mapping.method != "lockstep" or max(lengths) - min(lengths) < size:
        return ""
    return (
        f"lengths run from {min(lengths)} to {max(lengths)}, so lockstep windows, which take the "
        "same positions of every sequence, drift apart"
    )


def too_short(family: Family, size: int) -> str:
    short = [name for name, s in zip(family.ids, family.sequences, strict=True) if len(s) < size]
    return (
        f"{family.name}: the window of {size} is longer than "
        f"{counted(len(short), 'sequence')} ({some_of(short)})"
    )
