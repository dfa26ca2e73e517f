"""Regular expressions, as ELM writes its motifs, matched in time linear in the text's length."""

import re
import warnings
from dataclasses import dataclass
from enum import IntEnum
from graphlib import TopologicalSorter
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from imlcs.arrays import Ints
from imlcs.engine.native import kernel
from imlcs.errors import OptionError
from imlcs.scoring.motifs.text import Sites, Text

MOST_STATES = 20_000
ATOM = re.compile(r"\[\^?\]?(?:\\.|[^\]\\])*\]|\\[^0-9bB]|[^\\()|]")
OPENING = re.compile(r"\((?:\?(?:i?:|P<\w+>|(?P<look>[=!]))|(?!\?))")
REPEAT = re.compile(
    r"(?:(?P<mark>[*+?])|\{(?P<least>\d*)(?P<comma>,?)(?P<most>\d*)\})(?P<lazy>\??)"
)


class Kind(IntEnum):
    """Of a state, as the kernel numbers them."""

    ACCEPT, LETTER, EITHER, AT_START, AT_END, IF, UNLESS = range(7)


ANCHORS = {"^": Kind.AT_START, r"\A": Kind.AT_START, "$": Kind.AT_END, r"\Z": Kind.AT_END}


@dataclass(eq=False)
class Part:
    """Of an expression: a class of letters, an anchor, or choices between series of repeats."""

    kind: Kind
    letters: int = 0  # a bit for each
    choices: tuple[list["Repeat"], ...] = ()


class Repeat(NamedTuple):
    part: Part
    least: int = 1
    most: int | None = 1
    lazy: bool = False


class Parser:
    """Of what `re` has accepted. It also says which letters each class has."""

    def __init__(self, text: str, is_dna: bool) -> None:
        self.text, self.at, self.is_dna = text, 0, is_dna

    def take(self, pattern: re.Pattern[str] | str) -> re.Match[str] | None:
        if found := re.compile(pattern).match(self.text, self.at):
            self.at = found.end()
        return found

    def group(self, kind: Kind = Kind.EITHER) -> Part:
        choices: list[list[Repeat]] = [[]]
        while not self.take(r"\)|\Z"):
            if self.take(r"\|"):
                choices.append([])
            else:
                choices[-1].append(self.repeated(self.part()))
        return Part(kind, choices=tuple(choices))

    def part(self) -> Part:
        if opening := self.take(OPENING):
            return self.group({"=": Kind.IF, "!": Kind.UNLESS}.get(opening["look"], Kind.EITHER))
        rest = self.text[self.at : self.at + 20]
        if rest.startswith("+") or not (atom := self.take(ATOM)):
            raise ValueError(
                f"imlcs has no back references, look-behind or the like, as at {rest!r}"
            )
        if atom[0] in ANCHORS:
            return Part(ANCHORS[atom[0]])
        letters = {c for c in ascii_uppercase if re.fullmatch(atom[0], c, re.IGNORECASE)}
        if not letters:
            raise ValueError(
                f"{atom[0]!r} is no residue. If it is in PROSITE's syntax, use --pattern"
            )
        if self.is_dna:
            letters = set(as_bases("".join(letters)))
        return Part(Kind.LETTER, sum(1 << ascii_uppercase.index(c) for c in letters))

    def repeated(self, part: Part) -> Repeat:
        if not (found := self.take(REPEAT)):
            return Repeat(part)
        if found["mark"]:
            least, most = {"*": (0, None), "+": (1, None), "?": (0, 1)}[found["mark"]]
        else:
            least = int(found["least"] or 0)
            most = int(found["most"]) if found["most"] else None if found["comma"] else least
        return Repeat(part, least, most, bool(found["lazy"]))


def as_bases(letters: str) -> str:
    """U is T, as it is in the text. A class with many letters and no U bars it."""
    if len(letters) > len(ascii_uppercase) / 2:
        return letters if "U" in letters else letters.replace("T", "")
    return "".join(sorted(set(letters.replace("U", "T"))))


