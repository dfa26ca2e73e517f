"""The textbook dynamic programme: one cell for every choice of k prefixes."""

from collections.abc import Sequence
from math import prod

import numpy as np

from imlcs.errors import LimitError

MAX_CELLS = 200_000_000  # so that the table fits in memory


def mlcs(strings: Sequence[Sequence[int]]) -> list[int]:
    if not all(strings):
        return []
    shape = [len(string) + 1 for string in strings]
    if prod(shape) > MAX_CELLS:
        raise LimitError(f"the dp engine needs over {MAX_CELLS:,} cells; use the search engine")

    table = np.zeros(shape, dtype=np.uint16)
    others = [np.array(string) for string in strings[1:]]
    for x, letter in enumerate(strings[0]):
        plane = table[x + 1]
        plane[...] = table[x]
        before = [np.flatnonzero(string == letter) for string in others]
        plane[np.ix_(*(p + 1 for p in before))] = table[x][np.ix_(*before)] + 1
        for axis in range(plane.ndim):
            np.maximum.accumulate(plane, axis=axis, out=plane)

    # Shorten each prefix as far as that costs nothing; what is left ends on a match.
    cell = [len(string) for string in strings]
    letters = []
    for length in range(table[tuple(cell)], 0, -1):
        for i in range(len(cell)):
            while table[(*cell[:i], cell[i] - 1, *cell[i + 1 :])] == length:
                cell[i] -= 1
        cell = [p - 1 for p in cell]
        letters.append(strings[0][cell[0]])
    return letters[::-1]
