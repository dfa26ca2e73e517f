"""How often each reference residue lies in an MLCS."""

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.native import kernel
from imlcs.windows.kinship import column_counts
from imlcs.windows.register import GAP, Register

WINDOW = 3
QUORUM = 1 / 3
HEAVIEST = 1024


def sequence_weights(columns: NDArray[np.uint8]) -> NDArray[np.int32]:
    """Henikoff's position-based weights, by which near copies share one say."""
    counts = column_counts(columns)
    counts[:, GAP] = 0
    kinds = np.count_nonzero(counts, axis=1, keepdims=True)
    shares = np.divide(1, kinds * counts, out=np.zeros(counts.shape), where=counts > 0)
    weights = sum((row[column] for row, column in zip(shares, columns.T, strict=True)), np.zeros(1))
    whole: NDArray[np.int32] = np.ceil(HEAVIEST * weights / weights.max() - 1e-6).astype(np.int32)
    return whole


def mlcs_shares(
    strings: list[bytes], register: Register, weights: NDArray[np.int32]
) -> NDArray[np.float64]:
    """For each reference residue, the weighted share of MLCS problems that it helps to solve.

    There is a problem for each window over the residue and each panel of the reference and two
    others. The residue counts if it is in any of the longest common subsequences.
    """
    length = len(strings[0])
    # Windows run off both ends, so that every residue is in as many as any other.
    offsets = np.arange(1 - WINDOW, length)
    starts, ends = np.maximum(offsets, 0), np.minimum(offsets + WINDOW - 1, length - 1)
    spans = register.spans(starts, ends)

    # A sequence that has ended has no say. One that goes on, but did not align, votes against.
    sizes = np.array([len(string) for string in strings])
    present = (register.closes.T[starts] > 0) & (register.opens.T[ends] < sizes)
    members = np.arange(len(strings))
    lowest = register.opens[members, np.minimum(register.first, length - 1)]
    highest = np.maximum(lowest, register.closes[members, np.maximum(register.last, 0)])
    np.clip(spans, lowest[:, None], highest[:, None], out=spans)
    spans[~present] = -1

    votes = np.empty((len(offsets), kernel.MAX_VOTE_WINDOW))
    kernel.votes(strings, spans, weights, votes)
    # Where only the reference's closest relatives reach, their agreement means little. So a window
    # is shared out among at least a quorum, and those missing from it vote against.
    voters = np.array([weights[1:][row[1:]].sum(dtype=np.float64) for row in present])
    panels = np.maximum(voters, QUORUM * weights[1:].sum(dtype=np.float64)) ** 2

    window, letter = np.nonzero(starts[:, None] + np.arange(WINDOW) <= ends[:, None])
    residue = starts[window] + letter
    won, held = np.bincount(residue, votes[window, letter]), np.bincount(residue, panels[window])
    return won / np.maximum(held, 1)
