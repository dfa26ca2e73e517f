"""Positions in the whole protein, of a sequence that is named as a part of one."""

import re

from imlcs.errors import warn

RANGES = re.compile(r"/(\d{1,9}-\d{1,9}(?:,\d{1,9}-\d{1,9})*)$")


def protein_positions(name: str, length: int) -> list[int]:
    """For 'NAME/25-272', from 25 on. An interrupted domain lists its pieces: 'NAME/1-9,40-80'."""
    ranges = RANGES.search(name)
    pieces = [list(map(int, piece.split("-"))) for piece in ranges[1].split(",")] if ranges else []
    if sum(max(0, end - start + 1) for start, end in pieces) == length:
        return [position for start, end in pieces for position in range(start, end + 1)]
    # A range that runs backwards, or is three times too long, is on the DNA.
    first = 1
    if pieces and 0 <= pieces[-1][1] - pieces[0][0] < 3 * length - 6:
        first = pieces[0][0]
    if pieces:
        warn(
            f"{name} has {length:,} residues, which is not what the range in its name says; they "
            f"are numbered from {first}. Correct the name if that is wrong"
        )
    return list(range(first, first + length))
