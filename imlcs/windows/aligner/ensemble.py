"""Several profiles of one family, each learned from a sample along a guide tree of its own.

The reference is one sequence among the others there, so that the choice of it hardly matters. Two
residues are homologous as probably as they stand on one column, on average over the profiles.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.progress import Progress
from imlcs.threads import Stop, in_threads
from imlcs.windows.aligner.hmm import (
    LEAST_POSTERIOR,
    Codes,
    Pairs,
    Scoring,
    best_paths,
    decode,
    hmm_of_one,
    make_pairs,
    threads_for,
)
from imlcs.windows.aligner.learning import Learned, learn
from imlcs.windows.aligner.progressive import align_progressively, distances_of, fullest

Indices = NDArray[np.intp]

TREES, JITTER = 3, 0.02  # guide trees, and the noise on the distances that makes them differ
LONG, CLOSE = 450, 0.56  # residues, and mean distance: further trees then cost much and gain little
LEAST_LEAVES, TREE_CELLS = 50, 6_000_000  # of one tree: its leaves times their length squared
LEAST_OCCUPANCY = 0.2  # of a column of the profile
OVERHANG, MARGIN = 1.5, 50  # a sample's sequence is cut to so many references, and residues more
LEAST_UNPLACED = 5  # residues of the reference without a column, for pairs to be aligned too


class Ensemble(NamedTuple):
    sample: Indices
    learned: list[Learned]
    reference: Codes
    placed: list[Pairs]  # the reference on each profile
    scoring: Scoring

    def on_the_reference(self, batch: Indices, sequences: list[Codes], stop: Stop | None) -> Pairs:
        """The probable pairs of a residue and a position of the reference."""
        length, parts = len(self.reference), []
        unplaced, trees = np.ones(length), len(self.learned)
        for learned, reference in zip(self.learned, self.placed, strict=True):
            pairs = on_the_profile(learned, self.sample, batch, sequences, stop)
            parts.append(through(pairs, reference, learned.hmm.columns, 1 / trees))
            unplaced -= np.bincount(reference["residue"], reference["posterior"], length) / trees

        # The profiles have no columns for what the reference shares with few. Pairs tell of that.
        if np.count_nonzero(unplaced > 1 / 2) >= LEAST_UNPLACED:
            parts.append(
                decode(hmm_of_one(self.reference, self.scoring), sequences, stop)[0].copy()
            )
            parts[-1]["posterior"] *= unplaced.clip(0)[parts[-1]["column"]]
        return summed(np.concatenate(parts))


def learn_ensemble(
    sample: Indices,
    sequences: list[Codes],
    reference: Codes,
    scoring: Scoring,
    threads: int,
    progress: Progress | None,
) -> Ensemble:
    starts, parts = zip(*(envelope(codes, reference, scoring) for codes in sequences), strict=True)
    distances, usual = distances_of(parts), float(np.median(list(map(len, parts))))
    trees = (
        1 if usual >= LONG and distances.sum() <= CLOSE * len(parts) * (len(parts) - 1) else TREES
    )
    if progress:
        progress((TREES - trees) * (len(parts) - 1))
    # Only what two sequences could share needs columns.
    *_, second, longest = sorted(map(len, parts))
    # Merging is the slowest step. Of long sequences each tree takes its own part, and the rest join
    # as the profile is learned.
    size = min(len(parts), max(LEAST_LEAVES, int(TREE_CELLS / usual**2)))

    def learn_one(tree: int, stop: Stop | None) -> tuple[Learned, Pairs]:
        noise = np.random.default_rng(tree).normal(0, JITTER / 2**0.5, distances.shape)
        leaves = np.sort(np.roll(np.arange(len(parts)), tree * len(parts) // trees)[:size])
        jittered = (distances + noise + noise.T)[np.ix_(leaves, leaves)]
        found, occupancy = align_progressively(
            [parts[n] for n in leaves], jittered, scoring, stop, progress
        )
        if progress:
            progress(len(parts) - size)
        found = found[:, fullest(occupancy, LEAST_OCCUPANCY, second)]
        first = np.full((len(parts), found.shape[1]), -1, np.int32)
        first[leaves] = np.where(found >= 0, found + np.take(starts, leaves)[:, None], -1)
        learned = learn(sequences, first, longest_kept(len(reference)), scoring, stop)
        return learned, on_the_profile(learned, sample, np.zeros(1, np.intp), [reference], stop)

    trained = in_threads(learn_one, range(trees), threads_for(4 * second * longest, threads))
    learned, placed = map(list, zip(*trained, strict=True))
    return Ensemble(sample, learned, reference, placed, scoring)


def longest_kept(reference: int) -> int:
    """Of a sequence's residues, for a reference of this length."""
    return int(OVERHANG * reference) + MARGIN


