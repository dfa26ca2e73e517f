"""A family's motifs: patterns that most of it matches, grown around its best kept positions.

A pattern is the family's, and the reference only gives it a place. So any reference finds it.
"""

import re
from dataclasses import dataclass
from itertools import chain, repeat
from math import log2
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.families.similarity import KNOWN, similarities
from imlcs.scoring.identity import composition_of
from imlcs.windows.columns import GAP, Letters, column_counts, lay
from imlcs.windows.mapping import Mapping
from imlcs.windows.missing import fragments
from imlcs.windows.weights import whole_numbers

Floats = NDArray[np.float64]

LEAST_SUPPORT = 0.6
MOST_CHANCE = 0.1  # that a pattern matches a shuffled sequence
SPECIFIC = 0.02  # while the chance is above this, a pattern takes weaker elements too
LONGEST = 16  # residues
LONGEST_GAP = 4  # x after x
LEAST_NAMED, LARGEST_CLASS = 3, 5
LOSS = 12  # bits that an element must bring for halving the support
CLASS_COST = 0.25  # bits, for each further letter
GOOD_GAIN, LEAST_BITS = 1.6, 1.3
MOST_SAMPLED = 2000  # sequences that shape a pattern; all of them measure it
MOST_ODD = 0.7  # of a pattern's elements that the reference may miss, and still give it a place
LEAST_KEPT = 0.3  # by its commonest residue, for a position to start a pattern


@dataclass(frozen=True)
class Region:
    """Positions are on the reference, from 1, inclusive.

    `support` is the share of the family that `pattern` matches, and `score` sums the bits of its
    elements, each times the chance that two sequences both have the commonest residue there.
    """

    start: int
    end: int
    score: float
    pattern: str
    support: float = float("nan")


class Element(NamedTuple):
    gain: float
    bits: float
    offset: int  # in the stretches
    letters: list[int]


class Stretches(NamedTuple):
    """What the members have around one position, without gaps, as a pattern reads it."""

    letters: Letters
    weights: Floats  # as shares of those that should have the position
    heads: Floats  # 1 for a sequence and its near copies together

    def matching(self, element: Element) -> "Stretches":
        allowed = np.zeros(GAP + 1, bool)
        allowed[element.letters] = True
        held = allowed[self.letters[:, element.offset]]
        return Stretches(self.letters[held], self.weights[held], self.heads[held])


def find_regions(mapping: Mapping) -> list[Region]:
    """The regions, best first."""
    finder = Finder(mapping)
    counts = column_counts(mapping.columns, mapping.weights)[:, :KNOWN]
    kept, bits = counts.max(axis=1), np.take(finder.composition, counts.argmax(axis=1))
    strengths = (-np.log2(bits) * kept**4).round(9)
    anchors = [j for j in np.argsort(-strengths, kind="stable").tolist() if kept[j] >= LEAST_KEPT]
    regions = [region for j in anchors if finder.free[j] and (region := finder.grow(j))]
    return sorted(regions, key=lambda region: (-round(region.score, 9), region.start))


