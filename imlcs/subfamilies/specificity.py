"""How well each position tells the subfamilies apart, and whether any division would do as well."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Floats
from imlcs.families.similarity import KNOWN
from imlcs.subfamilies.division import Division
from imlcs.windows.columns import GAP, Letters

# Of the units among the subfamilies. A large comparison takes fewer: down to the least with which
# a q-value can still be under 0.05.
MOST_SHUFFLES, FEWEST_SHUFFLES, WORK = 1000, 250, 600_000
WIDTH = 16  # positions at a time, which keeps the work in the cache
ROUNDING = 1e-4  # a shuffle that is this close to the true score ties with it


class Units(NamedTuple):
    """What each unit has at some positions. A gap counts as being there, and matches nothing."""

    residues: NDArray[np.floating]  # [unit, letter, position]: shares, of the letters that occur
    there: NDArray[np.floating]  # [unit, position]

    @classmethod
    def of(cls, columns: Letters, division: Division) -> "Units":
        """`columns` has a row for each entry of the division."""
        letters = np.flatnonzero(np.bincount(columns.ravel(), minlength=KNOWN)[:KNOWN])
        codes = np.full(GAP + 1, len(letters) + 1)  # the unknown come last, after the gap
        codes[letters], codes[GAP] = np.arange(len(letters)), len(letters)
        shape = len(division.of_units), len(letters) + 2, columns.shape[1]
        cells = (division.units[:, None] * shape[1] + codes[columns]) * shape[2]
        cells += np.arange(shape[2])
        weights = division.counts.repeat(shape[2])
        shares = np.bincount(cells.ravel(), weights, np.prod(shape)).reshape(shape)
        return cls(np.asarray(shares[:, :-2], np.float64), shares[:, :-1].sum(axis=1))

    def scores(self, memberships: NDArray[np.floating]) -> Floats:
        """[division, position], for each of some ways to divide the units.

        For two subfamilies it is the chance that two units of the same one agree, less the chance
        that one of each do, times the geometric mean of the shares that are there. It is the mean
        of that over all pairs, here multiplied out so that time grows with their number alone.
        """
        count, letters, length = self.residues.shape
        with_itself = np.einsum("ijk,ijk->ik", self.residues, self.residues)
        table = np.concatenate(
            [self.residues, np.stack([self.there, self.there**2, with_itself], axis=1)],
            axis=1,
            dtype=memberships.dtype,
        ).reshape(count, -1)
        subfamilies, rest = len(memberships), table.sum(axis=0)
        roots, within, own, shares = (np.zeros((), table.dtype) for _ in range(4))
        for subfamily, is_in in enumerate(memberships):
            if subfamily < subfamilies - 1:
                rest = rest - (sums := is_in @ table)
            else:
                sums = rest
            sums = sums.reshape(len(is_in), letters + 3, length)
            residues, (there, squares, selves) = sums[:, :letters], sums[:, letters:].swapaxes(0, 1)
            there = np.where(there > ROUNDING, there, np.inf)
            alike, pairs = np.einsum("ijk,ijk->ik", residues, residues), there**2 - squares
            # A unit's agreement with itself tells nothing, unless there is no other.
            plain = alike / there**2
            agreement = np.where(pairs > 0.01, (alike - selves) / pairs.clip(0.01), plain)
            root = np.sqrt(np.where(there < np.inf, there, 0) / is_in[0].sum())
            roots, within = roots + root, within + root * agreement
            own = own + root**2 * (agreement - plain)
            shares = shares + residues * (root / there)[:, None]
        total = roots * within - own - np.einsum("ijk,ijk->ik", shares, shares)
        scores: Floats = total / (subfamilies * (subfamilies - 1))
        return scores


def memberships(labels: NDArray[np.integer], precision: type[np.floating]) -> NDArray[np.floating]:
    """[subfamily, division, unit]: 1 or 0."""
    return np.array(labels == np.arange(labels.max() + 1)[:, None, None], precision)


def specificity_of(columns: Letters, division: Division) -> tuple[Floats, Floats]:
    """Each position's score, from 0 to 1, and its q-value."""
    labels, length = division.of_units, columns.shape[1]
    count = np.clip(WORK // (len(labels) * labels.max()), FEWEST_SHUFFLES, MOST_SHUFFLES) - 1
    shuffled = np.random.default_rng(0).permuted(np.tile(labels, (count, 1)), axis=1)
    distinct, repeats = np.unique(shuffled.astype(np.uint32), axis=0, return_inverse=True)
    true, others = memberships(labels[None], np.float64), memberships(distinct, np.float32)
    scores, null = np.empty(length), np.empty((count, length), np.float32)
    for first in range(0, length, WIDTH):
        part = slice(first, first + WIDTH)
        units = Units.of(columns[division.members, part], division)
        scores[part] = units.scores(true)[0]
        null[:, part] = units.scores(others)[repeats.ravel()]
    scores = scores.clip(0, 1).round(9) + 0.0
    return scores, q_values(scores, null.clip(0))


def q_values(scores: Floats, null: NDArray[np.float32]) -> Floats:
    """How many positions reach a score in a shuffle, for each that does in truth.

    Positions that descend together do not vary independently, so this takes Benjamini and
    Yekutieli's factor, which holds under any dependence.
    """
    order = np.argsort(scores)
    found = len(scores) - scores[order].searchsorted(scores[order])
    by_chance = null.size - np.sort(null, axis=None).searchsorted(scores[order] - ROUNDING)
    rates = (found + by_chance) / (len(null) + 1) / found
    q = np.empty(len(scores))
    q[order] = np.minimum.accumulate(rates) * np.sum(1 / np.arange(1, len(scores) + 1))
    return q.clip(max=1)
