"""A family's motifs: patterns that most of it matches, grown around its best quorum MLCSs."""

import re
from dataclasses import dataclass
from math import log2
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.families.similarity import KNOWN, similarities
from imlcs.windows.columns import GAP, Letters, lay
from imlcs.windows.mapping import Mapping

Floats = NDArray[np.float64]

LEAST_SUPPORT = 0.6
MOST_CHANCE = 0.1  # that a pattern matches a shuffled sequence
SPECIFIC = 0.02  # while the chance is above this, a pattern takes weaker elements too
MARGIN = 3  # residues on each side of a window that its pattern may reach
LONGEST_GAP = 4  # x after x
LEAST_NAMED, LARGEST_CLASS = 3, 5
LOSS = 12  # bits that an element must bring for halving the support
CLASS_COST = 0.25  # bits, for each further letter
GOOD_GAIN, LEAST_BITS = 1.6, 1.3
MOST_SAMPLED = 2000  # sequences that shape a pattern; all of them measure it


@dataclass(frozen=True)
class Region:
    """Positions are on the reference, from 1, inclusive.

    `support` is the share of the family that `pattern` matches, and `score` sums the bits of its
    elements, each times the chance that two sequences both keep the reference's residue there.
    """

    start: int
    end: int
    score: float
    pattern: str
    support: float = float("nan")


class Element(NamedTuple):
    gain: float
    bits: float
    position: int
    letters: list[int]


def find_regions(
    mapping: Mapping, size: int, conservation: Floats, witnesses: list[bytes]
) -> list[Region]:
    """The regions, best first, from the windows of `size` that are more conserved than most."""
    finder = Finder(mapping)
    regions, tried = [], set()
    for start in np.argsort(-conservation.round(9), kind="stable").tolist():
        if conservation[start] < np.median(conservation):
            break
        anchor = finder.anchor(start, size, witnesses[start])
        if anchor is None or anchor in tried:
            continue
        tried.add(anchor)
        if region := finder.grow(anchor, start - MARGIN, start + size + MARGIN):
            regions.append(region)
    return sorted(regions, key=lambda region: (-round(region.score, 9), region.start))


class Finder:
    def __init__(self, mapping: Mapping) -> None:
        self.mapping, self.reference = mapping, mapping.members.strings[0]
        self.everyone = mapping.given.strings  # those left out cannot match, but they count
        sample = slice(None, None, -(-len(mapping.members.strings) // MOST_SAMPLED))
        self.strings, self.positions = mapping.members.strings[sample], mapping.positions[sample]
        self.least = (
            LEAST_SUPPORT * len(self.everyone) * len(self.strings) / len(mapping.members.strings)
        )
        letters = np.frombuffer(b"".join(self.strings), np.uint8)
        self.composition = (np.bincount(letters, minlength=GAP) / len(letters)).tolist()
        self.places = log2(len(letters) / len(self.strings))  # at which a pattern may match
        self.kept = mapping.counts[np.arange(len(self.reference)), mapping.columns[0]]
        self.kept = self.kept / max(1, mapping.weights.sum())
        self.free = np.ones(len(self.reference), bool)

    def anchor(self, start: int, size: int, witness: bytes) -> int | None:
        """The best kept residue of the window's quorum MLCS, if no region has that yet."""
        held = [j for j in range(start, start + size) if self.reference[j] in witness]
        best = max(held, key=self.kept.__getitem__, default=None)
        return best if best is not None and self.free[best] else None

    def grow(self, anchor: int, low: int, high: int) -> Region | None:
        """Add the element that tells most for the support it costs, while that is worth it."""
        taken = np.flatnonzero(~self.free)
        low = max(low, taken[taken < anchor].max(initial=-1) + 1)
        high = min(high, taken[taken > anchor].min(initial=len(self.free)))
        at = self.positions[:, anchor, None]
        stretches = lay(self.strings, at + np.arange(low - anchor, high - anchor))[at[:, 0] >= 0]

        named: dict[int, Element] = {}
        while True:
            reach = range(min(named, default=anchor), max(named, default=anchor) + 1)
            near = range(
                max(low, reach.start - LONGEST_GAP - 1), min(high, reach.stop + LONGEST_GAP + 1)
            )
            open_ = [j for j in near if j not in named] if named else [anchor]
            best = max(self.elements(stretches, low, open_), default=None)
            bits = sum(element.bits for element in named.values())
            if not best or best.gain < (GOOD_GAIN if bits > self.places - log2(SPECIFIC) else -1):
                break
            named[best.position] = best
            allowed = np.zeros(GAP + 1, bool)
            allowed[best.letters] = True
            stretches = stretches[allowed[stretches[:, best.position - low]]]

        if len(named) < LEAST_NAMED or bits < self.places - log2(MOST_CHANCE):
            return None
        classes = [named[j].letters if j in named else [] for j in reach]
        if (support := self.support(classes)) < LEAST_SUPPORT:
            return None
        self.free[reach.start : reach.stop] = False
        pattern = "-".join(map(self.spell, classes))
        score = float(sum(element.bits * self.kept[j] ** 2 for j, element in named.items()))
        return Region(reach.start + 1, reach.stop, score, pattern, support)

    def elements(self, stretches: Letters, low: int, positions: list[int]) -> list[Element]:
        """For each position: the reference's letter, and that with the commonest others."""
        cells = stretches + (GAP + 1) * np.arange(stretches.shape[1])
        table = np.bincount(cells.ravel(), minlength=(GAP + 1) * cells.shape[1])
        table = table.reshape(-1, GAP + 1)[:, :KNOWN]
        orders = np.argsort(-table, axis=1, kind="stable")[:, :LARGEST_CLASS].tolist()
        alike = similarities(self.mapping.members.alphabet.name)
        found = []
        for j in positions:
            own, counts = self.reference[j], table[j - low].tolist()
            if own >= KNOWN:
                continue
            # One odd sequence earns a letter its place only if it is a likely substitute.
            others = [c for c in orders[j - low] if c != own and counts[c] > (alike[own, c] <= 0)]
            letters: list[int] = []
            held, chance = 0, 0.0
            # Groups are the user's own classes.
            for letter in [own, *others][
                : 1 if self.mapping.members.alphabet.merges else LARGEST_CLASS
            ]:
                letters = [*letters, letter]
                held, chance = held + counts[letter], chance + self.composition[letter]
                if held >= self.least - 1e-9 and (bits := -log2(chance)) >= LEAST_BITS:
                    cost = LOSS * log2(len(stretches) / held) + CLASS_COST * (len(letters) - 1)
                    found.append(Element(bits - cost, bits, j, letters))
        return found

    def support(self, classes: list[list[int]]) -> float:
        parts = (
            b"[" + re.escape(bytes(letters)) + b"]" if letters else b"." for letters in classes
        )
        search = re.compile(b"".join(parts), re.DOTALL).search
        return sum(search(string) is not None for string in self.everyone) / len(self.everyone)

    def spell(self, letters: list[int]) -> str:
        group = self.mapping.members.alphabet.group
        residues = "".join(sorted("".join(group(ascii_uppercase[c]) for c in letters)))
        return f"[{residues}]" if len(residues) > 1 else residues or "x"