class Finder:
    def __init__(self, mapping: Mapping) -> None:
        members = mapping.members
        self.mapping, self.alphabet, self.reference = mapping, members.alphabet, members.strings[0]
        # Support is a plain share, but near copies count once.
        self.heads = weights = members.heads
        if len(members) > MOST_SAMPLED:
            weights = whole_numbers(weights * MOST_SAMPLED / weights.sum())
        self.sample = np.flatnonzero(weights)
        self.strings, self.weights = [members.strings[i] for i in self.sample], weights[self.sample]
        self.fragments = fragments(members.strings)[self.sample]
        self.composition: list[float] = composition_of(mapping).tolist()
        # At which a pattern may match.
        self.places = log2(np.average(members.lengths[self.sample], weights=self.weights))
        self.free = np.ones(len(self.reference), bool)

        # Those left out can hardly match, but they count.
        inside = {record for records in members.records for record in records}
        rest = [s for n, s in enumerate(members.family.sequences) if n not in inside]
        self.everyone = members.strings + self.alphabet.encode(["", *rest])[1:]
        self.copies = np.append(members.copies, np.ones(len(rest)))

    def grow(self, anchor: int) -> Region | None:
        """Add the element that tells most for the support it costs, while that is worth it."""
        low = high = anchor
        while low > max(0, anchor - LONGEST + 1) and self.free[low - 1]:
            low -= 1
        while high < min(len(self.free), anchor + LONGEST) and self.free[high]:
            high += 1
        stretches, named = self.stretches(anchor, low, high), dict[int, Element]()
        open_ = [anchor - low]
        kept = column_counts(stretches.letters, stretches.weights)[:, :KNOWN].max(axis=1).tolist()
        while True:
            best = max(self.elements(stretches, open_), default=None)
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
        return self.place(named, low, sum(e.bits * kept[e.offset] ** 2 for e in named.values()))

    def stretches(self, anchor: int, low: int, high: int) -> Stretches:
        """A fragment that ends before the anchor is neither for a pattern nor against it."""
        mapping, sample = self.mapping, self.sample
        excused = mapping.masked[sample, anchor] | (
            mapping.missing[sample, anchor] & self.fragments
        )
        at = mapping.positions[sample, anchor]
        letters = lay(self.strings, at[:, None] + np.arange(low - anchor, high - anchor))
        due = max(self.weights @ ~excused, LEAST_SUPPORT * self.weights.sum())
        held = (at >= 0) & ~excused
        return Stretches(letters[held], self.weights[held] / due, self.heads[sample][held])

    def elements(self, stretches: Stretches, offsets: list[int]) -> list[Element]:
        """For each offset: the commonest letter, and that with the next commonest."""
        if not offsets or (total := stretches.weights.sum()) < LEAST_SUPPORT - 1e-9:
            return []
        letters = stretches.letters[:, offsets]
        table = column_counts(letters, stretches.weights)[:, :KNOWN].round(12)
        heads = column_counts(letters, stretches.heads).tolist()
        orders = np.argsort(-table, axis=1, kind="stable")[:, :LARGEST_CLASS].tolist()
        alike = similarities(self.alphabet.name)
        found = []
        for offset, (first, *rest), shares, seen in zip(
            offsets, orders, table.tolist(), heads, strict=True
        ):
            # One odd sequence earns a letter its place only if it is a likely substitute.
            others = [c for c in rest if seen[c] > (alike[first, c] <= 0) * 1.01]
            chosen: list[int] = []
            held, chance = 0.0, 0.0
            # Groups are the user's own classes.
            for letter in [first] if self.alphabet.merges else [first, *others]:
                chosen = [*chosen, letter]
                held, chance = held + shares[letter], chance + self.composition[letter]
                if held >= LEAST_SUPPORT - 1e-9 and (bits := -log2(chance)) >= LEAST_BITS:
                    cost = LOSS * log2(total / held) + CLASS_COST * (len(chosen) - 1)
                    found.append(Element(bits - cost, bits, offset, chosen))
        return found

    def place(self, named: dict[int, Element], low: int, score: float) -> Region | None:
        """The pattern as the reference has it: a class takes in the residue that stands there."""
        reach = range(low + min(named), low + max(named) + 1)
        classes = [named[j - low].letters if j - low in named else [] for j in reach]
        own = self.reference[reach.start : reach.stop]
        odd = [bool(letters) and c not in letters for c, letters in zip(own, classes, strict=True)]
        self.free[reach.start : reach.stop] = False
        if sum(odd) > MOST_ODD * len(named):
            return None
        for n in np.flatnonzero(odd):
            classes[n] = [*classes[n], own[n]] if own[n] < KNOWN else []
        pattern = "-".join(map(self.spell, classes))
        return Region(
            reach.start + 1, reach.stop, score, pattern, self.support(classes, reach.start)
        )

    def support(self, classes: list[list[int]], start: int) -> float:
        parts = (
            b"[" + re.escape(bytes(letters)) + b"]" if letters else b"." for letters in classes
        )
        pattern = re.compile(b"".join(parts), re.DOTALL)
        # Most have it where they are aligned, which spares a search of the whole sequence.
        places = zip(
            self.everyone, chain(self.mapping.positions[:, start].tolist(), repeat(0)), strict=False
        )
        matched = [
            bool(pattern.match(string, at) or pattern.search(string)) for string, at in places
        ]
        return float(self.copies @ matched / self.copies.sum())

    def spell(self, letters: list[int]) -> str:
        residues = "".join(
            sorted("".join(self.alphabet.group(ascii_uppercase[c]) for c in letters))
        )
        return f"[{residues}]" if len(residues) > 1 else residues or "x"
