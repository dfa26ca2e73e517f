"""Matches a pattern against many sequences at once, in time linear in their length.

The sequences are joined, and a set of places in them is one integer with a bit for each. A pattern
is read from its end: each element turns the places where the rest can start into those where it
can. So nothing is ever tried twice, as it is by a regular expression that backtracks.
"""

from collections.abc import Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Flags
from imlcs.scoring.motifs.prosite import ANY, Element, Pattern

Ints = NDArray[np.intp]

END = ord("\n")


class Sites(NamedTuple):
    """In the order of the text."""

    sequences: Ints
    places: Ints  # [site, e]: where element e starts in the text; the last column is past the end


class Text:
    def __init__(self, sequences: Sequence[str]) -> None:
        """They are in capitals."""
        self.letters = np.frombuffer("\n".join([*sequences, ""]).encode(), np.uint8)
        self.ends = np.flatnonzero(self.letters == END)
        self.starts = np.append(0, self.ends[:-1] + 1)
        self.everywhere = (1 << len(self.letters)) - 1
        self.at_ends = as_bits(self.letters == END)
        self.at_starts = self.at_ends << 1 | 1
        self.known = {ANY: self.everywhere ^ self.at_ends}

    def where(self, letters: str) -> int:
        if letters not in self.known:
            if len(letters) == 1:
                bits = as_bits(self.letters == ord(letters))
            elif len(letters) > len(ANY) / 2:
                bits = self.known[ANY] ^ self.where("".join(c for c in ANY if c not in letters))
            else:
                bits = reduce(or_, map(self.where, letters), 0)
            self.known[letters] = bits
        return self.known[letters]

    def feasible(self, pattern: Pattern) -> list[int]:
        """For each element, and for the end: the places from which the rest matches."""
        rests = [self.at_ends if pattern.at_end else self.everywhere]
        for element in reversed(pattern.elements):
            found = self.before(element, rests[-1])
            if element.or_start or element.or_end:
                found |= rests[-1] & (self.at_starts if element.or_start else self.at_ends)
            rests.append(found)
        if pattern.at_start:
            rests[-1] &= self.at_starts
        return rests[::-1]

    def before(self, element: Element, rest: int) -> int:
        """A repeat of n takes log n steps: `run` has the places where `size` of it start."""
        letters, least, most, _, _ = element
        run, size = self.where(letters), 1
        if least == most <= 1:
            return run & rest >> 1 if most else rest
        required, optional = least, most - least
        # Optional steps of 1, 2, 4 ... and then of what is left add up to any count in the range.
        powers = (optional + 1).bit_length() - 1
        left = optional - (2**powers - 1)
        while rest and size <= max(required, optional):
            if required & size:
                rest = run & rest >> size
            for _ in range((size < 2**powers) + bool(left & size)):
                rest |= run & rest >> size
            if 2 * size <= max(required, optional):
                run &= run >> size
            size *= 2
        return rest

    def held(self, pattern: Pattern) -> int:
        """The ends of the sequences that match. Adding carries each start up to its end."""
        return (self.feasible(pattern)[0] + self.known[ANY]) & self.at_ends

    def holders(self, pattern: Pattern) -> Flags:
        return self.flags(self.held(pattern))[self.ends]

    def flags(self, bits: int) -> Flags:
        packed = np.frombuffer(bits.to_bytes(len(self.letters) // 8 + 1, "little"), np.uint8)
        return np.unpackbits(packed, count=len(self.letters), bitorder="little").view(np.bool_)

    def sites(self, pattern: Pattern) -> Sites:
        """As ScanProsite has them: each repeat takes all that it can, sites may overlap, and one
        that lies within another is left out."""
        first, *rests = self.feasible(pattern)
        places = [np.flatnonzero(self.flags(first)) if first else np.empty(0, np.intp)]
        for element, rest in zip(pattern.elements, rests, strict=True):
            at = places[-1]
            if not len(at) or (element.least == element.most and not any(element[3:])):
                places.append(at + element.most)
                continue
            others = self.ends
            if element.letters != ANY:
                others = np.flatnonzero(~self.flags(self.where(element.letters)))
            limits = np.minimum(at + element.most, others[np.searchsorted(others, at)])
            options = np.flatnonzero(self.flags(rest))
            places.append(options[np.searchsorted(options, limits, side="right") - 1])
        return self.outermost(np.column_stack(places))

    def outermost(self, places: Ints) -> Sites:
        """Without the sites that are empty, or lie within an earlier one."""
        reached = np.maximum.accumulate(np.append(0, places[:, -1]))[:-1]
        table = places[places[:, -1] > np.maximum(reached, places[:, 0])]
        return Sites(np.searchsorted(self.ends, table[:, 0]), table)

    def spans(self, sites: Sites) -> list[list[int]]:
        """Each site's sequence, and its first and last residue counted from 1."""
        within = sites.places[:, [0, -1]] - self.starts[sites.sequences, None] + [1, 0]
        rows: list[list[int]] = np.column_stack([sites.sequences, within]).tolist()
        return rows


def text_of(sequences: Sequence[str], alphabet: str) -> Text:
    return Text([s.replace("U", "T") for s in sequences] if alphabet == "dna" else sequences)


def as_bits(flags: Flags) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")
