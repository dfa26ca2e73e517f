"""Figures for a family as a whole: how like the reference it is, and what it is made of."""

import numpy as np

from imlcs.arrays import Floats
from imlcs.families.alphabet import LETTERS
from imlcs.families.similarity import KNOWN, background, standard_letters
from imlcs.windows.columns import GAP, Letters, column_counts
from imlcs.windows.mapping import Mapping

COMPOSITION_SAMPLE = 2000  # representatives
ALIKE, COPIES = 0.9, 0.95  # mean identity, from which scores tell little, and motifs nothing
WELL_FILLED = 1 / 2  # of the homologues' weight; if less has a residue, a logo fades


def composition_of(mapping: Mapping) -> Floats:
    """The share of each letter, near copies counting once. None is 0."""
    members = mapping.members
    sample = b"".join(members.strings[i] for i in members.representatives[:COMPOSITION_SAMPLE])
    counts = 1 + np.bincount(np.frombuffer(sample, np.uint8), minlength=LETTERS)
    shares: Floats = counts / counts.sum()
    return shares


def identities_in(columns: Letters) -> Floats:
    """Each member's with the reference. That of one with few residues is pulled toward 20%."""
    same, known = np.count_nonzero(columns == columns[0], 1), np.count_nonzero(columns < KNOWN, 1)
    identities: Floats = (same + 2) / (known + 10)
    return identities


def mean_identity(mapping: Mapping) -> float:
    """The share of the others' aligned residues that are the reference's, by weight."""
    counts, reference = column_counts(mapping.columns, mapping.evidence), mapping.columns[0]
    known = np.flatnonzero(reference < KNOWN)
    return float(counts[known, reference[known]].sum() / max(counts[known, :KNOWN].sum(), 1e-12))


def identity_above_chance(mapping: Mapping) -> float:
    """The share of the reference's positions at which two members agree: 0 by chance, 1 for all.

    It is a mean over pairs, so their number does not move it. A gap counts as chance does, and so
    does a stretch that nobody shares. Where a member is silent, it does not count.
    """
    if not mapping.related:
        return 0.0
    members, weights = mapping.members, mapping.weights
    if len(members.representatives) > 1:
        weights = np.bincount(members.clusters, weights, len(members)).astype(np.float64)
    columns = mapping.columns
    counts, squares = column_counts(columns, weights), column_counts(columns, weights**2)

    def pairs(letters: list[int]) -> float:
        """The weight of the pairs of two different sequences that both have one of these."""
        return float((counts[:, letters].sum(axis=1) ** 2).sum() - squares[:, letters].sum())

    known, chance = list(range(KNOWN)), float((composition_of(mapping)[:KNOWN] ** 2).sum())
    excess = sum(pairs([letter]) for letter in known) - chance * pairs(known)
    return min(1.0, max(0.0, excess / max((1 - chance) * pairs([*known, GAP]), 1e-12)))


def residues_in_columns(mapping: Mapping) -> Letters:
    """Each for itself, whatever groups there are."""
    members = mapping.members
    return mapping.laid(members.residues) if members.alphabet.merges else mapping.columns


def column_shares(mapping: Mapping) -> Floats:
    """[position, letter]: the weighted share that has it, of the homologues if they are enough."""
    counts = column_counts(mapping.columns, mapping.weights)[:, :KNOWN]
    return counts / mapping.counted_weight[:, None]


def frequencies_of(mapping: Mapping) -> Floats:
    """For logos. With few homologues they tend to the background, and a logo is flat."""
    weighted = column_counts(residues_in_columns(mapping), mapping.weights)[:, :KNOWN]
    name, usual = mapping.members.alphabet.name, np.zeros(KNOWN)
    usual[standard_letters(name)] = background(name)
    others = column_counts(mapping.columns, mapping.evidence)
    residues = others[:, :KNOWN].sum(axis=1)
    filled = residues / (residues + others[:, GAP]).clip(1e-12)
    trust = (np.minimum(filled / WELL_FILLED, 1) * mapping.trust * mapping.related)[:, None]
    totals = weighted.sum(axis=1, keepdims=True).clip(1e-12)
    shares: Floats = trust * weighted / totals + (1 - trust) * usual
    return shares
