"""Whether sequences belong to their family.

Each is scored, in bits, along its alignment. By Karlin and Altschul's statistics, the best stretch
of an unrelated sequence seldom passes log2(m * n) bits, m and n being the two lengths.
"""

import numpy as np
from numpy.typing import NDArray

from imlcs.families.similarity import KNOWN, similarities
from imlcs.windows.alignment import Alignment
from imlcs.windows.columns import BATCH, GAP, column_counts, lay

Floats = NDArray[np.float64]

PSEUDOCOUNTS = 10  # the weight, in sequences, that a column gives to the substitution matrix
GAP_OPEN = 5.5
GAP_EXTEND = 0.5


def bits_above_chance(
    strings: list[bytes], alignment: Alignment, alphabet: str, fitted: bool
) -> Floats:
    """For each sequence, against a profile of all the others.

    If they were `fitted` to the reference by aligning each to it, their profile would vouch for
    any reference at all. It is then scored against its closest relative instead.
    """
    columns = lay(strings, alignment.positions())
    counts = np.bincount(np.frombuffer(b"".join(strings), np.uint8), minlength=GAP)[:KNOWN] + 1
    background = counts / counts.sum()
    likely = substitution_odds(alphabet) * background
    likely /= likely.sum(axis=1, keepdims=True)

    chance = np.log2([len(string) * len(strings[0]) for string in strings])
    bits = best_scores(profile_gains(columns, likely, background), columns, alignment) - chance
    if fitted:
        gains = np.zeros((GAP + 1, GAP + 1))
        gains[:KNOWN, :KNOWN], gains[:, GAP] = np.log2(likely / background), -GAP_EXTEND
        pairs = best_scores(gains[columns[0]], columns, alignment) - chance
        bits[0] = pairs[1:].max() - np.log2(len(pairs) - 1)
    return bits


def best_scores(gains: Floats, columns: NDArray[np.uint8], alignment: Alignment) -> Floats:
    """The best stretch of each sequence, where letter c at position j gains gains[j, c]."""
    positions = np.arange(columns.shape[1])
    best = np.zeros(len(columns))
    for start in range(0, len(columns), BATCH):
        batch = slice(start, start + BATCH)
        steps = gains[positions, columns[batch]]
        gaps = columns[batch] == GAP
        inserted = alignment.opens[batch, 1:] - alignment.closes[batch, :-1]
        opened = (gaps[:, 1:] & ~gaps[:, :-1]) | (inserted > 0)
        totals = np.cumsum(steps, axis=1)
        totals[:, 1:] -= np.cumsum(GAP_OPEN * opened + GAP_EXTEND * inserted, axis=1)
        best[batch] = (totals - np.minimum.accumulate(totals - steps, axis=1)).max(axis=1)
    return best


def profile_gains(columns: NDArray[np.uint8], likely: Floats, background: Floats) -> Floats:
    """The log odds of each letter at each position, its own occurrence there left out."""
    counts = column_counts(columns)[:, :KNOWN]
    others = np.maximum(counts.sum(axis=1, keepdims=True) - 1, 0)
    similar = np.maximum(counts @ likely - likely.diagonal(), 0) / np.maximum(others, 1)
    expected = (np.maximum(counts - 1, 0) + PSEUDOCOUNTS * similar) / (others + PSEUDOCOUNTS)

    gains = np.zeros((len(counts), GAP + 1))
    np.log2(expected / background, out=gains[:, :KNOWN], where=(counts > 0) & (others > 0))
    gains[:, GAP] = -GAP_EXTEND
    return gains


def substitution_odds(alphabet: str) -> Floats:
    if alphabet == "dna":
        return 1 + 8 * np.eye(26)  # three in four bases are kept
    return 2 ** (similarities(alphabet)[:KNOWN, :KNOWN] / 2)
