"""The score that chance would give: that of shuffled sequences, synchronized the same way."""

from collections.abc import Callable
from threading import Lock

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.slide import Solutions, Windows
from imlcs.families.alphabet import Alphabet
from imlcs.families.family import Family
from imlcs.progress import Progress
from imlcs.scoring.scan_result import ScanResult
from imlcs.threads import Stop, in_threads
from imlcs.windows.aligned import Registered


def shuffled_windows(
    family: Family,
    alphabet: Alphabet,
    windows: Windows,
    registered: Registered | None,
    seed: int,
    number: int,
    stop: Stop | None,
) -> Windows:
    """The reference stays as it is, so each window is judged against its own composition."""
    rng = np.random.default_rng([seed, number])
    reference, *others = family.sequences
    sequences = [reference]
    for sequence in others:
        residues = np.frombuffer(sequence.encode(), np.uint8)
        sequences.append(rng.permutation(residues).tobytes().decode())

    # An aligner finds matches even in noise, so it must get the same chance on the shuffles.
    # An alignment that came with the family cannot be made again; its gaps stay where they are.
    spans = windows.spans
    if spans is not None and registered and registered.aligner:
        starts = np.arange(windows.total) * windows.step
        register = registered.aligner.register(sequences, stop=stop)
        spans = np.where(spans < 0, spans, register.spans(starts, starts + windows.size - 1))
    return windows._replace(strings=alphabet.encode(sequences), spans=spans)


def chance_level(
    result: ScanResult,
    shuffled: Callable[[int, Stop | None], Windows],
    solve: Callable[..., Solutions],
    shuffles: int,
    threads: int,
    progress: Progress | None,
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The mean score of the shuffles, and the p-value of each window."""
    total, as_long = np.zeros((2, len(result)), dtype=np.int64)
    lock = Lock()

    def tally(number: int, stop: Stop | None) -> None:
        solved = solve(shuffled(number, stop), stop=stop)
        with lock:
            total[:] += solved.lengths
            # Where a shuffle is inexact, its bound keeps the p-value on the safe side.
            as_long[:] += solved.upper_bounds >= result.lengths
            if progress:
                progress(1)

    in_threads(tally, range(shuffles), threads)
    return total / (shuffles * result.window), (1 + as_long) / (1 + shuffles)
