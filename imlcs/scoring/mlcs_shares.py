"""How often each reference residue lies in an MLCS."""

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.native import kernel
from imlcs.families.alphabet import UNKNOWN_IN_OTHERS, UNKNOWN_IN_REFERENCE
from imlcs.families.similarity import KNOWN
from imlcs.windows.alignment import Alignment
from imlcs.windows.columns import column_counts, weighed
from imlcs.windows.mapping import Mapping
from imlcs.windows.missing import any_within
from imlcs.windows.nearest import Nearest

WINDOW = 3  # the shortest that has a neighbour on each side of a residue


def mlcs_shares(mapping: Mapping, weights: NDArray[np.float64]) -> NDArray[np.float64]:
    """For each reference residue, the weighted share of MLCS problems that it helps to solve.

    There is a problem for each window over the residue and each panel of the reference and two
    others. The residue counts if it is in any of the longest common subsequences.
    """
    shares = shares_among(mapping, weights, mapping.silent)
    if (trust := mapping.trust).min() < 1:
        shares = trust * shares + (1 - trust) * shares_among(mapping, weights, mapping.masked)
    return np.minimum(shares, ceilings(mapping, weights))


def shares_among(
    mapping: Mapping, weights: NDArray[np.float64], silent: NDArray[np.bool_]
) -> NDArray[np.float64]:
    assert isinstance(mapping.placement, Alignment | Nearest)
    length = len(mapping.members.strings[0])
    # Windows run off both ends, so that every residue is in as many as any other.
    offsets = np.arange(1 - WINDOW, length)
    starts, ends = np.maximum(offsets, 0), np.minimum(offsets + WINDOW - 1, length - 1)
    spans = mapping.placement.short_spans(offsets, WINDOW)
    spans[mapping.ended.T[starts] & mapping.ended.T[ends]] = 0

    # An unknown residue is missing data. The windows around it count neither for nor against.
    unknown = (mapping.columns == UNKNOWN_IN_OTHERS) & ~mapping.silent
    unknown &= mapping.columns[0] != UNKNOWN_IN_REFERENCE
    ignored = any_within(np.pad(unknown | silent, ((0, 0), (WINDOW - 1, WINDOW - 1))), WINDOW)
    spans[ignored.T] = -1

    sums = np.empty((len(offsets), kernel.MAX_SHARE_WINDOW))
    kernel.mlcs_weights(mapping.members.strings, spans, weights, sums)
    panels = weighed(weights[1:], ~ignored[1:]) ** 2

    window, letter = np.nonzero(starts[:, None] + np.arange(WINDOW) <= ends[:, None])
    residue = starts[window] + letter
    in_mlcs = np.bincount(residue, sums[window, letter])
    total = np.bincount(residue, panels[window])
    shares: NDArray[np.float64] = in_mlcs / np.maximum(total, 1e-300)
    return shares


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
