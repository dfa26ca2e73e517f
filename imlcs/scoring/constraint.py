"""How little each position varies, by formulas with no fitted parts, and how sure that is."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Floats
from imlcs.families.alphabet import TO_CAPITALS, UNKNOWN_IN_OTHERS
from imlcs.families.similarity import KNOWN, background, similarities, standard_letters
from imlcs.scoring.identity import identities_in, residues_in_columns
from imlcs.windows.columns import GAP, column_counts, lay, weighed
from imlcs.windows.depth import SHALLOW
from imlcs.windows.mapping import Mapping
from imlcs.windows.nearest import Nearest, nearest_counts

REACH = 3  # neighbours on each side
NEIGHBOURS_SHARE = 1 / 8  # important residues cluster; more would blur single ones
TILT, CLOSEST = 4, 0.6  # identity counts to this power, and up to this much
GRADES, HIGH_GRADE = 9, 8  # as in ConSurf
# As ConSurf has it, a grade is uncertain with too few sequences or too wide an interval.
LEAST_SEQUENCES, WIDEST_INTERVAL = 6, 3
QUARTILE = 0.674  # standard deviations


class Variation(NamedTuple):
    """What stands on each position, with the sequences weighted. All run from 0 to 1."""

    frequencies: Floats  # of the standard residues
    filled: Floats  # the share that has a residue, of the others that are not unknown
    divergence: Floats  # Jensen and Shannon's, from the background
    purity: Floats  # one less the entropy
    similarity: Floats  # of two residues drawn there, where 1 is a residue with itself
    identity: Floats  # with the reference

    @property
    def own(self) -> Floats:
        alike = (self.similarity + self.identity) / 2
        return self.filled * (self.divergence + self.purity + alike) / 3


def variations_of(mapping: Mapping) -> tuple[Variation, Variation]:
    """In the whole family; and chiefly among the reference's closer relatives, which may keep a
    residue that the rest of the family has no use for."""
    everyone, relatives = residue_counts(mapping, [mapping.evidence, by_closeness(mapping)])
    return variation_of(mapping, everyone), variation_of(mapping, relatives)


def by_closeness(mapping: Mapping) -> Floats:
    """The weights, tilted by identity with the reference. Its near copies gain nothing by that."""
    clusters = mapping.members.clusters
    tilts = np.minimum(identities_in(mapping.columns), CLOSEST) ** TILT
    weights, others = mapping.evidence.copy(), clusters != clusters[0]
    if others.any():
        weights[others] *= tilts[others] / np.average(tilts[others], weights=weights[others])
    return weights


def residue_counts(mapping: Mapping, weightings: list[Floats]) -> list[Floats]:
    """Column counts without groups, placed as suits single residues best. Each sums to 1."""
    trust = mapping.trust[:, None]
    silences = [mapping.silent] + [mapping.masked] * bool(trust.min() < 1)
    if isinstance(mapping.placement, Nearest):
        counts = nearest_counts(mapping.placement, weightings, silences)
    else:
        letters, unknown = lay(mapping.members.residues, mapping.positions), UNKNOWN_IN_OTHERS
        columns = (np.where(silent, np.uint8(unknown), letters) for silent in silences)
        counts = np.array([[column_counts(own, w) for w in weightings] for own in columns])
    counts[..., KNOWN:GAP] = 0
    counts /= counts.sum(axis=-1, keepdims=True).clip(1e-12)
    return list(trust * counts[0] + (1 - trust) * counts[-1])


def variation_of(mapping: Mapping, counts: Floats) -> Variation:
    """The reference adds to the variety of a position, but not to its filling or its identity."""
    name = mapping.members.alphabet.name
    reference = np.frombuffer(mapping.members.residues[0], np.uint8)
    own = np.arange(len(counts)), reference
    others = counts[:, :KNOWN].sum(axis=1)
    filled = others / (others + counts[:, GAP]).clip(1e-12)
    identity = np.where(reference < KNOWN, counts[own], 0) / others.clip(1e-12)
    own_share = mapping.weights[0] / mapping.counted_weight
    counts = counts * (1 - own_share)[:, None]
    counts[own] += own_share
    residues = counts[:, :KNOWN].sum(axis=1)

    usual = background(name)
    standard = counts[:, standard_letters(name)] + 1e-12 * usual
    seen = standard / standard.sum(axis=1, keepdims=True)
    mean = (seen + usual) / 2
    divergence = (seen * np.log2(seen / mean) + usual * np.log2(usual / mean)).sum(axis=1) / 2
    shares = counts[:, :KNOWN] / residues.clip(1e-12)[:, None]
    entropy = -(shares * np.log(shares.clip(1e-12))).sum(axis=1) / np.log(len(usual))
    scores = similarities(name)[np.ix_(standard_letters(name), standard_letters(name))]
    scaled = scores / np.sqrt(np.outer(scores.diagonal(), scores.diagonal()))
    similarity = ((seen @ scaled) * seen).sum(axis=1).clip(0, 1)
    return Variation(
        seen, filled, divergence.clip(0), (1 - entropy).clip(0, 1), similarity, identity
    )


def own_constraint(family: Variation, relatives: Variation) -> Floats:
    """Without the neighbours' share."""
    return family._replace(identity=relatives.identity).own


