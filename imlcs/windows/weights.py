"""How much each sequence counts. Every weighted score uses these weights, and no others."""

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Floats
from imlcs.families.similarity import KNOWN
from imlcs.windows.columns import GAP, Letters, batches, column_counts

PRIOR_RESIDUES = 10  # at the mean weight, so that a few residues decide little


def sequence_weights(columns: Letters, clusters: NDArray[np.intp]) -> Floats:
    """They sum to 1. A cluster of near copies shares the weight of its representative."""
    representatives, cluster, sizes = np.unique(clusters, return_inverse=True, return_counts=True)
    weights: Floats = (henikoff(columns[representatives]) / sizes)[cluster]
    return weights


def henikoff(columns: Letters) -> Floats:
    """Henikoff and Henikoff's position-based weights, by residue. They sum to 1.

    A column's weight is shared equally by its kinds of letter, and then by the holders of each. A
    sequence gets the mean over its own residues, so a fragment counts in full where it is present.
    A column counts as far as it is filled, so a sequence gains nothing by one that it has alone.
    """
    counts = column_counts(columns) / len(columns)
    counts[:, KNOWN:] = 0
    filled = counts.sum(axis=1, keepdims=True)
    kinds = np.count_nonzero(counts, axis=1, keepdims=True)
    shares = np.divide(filled**2, kinds * counts, out=np.zeros(counts.shape), where=counts > 0)
    importance = filled * (counts > 0)
    weights, along = np.empty(len(columns)), (GAP + 1) * np.arange(columns.shape[1])
    for rows in batches(columns):
        cells = columns[rows] + along
        own, total = (x.take(cells).sum(axis=1) + PRIOR_RESIDUES for x in (shares, importance))
        weights[rows] = own / total
    return weights / float(weights.sum())


def in_bytes(weights: Floats) -> NDArray[np.uint8]:
    """For the kernel."""
    return whole_numbers(254 * weights / weights.max()).astype(np.uint8)


def whole_numbers(weights: Floats) -> Floats:
    """Rounding the running total keeps the weight of a cluster whose members are too light to
    round one by one."""
    return np.diff(np.ceil(np.cumsum(weights).round(6)), prepend=0)
