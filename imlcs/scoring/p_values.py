"""From the conservation of shuffled families to p-values."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Floats
from imlcs.windows.columns import batches
from imlcs.windows.spans import Presence

# Where most members have nothing, shuffles score 0, and any trace would pass. Unrelated sequences
# that are all there score more than this.
NEGLIGIBLE = 0.02


@dataclass(frozen=True)
class Pooled:
    """How often a shuffled window, anywhere, is as far above its own chance level.

    The family and each shuffle are measured from the mean of equally many other shuffles. So if
    the family is itself a shuffle, its excess is distributed as theirs.
    """

    observed: Floats
    presence: Presence
    shuffled: Floats  # [shuffle, homologues or all members, window]
    scales: Floats  # by which an excess becomes that of a single sequence

    @cached_property
    def levels(self) -> Floats:
        others: Floats = self.shuffled.sum(axis=0) - self.shuffled
        return others / max(1, len(others) - 1)

    @property
    def excess(self) -> Floats:
        return self.observed - self.presence.blend(self.levels[0])

    @cached_property
    def pool(self) -> Floats:
        """Not blended, so that few homologues lower a window's excess and not its spread."""
        strays = self.shuffled - self.levels
        strays = np.where(self.presence.trust > 0, strays[:, 0], strays[:, 1]) * self.scales
        return np.sort(strays[:, self.observed > 0].ravel())

    def beside_homologues(self, certain: NDArray[np.bool_]) -> Floats:
        """In a window whose homology is not `certain`, the members may be related only to one
        another, and share their chance matches. So they are taken for a single sequence. The usual
        excess of such windows is what their aligner has forced, and does not count."""
        excess = self.excess
        if (doubtful := ~certain & (self.observed > 0)).any():
            excess[doubtful] -= max(0, np.median(excess[doubtful]))
        return self.tail(excess * np.where(certain, self.scales, np.minimum(self.scales, 1)))

    def widened(self, reversed_: Floats) -> Floats:
        """For a family with no known homology. Reversed, its members are as related to one another
        as before, which shows how much further than shuffles they stray."""
        strays = self.presence.blend(reversed_ - self.levels[0]) * self.scales
        variance = np.sum(strays[self.observed > 0] ** 2) * len(self.shuffled)
        factor = np.sqrt(max(1, variance / max(np.sum(self.pool**2), 1e-12)))
        return self.tail(self.excess * self.scales / factor)

    def tail(self, excess: Floats) -> Floats:
        as_large = len(self.pool) - self.pool.searchsorted(excess - 1e-9)
        return np.where(self.observed > NEGLIGIBLE, (1 + as_large) / (1 + len(self.pool)), 1)


def effective_sequences(presence: Presence, chosen: NDArray[np.intp], weights: Floats) -> Floats:
    """For each window, how many sequences of equal weight would vary as much by chance. They are
    its homologues, if it has any."""
    if presence.in_lockstep:
        return np.ones(len(presence.trust))
    sums = np.empty((len(presence.trust), 2))
    for rows in batches(presence.ended):
        shared = presence.trust[rows, None] > 0
        there = np.where(shared, presence.homologous[rows], ~presence.masked[rows])
        there &= ~presence.ended[rows]
        sums[rows] = there.take(chosen, axis=1) @ np.column_stack([weights, weights**2])
    return sums[:, 0] ** 2 / np.maximum(sums[:, 1], 1e-300)


def q_values(p_values: Floats) -> Floats:
    """Benjamini and Hochberg's false discovery rates."""
    order = np.argsort(p_values)[::-1]
    rates = np.empty(len(order))
    rates[order] = np.minimum.accumulate(
        p_values[order] * len(order) / np.arange(len(order), 0, -1)
    )
    return rates
