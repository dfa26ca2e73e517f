"""Whether a place has enough homologues for its scores to rest on them alone."""

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Floats
from imlcs.families.alphabet import UNKNOWN_IN_OTHERS
from imlcs.families.similarity import KNOWN
from imlcs.windows.columns import Letters, batches, weighed
from imlcs.windows.members import Members
from imlcs.windows.missing import any_within

# Homologues that are enough: if they are as far from the reference as the family is, and however
# close they are. Close ones have had little time to change, so that their agreement says little.
FEWEST, MOST = 5, 20
CLOSENESS_POWER = 8  # the number grows as their mean distance falls, by this power
SHALLOW = 1 / 2  # trust, under which a result tells more of kinship than of conservation
# For the distances: the rounds of fitting, the differences that each member is given beforehand,
# and the positions at a segment's end that are left out, since it may overshoot there.
ROUNDS, PRIOR, EDGE = 4, 5, 10


def trust_of(
    homologous: NDArray[np.bool_], size: int, members: Members, evidence: Floats, distances: Floats
) -> Floats:
    """From 0 to 1, for [member, window]. Near copies count once.

    A small family, or one of few fragments, needs no more than it has on average, and half as many
    if they are distant.
    """
    counts = np.append(0, members.fractional_counts[1:])
    places = (members.lengths - size + 1).clip(0)
    usual = float(counts @ np.minimum(places / places[0], 1))
    distance = weighed(evidence * distances, homologous) / weighed(evidence, homologous).clip(1e-12)
    needed = min(FEWEST, usual / 2) / distance.clip(0.1, 1) ** CLOSENESS_POWER
    needed = np.minimum(needed, min(MOST, usual))
    shares: Floats = weighed(counts, homologous) / needed.clip(1e-12)
    return np.minimum(shares, 1).round(9) ** 2


def distances_of(columns: Letters, evidence: Floats) -> Floats:
    """Of each member from the reference, where 1 is the family's mean.

    The chance that a residue differs is fitted as its member's distance times its position's rate.
    So a member is not taken for close because it has only a well-conserved domain.
    """
    silent = np.pad(columns == UNKNOWN_IN_OTHERS, ((0, 0), (EDGE, EDGE)))
    known = (columns < KNOWN) & ~any_within(silent, 2 * EDGE + 1)
    differs = known & (columns != columns[0])
    by_position, by_member = weighed(evidence, differs), np.count_nonzero(differs, axis=1)
    distances = np.ones(len(columns))
    for _ in range(ROUNDS):
        rates = by_position / weighed(evidence * distances, known).clip(1e-12)
        expected = np.concatenate([known[rows] @ rates for rows in batches(known)])
        distances = (by_member + PRIOR) / (expected + PRIOR)
    return distances / float(evidence @ distances)
