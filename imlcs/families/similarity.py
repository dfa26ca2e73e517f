"""How alike two residues are, and how common each is."""

from functools import cache
from string import ascii_uppercase

import numpy as np
from numpy.typing import NDArray

from imlcs.families.alphabet import LETTERS, STANDARD_RESIDUES, UNKNOWN_IN_OTHERS

KNOWN = UNKNOWN_IN_OTHERS  # the letters below it
UNRELATED = -1  # what two residues score by chance, and an unknown one always

# Percent, in the blocks that BLOSUM62 was made from, in the order of STANDARD_RESIDUES.
PERCENT = (
    7.4, 2.5, 5.4, 5.4, 4.7, 7.4, 2.6, 6.8, 5.8, 9.9,
    2.5, 4.5, 3.9, 3.4, 5.2, 5.7, 5.1, 7.3, 1.3, 3.2,
)  # fmt: skip
# Kyte and Doolittle's scale, in the same order.
HYDROPATHY = np.array([
    1.8, 2.5, -3.5, -3.5, 2.8, -0.4, -3.2, 4.5, -3.9, 3.8,
    1.9, -3.5, -1.6, -3.5, -4.5, -0.8, -0.7, 4.2, -0.9, -1.3,
])  # fmt: skip


def standard_letters(alphabet: str) -> list[int]:
    return [ascii_uppercase.index(residue) for residue in STANDARD_RESIDUES[alphabet]]


@cache
def similarities(alphabet: str) -> NDArray[np.int16]:
    """By letter: BLOSUM62, or for bases 2 and -2."""
    scores = np.full((LETTERS, LETTERS), UNRELATED, dtype=np.int16)
    if alphabet == "dna":
        scores[:KNOWN, :KNOWN] = 4 * np.eye(KNOWN) - 2
        return scores

    from Bio.Align import substitution_matrices

    blosum = substitution_matrices.load("BLOSUM62")
    rows = [blosum.alphabet.index(c if c in blosum.alphabet else "X") for c in ascii_uppercase]
    scores[:KNOWN, :KNOWN] = np.asarray(blosum)[np.ix_(rows, rows)]
    return scores


@cache
def background(alphabet: str) -> NDArray[np.float64]:
    """The frequency of each standard residue."""
    counts = np.ones(4) if alphabet == "dna" else np.array(PERCENT)
    shares: NDArray[np.float64] = counts / counts.sum()
    return shares


@cache
def replacements() -> NDArray[np.float64]:
    """[amino acid, another]: the chance of the second in place of the first, by BLOSUM62."""
    letters = standard_letters("protein")
    likely = 2 ** (similarities("protein")[np.ix_(letters, letters)] / 2) * background("protein")
    chances: NDArray[np.float64] = likely / likely.sum(axis=1, keepdims=True)
    return chances
