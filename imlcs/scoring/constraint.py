"""How little each position varies, by formulas with no fitted parts, and how sure that is."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.families.alphabet import TO_CAPITALS, UNKNOWN_IN_OTHERS
from imlcs.families.similarity import KNOWN, background, standard_letters
from imlcs.windows.columns import GAP, column_counts, lay
from imlcs.windows.mapping import Mapping
from imlcs.windows.nearest import Nearest, nearest_counts

Floats = NDArray[np.float64]

REACH = 3  # neighbours on each side
NEIGHBOURS_SHARE = 1 / 8
GRADES = 9
# As ConSurf has it, a grade is uncertain with too few sequences or too wide an interval.
LEAST_SEQUENCES, WIDEST_INTERVAL = 6, 3
QUARTILE = 0.674  # standard deviations


class Variation(NamedTuple):
    """What stands on each position, with the sequences weighted. All run from 0 to 1."""

    frequencies: Floats  # of the standard residues
    filled: Floats  # the share that has a residue, of those that are not unknown
    divergence: Floats  # Jensen and Shannon's, from the background
    purity: Floats  # one less the entropy
    identity: Floats  # with the reference

    @property
    def own(self) -> Floats:
        return self.filled * (self.divergence + self.purity + self.identity) / 3


def residue_counts(mapping: Mapping) -> Floats:
    """Column counts without groups, placed as suits single residues best."""
    if isinstance(mapping.placement, Nearest):
        return nearest_counts(mapping, mapping.placement)
    columns = lay(mapping.members.residues, mapping.positions)
    columns[mapping.masked] = UNKNOWN_IN_OTHERS
    return column_counts(columns, mapping.weights)


def variation_of(mapping: Mapping) -> Variation:
    counts, name = residue_counts(mapping), mapping.members.alphabet.name
    reference = np.frombuffer(mapping.members.residues[0], np.uint8)
    residues = counts[:, :KNOWN].sum(axis=1)
    filled = residues / (residues + counts[:, GAP]).clip(1e-9)
    identity = np.where(reference < KNOWN, counts[np.arange(len(counts)), reference], 0)
    identity /= residues.clip(1e-9)

    usual = background(name)
    standard = counts[:, standard_letters(name)] + 1e-9 * usual
    seen = standard / standard.sum(axis=1, keepdims=True)
    mean = (seen + usual) / 2
    divergence = (seen * np.log2(seen / mean) + usual * np.log2(usual / mean)).sum(axis=1) / 2
    shares = counts[:, :KNOWN] / residues.clip(1e-9)[:, None]
    entropy = -(shares * np.log(shares.clip(1e-12))).sum(axis=1) / np.log(len(usual))
    return Variation(seen, filled, divergence.clip(0), (1 - entropy).clip(0, 1), identity)


def constraint_of(variation: Variation) -> Floats:
    own = variation.own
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


def uncertain_grades(mapping: Mapping, variation: Variation) -> NDArray[np.bool_]:
    """Where another sample of as many sequences could well give a very different grade."""
    weights = mapping.weights.astype(np.float64)
    effective = weights.sum() ** 2 / max(1, weights @ weights)
    # Without the divergence, which tells unchanged positions apart by their residue alone.
    kept = variation.filled * (variation.purity + variation.identity) / 2
    smoothed = (effective * kept + 1 / 2) / (effective + 1)
    error = QUARTILE * np.sqrt(smoothed * (1 - smoothed) / (effective + 1))
    ordered = np.sort(kept)
    interval = ordered.searchsorted(kept + error, "right") - ordered.searchsorted(kept - error)
    few = np.count_nonzero(mapping.columns < UNKNOWN_IN_OTHERS, axis=0) < LEAST_SEQUENCES
    uncertain: NDArray[np.bool_] = few | (GRADES * interval > WIDEST_INTERVAL * len(kept))
    return uncertain


def variety_of(counts: Floats) -> list[str]:
    """The residues on each position, commonest first."""
    known = counts[:, :KNOWN]
    orders = np.argsort(-known, axis=1, kind="stable").astype(np.uint8)
    return [
        order[:kinds].tobytes().translate(TO_CAPITALS).decode()
        for order, kinds in zip(orders, np.count_nonzero(known, axis=1), strict=True)
    ]