class Automaton:
    """Built from the end. Each method returns the state that matches something and goes on: to
    `then`, or to `if_empty` if it has read no letter. So a loop that reads nothing is left."""

    def __init__(self, whole: Part) -> None:
        self.states = [(Kind.ACCEPT, 0, 0)]
        self.known: dict[tuple[Part, int, int], int] = {}
        self.first = self.part(whole, 0, 0)

    def add(self, kind: Kind, then: int, other: int = 0) -> int:
        if len(self.states) > MOST_STATES:
            raise ValueError("its repeats are too long; write * for any number")
        self.states.append((kind, then, other))
        return len(self.states) - 1

    def part(self, part: Part, then: int, if_empty: int) -> int:
        key = part, then, then if part.kind == Kind.LETTER else if_empty
        if key not in self.known:
            self.known[key] = self.new_part(*key)
        return self.known[key]

    def new_part(self, part: Part, then: int, if_empty: int) -> int:
        if part.kind == Kind.LETTER:
            return self.add(Kind.LETTER, then, part.letters)
        if not part.choices:
            return self.add(part.kind, if_empty)
        ends = (then, if_empty) if part.kind == Kind.EITHER else (0, 0)
        *earlier, state = (self.series(choice, *ends) for choice in part.choices)
        for preferred in reversed(earlier):
            state = self.add(Kind.EITHER, preferred, state)
        return state if part.kind == Kind.EITHER else self.add(part.kind, if_empty, state)

    def series(self, repeats: list[Repeat], then: int, if_empty: int) -> int:
        for repeat in reversed(repeats):
            then, if_empty = self.repeat(repeat, then, if_empty)
        return if_empty

    def repeat(self, repeat: Repeat, then: int, if_empty: int) -> tuple[int, int]:
        """The states to enter by: after a letter has been read, and before."""
        part, least, most, lazy = repeat

        def optional(further: int, out: int) -> int:
            body = self.part(part, further, out)
            return self.add(Kind.EITHER, *((out, body) if lazy else (body, out)))

        def entries(further: int) -> tuple[int, int]:
            state = optional(further, then)
            return state, state if then == if_empty else optional(further, if_empty)

        ways = then, if_empty
        if most is None:
            start = self.add(Kind.ACCEPT, 0)  # which holds the place until the loop is built
            ways = entries(start)
            self.states[start] = self.states[ways[0]]
        for _ in range((most or least) - least):
            ways = entries(ways[0])
        for _ in range(least):
            ways = self.part(part, ways[0], ways[0]), self.part(part, *ways)
        return ways

    def in_order(self) -> "Expression":
        """Each state after those that it leads to without reading a letter."""
        needs = {
            n: () if kind in (Kind.ACCEPT, Kind.LETTER) else (then, other)
            for n, (kind, then, other) in enumerate(self.states)
        }
        order = list(TopologicalSorter(needs).static_order())
        states, places = np.array(self.states, np.int32)[order], np.argsort(order)
        reads = states[:, 0] == Kind.LETTER
        states[:, 1], states[~reads, 2] = places[states[:, 1]], places[states[~reads, 2]]
        return Expression(states, int(places[self.first]))


class Expression(NamedTuple):
    states: Ints
    first: int

    def sites(self, text: Text) -> Sites:
        """As a pattern's: they may overlap, and one that lies within another is left out."""
        ends = np.empty(len(text.letters), np.int32)
        kernel.match_ends(text.letters, self.states, self.first, ends)
        starts = np.flatnonzero(ends >= 0)
        starts = starts[ends[starts] > starts]
        return text.outermost(np.column_stack([starts, ends[starts]]))


def parse_expression(written: str, is_dna: bool = False) -> Expression:
    """Case and spaces do not matter."""
    text = "".join(written.split()).removeprefix("(?i)")
    try:
        with warnings.catch_warnings(action="ignore"):  # of what `re` may one day read otherwise
            re.compile(text)
            automaton = Automaton(Parser(text, is_dna).group())
        if not any(kind == Kind.LETTER for kind, _, _ in automaton.states):
            raise ValueError("it asks for no residue")
    except (re.error, ValueError, OverflowError, RecursionError) as error:
        raise OptionError(f"the expression {written[:200]!r} cannot be used: {error}") from None
    return automaton.in_order()
