"""The scores that chance would give: those of shuffled sequences, synchronized the same way."""

from collections.abc import Callable
from math import ceil
from threading import Lock
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.quorum import slide_quorum
from imlcs.engine.slide import Solutions, Windows
from imlcs.families.alphabet import UNKNOWN_IN_REFERENCE
from imlcs.progress import Progress
from imlcs.scoring.conservation import Conservation, agreement, mean_self_score
from imlcs.scoring.scan_result import ScanResult
from imlcs.scoring.shuffle import Shuffle
from imlcs.threads import Stop, in_threads
from imlcs.windows.columns import batches, kept_shares
from imlcs.windows.mapping import Mapping
from imlcs.windows.weights import in_bytes

Floats = NDArray[np.float64]

FIRST_BATCH = 32  # sequences: the MLCS of so many shuffles is mostly zero already
LONG_WINDOW = 64  # from which an MLCS seldom reaches zero, and is hardest among few sequences
PILOTS = 3  # shuffles, which show whether the rest need to be drawn
BLOCK = 4096  # windows at a time; it is the shuffles that are spread over the threads
# A small family is shuffled until so many sequences have been, or so many windows.
LEAST_SHUFFLED, AMPLE = 100, 2000
SHORT_WINDOW = 12  # so cheap that every one is solved
LEAST_THINNED = 25  # windows that must be left to pool, once they are thinned
POOLED = 3  # shuffled windows of conservation, for each shuffle that is asked for


class Scan(NamedTuple):
    result: ScanResult
    windows: Windows
    conservation: Conservation | None


