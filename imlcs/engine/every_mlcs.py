"""How many longest common subsequences there are, and which. Their length must be known."""

from collections.abc import Iterator, Sequence

import numpy as np

from imlcs.arrays import Ints
from imlcs.engine.native import kernel
from imlcs.engine.slide import Windows
from imlcs.errors import LimitError
from imlcs.threads import Stop, in_threads

BLOCK = 256  # windows in a task


def count_windows(
    windows: Windows, lengths: Ints, budget: int, threads: int = 1
) -> list[int | None]:
    """None where the length is -1, for not being known, and where the budget runs out."""
    strings, total, size, step, spans = windows

    def solve(first: int, stop: Stop | None) -> list[int | None]:
        own = np.ascontiguousarray(lengths[first : first + BLOCK])
        return kernel.count_windows(strings, size, step, spans, first, own, budget, stop)

    return [count for part in in_threads(solve, range(0, total, BLOCK), threads) for count in part]


def count_mlcs(strings: Sequence[Sequence[int]], length: int, budget: int) -> int | None:
    return kernel.EveryMlcs(list(map(list, strings)), length, []).count(budget) if length else 1


def every_mlcs(
    strings: Sequence[Sequence[int]], length: int, spelling: str, budget: int
) -> Iterator[str]:
    """In the letters of `spelling`, which is the first string, and in their order.

    Each may take the whole `budget`.
    """
    if not length:
        yield ""
        return
    search = kernel.EveryMlcs(list(map(list, strings)), length, list(map(ord, spelling)))
    while word := search.next(budget):
        yield "".join(map(chr, word))
    if word is None:
        raise LimitError("the budget ran out before the next longest subsequence was found")
