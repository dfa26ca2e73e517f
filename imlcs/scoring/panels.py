"""Scores over small panels, which one odd sequence in a thousand cannot drive to zero."""

from functools import lru_cache
from itertools import combinations, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.native import kernel
from imlcs.engine.slide import Windows, slide
from imlcs.errors import counted, warn
from imlcs.progress import Progress
from imlcs.scoring.scan_result import ScanResult
from imlcs.threads import Stop, in_threads
from imlcs.windows.mapping import Mapping

PANELS = 200  # the standard error of their mean score is then 0.035 at most


def choose(mapping: Mapping, size: int, seed: int) -> list[list[int]]:
    """Panels of the reference and size - 1 others: all of them if they are few, else a sample."""
    sequences = len(mapping.members)
    others = min(size, sequences) - 1
    panels = [list(c) for c in islice(combinations(range(1, sequences), others), PANELS + 1)]
    if len(panels) > PANELS:
        panels = drawn(mapping.evidence.tobytes(), others, seed)
    return [[0, *panel] for panel in panels]


@lru_cache(maxsize=1)  # for a family's next size of window
def drawn(weights: bytes, size: int, seed: int) -> list[list[int]]:
    rng, chances = np.random.default_rng(seed), np.frombuffer(weights)
    return [
        rng.choice(len(chances), size, replace=False, p=chances).tolist() for _ in range(PANELS)
    ]


def mean_scores(
    result: ScanResult,
    windows: Windows,
    panels: list[list[int]],
    engine: str,
    budget: int,
    threads: int,
    progress: Progress | None,
) -> NDArray[np.float64]:
    """A panel counts where all its members are present. Where none does, `score` stands."""
    present = np.empty(0) if windows.spans is None else (windows.spans[..., 0].T >= 0).copy()

    def score(panel: list[int], stop: Stop | None) -> NDArray[Any]:
        spans, whole = None, np.ones(windows.total, bool)
        if windows.spans is not None:
            spans = windows.spans.take(panel, axis=1)
            whole = np.logical_and.reduce(present[panel])
            spans[np.flatnonzero(~whole)] = 0  # which costs nothing to solve
        own = windows._replace(strings=[windows.strings[member] for member in panel], spans=spans)
        solved = slide(own, engine, budget, stop=stop, witnessed=False)
        if progress:
            progress(1)
        return np.array([solved.lengths, solved.lengths < solved.upper_bounds, whole])

    if engine == "search" and windows.size <= kernel.MAX_PANEL_WINDOW:
        total, counts, inexact = sums = np.zeros((3, windows.total), np.int64)
        strings, _, size, step, spans = windows
        kernel.panel_sums(strings, size, step, spans, np.array(panels, np.int32)[:, 1:], sums[:2])
    else:
        total, inexact, counts = sum(in_threads(score, panels, threads), np.zeros((3, 1), np.int64))
    if inexact.any():
        warn(
            f"{result.family}: the budget ran out for some panels in "
            f"{counted(int(np.count_nonzero(inexact)), 'window')}, so panel_score may be low there"
        )
    return np.where(counts > 0, total / np.maximum(counts, 1) / windows.size, result.scores)
