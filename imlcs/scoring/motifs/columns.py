"""Motifs from a family's columns: patterns that most of it matches, around its best kept positions.

A pattern is the family's, and the reference only gives it a place. So any reference finds it.
"""

from math import log2
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Floats
from imlcs.engine.native import kernel
from imlcs.families.similarity import KNOWN, similarities
from imlcs.scoring.identity import column_shares, composition_of
from imlcs.scoring.motifs.candidate import Candidate
from imlcs.scoring.motifs.prosite import Step, Steps, steps_of
from imlcs.windows.columns import GAP, Letters, column_counts
from imlcs.windows.mapping import Mapping
from imlcs.windows.weights import whole_numbers

LEAST_SUPPORT = 0.6  # a clear majority, so that a pattern is the family's and no subfamily's
MOST_CHANCE = 0.1  # that a pattern matches a shuffled sequence
SPECIFIC = 0.02  # while the chance is above this, a pattern takes weaker elements too
LONGEST = 16  # residues
LONGEST_GAP = 4  # x after x
LEAST_NAMED, LARGEST_CLASS = 3, 5  # positions that are no x; residues within one bracket
LOSS = 12  # bits that an element must bring for halving the support
CLASS_COST = 0.25  # bits, for each further letter
GOOD_GAIN = 1.6  # bits, less those costs, that a further element must bring once it is specific
LEAST_BITS = 1.3  # a class with fewer matches two residues in five
MOST_SAMPLED = 2000  # sequences that shape a pattern; all of them measure it
MOST_ODD = 0.7  # of a pattern's elements that the reference may miss, and still give it a place
LEAST_SPACING = 0.05  # of the holders, for their spacing to widen a gap
MORE_THAN_ONE = 1.01  # sequence, when its near copies' shares may add up to a hair over 1
AROUND = 3  # positions on each side of one, that a member must span to count there
LEAST_KEPT = 0.3  # by its commonest residue, for a position to start a pattern


class Element(NamedTuple):
    gain: float
    bits: float
    offset: int  # in the stretches
    letters: list[int]


class Stretches(NamedTuple):
    """What the members have around one position, without gaps, as a pattern reads it."""

    letters: Letters
    weights: Floats  # as shares of those that should have the position
    counts: Floats  # 1 for a sequence and its near copies together

    def matching(self, element: Element) -> "Stretches":
        allowed = np.zeros(GAP + 1, bool)
        allowed[element.letters] = True
        held = allowed.take(self.letters[:, element.offset])
        return Stretches(*(own.compress(held, axis=0) for own in self))


def from_columns(mapping: Mapping, frequencies: Floats) -> list[Candidate]:
    finder = Finder(mapping, frequencies)
    counts = column_shares(mapping)
    kept, bits = counts.max(axis=1), np.take(finder.composition, counts.argmax(axis=1))
    strengths = (-np.log2(bits) * kept**4).round(9)
    anchors = [j for j in np.argsort(-strengths, kind="stable").tolist() if kept[j] >= LEAST_KEPT]
    return [found for j in anchors if finder.free[j] and (found := finder.grow(j))]


def silent_around(mapping: Mapping, position: int) -> NDArray[np.bool_]:
    return np.asarray(mapping.silent[:, max(0, position - AROUND) : position + AROUND + 1].any(1))


