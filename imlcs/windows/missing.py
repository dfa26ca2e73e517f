"""Missing data: fragments, ragged ends and runs of unknown residues."""

import re

import numpy as np
from numpy.typing import NDArray

from imlcs.families.alphabet import UNKNOWN_IN_OTHERS

Flags = NDArray[np.bool_]

RAGGED_END = 3  # a sequence that misses no more of the reference's end still counts there
FRAGMENT = 0.6  # of the reference's length, or less
# For a domain to be scored on its own:
LEAST_REACHING = 20  # members that reach it
LEAST_APART = 0.2  # the weight of those that do not
MOST_OVERLAP = 0.3  # the share of it that these may have
UNKNOWN_RUN = re.compile(bytes([UNKNOWN_IN_OTHERS]) + b"{2,}")


def fragments(strings: list[bytes]) -> Flags:
    return np.fromiter(map(len, strings), int) < FRAGMENT * len(strings[0])


def unknown_runs(strings: list[bytes]) -> list[tuple[int, int, int]]:
    """The sequence, start and end of each."""
    pair = bytes([UNKNOWN_IN_OTHERS] * 2)
    return [
        (i, *run.span())
        for i, string in enumerate(strings)
        if pair in string
        for run in UNKNOWN_RUN.finditer(string)
    ]


def in_other_domains(
    missing: Flags, weights: NDArray[np.float64], representatives: NDArray[np.intp]
) -> Flags:
    """Where a member says nothing, since it is a homologue of another domain of the reference.

    A position's domain is the stretch that most of those who reach it have. A member that has
    ended still counts against the ragged ends of its own domain, and against what few reach.
    """
    elsewhere, length = np.zeros_like(missing), missing.shape[1]
    firsts, ends = missing.argmin(axis=1), length - missing[:, ::-1].argmin(axis=1)
    for position in np.flatnonzero(np.einsum("i,ij->j", weights, missing) >= LEAST_APART):
        reaching = representatives[~missing[representatives, position]]
        if (count := len(reaching)) >= LEAST_REACHING:
            start = np.partition(firsts[reaching], 3 * count // 4)[3 * count // 4]
            end = np.partition(ends[reaching], count // 4)[count // 4]
            overlaps = np.minimum(ends, end) - np.maximum(firsts, start)
            apart = missing[:, position] & (overlaps < MOST_OVERLAP * (end - start))
            elsewhere[:, position] = apart & (weights @ apart >= LEAST_APART)
    return elsewhere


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
