"""Missing data: ragged ends and runs of unknown residues."""

import re

from imlcs.arrays import Flags
from imlcs.families.alphabet import UNKNOWN_IN_OTHERS

RAGGED_END = 3  # a sequence that misses no more of the reference's end still counts there
UNKNOWN_RUN = re.compile(bytes([UNKNOWN_IN_OTHERS]) + b"{2,}")


def unknown_runs(strings: list[bytes]) -> list[tuple[int, int, int]]:
    """The sequence, start and end of each."""
    pair = bytes([UNKNOWN_IN_OTHERS] * 2)
    return [
        (i, *run.span())
        for i, string in enumerate(strings)
        if pair in string
        for run in UNKNOWN_RUN.finditer(string)
    ]


def any_within(flags: Flags, size: int) -> Flags:
    """Whether any is set, for each run of `size` along the rows."""
    covered = 1
    while covered < size:
        shift = min(covered, size - covered)
        flags, covered = flags[:, :-shift] | flags[:, shift:], covered + shift
    return flags


def ignore_ragged_ends(ended: Flags) -> None:
    if ended.shape[1] > RAGGED_END:
        ended[:, :RAGGED_END] &= ended[:, RAGGED_END, None]
        ended[:, -RAGGED_END:] &= ended[:, -RAGGED_END - 1, None]
    else:
        ended[:] = False
