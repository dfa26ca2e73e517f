"""The stretches of a profile that stand out from the rest of it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from imlcs.families.alphabet import Alphabet

Floats = NDArray[np.float64]

LEAST_COVERAGE = 1 / 2
LEAST_FIXED = 3  # residues that a pattern names
LONGEST_GAP = 3  # x after x, within one pattern


@dataclass(frozen=True)
class Region:
    """Positions are on the reference, from 1, inclusive.

    `score` sums how far the region's residues score above the family's level.
    """

    start: int
    end: int
    score: float
    pattern: str


def find_regions(
    residues: str, scores: Floats, conservation: Floats, coverage: Floats, alphabet: Alphabet
) -> list[Region]:
    """The regions, best first."""
    covered = coverage >= LEAST_COVERAGE
    if not covered.any() or np.ptp(conservation[covered]) == 0:
        return []
    # A pattern names the residues that are nearer the family's best than its typical ones.
    typical, best = np.median(conservation[covered]), conservation[covered].max()
    fixed = covered & (conservation >= min(typical + (best - typical) / 3, 0.9 * best))
    level = scores[covered].mean() + scores[covered].std() / 2
    excess = np.where(covered, scores, 0) - level

    regions = []
    for start, stop in best_stretches(excess):
        named = start + np.flatnonzero(fixed[start:stop])
        for run in np.split(named, 1 + np.flatnonzero(np.diff(named) > LONGEST_GAP + 1)):
            if len(run) >= LEAST_FIXED and (score := excess[run[0] : run[-1] + 1].sum()) > 0:
                span = range(run[0], run[-1] + 1)
                pattern = "-".join(spell(residues[j], alphabet) if fixed[j] else "x" for j in span)
                regions.append(Region(span.start + 1, span.stop, float(score), pattern))
    return sorted(regions, key=lambda region: (-round(region.score, 9), region.start))


def best_stretches(values: Floats) -> list[tuple[int, int]]:
    """The stretch with the highest positive sum, then the same on either side of it, and so on."""
    found, waiting = [], [(0, len(values))]
    while waiting:
        low, high = waiting.pop()
        totals = np.concatenate([[0], np.cumsum(values[low:high])])
        gains = totals - np.minimum.accumulate(totals)
        if gains.max() > 0:
            stop = int(gains.argmax())
            start = int(totals[:stop].argmin())
            found.append((low + start, low + stop))
            waiting += [(low, low + start), (low + stop, high)]
    return found


def spell(residue: str, alphabet: Alphabet) -> str:
    group = alphabet.group(residue)
    return group if len(group) == 1 else f"[{group}]"
