"""The members that the page shows: their rows of the alignment, and their stretches in windows."""

from typing import Any

import numpy as np

from imlcs.arrays import Ints
from imlcs.engine.slide import Windows
from imlcs.families.numbering import numbering_of
from imlcs.report.drawn import in_base_64
from imlcs.scoring.member_table import Member
from imlcs.windows.alignment import Alignment
from imlcs.windows.columns import lay
from imlcs.windows.mapping import Mapping

MOST, FEWEST, CELLS = 200, 20, 400_000  # members; and their residues, which decide between those
MOST_LEFT_OUT = 20


def sample_of(members: list[Member], subfamilies: list[str] | None) -> list[int]:
    """Their records: the reference, and others at even steps by subfamily and by identity."""
    labels = subfamilies or [""] * len(members)
    counted = [n for n, member in enumerate(members) if n and not member.left_out]
    counted.sort(key=lambda n: (labels[n], -(members[n].identity or 0), members[n].sequence))
    usual = max(members[0].length, sum(members[n].length for n in counted) // max(1, len(counted)))
    size = min(len(counted), max(FEWEST, min(MOST, CELLS // usual)) - 1)
    steps = np.linspace(0, len(counted) - 1, size).round().astype(int).tolist()
    left_out = [n for n, member in enumerate(members) if member.left_out][:MOST_LEFT_OUT]
    return [0, *(counted[step] for step in steps), *left_out]


def rows_in(mapping: Mapping, records: list[int]) -> Ints:
    """Each record's member, or -1 if the mapping has left it out."""
    rows = {n: row for row, own in enumerate(mapping.members.records) for n in own}
    return np.array([rows.get(n, -1) for n in records], np.int32)


def member_track(
    mapping: Mapping, members: list[Member], records: list[int], subfamilies: list[str] | None
) -> dict[str, Any]:
    """A row has a capital for a residue that counts, lower case for one that does not, '-' for a
    gap, and a space where the member is no homologue."""
    family, shown = mapping.members.family, []
    for record, row in zip(records, rows_in(mapping, records).tolist(), strict=True):
        member = members[record]
        shown.append({
            "name": member.sequence,
            "sequence": "" if member.left_out == "excluded" else family.sequences[record],
            "numbering": numbering_of(member.sequence, member.length),
            "identity": member.identity and round(100 * member.identity),
            "subfamily": "".join((subfamilies or [])[record : record + 1]),
            "leftOut": member.left_out,
            "row": row_of(mapping, row) if row >= 0 else "",
            "insertions": insertions_of(mapping, row) if row >= 0 else [],
        })  # fmt: skip
    return {
        "shown": shown,
        "count": len(members),
        "leftOut": sum(bool(member.left_out) for member in members),
        "isAligned": mapping.method == "aligned",
        "classes": mapping.members.alphabet.codes,
    }


def row_of(mapping: Mapping, row: int) -> str:
    letters = lay([mapping.members.sequences[row].encode()], mapping.positions[[row]])[0]
    is_residue, silent = letters >= ord("A"), mapping.silent[row]
    residues = np.where(silent, letters | 0x20, letters)
    gaps = np.where(silent, ord(" "), ord("-"))
    return np.where(is_residue, residues, gaps).astype(np.uint8).tobytes().decode()


def insertions_of(mapping: Mapping, row: int) -> list[list[int]]:
    """The position that each stands before, and its length."""
    if not isinstance(mapping.placement, Alignment):
        return []
    paired = mapping.positions[row]
    columns = np.flatnonzero(paired >= 0)
    lengths = np.diff(paired[columns]) - 1
    found: list[list[int]] = np.column_stack([columns[1:], lengths])[lengths > 0].tolist()
    return found


def stretches_of(mapping: Mapping, windows: Windows, records: list[int]) -> list[str]:
    """For each record, runs of windows: the first one, how far the record's stretch starts from
    the reference's, and its length, which is -1 where the record does not count."""
    rows = rows_in(mapping, records)
    if windows.spans is None:
        return [in_base_64(np.array([0, 0, -1 if row < 0 else windows.size])) for row in rows]
    firsts, ends = np.where(rows >= 0, windows.spans.take(rows, axis=1).transpose(2, 0, 1), -1)
    along = np.arange(windows.total)[:, None]
    shifts = (firsts - windows.step * along) * (ends > firsts)
    lengths = np.where(firsts < 0, -1, ends - firsts)
    changes = np.diff(shifts, axis=0, prepend=0) | np.diff(lengths, axis=0, prepend=-2)
    own, at = np.nonzero(changes.T)
    runs = np.column_stack([at, shifts[at, own], lengths[at, own]])
    return list(map(in_base_64, np.split(runs, np.flatnonzero(at == 0)[1:])))
