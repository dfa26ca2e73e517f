"""Aligns every sequence of a family, and reads off where each stands against the reference."""

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Ints
from imlcs.families.copies import order_of
from imlcs.progress import Progress
from imlcs.threads import Stop, in_threads
from imlcs.windows.aligner.ensemble import TREES, learn_ensemble, longest_kept
from imlcs.windows.aligner.hmm import (
    Codes,
    Pairs,
    best_paths,
    decode,
    encode,
    hmm_of_one,
    positions_of,
    scoring_of,
    threads_for,
)
from imlcs.windows.members import Members

Indices = NDArray[np.intp]

# Learning takes time as the sample's size times its length squared, so long ones get a smaller one.
LARGEST_SAMPLE, LEAST_SAMPLE, SAMPLE_CELLS = 150, 16, 200_000_000
BATCH, BATCH_CELLS = 128, 20_000_000  # of one task: its sequences, and its pairs of residues
REACH = 15  # residues on each side, whose pairs say whether a stretch is homologous


def align_family(members: Members, threads: int = 1, progress: Progress | None = None) -> Ints:
    """[i, j]: the residue of member i that is aligned to position j of the reference, or -1."""
    scoring, guides = scoring_of(members.alphabet.name), guides_of(members)
    length, longest = int(members.lengths[0]), int(members.lengths[1:].max())
    positions = np.full((len(members), length), -1, np.int32)
    positions[0] = np.arange(length)

    def encoded(chosen: Indices) -> list[Codes]:
        return [encode(members.residues[i], scoring) for i in chosen]

    def in_batches(chosen: Indices) -> list[Indices]:
        size = min(BATCH, max(1, BATCH_CELLS // (length * int(members.lengths[chosen].max()))))
        return [chosen[n : n + size] for n in range(0, len(chosen), size)]

    def align_to_the_profiles(batch: Indices, stop: Stop | None) -> None:
        paths = best_paths(ensemble.on_the_reference(batch, encoded(batch), stop), length)
        paths = paths.compress(well_supported(paths, len(ensemble.sample)))
        positions[batch] = positions_of(paths, len(batch), length)
        if progress:
            progress(len(batch))

    def align_to_their_guide(batch: Indices, stop: Stop | None) -> None:
        (guide,) = encoded(guides[batch[:1]])
        pairs = decode(hmm_of_one(guide, scoring), encoded(batch), stop)[0]
        # The further column stands for the gaps of the guide, whose position is -1.
        own = positions_of(best_paths(pairs, len(guide)), len(batch), len(guide) + 1)
        positions[batch] = own.take(positions[guides[batch[0]]], axis=1)
        if progress:
            progress(len(batch))

    unguided, at_once = guides == np.arange(len(members)), threads_for(length * longest, threads)
    if len(first := np.flatnonzero(unguided)[1:]):
        sample, reference = sample_of(members), encode(members.residues[0], scoring)
        ensemble = learn_ensemble(sample, encoded(sample), reference, scoring, threads, progress)
        in_threads(align_to_the_profiles, in_batches(first), at_once)
    if len(rest := np.flatnonzero(~unguided)):
        rest = rest[np.argsort(guides[rest], kind="stable")]
        clusters = np.split(rest, np.flatnonzero(np.diff(guides[rest])) + 1)
        batches = [batch for cluster in clusters for batch in in_batches(cluster)]
        in_threads(align_to_their_guide, batches, at_once)
    return positions


def alignments_needed(members: Members) -> int:
    """What `align_family` counts up to, as it tells of its progress."""
    return TREES * (len(sample_of(members)) - 1) + len(members) - 1


def guides_of(members: Members) -> Indices:
    """A near copy is aligned to its representative, or to the reference if it is the reference's.

    Any other member is its own guide. So is one so long that the profiles are the cheaper way.
    """
    guides = np.where(members.clusters == members.clusters[0], 0, members.clusters)
    short = members.lengths[guides] <= longest_kept(members.lengths[0])
    return np.where(short, guides, np.arange(len(members)))


def sample_of(members: Members) -> Indices:
    """The representatives that the profiles are learned from, in an order that only they decide."""
    order = sorted(members.representatives, key=lambda i: order_of(members.sequences[i]))
    chosen = np.array(order, np.intp)
    long = np.quantile(members.lengths[chosen[:LARGEST_SAMPLE]], 0.8)
    size = np.clip(SAMPLE_CELLS // long**2, LEAST_SAMPLE, LARGEST_SAMPLE)
    return chosen.compress((np.arange(len(chosen)) < size) | (chosen == members.clusters[0]))


def well_supported(paths: Pairs, sample: int) -> NDArray[np.bool_]:
    """An aligner finds a path through anything, but unrelated stretches have many, none of them
    probable. So a pair must have a good mean posterior around it, and more so after a small sample,
    whose profiles chance fits better."""
    least = min(0.45, 0.24 + 0.5 / sample**0.5)
    # Pairs are near in the sum of their two positions, and never near another sequence's.
    places = (paths["sequence"].astype(np.int64) << 32) + paths["residue"] + paths["column"]
    firsts, ends = (
        places.searchsorted(places - 2 * REACH),
        places.searchsorted(places + 2 * REACH, "right"),
    )
    totals = np.append(0, np.cumsum(paths["posterior"], dtype=np.float64))
    supported: NDArray[np.bool_] = totals[ends] - totals[firsts] >= least * np.maximum(
        ends - firsts, REACH + 1
    )
    return supported
