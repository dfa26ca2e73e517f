"""Subsequences that one subfamily has in a window, and the others lack."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from imlcs.arrays import Flags, Floats, Ints
from imlcs.engine.signatures import WHOLE, slide_signatures
from imlcs.families.alphabet import TO_CAPITALS, get_alphabet
from imlcs.families.copies import most_typical
from imlcs.families.family import first_word
from imlcs.families.numbering import protein_positions
from imlcs.families.similarity import KNOWN
from imlcs.subfamilies.division import Division
from imlcs.windows.alignment import Alignment
from imlcs.windows.columns import Letters, column_counts, lay
from imlcs.windows.mapping import Mapping
from imlcs.windows.missing import any_within
from imlcs.windows.stretches import as_spans, nearest_stretches

WINDOW, LONGEST_WINDOW = 10, 20  # the search's worst case doubles with each residue
LEAST_PARTING = 1 / 2  # support, less the support elsewhere
LEAST_PRESENT = 1 / 2  # of a subfamily, for it to count in a window or at a position


class Signature(NamedTuple):
    """A row of the table. `start` and `end` are those of its window, on `reference`."""

    subfamily: str
    start: int
    end: int
    subsequence: str
    support: float
    support_elsewhere: float
    rank: int  # within its subfamily
    reference: str
    protein_start: int
    protein_end: int


class Stretches(NamedTuple):
    """What each entry of the division has in each window of one reference."""

    record: int  # that reference, in the family
    spans: Ints  # [window, entry, side]
    present: Flags  # [window, entry]
    conservation: Floats  # [window]: within the subfamilies


def signatures_of(
    mapping: Mapping, division: Division, labels: list[str], size: int
) -> list[Signature]:
    """By subfamily, best first."""
    signatures = list[Signature]()
    aligned = isinstance(mapping.placement, Alignment) and aligned_stretches(
        mapping, division, size
    )
    for subfamily, name in enumerate(division.names):
        stretches = aligned or nearest_to(
            own_reference(mapping, labels, name), mapping, division, size
        )
        signatures += best_in(stretches, subfamily, mapping, division)
    return signatures


def aligned_stretches(mapping: Mapping, division: Division, size: int) -> Stretches:
    """A fragment does not count past its end. A member that has something else there does."""
    assert isinstance(mapping.placement, Alignment)
    rows, starts = division.members, np.arange(mapping.members.lengths[0] - size + 1)
    spans = mapping.placement.trimmed_spans(starts, size).take(rows, axis=1)
    absent = any_within((mapping.ended | mapping.masked)[rows], size).T
    agreement = agreement_in(lay(mapping.members.residues, mapping.positions)[rows], division)
    return Stretches(0, spans, ~absent, np.convolve(agreement, np.ones(size), "valid") / size)


def own_reference(mapping: Mapping, labels: list[str], name: str) -> int:
    """The reference, or for a subfamily that it is not in, the most typical record."""
    family = mapping.members.family
    if labels[0] == name:
        return 0
    own = [n for records in mapping.members.records for n in records if labels[n] == name]
    typical = most_typical([family.sequences[n] for n in own])
    return min((n for n in own if family.sequences[n] == typical), key=family.headers.__getitem__)


def nearest_to(record: int, mapping: Mapping, division: Division, size: int) -> Stretches:
    """Without the residues around, which a signature in unrelated proteins does not share."""
    members = mapping.members
    (reference,) = get_alphabet(members.alphabet.name, None).encode(
        [members.family.sequences[record]]
    )
    strings, size = [members.residues[i] for i in division.members], min(size, len(reference))
    asked = members.alphabet.name, size, 0, mapping.options.threads
    offsets = nearest_stretches([reference, *strings], *asked)[0][1:]
    agreement = sum(agreement_in(lay(strings, offsets + n), division) for n in range(size))
    spans = as_spans(offsets, offsets + size, strings)
    return Stretches(record, spans, np.ones(spans.shape[:2], bool), np.divide(agreement, size))


def agreement_in(columns: Letters, division: Division) -> Floats:
    """The chance that two members of one subfamily have the same residue, as a mean over those."""
    total = np.zeros(columns.shape[1])
    for subfamily, size in enumerate(division.sizes):
        own = division.subfamilies == subfamily
        shares = column_counts(columns[own], division.counts[own])[:, :KNOWN] / size
        total += (shares**2).sum(axis=1)
    return total / len(division.sizes)


def shares_in(present: Flags, subfamily: int, division: Division) -> Floats:
    """[window, entry]: the subfamily's sum to 1, and the others' to -1, each of those counting
    the same. All are 0 where there is nobody to compare."""
    shares, counted = np.zeros(present.shape), np.zeros((len(present), len(division.sizes)), bool)
    for n, size in enumerate(division.sizes):
        own = division.subfamilies == n
        weights = present[:, own] * division.counts[own]
        there = weights.sum(axis=1, keepdims=True)
        counted[:, n] = there[:, 0].round(9) >= LEAST_PRESENT * size
        shares[:, own] = weights / there.clip(1e-12) * counted[:, [n]]
    others = counted.sum(axis=1) - counted[:, subfamily]
    shares[:, division.subfamilies != subfamily] /= -others.clip(1)[:, None]
    shares[~counted[:, subfamily] | (others == 0)] = 0
    return shares


def best_in(
    stretches: Stretches, subfamily: int, mapping: Mapping, division: Division
) -> Iterator[Signature]:
    """Of windows that overlap, the best stands for all: they show the same difference."""
    members, shares = mapping.members, shares_in(stretches.present, subfamily, division)
    length = len(members.family.sequences[stretches.record])
    size, strings = length - len(shares) + 1, [members.residues[i] for i in division.members]
    # Rounding away from 0 lets every member count, and leaves equal shares equal.
    weights = np.copysign(np.ceil(np.abs(shares * WHOLE).round(6)), shares).astype(np.int32)
    least = round(LEAST_PARTING * WHOLE) - len(strings)
    words, holders = slide_signatures(
        strings, size, stretches.spans, weights, max(least, 1), mapping.options.threads
    )
    support, elsewhere = ((holders * side.clip(0)).sum(axis=1) for side in (shares, -shares))
    parting = (support - elsewhere).round(9) * [bool(word) for word in words]

    name = first_word(members.family.headers[stretches.record])
    numbers, taken, rank = protein_positions(name, length), np.zeros(length, bool), 0
    for t in np.lexsort((-stretches.conservation.round(9), -parting)).tolist():
        if parting[t] >= LEAST_PARTING and not taken[t : t + size].any():
            taken[t : t + size], rank = True, rank + 1
            yield Signature(
                subfamily=division.names[subfamily],
                start=t + 1,
                end=t + size,
                subsequence=words[t].translate(TO_CAPITALS).decode(),
                support=round(float(support[t]), 9),
                support_elsewhere=round(float(elsewhere[t]), 9),
                rank=rank,
                reference=name,
                protein_start=numbers[t],
                protein_end=numbers[t + size - 1],
            )
