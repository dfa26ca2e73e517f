"""The scores that chance would give: those of shuffled sequences, synchronized the same way."""

from collections.abc import Callable
from math import ceil
from threading import Lock
from typing import NamedTuple

import numpy as np

from imlcs.engine.slide import Solutions, Windows
from imlcs.progress import Progress
from imlcs.scoring.conservation import agreements, mean_self_score
from imlcs.scoring.p_values import Pooled, effective_sequences, q_values
from imlcs.scoring.scan_result import ScanResult
from imlcs.scoring.shuffle import Shuffle
from imlcs.threads import Stop, in_threads
from imlcs.windows.columns import kept_shares
from imlcs.windows.mapping import Mapping
from imlcs.windows.spans import Presence, trimmed_windows

FIRST_BATCH = 32  # sequences: the MLCS of so many shuffles is mostly zero already
LONG_WINDOW = 64  # from which an MLCS seldom reaches zero, and is hardest among few sequences
PILOTS = 3  # shuffles, which show whether the rest need to be drawn
# A small family is shuffled until so many sequences have been, or so many windows.
LEAST_SHUFFLED, AMPLE = 100, 2000
SHORT_WINDOW = 12  # so cheap that every one is solved
LEAST_THINNED = 25  # windows that must be left to pool, once they are thinned
POOLED = 3  # shuffled windows of conservation, for each shuffle that is asked for


class Scan(NamedTuple):
    result: ScanResult
    windows: Windows
    presence: Presence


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
            solved = solve(shuffle.windows(real, count), stop=stop, witnessed=False)
            while count < everyone and (longest := solved.upper_bounds.max()):
                count = min(everyone, count * (3 if longest <= 2 else 8) // 2)
                solved = solve(shuffle.windows(real, count), stop=stop, witnessed=False)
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
    windows = [trimmed_windows(mapping, scan.presence) for scan in scans]
    counts = [shuffles_needed(shuffles, len(chosen), scan.result) for scan in scans]
    # The first row is for the family reversed, which is needed only if no homology is certain.
    nulls = [np.zeros((1 + n, 2, len(s.result))) for n, s in zip(counts, scans, strict=True)]

    def draw(number: int, stop: Stop | None) -> None:
        shuffle = Shuffle(mapping, chosen, [seed, number - 1] if number else None, stop)
        kept = kept_shares(shuffle.columns(), weights)
        for scan, real, null in zip(scans, windows, nulls, strict=True):
            if number < len(null):
                some = thinned(shuffle.windows(real, len(chosen)))
                presence = scan.presence.select(every := some.step // real.step, chosen)
                self_score = mean_self_score(mapping.members, some, kept)
                parts = agreements(some, presence, weights, self_score, stop=stop)
                # Each takes the nearest that was solved. A mean of two would vary too little.
                nearest = (np.arange(real.total) / every).round().astype(int)
                null[number] = parts.take(nearest, axis=1, mode="clip")

    certain = mapping.segments.certain
    in_threads(draw, range(int(certain.any()), max(map(len, nulls))), mapping.options.threads)
    for (result, _, presence), null in zip(scans, nulls, strict=True):
        assert result.conservation is not None
        scales = np.sqrt(effective_sequences(presence, chosen, weights))
        pooled = Pooled(result.conservation, presence, null[1:], scales)
        if certain.any():
            sure = certain[presence.starts + presence.size // 2]
            p_values = pooled.beside_homologues(sure)
        else:
            sure, p_values = np.zeros(len(result), bool), pooled.widened(null[0])
        result.expected_conservation = presence.blend(null[1:]).mean(axis=0)
        result.conservation_p_values, result.conservation_q_values = p_values, p_values.copy()
        # Apart, or a shared domain would raise the p-value that passes in an unshared one.
        for some in sure, ~sure:
            result.conservation_q_values[some] = q_values(p_values[some])


def shuffles_needed(asked: int, sequences: int, result: ScanResult) -> int:
    """Windows pool their shuffles, so that a few whole ones serve. Those of a small family differ
    more from one another, and cost less. A window that nobody reaches adds nothing to the pool."""
    assert result.conservation is not None
    windows = int(np.count_nonzero(result.conservation)) or len(result)
    for_the_pool = ceil(max(POOLED * asked, 2 * len(result)) / windows)
    for_a_small_family = min(LEAST_SHUFFLED // sequences, AMPLE // windows)
    return min(asked, max(for_the_pool, for_a_small_family))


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
