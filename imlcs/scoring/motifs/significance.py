"""How seldom unrelated sequences would share a motif as good.

The E-value is the chance that as many of the sequences match, times the number of motifs that are
as simple. The second is e to the motif's *cost*: the length of its description, in a code in which
the chances of all motifs sum to 1 at most. So at most a share x of unrelated sets give an E-value
under x.
"""

from functools import cache
from math import comb, exp, lgamma, log

import numpy as np

from imlcs.arrays import Floats
from imlcs.engine.native import kernel
from imlcs.scoring.motifs.prosite import ANY, Steps
from imlcs.scoring.motifs.text import Sites, Text

MOST_EXPECTED = 0.01
LEAST_E_VALUE = 1e-300  # smaller ones would not survive being read from a table
# The chances in the code: that a motif goes on, that a class or a gap does, that a gap is fixed.
FURTHER_STEP, FURTHER_LETTER, FURTHER_GAP, FIXED = 0.85, 0.4, 0.7, 0.8


@cache
def class_cost(size: int, kinds: int = 20) -> float:
    chance = FURTHER_STEP * (1 - FURTHER_LETTER) * FURTHER_LETTER ** (size - 1)
    return log(comb(max(size, kinds), size) / chance)


@cache
def gap_cost(least: int) -> float:
    return -log((1 - FURTHER_GAP) * FURTHER_GAP**least)


@cache
def width_cost(width: int) -> float:
    return -log((1 - FIXED) / 2**width if width else FIXED)


@cache
def spacing_cost(least: int, most: int) -> float:
    return gap_cost(least) + width_cost(most - least)


class Sample(Text):
    """Sequences of which none is a near copy of another."""

    def __init__(self, sequences: list[str], kinds: int = 20) -> None:
        """`kinds` is the size of their alphabet."""
        super().__init__(sequences)
        self.count, self.kinds = len(sequences), kinds
        self.lengths = self.ends - self.starts
        cells = np.arange(self.count).repeat(self.lengths + 1) * 256 + self.letters
        self.counts = np.bincount(cells, minlength=256 * self.count).reshape(-1, 256)
        self.quick = kernel.MotifText(self.letters.tobytes())
        self.log_shares: dict[str, Floats] = {}
        factorials = np.array([lgamma(n + 1) for n in range(self.count + 1)])
        self.log_ways = factorials[-1] - factorials - factorials[::-1]

    def log_share(self, letters: str) -> Floats:
        """[0, i]: in sequence i. [1, i]: in them all."""
        if letters not in self.log_shares:
            own = self.counts[:, list(letters.encode())].sum(axis=1) + 1e-3
            pooled = np.full(self.count, own.sum() / self.lengths.sum())
            self.log_shares[letters] = np.log(np.minimum([own / self.lengths, pooled], 1))
        return self.log_shares[letters]

    def bits(self, letters: str) -> float:
        return float(-self.log_share(letters or ANY)[1, 0] / log(2))

    def log_chance(self, steps: Steps) -> float:
        """That a sequence matches: by its own composition or that of all, whichever is likelier."""
        spacings = sum(log(most - least + 1) for _, least, most in steps)
        at_a_place = sum(self.log_share(step.letters) for step in steps) + spacings
        chances = -np.expm1(-self.lengths * np.exp(np.minimum(np.maximum(at_a_place, -700), 0)))
        return log(chances.sum(axis=1).max() / self.count)

    def log_tail(self, holders: int, log_chance: float) -> float:
        """Of the binomial distribution, which bounds that of unequal chances (Hoeffding 1956)."""
        if holders < self.count * exp(log_chance) + 1 or log_chance > -1e-9:
            return 0
        ks = np.arange(holders, self.count + 1)
        terms = self.log_ways[ks] + ks * log_chance + (self.count - ks) * log(-np.expm1(log_chance))
        return float(np.logaddexp.reduce(terms))

    def holding(self, steps: Steps) -> int:
        return self.quick.count(steps)[0]

    def matches(self, steps: Steps) -> int:
        """The places where one starts."""
        return self.quick.count(steps)[1]

    def sites_of(self, steps: Steps) -> Sites:
        """Those of its pattern."""
        places = np.frombuffer(self.quick.sites(steps), np.intp)
        return self.outermost(places.reshape(-1, 2 * len(steps) + 1))

    def log_inherited(self, steps: Steps, kept: float) -> float:
        """That a relative matches at one place, if it has `kept` this share of its residues."""
        return sum(log(kept + (1 - kept) * 2 ** -self.bits(step.letters)) for step in steps)

    def log_e_value(self, steps: Steps) -> float:
        return self.cost(steps) + self.log_tail(self.holding(steps), self.log_chance(steps))

    def cost(self, steps: Steps) -> float:
        cost = sum(class_cost(len(step.letters), self.kinds) for step in steps)
        cost += sum(spacing_cost(least, most) for _, least, most in steps[1:])
        return cost + log(FURTHER_STEP / (1 - FURTHER_STEP))  # that it ends