def add_chance_of_scores(
    mapping: Mapping,
    scans: list[Scan],
    shuffles: int,
    seed: int,
    solve: Callable[..., Solutions],
    progress: Progress | None,
) -> None:
    """Gives `expected` and `p_values` to a family's scans, which share the shuffles."""
    everyone, lock = len(mapping.members), Lock()
    totals = [np.zeros((2, len(scan.result)), np.int64) for scan in scans]

    def draw(number: int, stop: Stop | None) -> int:
        """Score one shuffle. Returns how many sequences its MLCS took in."""
        shuffle, needed = Shuffle(mapping, np.arange(everyone), [seed, number], stop), 0
        for (result, real, _), (lengths, as_long) in zip(scans, totals, strict=True):
            count = min(everyone, FIRST_BATCH) if real.size < LONG_WINDOW else everyone
            solved = solve(shuffle.windows(real, count), stop=stop, block=BLOCK)
            while count < everyone and (longest := solved.upper_bounds.max()):
                count = min(everyone, count * (3 if longest <= 2 else 8) // 2)
                solved = solve(shuffle.windows(real, count), stop=stop, block=BLOCK)
            needed = max(needed, count)
            with lock:
                lengths += solved.lengths
                # Where a shuffle is inexact, its bound keeps the p-value on the safe side.
                as_long += solved.upper_bounds >= result.lengths
        if progress:
            progress(1)
        return needed

    drawn = min(shuffles, PILOTS)
    needed = in_threads(draw, range(drawn), mapping.options.threads)
    # If a quarter of the sequences leave nothing in common, time after time, all of them won't.
    if 4 * max(needed) > everyone:
        in_threads(draw, range(drawn, shuffles), mapping.options.threads)
        drawn = shuffles
    for (result, _, _), (lengths, as_long) in zip(scans, totals, strict=True):
        as_long += (shuffles - drawn) * (result.lengths == 0)
        result.expected = lengths / (shuffles * result.window)
        result.p_values = (1 + as_long) / (1 + shuffles)


def add_chance_of_conservation(
    mapping: Mapping, scans: list[Scan], shuffles: int, seed: int
) -> None:
    """Gives the chance level of `conservation`, and its p-values and q-values.

    Near copies agree by descent, not by chance, so one shuffle stands for each cluster of them.
    """
    _, firsts, cluster = np.unique(
        mapping.members.clusters[1:], return_index=True, return_inverse=True
    )
    order = np.argsort(firsts)
    chosen = np.append(0, 1 + firsts[order])
    weights = np.append(0, np.bincount(cluster, mapping.evidence[1:])[order])
    counts = [shuffles_needed(shuffles, len(chosen), scan.windows.total) for scan in scans]
    # The first row is for the family reversed.
    nulls = [np.empty((1 + n, len(s.result))) for n, s in zip(counts, scans, strict=True)]

    def draw(number: int, stop: Stop | None) -> None:
        shuffle = Shuffle(mapping, chosen, [seed, number - 1] if number else None, stop)
        kept = kept_shares(shuffle.columns(), weights)
        for scan, null in zip(scans, nulls, strict=True):
            if number < len(null):
                windows = thinned(shuffle.windows(scan.windows, len(chosen)))
                found = slide_quorum(
                    windows, in_bytes(weights), 1, 1, unmatched=UNKNOWN_IN_REFERENCE, stop=stop
                )
                self_score = mean_self_score(mapping.members, windows, kept)
                # Each takes the nearest that was solved. A mean of two would vary too little.
                nearest = np.arange(scan.windows.total) * scan.windows.step / windows.step
                null[number] = agreement(found.curves, self_score).take(
                    nearest.round().astype(int), mode="clip"
                )

    in_threads(draw, range(max(map(len, nulls))), mapping.options.threads)
    for (result, windows, conservation), null in zip(scans, nulls, strict=True):
        assert conservation is not None
        scales = np.sqrt(effective_sequences(windows, chosen, weights))
        result.expected_conservation = null[1:].mean(axis=0) * conservation.reach
        result.conservation_p_values = pooled_p_values(
            conservation.agreement, null[1:], null[0], scales
        )
        result.conservation_q_values = q_values(result.conservation_p_values)


def shuffles_needed(asked: int, sequences: int, windows: int) -> int:
    """Windows pool their shuffles, so that a few whole ones serve. Those of a small family differ
    more from one another, and cost less."""
    for_the_pool = ceil(POOLED * asked / windows)
    for_a_small_family = min(LEAST_SHUFFLED // sequences, AMPLE // windows)
    return min(asked, max(2, for_the_pool, for_a_small_family))


def thinned(windows: Windows) -> Windows:
    """Long windows are slow, and nearly the same as their neighbours. So of many, only some are
    solved, which overlap by four fifths or more."""
    every = windows.size // 5 // windows.step
    if windows.size <= SHORT_WINDOW or every < 2 or windows.total < LEAST_THINNED * every:
        return windows
    spans = None if windows.spans is None else np.ascontiguousarray(windows.spans[::every])
    return windows._replace(
        total=-(-windows.total // every), step=windows.step * every, spans=spans
    )


def effective_sequences(windows: Windows, chosen: NDArray[np.intp], weights: Floats) -> Floats:
    """For each window, how many sequences of equal weight would vary as much by chance."""
    if windows.spans is None:
        return np.ones(windows.total)
    sums = np.empty((windows.total, 2))
    for rows in batches(windows.spans):
        present = windows.spans[rows, :, 0].take(chosen, axis=1) >= 0
        sums[rows] = present @ np.column_stack([weights, weights**2])
    return sums[:, 0] ** 2 / np.maximum(sums[:, 1], 1e-300)


def pooled_p_values(observed: Floats, nulls: Floats, reversed_: Floats, scales: Floats) -> Floats:
    """How often a shuffled window, anywhere, is as far above its own chance level.

    The family and each shuffle are measured from the mean of equally many other shuffles. So if
    the family is itself a shuffle, its excess is distributed as theirs.

    Relatives share their chance matches with the reference, and so stray further than shuffles do.
    The reversed family shows how much further, and the pool is widened by that.
    """
    levels = (nulls.sum(axis=0) - nulls) / max(1, len(nulls) - 1)
    pool = np.sort(((nulls - levels) * scales).ravel())
    strayed = np.mean(((reversed_ - levels[0]) * scales) ** 2)
    pool *= np.sqrt(max(1, strayed / max(np.mean(pool**2), 1e-12)))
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
