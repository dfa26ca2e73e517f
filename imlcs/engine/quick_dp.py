"""Quick-DP: each level's minimal matches, found from those of the level before."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from imlcs.errors import LimitError

Points = NDArray[np.int32]  # a row of 1-based positions for each point

MAX_POSITIONS = 4_000_000  # in the candidates for one level
NOWHERE = 0
BLOCK = 128  # points compared with all others at once, to limit the memory


def levels(strings: Sequence[Sequence[int]]) -> list[Points]:
    letters = sorted(set(strings[0]).intersection(*strings[1:]))
    if not letters:
        return []
    successors = [successor_table(string, letters) for string in strings]
    found: list[Points] = [np.zeros((1, len(strings)), dtype=np.int32)]
    while len(level := found[-1]):
        if level.size * len(letters) > MAX_POSITIONS:
            raise LimitError(
                f"the quick-dp engine needs over {MAX_POSITIONS:,} positions for one level; "
                "use the search engine"
            )
        children = np.stack([table[level[:, i]].ravel() for i, table in enumerate(successors)], 1)
        found.append(minima(children[(children != NOWHERE).all(axis=1)]))
    return found[1:-1]


def mlcs(strings: Sequence[Sequence[int]]) -> list[int]:
    letters = []
    match = np.array([len(string) + 1 for string in strings])
    for level in reversed(levels(strings)):
        match = level[(level < match).all(axis=1).argmax()]
        letters.append(strings[0][match[0] - 1])
    return letters[::-1]


def successor_table(string: Sequence[int], letters: list[int]) -> Points:
    """table[p, c] is the first position after p that holds letters[c]."""
    past = len(string) + 1
    table = np.full((past, len(letters)), past, dtype=np.int32)
    rows, columns = np.nonzero(np.equal.outer(string, letters))
    table[rows, columns] = rows + 1
    np.minimum.accumulate(table[::-1], axis=0, out=table[::-1])
    table[table == past] = NOWHERE
    return table


def minima(points: Points) -> Points:
    """The distinct points that have no other at or before them in every coordinate."""
    # Only a point with a smaller sum can cover another, so blocks of them are final in turn.
    points = points[np.argsort(points.sum(axis=1), kind="stable")]
    kept = [points[:0]]
    while len(points):
        block = points[:BLOCK]
        covers = np.ones((len(block), len(points)), dtype=bool)
        for ours, theirs in zip(block.T, points.T, strict=True):
            covers &= ours[:, None] <= theirs
        free = np.logical_not(np.triu(covers, 1).any(axis=0))
        kept.append(block[free[:BLOCK]])
        points = points[BLOCK:][free[BLOCK:]]
    return np.concatenate(kept)
