"""The quorum MLCS of a run of windows: a longest subsequence that most strings hold."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.native import kernel
from imlcs.engine.slide import Windows, cut
from imlcs.progress import Progress
from imlcs.threads import Stop, in_threads

MAX_QUORUM_WINDOW = kernel.MAX_QUORUM_WINDOW
FLOOR = 0.2  # below this support, the curve tells more of chance than of the strings
EFFORT = 400  # steps for each length of a long window's curve
BLOCK = 64  # windows that share an engine; never a matter of the thread count


@dataclass(slots=True)
class Quorums:
    lengths: NDArray[np.int32]
    holders: NDArray[np.int32]
    present: NDArray[np.int32]
    exact: NDArray[np.bool_]
    witnesses: list[bytes]
    # [window, l - 1]: the most weight that holds one subsequence of l letters, or 0 below FLOOR.
    curves: NDArray[np.float64]


def slide_quorum(
    windows: Windows,
    weights: NDArray[np.uint8],
    share: float,
    budget: int,
    *,
    copies: NDArray[np.int32] | None = None,
    unmatched: int = -1,
    traced: bool = True,
    threads: int = 1,
    stop: Stop | None = None,
    progress: Progress | None = None,
) -> Quorums:
    """Subsequences are those of the first string's window, less the letter `unmatched`.

    A string counts by its `copies`, but in the curves by its weight, unless none there has any.
    Unless they are `traced`, the curves are empty. A `share` of 0 asks for nothing else.
    """
    strings, total, size, step, spans = windows
    out, curves = np.zeros((total, 4), dtype=np.int32), np.empty((total, size * traced))
    copies = np.ones(len(strings), np.int32) if copies is None else copies
    question = weights, copies, unmatched, share, FLOOR, budget, EFFORT

    def solve(first: int, stop: Stop | None) -> bytes:
        last = min(first + BLOCK, total)
        found = kernel.quorum(strings, size, step, spans, first, last, *question, stop, out, curves)
        if progress:
            progress(last - first)
        return found

    letters = b"".join(in_threads(solve, range(0, total, BLOCK), threads, stop))
    lengths, holders, present, exact = out.T
    return Quorums(lengths, holders, present, exact > 0, cut(letters), curves)