def envelope(sequence: Codes, reference: Codes, scoring: Scoring) -> tuple[int, Codes]:
    """The start and residues of the part that is most like the reference. The other domains of a
    far longer sequence would cost time, and could outweigh the one that is asked about."""
    size = longest_kept(len(reference))
    if len(sequence) <= size:
        return 0, sequence
    path = best_paths(decode(hmm_of_one(reference, scoring), [sequence])[0], len(reference))
    shift = int(np.median(path["residue"] - path["column"])) if len(path) else 0
    start = min(max(0, shift - (size - len(reference)) // 2), len(sequence) - size)
    return start, sequence[start : start + size]


def on_the_profile(
    learned: Learned, sample: Indices, batch: Indices, sequences: list[Codes], stop: Stop | None
) -> Pairs:
    """The pairs of a batch of members, in no order. Those of the sample are known."""
    numbers = {member: n for n, member in enumerate(batch.tolist())}
    in_batch = np.array([numbers.pop(member, -1) for member in sample.tolist()])
    known = learned.pairs.compress(in_batch[learned.pairs["sequence"]] >= 0)
    known["sequence"] = in_batch[known["sequence"]]
    if not (rest := list(numbers.values())):
        return known
    others = [sequences[n] for n in rest]
    new = decode(learned.hmm, others, stop, longest_anchored=learned.longest_anchored)[0].copy()
    new["sequence"] = np.take(rest, new["sequence"])
    return np.concatenate([known, new])


def through(pairs: Pairs, reference: Pairs, columns: int, weight: float) -> Pairs:
    """From pairs with columns to pairs with the reference's residues on those columns.

    It is a join on the column, in which posteriors multiply.
    """
    reference = reference[np.argsort(reference["column"], kind="stable")]
    counts = np.bincount(reference["column"], minlength=columns)
    each = counts[pairs["column"]]  # the partners of each pair, which lie side by side
    # Output row r, if it is for pair p, takes the reference's row firsts[p] + r.
    firsts = (counts.cumsum() - counts)[pairs["column"]] - (each.cumsum() - each)
    partners = reference.take(firsts.repeat(each) + np.arange(each.sum()))
    found = pairs.repeat(each)
    found["column"] = partners["residue"]
    found["posterior"] *= weight * partners["posterior"]
    return found.compress(found["posterior"] > LEAST_POSTERIOR / 10)


def summed(pairs: Pairs) -> Pairs:
    """Each pair once, in order, if it is probable enough."""
    sequence, residue, column = (
        pairs[field].astype(np.int64) for field in ("sequence", "residue", "column")
    )
    # One integer for each pair sorts far faster than three fields do.
    keys = sequence << 40 | residue << 20 | column
    order = keys.argsort(kind="stable")  # which merges the runs that are in order already
    keys = keys[order]
    firsts = np.flatnonzero(np.diff(keys, prepend=-1))
    keys, totals = keys[firsts], np.add.reduceat(pairs["posterior"].take(order), firsts)
    keys, totals = keys[totals > LEAST_POSTERIOR], totals[totals > LEAST_POSTERIOR]
    return make_pairs(keys >> 40, keys >> 20 & 2**20 - 1, keys & 2**20 - 1, totals)
