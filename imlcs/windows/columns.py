"""The letters that a family lays on each position of its reference, a row for each sequence."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from imlcs.families.alphabet import LETTERS
from imlcs.families.similarity import KNOWN

Letters = NDArray[np.uint8]

GAP = LETTERS
BATCH = 512  # rows at a time, which keeps the work in the cache
HEAVIEST = 1024
ROUNDS = 3


def batches(rows: int) -> list[slice]:
    return [slice(start, start + BATCH) for start in range(0, rows, BATCH)]


def lay(strings: list[bytes], positions: NDArray[np.int32]) -> Letters:
    """The letter of each string at each of its positions, or GAP where it has no such position."""
    columns = np.empty(positions.shape, np.uint8)
    for rows in batches(len(strings)):
        gap = bytes([GAP])
        letters = np.frombuffer(gap.join([b"", *strings[rows], b""]), np.uint8)
        lengths = np.fromiter(map(len, strings[rows]), np.intp)[:, None]
        ends = np.cumsum(lengths + 1, axis=0)
        columns[rows] = letters.take(np.clip(positions[rows], -1, lengths) + (ends - lengths))
    return columns


def column_counts(columns: Letters, weights: NDArray[Any] | None = None) -> NDArray[np.float64]:
    """counts[j, c] sequences, or that much weight, have letter c at position j."""
    width = columns.shape[1]
    counts = np.zeros(width * (GAP + 1))
    for rows in batches(len(columns)):
        cells = columns[rows] + (GAP + 1) * np.arange(width)
        each = None if weights is None else weights[rows].repeat(width)
        counts += np.bincount(cells.ravel(), each, len(counts))
    return counts.reshape(width, GAP + 1)


def shares_of(columns: Letters, weights: NDArray[Any] | None = None) -> NDArray[np.float64]:
    """Each position has one vote, which its letters share equally, and then their holders."""
    counts = column_counts(columns, weights)
    counts[:, KNOWN:] = 0
    kinds = np.count_nonzero(counts, axis=1, keepdims=True)
    shares = np.divide(1, kinds * counts, out=np.zeros(counts.shape), where=counts > 0)
    along = (GAP + 1) * np.arange(columns.shape[1])
    return np.concatenate(
        [shares.take(columns[rows] + along).sum(axis=1) for rows in batches(len(columns))]
    )


def sequence_weights(columns: Letters) -> NDArray[np.int32]:
    """Henikoff's position-based weights, by which near copies share one say."""
    weights = shares_of(columns)
    return np.array(np.ceil(HEAVIEST * weights / (weights.max() or 1) - 1e-6), dtype=np.int32)


def window_weights(columns: Letters) -> NDArray[np.uint8]:
    """The same by residue, since a fragment counts in full where it is present.

    One round leaves a crowd of copies much of the say, so each further one weighs it again.
    """
    residues = np.count_nonzero(columns < KNOWN, axis=1).clip(1)
    weights = np.ones(len(columns))
    for _ in range(ROUNDS):
        weights *= shares_of(columns, weights) / residues
        weights /= weights.max() or 1
    # Rounding the running total keeps the weight of a crowd that is too light to round one by one.
    whole = np.diff(np.ceil(np.cumsum(254 * weights).round(6)), prepend=0).astype(np.uint8)
    whole[0] = max(whole[0], 1)
    return whole
