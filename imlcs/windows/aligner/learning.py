"""Learns a profile from a first alignment, by expectation maximisation."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.threads import Stop
from imlcs.windows.aligner.hmm import (
    GAP_EXTEND,
    GAP_OPEN,
    Codes,
    Floats,
    Hmm,
    Pairs,
    Scoring,
    best_paths,
    decode,
    make_pairs,
    steps_of,
)
from imlcs.windows.columns import GAP
from imlcs.windows.weights import henikoff

ROUNDS = 2  # each aligns the whole sample again
# In sequences' worth: what the substitution matrix counts for, and the usual gap probabilities.
PSEUDOCOUNTS, OPEN_PSEUDOCOUNTS, EXTEND_PSEUDOCOUNTS = 8, 1.5, 2
DEPTH = 1.5  # a family is worth this many sequences for each kind of residue in its mean column
NEARBY = 0.3  # what a gap says for the columns beside it
LONGEST_COUNTED = 10  # residues of an insertion


class Learned(NamedTuple):
    hmm: Hmm
    pairs: Pairs  # of the sample, each aligned to the profile of all the others
    longest_anchored: int


def learn(
    sequences: list[Codes],
    positions: NDArray[np.int32],
    longest_whole: int,
    scoring: Scoring,
    stop: Stop | None,
) -> Learned:
    """`positions` are the first alignment's. A sequence is aligned to a profile without it: its own
    counts would keep every mistake, and make unrelated stretches look alike.

    Of a sequence longer than `longest_whole` that alignment took only a part, so the profile may
    have its other parts out of order. Anchors would keep it from jumping back to those.
    """
    count, columns = positions.shape
    codes = len(scoring.background) + 1
    letters = np.concatenate(sequences)
    offsets = np.cumsum([0, *map(len, sequences)])

    def codes_of(pairs: Pairs) -> Codes:
        own: Codes = letters[offsets[pairs["sequence"]] + pairs["residue"]]
        return own

    held = np.nonzero(positions >= 0)
    pairs = paths = make_pairs(held[0], positions[held], held[1], 1)
    for _ in range(ROUNDS):
        cells = (pairs["sequence"] * codes + codes_of(pairs)) * np.intp(columns) + pairs["column"]
        soft = np.bincount(cells, pairs["posterior"], count * codes * columns)
        residues = soft.astype(np.float32).reshape(count, codes, columns)[:, :-1]

        laid = np.full((count, columns), GAP, np.uint8)
        laid[paths["sequence"], paths["column"]] = codes_of(paths)
        laid[laid == codes - 1] = GAP
        weights = henikoff(laid).astype(np.float32)[:, None, None]
        weights *= DEPTH * kinds_per_column((weights * residues).sum(axis=0))
        evidence = [weights * residues, weights * gap_counts(paths, count, columns)]
        totals = [part.sum(axis=0, keepdims=True) for part in evidence]
        scale = weights.sum() / np.maximum(weights.sum() - weights, 1e-6)
        for all_, part in zip(totals, evidence, strict=True):  # becomes that of the others
            np.subtract(all_, part, out=part).clip(0, out=part)
            part *= scale
        others = estimate(*evidence, scoring=scoring)
        pairs = decode(others, sequences, stop, longest_anchored=longest_whole)[0]
        paths = best_paths(pairs, columns)
    return Learned(estimate(*totals, scoring=scoring), pairs, longest_whole)


def kinds_per_column(counts: Floats) -> float:
    """The exponential of the mean entropy."""
    totals = counts.sum(axis=0)
    entropies = -(counts * np.log(counts / (totals + 1e-9) + 1e-9)).sum()
    return float(np.exp(entropies / (totals.sum() + 1e-9)))


def gap_counts(paths: Pairs, sequences: int, columns: int) -> Floats:
    """[sequence, step, column], with the steps of `steps_of`."""
    same = paths["sequence"][1:] == paths["sequence"][:-1]
    before, after = paths[:-1].compress(same), paths[1:].compress(same)
    residues, skipped = (after[field] - before[field] - 1 for field in ("residue", "column"))
    # Where both sides are unaligned, only the difference is a gap, and it lies in the middle.
    sequence, excess = before["sequence"], residues - skipped
    column = before["column"] + np.minimum(residues, skipped) // 2

    counts = np.zeros((sequences, 6, columns), np.float32)
    match, insert, insert_more, delete, delete_more, delete_end = counts.swapaxes(0, 1)
    match[sequence, column] = excess == 0
    sequence, column, excess = (x[excess != 0] for x in (sequence, column, excess))
    insert[sequence, column] = excess > 0
    insert_more[sequence, column] = np.clip(excess - 1, 0, LONGEST_COUNTED)
    sequence, first, last = (x[excess < 0] for x in (sequence, column, column - excess))
    delete[sequence, first] = delete_end[sequence, last] = 1
    delete_more[sequence, first + 1] += 1  # the running sum is 1 within each deletion
    delete_more[sequence, last] -= 1
    delete_more[:] = delete_more.cumsum(axis=1)

    # The odd steps open or close a gap, whose exact place is seldom sure.
    edges = NEARBY * counts[:, 1::2]
    counts[:, 1::2, 1:] += edges[..., :-1]
    counts[:, 1::2, :-1] += edges[..., 1:]
    return counts


def estimate(residues: Floats, gaps: Floats, *, scoring: Scoring) -> Hmm:
    match, insert, insert_more, delete, delete_more, delete_end = gaps.swapaxes(0, 1)
    left = match + insert + delete + OPEN_PSEUDOCOUNTS
    opened, extended = OPEN_PSEUDOCOUNTS * GAP_OPEN, EXTEND_PSEUDOCOUNTS * GAP_EXTEND
    steps = steps_of(
        (insert + opened) / left,
        (insert_more + extended) / (insert_more + insert + EXTEND_PSEUDOCOUNTS),
        (delete + opened) / left,
        (delete_more + extended) / (delete_more + delete_end + EXTEND_PSEUDOCOUNTS),
    )
    return Hmm(odds_of(residues, scoring), steps)


def odds_of(residues: Floats, scoring: Scoring) -> Floats:
    """[profile, code, column], from such counts of the standard residues."""
    totals, usual = residues.sum(axis=1, keepdims=True), scoring.background[:, None]
    # A column that hardly any sequence reaches tends to the background.
    odds = np.empty((len(residues), len(usual) + 1, residues.shape[2]), np.float32)
    odds[:, -1], known = 1, odds[:, :-1]
    np.matmul(scoring.substitutions.T / usual, residues, out=known)
    known += 0.05
    known *= PSEUDOCOUNTS / (totals + 0.05)
    known += residues * (1 / usual)
    known *= 1 / (totals + PSEUDOCOUNTS)
    return odds
