"""The unbroken stretch that most sequences have in each window."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.native import kernel
from imlcs.engine.slide import Windows, cut
from imlcs.families.alphabet import TO_CAPITALS, UNKNOWN_IN_OTHERS
from imlcs.windows.members import Members


class Peptides(NamedTuple):
    letters: list[str]  # empty where no sequence has one
    holders: NDArray[np.int64]  # copies included


def commonest_peptides(members: Members, windows: Windows) -> Peptides:
    """Of the residues themselves, whatever groups they are in."""
    holders = np.empty(windows.total, np.int64)
    _, _, size, step, spans = windows
    found = kernel.peptides(
        members.residues, size, step, spans, members.copies, UNKNOWN_IN_OTHERS, holders
    )
    return Peptides([own.translate(TO_CAPITALS).decode() for own in cut(found)], holders)
