"""How often each reference residue lies in an MLCS."""

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.native import kernel
from imlcs.families.alphabet import UNKNOWN_IN_OTHERS, UNKNOWN_IN_REFERENCE
from imlcs.windows.anchored import Anchored, any_within

WINDOW = 3
QUORUM = 1 / 3


def mlcs_shares(sync: Anchored, weights: NDArray[np.int32]) -> NDArray[np.float64]:
    """For each reference residue, the weighted share of MLCS problems that it helps to solve.

    There is a problem for each window over the residue and each panel of the reference and two
    others. The residue counts if it is in any of the longest common subsequences.
    """
    length = len(sync.strings[0])
    # Windows run off both ends, so that every residue is in as many as any other.
    offsets = np.arange(1 - WINDOW, length)
    starts, ends = np.maximum(offsets, 0), np.minimum(offsets + WINDOW - 1, length - 1)
    spans = sync.ballots(offsets, WINDOW)

    # An unknown residue is missing data. It votes neither way, and nor does the window around it.
    unknown = (sync.columns == UNKNOWN_IN_OTHERS) | sync.masked
    unknown &= sync.columns[0] != UNKNOWN_IN_REFERENCE
    excused = any_within(np.pad(unknown, ((0, 0), (WINDOW - 1, WINDOW - 1))), WINDOW).T
    spans[excused] = -1

    votes = np.empty((len(offsets), kernel.MAX_VOTE_WINDOW))
    kernel.votes(sync.strings, spans, weights, votes)
    # Where only the reference's closest relatives reach, their agreement means little. So a window
    # is shared out among at least a quorum, and those missing from it vote against.
    others = weights[1:].astype(np.float64)
    voters = np.array([others @ (row[1:, 0] >= 0) for row in spans])
    eligible = np.array([others @ ~row[1:] for row in excused])
    panels = np.maximum(voters, QUORUM * eligible) ** 2

    window, letter = np.nonzero(starts[:, None] + np.arange(WINDOW) <= ends[:, None])
    residue = starts[window] + letter
    won, held = np.bincount(residue, votes[window, letter]), np.bincount(residue, panels[window])
    return won / np.maximum(held, 1)