def silent_in(mapping: Mapping, columns: range) -> NDArray[np.bool_]:
    """The members that do not count for a motif that lies there."""
    return silent_around(mapping, columns[len(columns) // 2])


class Finder:
    def __init__(self, mapping: Mapping, frequencies: Floats) -> None:
        members, self.frequencies = mapping.members, frequencies
        self.mapping, self.alphabet, self.reference = mapping, members.alphabet, members.strings[0]
        # Support is a plain share, but near copies count once.
        self.counts = weights = members.fractional_counts
        if len(members) > MOST_SAMPLED:
            weights = whole_numbers(weights * MOST_SAMPLED / weights.sum())
        self.sample = np.flatnonzero(weights)
        self.weights = weights[self.sample]
        # The strings in a row, so far apart that a stretch stays out of the next one.
        strings, margin = [members.strings[i] for i in self.sample], bytes([GAP]) * LONGEST
        self.letters = np.frombuffer(margin.join([b"", *strings, b""]), np.uint8)
        lengths = members.lengths[self.sample]
        self.firsts = np.cumsum(lengths + LONGEST) - lengths
        self.composition = composition_of(mapping)
        # A letter that only one sequence has joins a class only if it is a likely substitute.
        least_counts = (similarities(self.alphabet.name)[:KNOWN, :KNOWN] <= 0) * MORE_THAN_ONE
        self.rules = kernel.ElementRules(
            self.composition[:KNOWN].tolist(),
            least_counts.tolist(),
            1 if self.alphabet.merges else LARGEST_CLASS,  # groups are the user's own classes
            LEAST_SUPPORT - 1e-9,
            LEAST_BITS,
            LOSS,
            CLASS_COST,
        )
        # At which a pattern may match.
        self.places = log2(np.average(lengths, weights=self.weights))
        self.free = np.ones(len(self.reference), bool)

    def grow(self, anchor: int) -> Candidate | None:
        """Add the element that tells most for the support it costs, while that is worth it."""
        low = high = anchor
        while low > max(0, anchor - LONGEST + 1) and self.free[low - 1]:
            low -= 1
        while high < min(len(self.free), anchor + LONGEST) and self.free[high]:
            high += 1
        if high - low < LEAST_NAMED:
            return None
        stretches = whole = self.stretches(anchor, low, high)
        open_, named = [anchor - low], dict[int, Element]()
        while True:
            best = self.best_element(stretches, open_)
            bits = sum(element.bits for element in named.values())
            if not best or best.gain < (GOOD_GAIN if bits > self.places - log2(SPECIFIC) else -1):
                break
            named[best.offset], stretches = best, stretches.matching(best)
            first, last = min(named), max(named)
            near = range(
                max(0, first - LONGEST_GAP - 1, last - LONGEST + 1),
                min(high - low, last + LONGEST_GAP + 2, first + LONGEST),
            )
            open_ = [offset for offset in near if offset not in named]
        if len(named) < LEAST_NAMED or bits < self.places - log2(MOST_CHANCE):
            return None
        kept = column_counts(whole.letters, whole.weights)[:, :KNOWN].max(axis=1).tolist()
        return self.place(named, low, kept)

    def stretches(self, anchor: int, low: int, high: int) -> Stretches:
        """A member that is no homologue around the anchor is neither for a pattern nor against it,
        as far as there are enough that are."""
        mapping, sample = self.mapping, self.sample
        ignored, trust = silent_around(mapping, anchor)[sample], mapping.trust[anchor]
        at = mapping.positions[sample, anchor]
        everyone = self.weights @ ~mapping.masked[sample, anchor]
        expected = trust * (self.weights @ ~ignored) + (1 - trust) * everyone
        held = (at >= 0) & ~ignored
        letters = self.letters.take(
            np.add.outer((self.firsts + at)[held], np.arange(low, high) - anchor)
        )
        return Stretches(letters, self.weights[held] / expected, self.counts[sample][held])

    def best_element(self, stretches: Stretches, offsets: list[int]) -> Element | None:
        """Its gain is its bits, less the costs of the support that is lost and of its letters."""
        best = self.rules.best(*stretches, stretches.weights.sum(), offsets)
        return Element(*best) if best else None

    def place(self, named: dict[int, Element], low: int, kept: list[float]) -> Candidate:
        """As the reference has it: a class takes in the residue that stands there."""
        reach = range(low + min(named), low + max(named) + 1)
        classes = [named[j - low].letters if j - low in named else [] for j in reach]
        own = self.reference[reach.start : reach.stop]
        odd = [bool(letters) and c not in letters for c, letters in zip(own, classes, strict=True)]
        self.free[reach.start : reach.stop] = False
        has_place = sum(odd) <= MOST_ODD * len(named)
        for n in np.flatnonzero(odd) if has_place else ():
            classes[n] = [*classes[n], own[n]] if own[n] < KNOWN else []
        at = [j for j, letters in zip(reach, classes, strict=True) if letters]
        rigid = steps_of(map(self.spell, classes))
        return Candidate(
            self.with_gaps(rigid, at, [letters for letters in classes if letters]),
            rigid,
            at[0] + 1 if has_place else None,
            sum(e.bits * kept[e.offset] ** 2 for e in named.values()),
            sum(kept[offset] for offset in named) / len(named),
            self.frequencies[at[0] : at[-1] + 1],
            columns=range(at[0], at[-1] + 1),
        )

    def with_gaps(self, rigid: Steps, at: list[int], classes: list[list[int]]) -> Steps:
        """Each gap takes in the spacings of members that have the residues, where that pays."""
        letters = self.mapping.columns[self.sample[:, None], at]
        allowed = np.zeros((len(at), GAP + 1), bool)
        for n, own in enumerate(classes):
            allowed[n, own] = True
        held = allowed[np.arange(len(at)), letters].all(axis=1)
        gaps = np.diff(self.mapping.positions[self.sample[held, None], at]) - 1
        sizes, steps = self.counts[self.sample[held]], list(rigid)
        varies = (gaps != [step.least for step in rigid[1:]]).any(axis=0)
        for n in (1 + np.flatnonzero(varies)).tolist():
            counts = np.bincount(gaps[:, n - 1].clip(0, LONGEST), sizes, LONGEST)[:LONGEST]
            usual = np.flatnonzero(
                (counts > MORE_THAN_ONE) & (counts >= LEAST_SPACING * sizes.sum())
            )
            spacings = [
                rigid[n].least,
                *(usual.tolist() if self.mapping.method == "aligned" else []),
            ]
            steps[n] = Step(rigid[n].letters, min(spacings), max(spacings))
        return tuple(steps)

    def spell(self, letters: list[int]) -> str:
        return "".join(sorted("".join(self.alphabet.group(ascii_uppercase[c]) for c in letters)))
