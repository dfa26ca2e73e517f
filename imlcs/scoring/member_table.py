"""What each sequence of a family has added to its scores."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from imlcs.families.exclude import Excluded
from imlcs.families.similarity import KNOWN
from imlcs.scoring.identity import residues_in_columns
from imlcs.windows.mapping import Mapping


class Member(NamedTuple):
    """A row of the table."""

    sequence: str
    length: int
    identity: float | None = None  # with the reference, where it has a residue that counts
    coverage: float = 0.0  # the share of the reference's positions at which it has one
    weight: float = 0.0
    left_out: str = ""


def members_in(mapping: Mapping, excluded: Sequence[Excluded] = ()) -> list[Member]:
    """One for each record of the family, in its order, and then those that were excluded."""
    members, columns = mapping.members, residues_in_columns(mapping)
    known = columns < KNOWN
    counts = np.count_nonzero(known, axis=1).tolist()
    same = np.count_nonzero(known & (columns == columns[0]), axis=1).tolist()
    named = zip(members.family.ids, map(len, members.family.sequences), strict=True)
    rows = [Member(*own, left_out="unrelated") for own in named]
    for i, records in enumerate(members.records):
        identity = same[i] / counts[i] if counts[i] else None
        weight = float(mapping.weights[i]) / len(records)
        for n in records:
            rows[n] = Member(*rows[n][:2], identity, counts[i] / columns.shape[1], weight)
    return rows + [Member(*own, left_out="excluded") for own in excluded]


def member_columns(family: str, members: list[Member]) -> dict[str, list[Any]]:
    columns = zip(Member._fields, map(list, zip(*members, strict=True)), strict=True)
    return {"family": [family] * len(members), **dict(columns)}
