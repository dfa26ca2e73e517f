"""Whether sequences belong to their family.

Each is scored, in bits, along its alignment to a profile of all the others. By Karlin and
Altschul's statistics, the best stretch of an unrelated sequence seldom passes log2(m * n) bits,
m and n being the two lengths.
"""

from string import ascii_uppercase

import numpy as np
from numpy.typing import NDArray

from imlcs.families.alphabet import UNKNOWN_IN_OTHERS, get_alphabet
from imlcs.windows.register import GAP, Register

PSEUDOCOUNTS = 10  # the weight, in sequences, that a column gives to the substitution matrix
GAP_OPEN = 5.5
GAP_EXTEND = 0.5
BATCH = 1024


def column_counts(columns: NDArray[np.uint8]) -> NDArray[np.int64]:
    """counts[j, c] sequences have letter c at position j."""
    return np.stack([np.bincount(column, minlength=GAP + 1) for column in columns.T])


def bits_above_chance(
    sequences: list[str], register: Register, alphabet: str
) -> NDArray[np.float64]:
    strings = get_alphabet(alphabet, None).encode(sequences)
    columns = register.columns(strings)
    gains = letter_gains(strings, columns, alphabet)
    positions = np.arange(columns.shape[1])

    best = np.zeros(len(sequences))
    for start in range(0, len(sequences), BATCH):
        batch = slice(start, start + BATCH)
        steps = gains[positions, columns[batch]]
        gaps = columns[batch] == GAP
        inserted = register.opens[batch, 1:] - register.closes[batch, :-1]
        opened = (gaps[:, 1:] & ~gaps[:, :-1]) | (inserted > 0)
        totals = np.cumsum(steps, axis=1)
        totals[:, 1:] -= np.cumsum(GAP_OPEN * opened + GAP_EXTEND * inserted, axis=1)
        best[batch] = (totals - np.minimum.accumulate(totals - steps, axis=1)).max(axis=1)
    lengths = np.array([len(sequence) for sequence in sequences], dtype=np.float64)
    best -= np.log2(lengths * lengths[0])
    return best


def letter_gains(
    strings: list[bytes], columns: NDArray[np.uint8], alphabet: str
) -> NDArray[np.float64]:
    """gains[j, c]: the log odds of letter c at position j, its own occurrence there left out."""
    known = UNKNOWN_IN_OTHERS
    composition = np.bincount(np.frombuffer(b"".join(strings), np.uint8), minlength=GAP)[:known] + 1
    background = composition / composition.sum()
    likely = substitution_odds(alphabet) * background
    likely /= likely.sum(axis=1, keepdims=True)

    counts = column_counts(columns)[:, :known]
    others = np.maximum(counts.sum(axis=1, keepdims=True) - 1, 0)
    similar = np.maximum(counts @ likely - likely.diagonal(), 0) / np.maximum(others, 1)
    expected = (np.maximum(counts - 1, 0) + PSEUDOCOUNTS * similar) / (others + PSEUDOCOUNTS)

    gains = np.zeros((len(counts), GAP + 1))
    np.log2(expected / background, out=gains[:, :known], where=(counts > 0) & (others > 0))
    gains[:, GAP] = -GAP_EXTEND
    return gains


def substitution_odds(alphabet: str) -> NDArray[np.float64]:
    if alphabet == "dna":
        return 1 + 8 * np.eye(26)  # three in four bases are kept

    from Bio.Align import substitution_matrices

    blosum = substitution_matrices.load("BLOSUM62")
    rows = [blosum.alphabet.index(c if c in blosum.alphabet else "X") for c in ascii_uppercase]
    odds: NDArray[np.float64] = 2 ** (np.asarray(blosum)[np.ix_(rows, rows)] / 2)
    return odds
