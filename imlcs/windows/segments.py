"""Where each member is a homologue of the reference: the one rule for who counts at a position.

As in PSI-BLAST, a profile grows from the reference alone, by the segments of the others that match
it too well for chance. So it stays the reference's, even where most members have another domain.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Flags, Floats, Ints
from imlcs.windows.aligner.hmm import Scoring
from imlcs.windows.columns import GAP, Letters, batches, column_counts, lay
from imlcs.windows.members import Members
from imlcs.windows.odds import Bits, by_code, family_scoring, gap_costs, margins, smoothed

ROUNDS, LEARNED_FROM = 3, 250  # of growing the profile, and the members that it grows by
DEEPEST = 16  # sequences that a column is worth; with more, it would reject distant homologues
NO_RESIDUE = -0.5  # bits, at each position
# Bits above log2(m * n), Karlin and Altschul's chance level. The first is for a search of the whole
# family, and the second for the reference against the profile of the others.
SIGNIFICANT, TOGETHER = 5, 2
# Where others have significant segments, a member gets the benefit of the doubt: a lower bar, bits
# for each residue, and cheaper gaps.
LIKELY, BENEFIT, GAP_SHARE = 4, 0.3, 0.6
# A segment may overshoot its domain, but then little is lost by cutting it short. These are the
# bits that a cut must cost, for a position to be certain and for the profile to learn from it.
CERTAIN, LEARNED = 5, 7
# What a member lacks is a difference from the reference, unless it may be a domain: a stretch
# longer than this. Or unless it is a fragment: it stops short by over this share of what it has.
LONGEST_LOOP, LONGEST_END = 30, 1 / 4
# The same, if the member has about as many residues of its own there. It is doubled for nearest
# stretches, which lose track of a diverged homologue sooner than an alignment does.
LONGEST_DIVERGED = 60
LEAST_SEGMENT = 1 / 4  # of such a stretch, on either side of it: a shorter one may be chance


class Segments(NamedTuple):
    matching: Flags  # [member, position]: it resembles the profile
    homologous: Flags  # the same, with the loops between its segments and the ends beside them
    shared: Flags  # [position]: the reference has a homologue there
    certain: Flags  # it is well within such a stretch


class Laid(NamedTuple):
    """Some members, as they stand on the reference's positions."""

    positions: Ints
    lengths: Ints
    letters: Letters
    costs: Bits

    @classmethod
    def of(cls, members: Members, positions: Ints, rows: NDArray[np.intp]) -> "Laid":
        own = positions[rows], members.lengths[rows]
        letters = lay([members.residues[i] for i in rows], own[0])
        return cls(*own, letters, gap_costs(*own, capped=False))

    def gains(self, profile: Bits) -> Bits:
        return profile.take(self.letters + (GAP + 1) * np.arange(len(profile)))

    def edges(self, bits: float) -> Bits:
        """For segments with so many bits above chance."""
        length = self.letters.shape[1]
        least = np.log2(self.lengths * float(length)) + bits
        return np.repeat((least[:, None] / 2).astype(np.float32), length + 1, axis=1)

    def significant(self, gains: Bits, searches: int, spared: float = 0) -> Flags:
        """Without the ends of each segment, as far as they bring no more than `spared`."""
        edges = self.edges(np.log2(searches) + SIGNIFICANT - spared)
        return margins(gains, self.costs, edges) > spared

    def likely(self, gains: Bits) -> Flags:
        """A member is taken to match somewhere, if only in its best segment."""
        edges = self.edges(LIKELY)
        edges[:, :-1][self.positions == 0] /= 2  # a segment may well end where its member does
        edges[:, 1:][self.positions == self.lengths[:, None] - 1] /= 2
        gains = gains + np.float32(BENEFIT) * (self.letters != GAP)
        found = margins(gains, self.costs * np.float32(GAP_SHARE), edges)
        best = found > found.max(axis=1, keepdims=True) - 0.01
        return (found > 0) | np.where(gains.max(axis=1, keepdims=True) > 0, best, False)


class Tally(NamedTuple):
    """What the segments of some members lay on each position, by weight."""

    counts: Floats  # [position, letter]
    costs: Floats

    @classmethod
    def of(cls, laid: Laid, inside: Flags, weights: Floats) -> "Tally":
        letters = np.where(inside, laid.letters, np.uint8(GAP))
        return cls(column_counts(letters, weights), weights @ (laid.costs * inside))

    @property
    def residues(self) -> Floats:
        return np.asarray(self.counts[:, :GAP].sum(axis=1))

    def margins_of(self, reference: Laid, scoring: Scoring) -> Bits:
        """The reference pays for the others' mean gaps, by which it was fitted to them."""
        gains = reference.gains(profile_of(self.counts, scoring))
        gains[:, self.residues == 0] = NO_RESIDUE
        costs = (self.costs / self.residues.clip(1e-12)).astype(np.float32)
        return margins(gains, costs[None], reference.edges(TOGETHER)).ravel()


