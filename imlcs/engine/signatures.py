"""For each of a run of windows, the subsequence that best parts some strings from the others."""

import numpy as np

from imlcs.arrays import Flags, Ints
from imlcs.engine.native import kernel
from imlcs.engine.slide import cut
from imlcs.threads import Stop, in_threads

WHOLE = 2**20  # about the most that the weights of one sign may sum to
LETTERS = 26  # the codes that a subsequence is made of; any other matches nothing
BLOCK = 32  # windows in a task


def slide_signatures(
    strings: list[bytes], size: int, spans: Ints, weights: Ints, least: int, threads: int = 1
) -> tuple[list[bytes], Flags]:
    """Each window's subsequence, and which strings hold it. `weights` are [window, string].

    It is the one of up to `size` letters whose holders weigh the most: of several the longest, and
    then the first in order. It is empty if they weigh less than `least`. The search is exact.
    """
    holders = np.empty(weights.shape, bool)

    def solve(first: int, stop: Stop | None) -> bytes:
        rows = slice(first, first + BLOCK)
        return kernel.signatures(
            strings, size, spans[rows], weights[rows], LETTERS, least, stop, holders[rows]
        )

    return cut(b"".join(in_threads(solve, range(0, len(spans), BLOCK), threads))), holders
