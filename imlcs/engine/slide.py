"""Solves a run of windows, feeding them to an engine as Pops and Appends."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.engines import make_engine
from imlcs.engine.native import kernel
from imlcs.progress import Progress
from imlcs.threads import Stop, in_threads

END_OF_WORD = kernel.END_OF_WORD
LENGTHS_BLOCK = 4096  # windows: it is the panels and shuffles that are spread over the threads


class Windows(NamedTuple):
    """`total` windows on each of some strings, none empty, whose bytes are the letters.

    Without `spans`, window t holds `size` letters from t * step on, and strings repeat past their
    ends. With them it holds strings[i][from:to], where from, to = spans[t, i]. A string other
    than the first may sit a window out, with from = -1.
    """

    strings: list[bytes]
    total: int
    size: int
    step: int = 1
    spans: NDArray[np.int32] | None = None


@dataclass(slots=True)
class Solutions:
    lengths: NDArray[np.int32]
    upper_bounds: NDArray[np.int32]
    letters: bytes  # the witnesses, each followed by END_OF_WORD

    def witnesses(self) -> list[bytes]:
        return cut(self.letters)


def cut(letters: bytes) -> list[bytes]:
    return letters.split(bytes([END_OF_WORD]))[:-1]


def slide(
    windows: Windows,
    engine: str,
    budget: int,
    *,
    threads: int = 1,
    stop: Stop | None = None,
    progress: Progress | None = None,
    witnessed: bool = True,
) -> Solutions:
    """Once `stop` returns true, windows get what is known of them without more search.

    Unless they are to be `witnessed`, only their lengths are sure to be found.
    """
    out = np.empty((2, windows.total), dtype=np.int32)
    if engine != "search":
        letters = slide_in_python(windows, engine, out, stop, progress)
        return Solutions(out[0], out[1], letters)

    strings, total, size, step, spans = windows
    block = block_size(len(strings), size) if witnessed else LENGTHS_BLOCK

    def solve(first: int, stop: Stop | None) -> bytes:
        last = min(first + block, total)
        found = kernel.slide(strings, size, step, spans, first, last, budget, witnessed, stop, out)
        if progress:
            progress(last - first)
        return found

    if total <= block:
        return Solutions(out[0], out[1], solve(0, stop))
    letters = b"".join(in_threads(solve, range(0, total, block), threads, stop))
    return Solutions(out[0], out[1], letters)


def block_size(k: int, size: int) -> int:
    """How many windows share an engine: enough to repay its cold start, and no more.

    A witness depends on the windows before it, so this must never depend on the thread count.
    """
    if size <= 64:
        return 32 if k > 8 else 512 if size <= 32 or k == 2 else 128
    return 64 if k == 2 else 48


def slide_in_python(
    windows: Windows,
    name: str,
    out: NDArray[np.int32],
    stop: Stop | None,
    progress: Progress | None,
) -> bytes:
    """The twin of the kernel's loop, for the other engines."""
    k = len(windows.strings)
    engine = make_engine(name, k)
    shown = [(0, 0, 0)] * k
    letters = bytearray()
    for t in range(windows.total):
        if stop:
            stop()  # These engines cannot settle for less, but it may raise.
        if windows.spans is None:
            spans = [[t * windows.step, t * windows.step + windows.size]] * k
        else:
            spans = windows.spans[t].tolist()
        for i in range(k):
            source = i if spans[i][0] >= 0 else 0
            string, (start, end) = windows.strings[source], spans[source]
            old_source, old_start, old_end = shown[i]
            goes_on = source == old_source and start >= old_start and end >= old_end
            kept = max(0, old_end - start) if goes_on else 0
            for _ in range(old_end - old_start - kept):
                engine.pop(i)
            for position in range(start + kept, end):
                engine.append(i, string[position % len(string)])
            shown[i] = source, start, end
        out[:, t] = engine.length()
        letters.extend([*engine.witness(), END_OF_WORD])
        if progress:
            progress(1)
    return bytes(letters)
