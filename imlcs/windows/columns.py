"""The letters that a family lays on each position of its reference, a row for each sequence."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from imlcs.families.alphabet import LETTERS

Letters = NDArray[np.uint8]

GAP = LETTERS
BATCH_CELLS = 2**17  # at a time, which keeps the work in the cache


def batches(table: NDArray[Any]) -> list[slice]:
    """Of its rows."""
    size = max(1, BATCH_CELLS // table.shape[1])
    return [slice(start, start + size) for start in range(0, len(table), size)]


def lay(strings: list[bytes], positions: NDArray[np.int32]) -> Letters:
    """The letter of each string at each of its positions, or GAP where it has no such position."""
    columns = np.empty(positions.shape, np.uint8)
    for rows in batches(positions):
        gap = bytes([GAP])
        letters = np.frombuffer(gap.join([b"", *strings[rows], b""]), np.uint8)
        lengths = np.fromiter(map(len, strings[rows]), np.intp)[:, None]
        ends = np.cumsum(lengths + 1, axis=0)
        columns[rows] = letters.take(np.clip(positions[rows], -1, lengths) + (ends - lengths))
    return columns


def nearest_flagged(flags: NDArray[np.bool_]) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """For each cell, the last flagged column of its row up to it, or -1; and the first from it on,
    or the row's length."""
    along = np.arange(flags.shape[1], dtype=np.int32)
    before = np.maximum.accumulate(np.where(flags, along, -1), axis=1)
    after = np.minimum.accumulate(np.where(flags, along, len(along))[:, ::-1], axis=1)[:, ::-1]
    return before, after


def weighed(weights: NDArray[Any], flags: NDArray[np.bool_]) -> NDArray[np.float64]:
    """`weights @ flags`, without a copy of all the flags as numbers."""
    sums: NDArray[np.float64] = np.einsum("i,ij->j", weights, flags)
    return sums


def kept_shares(columns: Letters, weights: NDArray[np.float64]) -> NDArray[np.float64]:
    """The weight that has the first row's letter, at each position."""
    return weighed(weights, columns == columns[0])


def column_counts(columns: Letters, weights: NDArray[Any] | None = None) -> NDArray[np.float64]:
    """counts[j, c] sequences, or that much weight, have letter c at position j."""
    width = columns.shape[1]
    counts = np.zeros(width * (GAP + 1))
    for rows in batches(columns):
        cells = columns[rows] + (GAP + 1) * np.arange(width)
        each = None if weights is None else weights[rows].repeat(width)
        counts += np.bincount(cells.ravel(), each, len(counts))
    return counts.reshape(width, GAP + 1)
