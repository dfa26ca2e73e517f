"""Profile hidden Markov models, and how probably each residue stands on each of their columns."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.native import kernel
from imlcs.families.alphabet import LETTERS
from imlcs.families.similarity import background, similarities, standard_letters
from imlcs.threads import Stop

Codes = NDArray[np.int32]  # a sequence: numbers of the standard residues, and one more for the rest
Floats = NDArray[np.float32]
Pairs = NDArray[np.void]  # of PAIR, by sequence and then by residue

PAIR = np.dtype([("sequence", "i4"), ("residue", "i4"), ("column", "i4"), ("posterior", "f4")])
LEAST_POSTERIOR = 0.02  # less probable pairs are dropped, which keeps the lists short
GAP_OPEN, GAP_EXTEND = 0.02, 0.7  # a gap of each kind in 50 columns, of about 3 residues
# Either side may overhang for free. ENDS[n] weighs leaving n residues of both unaligned at an end.
# Longer ends weigh the same, so that a domain is found between flanks of any length.
ENDS = np.array([1, *(0.03 * 0.93 ** np.arange(1, 10))], np.float32)
JUMPS = 2.0**-8  # the weight of going on anywhere else, as after a very long insertion
# A pair is aligned for what its posterior has above THRESHOLD, and a break costs BREAK.
THRESHOLD, BREAK = 0.03, 0.1
CELLS_AT_ONCE = 100_000_000  # over all threads
DNA_KEPT = 0.75  # the share of bases that homologues are taken to keep


class Hmm(NamedTuple):
    """One profile for all sequences, or one for each."""

    odds: Floats  # [profile, code, column], against the background
    steps: Floats  # [profile, step, column]; see `steps_of`

    @property
    def columns(self) -> int:
        return int(self.odds.shape[2])


class Scoring(NamedTuple):
    codes: Codes  # by letter
    background: Floats
    substitutions: Floats  # [a, b]: how often a homologue has b for a


@cache
def scoring_of(alphabet: str) -> Scoring:
    letters, usual = standard_letters(alphabet), background(alphabet)
    codes = np.full(LETTERS + 1, len(letters), np.int32)
    codes[letters] = np.arange(len(letters))
    if alphabet == "dna":
        likely = np.where(np.eye(4), DNA_KEPT, (1 - DNA_KEPT) / 3)
    else:
        likely = 2 ** (similarities(alphabet)[np.ix_(letters, letters)] / 2) * usual
    likely /= likely.sum(axis=1, keepdims=True)
    return Scoring(codes, usual.astype(np.float32), likely.astype(np.float32))


def encode(string: bytes, scoring: Scoring) -> Codes:
    return scoring.codes.take(np.frombuffer(string, np.uint8))


def steps_of(insert: Floats, insert_more: Floats, delete: Floats, delete_more: Floats) -> Floats:
    """From the probabilities of opening and extending gaps after each column, the kernel's steps:
    match; insertion, opened and closed; its extension; deletion opened, extended and closed."""
    steps = 1 - insert - delete, insert * (1 - insert_more), insert_more, delete, delete_more
    return np.stack([*steps, 1 - delete_more], axis=-2)


def plain_steps(columns: int) -> Floats:
    opened, extended = (np.full((1, columns), p, np.float32) for p in (GAP_OPEN, GAP_EXTEND))
    return steps_of(opened, extended, opened, extended)


def hmm_of_one(sequence: Codes, scoring: Scoring) -> Hmm:
    """For aligning pairs."""
    odds = np.pad(scoring.substitutions / scoring.background, (0, 1), constant_values=1)
    return Hmm(odds.T.take(sequence, axis=1)[None], plain_steps(len(sequence)))


def decode(
    hmm: Hmm,
    sequences: Sequence[Codes],
    stop: Stop | None = None,
    *,
    mixtures: Floats | None = None,
    longest_anchored: int = 2**31 - 1,
) -> tuple[Pairs, NDArray[np.float64]]:
    """The probable pairs of a residue and a column, and each sequence's Forward score in bits.

    With `mixtures`, [residue, code], the residues are the columns of another profile. Up to the
    length `longest_anchored`, only the paths through the pairs that are beyond doubt count, which
    is much quicker.
    """
    lengths, bits = np.fromiter(map(len, sequences), np.int32), np.empty(len(sequences))
    letters, weights = np.concatenate(sequences), (*hmm, ENDS, JUMPS)
    found = kernel.posteriors(
        letters, lengths, mixtures, *weights, LEAST_POSTERIOR, longest_anchored, stop, bits
    )
    return np.frombuffer(found, PAIR), bits


def threads_for(cells: int, threads: int) -> int:
    """Large matrices take turns, so that memory does not grow with the threads."""
    return max(1, min(threads, CELLS_AT_ONCE // cells))


def best_paths(pairs: Pairs, columns: int) -> Pairs:
    """Each sequence's alignment of maximum expected accuracy."""
    chosen = np.empty(len(pairs), bool)
    kernel.best_chains(pairs.view(np.uint8), columns, THRESHOLD, BREAK, chosen)
    return pairs.compress(chosen)


def make_pairs(
    sequence: NDArray[np.integer],
    residue: NDArray[np.integer],
    column: NDArray[np.integer],
    posterior: NDArray[np.floating] | float,
) -> Pairs:
    pairs = np.empty(len(sequence), PAIR)
    pairs["sequence"], pairs["residue"], pairs["column"] = sequence, residue, column
    pairs["posterior"] = posterior
    return pairs


def positions_of(paths: Pairs, sequences: int, columns: int) -> NDArray[np.int32]:
    """[i, j]: the residue of sequence i on column j, or -1."""
    positions = np.full((sequences, columns), -1, np.int32)
    positions[paths["sequence"], paths["column"]] = paths["residue"]
    return positions
