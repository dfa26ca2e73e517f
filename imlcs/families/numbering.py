"""Positions in the whole protein, of a sequence that is named as a part of one."""

import re
from bisect import bisect_left
from itertools import accumulate, pairwise

from imlcs.errors import collecting, warn

# Pfam's and HMMER's '/', NCBI's ':' or ':c', and UniProt's '|'. A domain may have several pieces.
RANGE = re.compile(r"([/|]|:c?)(\d{1,9}-\d{1,9}(?:,\d{1,9}-\d{1,9})*)")
RANGES = re.compile(f"(?:{RANGE.pattern})+$")

Pieces = list[tuple[int, int]]


def without_ranges(name: str) -> list[str]:
    """The name less its last range, less its last two, and so on."""
    ranges = RANGES.search(name)
    return [name[: r.start()] for r in RANGE.finditer(name, ranges.start())][::-1] if ranges else []


def protein_positions(name: str, length: int) -> list[int]:
    """For 'NAME/25-272', from 25 on; for 'NAME/101-174/21-74', a part of a part, from 121 on.

    A range counts only if it agrees with the length.
    """
    positions = list(range(1, length + 1))
    ranges = RANGES.search(name)
    for depth, (mark, text) in enumerate(reversed(RANGE.findall(ranges[0] if ranges else ""))):
        pieces = [(int(a), int(b)) for a, b in re.findall(r"(\d+)-(\d+)", text)]
        size = sum(end - start + 1 for start, end in pieces)
        if all(1 <= start <= end for start, end in pieces) and (
            size >= max(positions) if depth else size == length
        ):
            positions = within(pieces, positions)
            continue
        # After ':' or '|' a place on a genome is routine, and calls for no correction.
        if mark == "/" or (mark == ":" and 0 < size < 2 * length):
            warn(
                f"{name} has {length:,} residues, which is not what the range {text} in its name "
                f"says; they are numbered from {positions[0]}. Correct the name if that is wrong"
            )
        break
    return positions


def numbering_of(name: str, length: int) -> Pieces:
    """The same as runs of consecutive numbers, and without a warning."""
    if not RANGES.search(name):
        return [(1, length)]
    with collecting():
        positions = protein_positions(name, length)
    cuts = [n for n in range(1, length) if positions[n] != positions[n - 1] + 1]
    return [(positions[start], positions[end - 1]) for start, end in pairwise([0, *cuts, length])]


def within(pieces: Pieces, positions: list[int]) -> list[int]:
    """Positions in a part, as positions in the whole that its pieces were cut from."""
    ends = list(accumulate(end - start + 1 for start, end in pieces))
    return [pieces[n := bisect_left(ends, p)][1] - (ends[n] - p) for p in positions]
