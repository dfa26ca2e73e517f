"""What the user is told of a mapping: warnings, which call for action, and routine notes."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.windows.alignment import Alignment
from imlcs.windows.members import Members
from imlcs.windows.missing import fragments

SMALL_FAMILY = 50
LONG_INSERTION = 20


class Remark(NamedTuple):
    text: str
    advice: str | None = None  # which makes it a warning


def notes(remarks: list[Remark]) -> tuple[str, ...]:
    return tuple(text for text, advice in remarks if advice is None)


def warnings(remarks: list[Remark]) -> tuple[str, ...]:
    return tuple(text + advice for text, advice in remarks if advice is not None)


def on_outliers(members: Members, outliers: NDArray[np.bool_], remedy: str) -> list[Remark]:
    if not outliers.any():
        return []
    fact = f"left out {members.named(outliers)}, which matched the rest no better than chance"
    return [Remark(fact, f"; take them out, or if they belong, {remedy}")]


def on_an_unrelated_reference(members: Members) -> list[Remark]:
    fact = f"most sequences show no clear kinship to the reference, {members.family.ids[0]}"
    return [Remark(fact, "; check the family, or choose another with --reference")]


def on_fragments(members: Members) -> list[Remark]:
    """They are routine in a large family, unless they are the rule."""
    short = fragments(members.strings)
    if not short.any():
        return []
    fact = f"fragments, which have no say beyond their ends: {members.named(short)}"
    if len(short) > SMALL_FAMILY and short.mean() < 1 / 2:
        return [Remark(fact)]
    advice = "; give them whole if you can, or cut the reference to the part that they share"
    return [Remark(fact, advice)]


def on_insertions(members: Members, alignment: Alignment) -> list[Remark]:
    longest = (alignment.opens[:, 1:] - alignment.closes[:, :-1]).max(axis=1, initial=0)
    if not (inserting := longest >= LONG_INSERTION).any():
        return []
    fact = (
        f"insertions of {LONG_INSERTION} to {longest.max()} residues in "
        f"{members.named(inserting)}; windows across an insertion hold it whole, and so match "
        "more easily"
    )
    if len(members) > SMALL_FAMILY or 2 * longest.max() < len(members.strings[0]):
        return [Remark(fact)]
    return [Remark(fact, ". Check for an intron or a fusion")]
