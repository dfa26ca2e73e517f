"""The MLCS of whole strings: ever wider beams for the witness, and the prover for the bound."""

from functools import partial
from itertools import cycle
from math import inf
from time import monotonic
from typing import NamedTuple

import numpy as np

from imlcs.engine.native import kernel
from imlcs.progress import Progress
from imlcs.threads import Stop, in_threads

FIRST_BUDGET = 100_000  # points, within which small cases are proved before any beam
FIRST_WIDTH, GROWTH = 50, 6  # of the beams; all before the last then cost a fifth of it
WIDTH_WORK = 20  # without a time limit, width * levels * strings stays within this many budgets
MOST_CELLS = 2_000_000  # letters in all; beyond that, the beam takes too long to set up
BEAM_BYTES, MOST_BEAMS = 150_000_000, 2  # for each, and at once
FEW_STRINGS = 8  # up to which a proof is likely enough to deserve most of the time
FEW_SHARE, MANY_SHARE = 0.8, 0.1  # of the time, for the prover
HOPE = 3_000_000  # points, after which more strings than that seldom get one


class Beam(NamedTuple):
    by_chance: bool  # or by pace
    setting: float  # the share of the witness's length that is asked for, or the sharpness
    direction: int


RACE = [Beam(True, 0.9, 1), Beam(False, 0.15, 1), Beam(False, 0.5, -1)]
VARIANTS = (1, 0.9, 1.1)  # of the winner's setting, in turn


def solve_whole(
    strings: list[bytes],
    budget: int,
    time_limit: float | None,
    threads: int = 1,
    progress: Progress | None = None,
) -> tuple[bytes, int]:
    """A witness and an upper bound. Without a time limit they are the same for any `threads`."""
    clock = Clock(time_limit, progress)
    # A letter that some string lacks is in no MLCS. The others are numbered from 0.
    shared = bytes(sorted(set(strings[0]).intersection(*strings[1:])))
    if not shared:
        return b"", 0
    others, numbers = bytes(set(range(256)) - set(shared)), bytes(range(len(shared)))
    table = bytes.maketrans(shared, numbers)
    distinct = list(dict.fromkeys(string.translate(table, others) for string in strings))
    solver = Solver(distinct * (1 + (len(distinct) == 1)), len(shared), budget, clock, threads)
    solver.solve()
    return solver.word.translate(bytes.maketrans(numbers, shared)), solver.bound


class Clock:
    def __init__(self, limit: float | None, progress: Progress | None) -> None:
        self.limit, self.progress = limit or inf, progress
        self.started, self.shown = monotonic(), 0
        self.spent = 0.0  # of the budget, as a share

    def left(self) -> float:
        return self.limit - (monotonic() - self.started)

    def is_up(self) -> bool:
        done = min(100, int(100 * max(self.spent, (monotonic() - self.started) / self.limit)))
        if self.progress:
            self.progress(done - self.shown)
        self.shown = done
        return self.left() <= 0


class Solver:
    def __init__(
        self, strings: list[bytes], letters: int, budget: int, clock: Clock, threads: int
    ) -> None:
        self.strings, self.letters, self.clock, self.threads = strings, letters, clock, threads
        self.budget = self.points_left = budget
        counts = np.array([np.bincount(np.frombuffer(s, np.uint8), None, letters) for s in strings])
        self.frequencies = counts.sum(axis=0) / counts.sum()
        self.length = counts.sum() / len(strings)  # the mean
        # No string gives more of a letter than it has.
        least = counts.min(axis=0)
        self.word, self.bound = bytes([least.argmax()]) * int(least.max()), int(least.sum())
        self.proof = kernel.Proof(strings)

    def is_open(self) -> bool:
        return len(self.word) < self.bound and not self.clock.is_up()

    def solve(self) -> None:
        if len(self.word) < self.bound:
            self.word = self.prove(FIRST_BUDGET, inf, self.clock.is_up)
        if len(self.word) == self.bound:
            return
        small = len(self.strings) * self.length <= MOST_CELLS
        # Even past the time limit: a greedy pass gives a fair witness.
        self.offer([self.search(Beam(small, 0.9 if small else 0.15, 1), self.clock.is_up, 1)])
        if small and self.is_open():
            self.widen()
        if self.is_open():
            self.word = self.prove(self.points_left, inf, self.clock.is_up)

    def widen(self) -> None:
        """Rounds of a beam from each end, then a spell of proof. The last one fills the time."""
        few = len(self.strings) <= FEW_STRINGS
        width, points, beams = min(FIRST_WIDTH, self.widest()), 4 * FIRST_BUDGET, RACE
        for variant in cycle(VARIANTS):
            started = monotonic()
            work = partial(self.search, width=width)
            words = in_threads(work, beams, min(self.threads, MOST_BEAMS), self.clock.is_up)
            seconds = monotonic() - started
            self.offer(words)
            if beams is RACE:
                winner = beams[words.index(max(words, key=len))]
            beams = [
                winner._replace(setting=winner.setting * variant, direction=d) for d in (1, -1)
            ]

            share = FEW_SHARE if few else MANY_SHARE
            if self.is_open():
                self.word = self.prove(points, share * self.clock.limit / 2, self.clock.is_up)
            # What a beam as wide would take now, as a multiple of what the last took.
            room = 0.85 * (1 - share * few) * self.clock.left() / seconds
            wider = min(self.widest(), int(width * (room if room < GROWTH**2 else GROWTH)))
            if not self.is_open() or wider <= width:
                return
            width, points = wider, points * (GROWTH if few else 2)

    def widest(self) -> int:
        k, levels = len(self.strings), len(self.word) + 1
        fits = BEAM_BYTES // (4 * levels + 4 * k + 16 * self.letters)
        return max(1, min(fits, WIDTH_WORK * self.budget // (levels * (k + 50))))

    def search(self, beam: Beam, stop: Stop | None, width: int) -> bytes:
        shares, setting = None, beam.setting
        if beam.by_chance:
            # Common subsequences favour some letters, and the best so far shows which.
            seen = np.bincount(np.frombuffer(self.word, np.uint8), None, self.letters)
            if width == 1:
                seen, setting = 0 * seen, self.frequencies @ self.frequencies
            else:
                setting *= len(self.word) / self.length
            shares = ((seen + 10 * self.frequencies) / (seen.sum() + 10)).tolist()
        strings = [string[:: beam.direction] for string in self.strings]
        word = kernel.beam(strings, self.letters, shares, min(setting, 1), width, stop)
        return word[:: beam.direction]

    def offer(self, words: list[bytes]) -> None:
        self.word = max(self.word, *words, key=len)

    def prove(self, points: int, seconds: float, stop: Stop) -> bytes:
        end, points = monotonic() + seconds, min(points, self.points_left)
        hopeful = len(self.strings) <= FEW_STRINGS or self.budget - self.points_left < HOPE
        hopeful |= self.bound <= 1.1 * len(self.word)
        self.points_left -= points
        word, bound = self.proof.advance(
            self.word, points, hopeful, lambda: stop() or monotonic() > end
        )
        self.bound = min(self.bound, bound)
        self.clock.spent = 1 - self.points_left / self.budget
        return word
