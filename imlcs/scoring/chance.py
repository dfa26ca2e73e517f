"""The scores that chance would give: those of shuffled sequences, synchronized the same way."""

from collections.abc import Callable
from threading import Lock

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.slide import Solutions, Windows
from imlcs.progress import Progress
from imlcs.scoring.conservation import conserve
from imlcs.scoring.scan_result import ScanResult
from imlcs.scoring.shuffle import Shuffle
from imlcs.threads import Stop, in_threads
from imlcs.windows.mapping import Mapping

Floats = NDArray[np.float64]

FIRST_BATCH = 32
LONG_WINDOW = 64  # from which an MLCS seldom reaches zero, and is hardest among few sequences
PILOTS = 3
LEAST_SHUFFLED = 100  # sequences
POOLED = 3  # shuffled windows of conservation, for each shuffle that is asked for


class NullModel:
    """Adds the chance level to a family's scans, whose window sizes share the shuffles."""

    def __init__(
        self,
        mapping: Mapping,
        scans: list[tuple[ScanResult, Windows]],
        shuffles: int,
        seed: int,
        solve: Callable[..., Solutions] | None,
    ) -> None:
        """Without `solve`, only the conservation gets a chance level."""
        self.mapping, self.scans, self.shuffles, self.seed = mapping, scans, shuffles, seed
        self.solve = solve
        self.lock = Lock()
        self.totals = [np.zeros((2, len(result)), np.int64) for result, _ in scans]
        # Windows pool their shuffles, so that a few whole ones serve. Those of a small family
        # differ more from one another, and cost less.
        least = max(2, LEAST_SHUFFLED // len(mapping.members.strings))
        self.nulls = [
            np.empty((min(shuffles, max(least, -(-POOLED * shuffles // len(result)))), len(result)))
            for result, _ in scans
            if result.conservation is not None
        ]

    def add(self, threads: int, progress: Progress | None) -> None:
        def draw(number: int, stop: Stop | None) -> int:
            needed = self.draw(number, stop)
            if progress:
                progress(1)
            return needed

        whole = max(map(len, self.nulls), default=0)
        first = min(self.shuffles, max(whole, PILOTS)) if self.solve else whole
        needed = in_threads(draw, range(first), threads)
        # If a quarter of the sequences leave nothing in common, time after time, all of them won't.
        if self.solve and 4 * max(needed) > len(self.mapping.members.strings):
            in_threads(draw, range(first, self.shuffles), threads)
            first = self.shuffles

        for (result, _), (total, as_long) in zip(self.scans, self.totals, strict=True):
            if self.solve:
                as_long += (self.shuffles - first) * (result.lengths == 0)
                result.expected = total / (self.shuffles * result.window)
                result.p_values = (1 + as_long) / (1 + self.shuffles)
        for (result, windows), nulls in zip(self.scans, self.nulls, strict=False):
            assert result.conservation is not None
            voters = 1 if windows.spans is None else (windows.spans[..., 0] >= 0).sum(axis=1)
            p_values = pooled_p_values(result.conservation, nulls, np.sqrt(voters))
            result.expected_conservation = nulls.mean(axis=0)
            result.conservation_p_values = p_values
            result.conservation_q_values = q_values(p_values)

    def draw(self, number: int, stop: Stop | None) -> int:
        """Score one shuffle. Returns how many sequences its MLCS took in."""
        shuffle, everyone = (
            Shuffle(self.mapping, self.seed, number, stop),
            len(self.mapping.members.strings),
        )
        needed = 0
        for (result, real), totals in zip(self.scans, self.totals, strict=True):
            if not self.solve:
                break
            count = min(everyone, FIRST_BATCH) if real.size < LONG_WINDOW else everyone
            solved = self.solve(shuffle.windows(real, count), stop=stop)
            while count < everyone and (longest := solved.upper_bounds.max()):
                count = min(everyone, count * (3 if longest <= 2 else 8) // 2)
                solved = self.solve(shuffle.windows(real, count), stop=stop)
            needed = max(needed, count)
            with self.lock:
                totals[0] += solved.lengths
                # Where a shuffle is inexact, its bound keeps the p-value on the safe side.
                totals[1] += solved.upper_bounds >= result.lengths

        if any(number < len(nulls) for nulls in self.nulls):
            columns = shuffle.columns()
            for (_, real), nulls in zip(self.scans, self.nulls, strict=True):
                if number < len(nulls):
                    windows = shuffle.windows(real, everyone)
                    _, nulls[number] = conserve(
                        self.mapping, windows, 1, 1, shuffled=columns, stop=stop
                    )
        return needed


def pooled_p_values(observed: Floats, nulls: Floats, scales: Floats) -> Floats:
    """How often a shuffled window, anywhere, is as far above its own chance level.

    The family and each shuffle are measured from the mean of equally many other shuffles. So if
    the family is itself a shuffle, its excess is distributed as theirs.
    """
    levels = (nulls.sum(axis=0) - nulls) / max(1, len(nulls) - 1)
    pool = np.sort(((nulls - levels) * scales).ravel())
    below = pool.searchsorted((observed - levels[0]) * scales - 1e-9)
    p_values: Floats = (1 + len(pool) - below) / (1 + len(pool))
    return p_values


def q_values(p_values: Floats) -> Floats:
    """Benjamini and Hochberg's false discovery rates."""
    order = np.argsort(p_values)[::-1]
    rates = np.empty(len(order))
    rates[order] = np.minimum.accumulate(
        p_values[order] * len(order) / np.arange(len(order), 0, -1)
    )
    return rates