def find_segments(members: Members, positions: Ints, *, fitted: bool) -> Segments:
    """Nobody is a homologue at a position that no significant segment covers.

    If each member was `fitted` to the reference, a profile of them all would match any reference.
    """
    everyone, searches = np.arange(len(members)), len(members.representatives)
    weights = np.append(0, members.fractional_counts[1:])
    near_copy = (members.clusters != everyone) & (everyone > 0)
    chosen = np.argsort(near_copy, kind="stable")[:LEARNED_FROM]
    strings = [members.residues[i] for i in chosen[:searches]]
    scoring = family_scoring(strings, members.alphabet.name)
    reference, sample = (Laid.of(members, positions, rows) for rows in (everyone[:1], chosen))
    profile = grown_profile(reference, sample, weights[chosen], scoring, searches, fitted)

    matching, homologous = np.empty((2, *positions.shape), bool)
    total = Tally(np.zeros(profile.shape), np.zeros(len(profile)))
    for rows in batches(positions):
        laid = Laid.of(members, positions, everyone[rows])
        significant = laid.significant(gains := laid.gains(profile), searches)
        matching[rows] = significant | laid.likely(gains)
        homologous[rows] = bridged(matching[rows], laid, LONGEST_DIVERGED * (1 + fitted))
        own = Tally.of(laid, significant, weights[rows])
        total = Tally(total.counts + own.counts, total.costs + own.costs)
    shared = total.residues > 0
    for flags in matching, homologous:
        flags &= shared
        flags[0] = True
    return Segments(matching, homologous, shared, total.margins_of(reference, scoring) > CERTAIN)


def grown_profile(
    reference: Laid, sample: Laid, weights: Floats, scoring: Scoring, searches: int, fitted: bool
) -> Bits:
    profile = profile_of(own := column_counts(reference.letters), scoring)
    for done in range(ROUNDS):
        # If it learnt from one member's overshoot, that member's relatives would follow.
        found = sample.significant(sample.gains(profile), searches, LEARNED)
        if not done and not fitted:
            # A reference that is far from each of the others may still match them together.
            together = Tally.of(sample, sample.letters != GAP, weights)
            found |= (together.margins_of(reference, scoring) > 0) & ~found[1:].any(axis=0)
        profile = profile_of(own + Tally.of(sample, found, weights).counts, scoring)
    return profile


def profile_of(letters: Floats, scoring: Scoring) -> Bits:
    """[position, letter]: log odds, from counts."""
    counts = by_code(letters, scoring)
    counts *= DEEPEST / np.maximum(counts.sum(axis=1, keepdims=True), DEEPEST)
    totals = counts.sum(axis=1, keepdims=True)
    odds = smoothed(counts, counts @ scoring.substitutions, totals, scoring.background)
    odds = np.pad(odds, ((0, 0), (0, 1)), constant_values=1).take(scoring.codes, axis=1)
    bits: Bits = np.log2(odds, dtype=np.float32)
    bits[:, GAP] = NO_RESIDUE
    return bits


def bridged(matching: Flags, laid: Laid, longest_diverged: int) -> Flags:
    """With what lies between and beside each row's segments, if that is too short for a domain."""
    length = matching.shape[1]
    # The stretches outside the segments: their rows, firsts and ends.
    rows, edges = np.nonzero(np.diff(~matching, prepend=False, append=False))
    rows, firsts, ends = rows[::2], edges[::2], edges[1::2]
    low = np.where(firsts > 0, laid.positions[rows, firsts - 1], -1)
    high = np.where(ends < length, laid.positions[rows, ends % length], laid.lengths[rows])
    sizes, own, matched = ends - firsts, high - low - 1, np.count_nonzero(matching, axis=1)[rows]
    short, filled = sizes <= LONGEST_LOOP, sizes <= 2 * own
    end = short & (filled | (sizes <= LONGEST_END * matched)) & (matched > 0)
    # The segment between a stretch and the next, and the one before it.
    same_row = np.diff(rows, append=-1) == 0
    after = np.where(same_row, np.roll(firsts, -1), length) - ends
    before = firsts - np.roll(ends * same_row, 1)
    diverged = filled & (own <= 2 * sizes) & (np.minimum(before, after) >= LEAST_SEGMENT * sizes)
    loop = short | (diverged & (sizes <= longest_diverged))
    found = matching.copy()
    found[~matching] = np.where((firsts == 0) | (ends == length), end, loop).repeat(sizes)
    return found
