"""Patterns in PROSITE's syntax, as in <M-x(2,4)-[ST]-{P}."""

import re
from collections.abc import Iterable
from string import ascii_uppercase
from typing import NamedTuple

from imlcs.errors import OptionError

ANY = ascii_uppercase
AMBIGUOUS = {"B": {"D", "N"}, "Z": {"E", "Q"}}
UNBOUNDED = 10**9
ELEMENT = re.compile(
    r"(?:(?P<one>[A-Z])|\[(?P<start><?)(?P<allowed>[A-Z]+)(?P<end>>?)\]|\{(?P<barred>[A-Z]+)\})"
    r"(?:\((?P<least>[0-9]{1,9})(?:,(?P<most>[0-9]{1,9}))?\)|(?P<star>\*))?"
)


class Element(NamedTuple):
    letters: str
    least: int = 1  # times in a row
    most: int = 1
    or_start: bool = False  # [<M]: at the sequence's start it may be left out
    or_end: bool = False  # [G>]


class Pattern(NamedTuple):
    elements: tuple[Element, ...]
    at_start: bool = False
    at_end: bool = False


class Step(NamedTuple):
    """Of a motif that imlcs has found: a residue or a class, after a gap within these bounds."""

    letters: str
    least: int = 0
    most: int = 0


Steps = tuple[Step, ...]


def pattern_of(steps: Steps) -> Pattern:
    """A gap and then a residue for each step, so that elements 1, 3, 5 ... are the residues."""
    pairs = ((Element(ANY, least, most), Element(letters)) for letters, least, most in steps)
    return Pattern(tuple(element for pair in pairs for element in pair))


def spell(letters: str) -> str:
    return f"[{letters}]" if len(letters) > 1 else letters or "x"


def signature_of(steps: Steps) -> str:
    parts = []
    for letters, least, most in steps:
        if most:
            parts.append("x" + (f"({least},{most})" if least < most else f"({most})" * (most > 1)))
        parts.append(spell(letters))
    return "-".join(parts)


def written_out(steps: Steps) -> str:
    """Of steps with fixed gaps: an element for each residue."""
    return "-".join(part for step in steps for part in [*"x" * step.most, spell(step.letters)])


def steps_of(classes: Iterable[str]) -> Steps:
    """From a class for each residue, which is empty for any. Those at the ends are dropped."""
    steps, gap = list[Step](), 0
    for letters in classes:
        if letters:
            steps.append(Step(letters, gap, gap))
        gap = 0 if letters or not steps else gap + 1
    return tuple(steps)


def parse_pattern(written: str, ambiguous: bool = False) -> Pattern:
    """Case, spaces, the dashes and the final period do not matter.

    If `ambiguous`, B stands for D or N and Z for E or Q, in the pattern and in the sequence.
    """
    text = "".join(written.split()).upper().removesuffix(".")
    at_start, at_end = text.startswith("<"), text.endswith(">")
    text = text[at_start : len(text) - at_end]

    def refuse(fault: str) -> OptionError:
        return OptionError(
            f"the pattern {written[:200]!r} {fault}; a pattern is written like <M-x(2,4)-[ST]-{{P}}"
            + ". Give a regular expression as a regex" * bool(re.search(r"[.^$|?+]|\{\d", text))
        )

    elements, at = list[Element](), 0
    while at < len(text):
        at += text[at] == "-" and bool(elements)
        if not (found := ELEMENT.match(text, at)):
            raise refuse(
                f"cannot be read at {text[at : at + 20]!r}" if text[at:] else "ends in '-'"
            )
        element, at = element_of(found, ambiguous), found.end()
        if element.least > element.most:
            raise refuse(f"has a range that runs backwards, in {found[0]!r}")
        if (element.or_start and elements) or (element.or_end and at < len(text)):
            raise refuse(f"has {found[0]!r} in its middle, where no sequence starts or ends")
        if (element.or_start or element.or_end) and (element.least, element.most) != (1, 1):
            raise refuse(f"repeats an end of the sequence, in {found[0]!r}")
        elements.append(element)
    is_whole = at_start and at_end and any(e.most for e in elements)  # such as <{C}*>
    if not (is_whole or any(e.least and not (e.or_start or e.or_end) for e in elements)):
        raise refuse("asks for no residue")
    return Pattern(tuple(elements), at_start, at_end)


def element_of(found: re.Match[str], ambiguous: bool) -> Element:
    """Only x matches an unknown residue."""
    named = set(found["barred"] or found["one"] or found["allowed"])
    for code, residues in AMBIGUOUS.items() if ambiguous else ():
        if code in named:
            named |= residues
        elif named & residues and not found["barred"]:
            named.add(code)
    if found["barred"]:
        letters = "".join(c for c in ANY if c not in named and c != "X")
    else:
        letters = "".join(sorted(named))
        letters = ANY if "X" in letters else letters
    least = 0 if found["star"] else int(found["least"] or 1)
    most = UNBOUNDED if found["star"] else int(found["most"] or least)
    return Element(letters, least, most, bool(found["start"]), bool(found["end"]))
