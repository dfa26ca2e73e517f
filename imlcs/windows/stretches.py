"""Each sequence's nearest stretch to each window of the reference."""

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Ints
from imlcs.engine.native import kernel
from imlcs.families.similarity import UNRELATED, similarities
from imlcs.progress import Progress
from imlcs.threads import Stop, in_threads

MAX_WINDOW = 2000  # scores have 16 bits
BATCH_CELLS = 20_000_000  # pairs of residues in one task, some milliseconds of work


def nearest_stretches(
    strings: list[bytes],
    alphabet: str,
    size: int,
    context: int,
    threads: int = 1,
    stop: Stop | None = None,
    progress: Progress | None = None,
) -> tuple[Ints, NDArray[np.int16]]:
    """[i, t]: where the stretch for the window at t starts in string i, and its similarity.

    Window and stretch are compared without gaps, with `context` more residues on each side as far
    as the reference has them. A stretch may hang over its sequence's ends, and there scores as
    chance does. Of equal stretches, the first is taken. The reference keeps its own windows.
    """
    length = len(strings[0])
    starts = np.arange(length - size + 1)
    offsets = np.empty((len(strings), len(starts)), np.int32)
    scores = np.empty(offsets.shape, np.int16)
    gains = similarities(alphabet) - np.int16(UNRELATED)
    each = max(1, BATCH_CELLS // length**2)

    def place(first: int, stop: Stop | None) -> None:
        rows = slice(first, first + each)
        kernel.nearest(
            strings[0], strings[rows], gains, size, context, stop, offsets[rows], scores[rows]
        )
        if progress:
            progress(len(offsets[rows]))

    in_threads(place, range(0, len(strings), each), threads, stop)
    offsets[0] = starts
    compared = np.minimum(starts + size + context, length) - np.maximum(starts - context, 0)
    scores += (UNRELATED * compared).astype(np.int16)
    return offsets, scores


def as_spans(starts: Ints, ends: Ints, strings: list[bytes]) -> Ints:
    """From [sequence, window] to the engine's spans, cut to the sequences."""
    lengths = np.fromiter(map(len, strings), np.int32)
    spans = np.empty((*starts.shape[::-1], 2), np.int32)
    for side, edges in enumerate((starts, ends)):
        for first in range(0, len(strings), 512):  # a transposition stays in the cache
            rows = slice(first, first + 512)
            spans[:, rows, side] = np.clip(edges[rows], 0, lengths[rows, None]).T
    return spans
