"""How often each reference residue lies in an MLCS."""

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.native import kernel
from imlcs.families.alphabet import UNKNOWN_IN_OTHERS, UNKNOWN_IN_REFERENCE
from imlcs.families.similarity import KNOWN
from imlcs.windows.alignment import Alignment
from imlcs.windows.columns import column_counts
from imlcs.windows.mapping import Mapping
from imlcs.windows.missing import any_within
from imlcs.windows.nearest import Nearest

WINDOW = 3  # the shortest that has a neighbour on each side of a residue
LEAST_PRESENT = 1 / 3  # of the weight


def short_spans(mapping: Mapping, starts: NDArray[np.intp]) -> NDArray[np.int32]:
    """For windows that may run off the reference."""
    if isinstance(mapping.placement, Nearest):
        return mapping.placement.short_spans(starts, WINDOW, mapping.missing)
    assert isinstance(mapping.placement, Alignment)
    return mapping.placement.short_spans(starts, WINDOW, mapping.members.lengths)


def mlcs_shares(mapping: Mapping, weights: NDArray[np.float64]) -> NDArray[np.float64]:
    """For each reference residue, the weighted share of MLCS problems that it helps to solve.

    There is a problem for each window over the residue and each panel of the reference and two
    others. The residue counts if it is in any of the longest common subsequences.
    """
    length = len(mapping.members.strings[0])
    # Windows run off both ends, so that every residue is in as many as any other.
    offsets = np.arange(1 - WINDOW, length)
    starts, ends = np.maximum(offsets, 0), np.minimum(offsets + WINDOW - 1, length - 1)
    spans = short_spans(mapping, offsets)

    # An unknown residue is missing data. The windows around it count neither for nor against.
    unknown = (mapping.columns == UNKNOWN_IN_OTHERS) | mapping.masked
    unknown &= mapping.columns[0] != UNKNOWN_IN_REFERENCE
    ignored = any_within(np.pad(unknown, ((0, 0), (WINDOW - 1, WINDOW - 1))), WINDOW).T
    spans[ignored] = -1

    sums = np.empty((len(offsets), kernel.MAX_SHARE_WINDOW))
    kernel.mlcs_weights(mapping.members.strings, spans, weights, sums)
    # Where only the reference's closest relatives reach, their agreement means little. So the
    # denominator is that of LEAST_PRESENT at least, as if the missing ones had another residue.
    others = weights[1:]
    present = np.array([others @ (row[1:, 0] >= 0) for row in spans])
    eligible = np.array([others @ ~row[1:] for row in ignored])
    panels = np.maximum(present, LEAST_PRESENT * eligible) ** 2

    window, letter = np.nonzero(starts[:, None] + np.arange(WINDOW) <= ends[:, None])
    residue = starts[window] + letter
    in_mlcs = np.bincount(residue, sums[window, letter])
    total = np.bincount(residue, panels[window])
    shares: NDArray[np.float64] = in_mlcs / np.maximum(total, 1e-300)
    return np.minimum(shares, ceilings(mapping, weights))


def ceilings(mapping: Mapping, weights: NDArray[np.float64]) -> NDArray[np.float64]:
    """A subsequence cannot tell which of the equal residues in a window has changed. For those, the
    share of the panels in which neither has another residue in that very place sets a limit."""
    columns, reference = mapping.columns, mapping.columns[0]
    repeated = np.zeros(len(reference), bool)
    for distance in range(1, WINDOW):
        equal = reference[distance:] == reference[:-distance]
        repeated[distance:] |= equal
        repeated[:-distance] |= equal
    counts = column_counts(columns[1:], weights[1:])
    kept, known = counts[np.arange(len(reference)), reference], counts[:, :KNOWN].sum(axis=1)
    limits = np.ones(len(known))
    np.divide(kept**2, known**2, out=limits, where=repeated & (known > 0))
    return limits
