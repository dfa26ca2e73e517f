"""Which sequences belong to their family: the one test, for aligned and nearest windows alike.

Each is scored, in bits, against a profile of all the others. By Karlin and Altschul's statistics,
an unrelated sequence seldom passes log2(m * n) bits, m and n being its length and the profile's.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Flags, Floats
from imlcs.threads import Stop, in_threads
from imlcs.windows.aligner.hmm import Hmm, Scoring, decode, encode, plain_steps
from imlcs.windows.columns import batches, column_counts, lay
from imlcs.windows.limits import MAX_CELLS
from imlcs.windows.members import Members
from imlcs.windows.odds import by_code, family_scoring, gap_costs, smoothed
from imlcs.windows.weights import henikoff

DEEPEST = 50  # sequences that a family's columns are worth, at most
LIKELY, CLEAR = 3, 7  # bits above chance: E-values of about 0.1 and 0.01
RELATED_SHARE = 1 / 3  # of the members that must be CLEAR, for them to be a family
# Bits above chance that a weak member would have, for one with none to be an outlier.
LEAST_EXPECTED = 15
FORWARD_CHANCE = -3  # the sum over all paths pays for their ends, and seldom passes this


class Homology(NamedTuple):
    bits: Floats  # above chance, for each member
    related: bool  # whether the reference and enough of the others are clearly homologous
    outliers: Flags


class Columns(NamedTuple):
    """The representatives of the near copies, as the family's profile is made of them."""

    codes: NDArray[np.uint8]  # [sequence, position]; the last code is for gaps and odd residues
    weights: Floats
    counts: Floats  # [position, code]
    scoring: Scoring  # with the family's own composition as the background

    def log_odds(self, rows: slice) -> Floats:
        """Of each sequence's residues, its own share of the counts left out."""
        codes, weights, usual = self.codes[rows], self.weights[rows, None], self.scoring.background
        known, along = codes < len(usual), np.arange(codes.shape[1])
        codes = np.where(known, codes, 0)
        similar = (self.counts @ self.scoring.substitutions)[along, codes]
        similar -= weights * self.scoring.substitutions.diagonal()[codes]
        same, totals = self.counts[along, codes] - weights, self.counts.sum(axis=1) - weights
        odds = smoothed(same, similar, totals, usual[codes])
        return np.log2(odds, out=np.zeros(odds.shape), where=known)

    def hmm_without(self, row: int) -> Hmm:
        counts, usual = np.pad(self.counts, ((0, 0), (0, 1))), self.scoring.background
        counts[np.arange(len(counts)), self.codes[row]] -= self.weights[row]
        same = counts[:, :-1]
        totals = same.sum(axis=1, keepdims=True)
        odds = np.ones((1, len(usual) + 1, len(counts)), np.float32)
        odds[0, :-1] = smoothed(same, same @ self.scoring.substitutions, totals, usual).T
        return Hmm(odds, plain_steps(len(counts)))


def homology_of(
    members: Members, positions: NDArray[np.int32], *, fitted: bool, threads: int
) -> Homology:
    """If the others were `fitted` to the reference, their profile would match any reference at
    all. It is then scored against its closest relative instead."""
    # The reference stands for its own near copies, which need no test.
    own = members.clusters == members.clusters[0]
    chosen = np.append(0, members.representatives[~own[members.representatives]])
    if len(chosen) == 1:
        return Homology(np.full(len(members), np.inf), True, np.zeros(len(members), bool))
    strings, positions = [members.residues[i] for i in chosen], positions[chosen]
    columns, lengths = (
        columns_of(strings, positions, members.alphabet.name),
        members.lengths[chosen],
    )
    chance = np.log2(lengths * float(lengths[0]))

    scores, pair_scores = np.zeros((2, len(chosen)))
    odds = columns.scoring.substitutions / columns.scoring.background
    pair_bits = np.log2(np.pad(odds, (0, 1), constant_values=1))
    for rows in batches(positions):
        costs = gap_costs(positions[rows], lengths[rows])
        scores[rows] = best_stretches(columns.log_odds(rows), costs)
        if fitted:
            gains = pair_bits[columns.codes[0], columns.codes[rows]]
            pair_scores[rows] = best_stretches(gains, costs)
    bits = scores - chance
    if fitted:
        bits[0] = (pair_scores - chance)[1:].max() - np.log2(len(chosen) - 1)
    related = bool(bits[0] >= CLEAR and np.mean(bits[1:] >= CLEAR) >= RELATED_SHARE)

    # That a sequence shows no homology means something only if the weakest member would, were it
    # as long; and only if it is too long to be just another part of the protein than the reference.
    outliers = np.zeros(len(chosen), bool)
    if related:
        shared = np.minimum(lengths, lengths[0])
        weakest = (scores / shared)[1:][bits[1:] >= LIKELY].min()
        overlapping = lengths + lengths[0] > np.median(lengths)
        suspects = np.flatnonzero(
            (bits < LIKELY) & (weakest * shared - chance >= LEAST_EXPECTED) & overlapping
        )

        def stays(row: int, stop: Stop | None) -> bool:
            """It may only be badly placed, so it is scored over all its alignments."""
            if len(strings[row]) * len(strings[0]) > MAX_CELLS:
                return False
            sequence = encode(strings[row], columns.scoring)
            forward = decode(columns.hmm_without(row), [sequence], stop, longest_anchored=0)[1][0]
            return bool(forward - chance[row] >= FORWARD_CHANCE)

        outliers[suspects] = np.logical_not(in_threads(stays, suspects.tolist(), threads))
    rows_of = np.where(own, 0, chosen.searchsorted(members.clusters))
    return Homology(np.where(own, np.inf, bits[rows_of]), related, outliers[rows_of])


def columns_of(strings: list[bytes], positions: NDArray[np.int32], alphabet: str) -> Columns:
    scoring, letters = family_scoring(strings, alphabet), lay(strings, positions)
    weights = henikoff(letters) * min(len(strings), DEEPEST)
    counts = by_code(column_counts(letters, weights), scoring)
    return Columns(scoring.codes.astype(np.uint8).take(letters), weights, counts, scoring)


def best_stretches(gains: Floats, costs: NDArray[np.float32]) -> Floats:
    totals = np.cumsum(gains - costs, axis=1)
    best: Floats = (totals - np.minimum.accumulate(totals - gains, axis=1)).max(axis=1)
    return best
