"""Who is compared: the members of each subfamily, with near copies counting once."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from imlcs.arrays import Floats
from imlcs.errors import InputError, counted, some_of, warn
from imlcs.windows.members import Indices, Members

LEAST = 2  # sequences in a subfamily
MOST_NAMED = 100  # in one warning
FEW = 5  # distinct ones, under which it is hard to tell what a subfamily keeps


@dataclass(frozen=True, eq=False)
class Division:
    """Arrays have an entry for each member of each subfamily. Exact copies may be in several.

    A *unit* is a set of near copies within one subfamily. Entries are in the order of their units,
    which depends neither on the input's order nor on what the subfamilies are called.
    """

    names: list[str]  # sorted
    members: Indices
    subfamilies: Indices
    units: Indices

    @cached_property
    def counts(self) -> Floats:
        """Each unit's entries sum to 1."""
        return 1 / np.bincount(self.units)[self.units].astype(np.float64)

    @cached_property
    def of_units(self) -> Indices:
        """Each unit's subfamily."""
        return self.subfamilies[np.unique(self.units, return_index=True)[1]]

    @cached_property
    def sizes(self) -> list[int]:
        """Each subfamily's number of units."""
        sizes: list[int] = np.bincount(self.of_units).tolist()
        return sizes


def divide(members: Members, labels: list[str]) -> Division:
    """`labels` has each record's subfamily, or "". All that is left out is named."""
    family, ids = members.family.name, members.family.ids
    if lacking := sorted(ids[n] for n, label in enumerate(labels) if not label):
        named = f"{counted(len(lacking), 'sequence')}: {some_of(lacking, MOST_NAMED)}"
        warn(f"{family}: not compared, for being in no subfamily, {named}")
    sizes = Counter(labels[n] for records in members.records for n in records)
    small = sorted({label for label in labels if label and sizes[label] < LEAST})
    names = sorted(set(labels) - {"", *small})
    reasons = ", ".join(f"{name} ({why_small(sizes[name], labels.count(name))})" for name in small)
    if len(names) < 2:
        raise InputError(
            f"{family}: a comparison needs two subfamilies of at least {LEAST} sequences, and "
            f"{f'there is only {names[0]}' if names else 'there is none'}"
            + f"; too small: {reasons}"
            * bool(small)
        )
    if small:
        warn(f"{family}: not compared, for having under {LEAST} sequences: {reasons}")

    numbers, units = {name: n for n, name in enumerate(names)}, dict[tuple[int, int], list[int]]()
    twice = np.zeros(len(members), bool)
    for member, records in enumerate(members.records):
        own = {numbers[labels[n]] for n in records if labels[n] in numbers}
        twice[member] = len(own) > 1
        for subfamily in sorted(own):
            units.setdefault((int(members.clusters[member]), subfamily), []).append(member)
    if twice.any():
        warn(f"{family}: {members.named(twice)} have exact copies in another subfamily")
    entries = [
        (member, subfamily, unit)
        for unit, ((_, subfamily), own) in enumerate(sorted(units.items(), key=lambda u: u[1]))
        for member in own
    ]
    division = Division(names, *np.array(entries, np.intp).T)
    warn_of_few(family, division)
    return division


def why_small(kept: int, listed: int) -> str:
    if kept == listed:
        return counted(kept, "sequence")
    return f"{listed - kept:,} of its {listed:,} are unrelated to the rest; try --sync nearest"


def warn_of_few(family: str, division: Division) -> None:
    sizes = dict(zip(division.names, division.sizes, strict=True))
    if few := [f"{name} has {size}" for name, size in sizes.items() if size < FEW]:
        warn(
            f"{family}: too few sequences that are not near copies of one another: "
            f"{some_of(few, MOST_NAMED)}. What such a subfamily keeps may be chance, and "
            "q-values will be large; add more distant members"
        )
    spellings = Counter(name.casefold() for name in division.names)
    if alike := [name for name in division.names if spellings[name.casefold()] > 1]:
        warn(f"{family}: these subfamilies differ only in their capitals: {some_of(alike)}")