def constraint_of(family: Variation, relatives: Variation) -> Floats:
    own = own_constraint(family, relatives)
    return (1 - NEIGHBOURS_SHARE) * own + NEIGHBOURS_SHARE * neighbours_mean(own)


def neighbours_mean(values: Floats) -> Floats:
    reach = np.ones(2 * REACH + 1)
    reach[REACH] = 0
    totals, counts = (np.convolve(x, reach)[REACH:-REACH] for x in (values, np.ones(len(values))))
    return np.divide(totals, np.maximum(counts, 1), dtype=np.float64)


def ranks(values: Floats) -> Floats:
    """From 0 to 1. Ties share their middle."""
    values = values.round(9)
    ordered = np.sort(values)
    return (ordered.searchsorted(values) + ordered.searchsorted(values, "right")) / (
        2 * len(values)
    )


def grades_of(constraint: Floats) -> NDArray[np.intp]:
    return 1 + (GRADES * ranks(constraint.round(6))).astype(np.intp)


def uncertain_grades(
    mapping: Mapping, variation: Variation, grades: NDArray[np.intp], unchanged: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """Where another sample of as many sequences could well give a very different grade."""
    members = mapping.members
    weights = np.bincount(members.clusters, mapping.weights)[members.representatives]
    there = ~mapping.silent[members.representatives]
    effective = weighed(weights, there) ** 2 / weighed(weights**2, there).clip(1e-12)
    # Without the divergence, which tells unchanged positions apart by their residue alone.
    kept = variation.filled * (variation.purity + variation.identity) / 2
    smoothed = (effective * kept + 1 / 2) / (effective + 1)
    error = QUARTILE * np.sqrt(smoothed * (1 - smoothed) / (effective + 1))
    ordered = np.sort(kept)
    interval = ordered.searchsorted(kept + error, "right") - ordered.searchsorted(kept - error)
    known = mapping.columns[members.representatives] < UNKNOWN_IN_OTHERS
    uncertain: NDArray[np.bool_] = np.count_nonzero(known, axis=0) < LEAST_SEQUENCES
    uncertain |= mapping.trust < SHALLOW
    uncertain |= GRADES * interval > WIDEST_INTERVAL * len(kept)
    # What ranks a residue low although it never changes is its kind, its neighbours or gaps.
    return uncertain | (unchanged & (grades < HIGH_GRADE))


def shares_of(mapping: Mapping) -> Floats:
    """[position, letter], of the sequences that have a residue there. Near copies count once."""
    counts = column_counts(residues_in_columns(mapping), mapping.members.fractional_counts)[
        :, :KNOWN
    ]
    shares: Floats = counts / counts.sum(axis=1, keepdims=True).clip(1e-12)
    return shares


def varieties_of(known: Floats) -> list[str]:
    """From those shares: the residues on each position, commonest first."""
    orders = np.argsort(-known.round(12), axis=1, kind="stable").astype(np.uint8)
    return [
        order[:kinds].tobytes().translate(TO_CAPITALS).decode()
        for order, kinds in zip(orders, np.count_nonzero(known, axis=1), strict=True)
    ]
