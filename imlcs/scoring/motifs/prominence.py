"""Whether a stretch stands out from the rest of its protein.

An E-value asks whether unrelated sequences would share a motif, and nearly any stretch of a family
passes. Here the stretch is set against as many of the protein's own positions, drawn at random.
"""

import numpy as np

from imlcs.arrays import Floats

MOST_CHANCE = 0.02
# Where all sites change at one rate, the luckiest of many stretches passes that test, but seldom by
# this much constraint.
LEAST_EXCESS = 0.12
STEPS = 200  # that constraint is rounded to, from 0 to 1


def is_prominent(stretch: range, constraint: Floats, trust: Floats) -> bool:
    """`constraint` is each position's own. Those without homologues are no part of the rest."""
    weights = trust + 1e-9
    excess = constraint[stretch].mean() - np.average(constraint, weights=weights)
    return bool(excess >= LEAST_EXCESS) and chance_of(stretch, constraint, weights) <= MOST_CHANCE


def chance_of(stretch: range, values: Floats, weights: Floats) -> float:
    """That as many positions, drawn by weight and put back, have as high a sum."""
    rounded = (STEPS * values).round().astype(np.intp)
    one = np.bincount(rounded, weights) / weights.sum()
    size = len(stretch) * len(one)
    sums = np.fft.irfft(np.fft.rfft(one, size) ** len(stretch), size)
    return float(sums[rounded[stretch].sum() :].sum())
