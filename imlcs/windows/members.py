"""The sequences that are scored: each once, and in an order that does not depend on the input's."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from imlcs.errors import counted, some_of
from imlcs.families.alphabet import UNSTATED, Alphabet, get_alphabet, warn_if_nucleotides
from imlcs.families.copies import clusters_of, order_of
from imlcs.families.exclude import Exclude, without
from imlcs.families.family import Family, first_word, reference_first
from imlcs.families.objects import Sequences, as_family

Indices = NDArray[np.intp]

FRAGMENT = 0.6  # of the reference's length, or less


@dataclass(frozen=True, eq=False)
class Members:
    """The reference comes first. Exact copies are one member."""

    family: Family  # as it was given
    alphabet: Alphabet
    records: list[list[int]]  # of the family, that each member stands for
    sequences: list[str]
    strings: list[bytes]  # in which equal letters are residues that match
    residues: list[bytes]  # the same without groups

    def __len__(self) -> int:
        return len(self.strings)

    @cached_property
    def lengths(self) -> NDArray[np.int32]:
        return np.fromiter(map(len, self.strings), np.int32)

    @cached_property
    def copies(self) -> NDArray[np.int32]:
        return np.fromiter(map(len, self.records), np.int32)

    @cached_property
    def clusters(self) -> Indices:
        """For each member, the one that represents its near copies."""
        return clusters_of(self.sequences)

    @cached_property
    def representatives(self) -> Indices:
        return np.unique(self.clusters)

    @cached_property
    def fractional_counts(self) -> NDArray[np.float64]:
        """For plain counts in which a sequence and its near copies are one."""
        return 1 / np.bincount(self.clusters)[self.clusters].astype(np.float64)

    def select(self, kept: Indices) -> "Members":
        if len(kept) == len(self):
            return self
        records, sequences = [self.records[n] for n in kept], [self.sequences[n] for n in kept]
        strings, residues = [self.strings[n] for n in kept], [self.residues[n] for n in kept]
        return Members(self.family, self.alphabet, records, sequences, strings, residues)

    def names(self, chosen: NDArray[np.bool_]) -> list[str]:
        """Of every record that these members stand for, sorted."""
        records = (n for i in np.flatnonzero(chosen) for n in self.records[i])
        return sorted(first_word(self.family.headers[n]) for n in records)

    def named(self, chosen: NDArray[np.bool_]) -> str:
        names = self.names(chosen)
        return f"{counted(len(names), 'sequence')} ({some_of(names, 3)})"


def members_of(
    sequences: Sequences,
    *,
    reference: str | None = None,
    aligned: bool | None = None,
    realign: bool = False,
    groups: str | None = None,
    alphabet: str = UNSTATED,
    exclude: Exclude = None,
) -> Members:
    letters, plain = get_alphabet(str(alphabet), groups), get_alphabet(str(alphabet), None)
    family = reference_first(without(as_family(sequences, aligned), exclude, reference), reference)
    if alphabet is UNSTATED:
        warn_if_nucleotides(family)
    records = distinct_records(family.sequences, None if realign else family.alignment)
    distinct = [family.sequences[first] for first, *_ in records]
    strings = letters.encode(distinct)
    residues = strings if plain is letters else plain.encode(distinct)
    return Members(family, letters, records, distinct, strings, residues)


def distinct_records(sequences: list[str], alignment: list[str] | None) -> list[list[int]]:
    """Sequences that an alignment lays out differently are no copies."""
    rows = alignment or sequences
    found: dict[str, list[int]] = {}
    for record, row in enumerate(rows):
        found.setdefault(row, []).append(record)
    own, *others = found.values()
    # A copy of the reference is no evidence. It stands in only where there may be no other.
    if len(own) > 1:
        least, rest = FRAGMENT * len(sequences[0]), (sequences[records[0]] for records in others)
        if not any(len(sequence) >= least and "XX" not in sequence for sequence in rest):
            own, others = own[:1], [own[1:], *others]
    others.sort(key=lambda records: (order_of(sequences[records[0]]), rows[records[0]]))
    return [own, *others]
