"""Scores, in bits, for residues that are laid on the reference's positions."""

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Floats
from imlcs.engine.native import kernel
from imlcs.windows.aligner.hmm import Scoring, scoring_of
from imlcs.windows.columns import GAP

Bits = NDArray[np.float32]

PSEUDOCOUNTS = 10  # the weight, in sequences, that a column gives to the substitution matrix
GAP_OPEN, GAP_EXTEND = 5.5, 0.5  # bits: BLAST's 11 and 1 for BLOSUM62


def family_scoring(strings: list[bytes], alphabet: str) -> Scoring:
    """With these sequences' own composition as the background."""
    scoring = scoring_of(alphabet)
    seen = np.bincount(np.frombuffer(b"".join(strings), np.uint8), minlength=GAP + 1)
    composition = by_code(seen.astype(np.float64), scoring) + 100 * scoring.background
    composition /= composition.sum()
    likely = scoring.substitutions * composition / scoring.background
    likely /= likely.sum(axis=1, keepdims=True)
    return Scoring(scoring.codes, composition.astype(np.float32), likely.astype(np.float32))


def by_code(counts: Floats, scoring: Scoring) -> Floats:
    """From counts of letters to counts of the standard residues."""
    return counts @ np.eye(len(scoring.background) + 1)[scoring.codes][:, :-1]


def smoothed(same: Floats, similar: Floats, totals: Floats, usual: NDArray[np.float32]) -> Floats:
    """The odds of a residue, from the weight that has it and the weight that suggests it."""
    expected = (np.abs(similar) + 0.05 * usual) / (np.abs(totals) + 0.05)
    odds: Floats = (np.abs(same) + PSEUDOCOUNTS * expected) / (np.abs(totals) + PSEUDOCOUNTS)
    return odds / usual


def gap_costs(
    positions: NDArray[np.int32], lengths: NDArray[np.int32], *, capped: bool = True
) -> Bits:
    """What it costs to come to each position from the last that has a residue. If `capped`, no gap
    costs more than naming any place in the sequence."""
    costs = np.empty(positions.shape, np.float32)
    caps = (
        np.log2(lengths, dtype=np.float32) if capped else np.full(len(lengths), np.inf, np.float32)
    )
    kernel.gap_costs(positions, lengths, GAP_OPEN, GAP_EXTEND, caps, costs)
    return costs


def margins(gains: Bits, costs: Bits, edges: Bits) -> Bits:
    """For each cell, how much better the best choice of segments in its row is with it than
    without it.

    Within a segment, position j brings gains[j], less costs[j] unless it is the first. To start a
    segment at j, or to end one before j, costs edges[j].
    """
    found = np.empty(gains.shape, np.float32)
    kernel.margins(gains, costs, edges, found)
    return found
