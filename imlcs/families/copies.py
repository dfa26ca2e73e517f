"""Near copies among sequences, and the most typical one. Neither depends on their order."""

from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.native import kernel
from imlcs.families.residues import CAPITALS, UNKNOWN, looks_like_nucleotides

Indices = NDArray[np.intp]

NEAR_COPY = 0.85  # the share of the longer sequence that is in their LCS
PROTEIN_KMER, DNA_KMER = 5, 11  # long enough that unrelated sequences share few
TO_LETTERS = bytes.maketrans(CAPITALS, bytes(range(len(CAPITALS))))
COMPARED = 2000  # residues of each sequence, at most
SAMPLE, SAMPLE_RESIDUES = 200, 60_000  # every two of the sample are compared
WHOLE = 0.8  # of the length that a quarter of the family exceeds


def order_of(sequence: str) -> tuple[int, str]:
    """As good as random, so that the first few in this order are a fair sample."""
    return crc32(sequence.encode()), sequence


def clusters_of(sequences: list[str]) -> Indices:
    """For each of two or more sequences, the longest of its near copies, which represents them."""
    order = np.array(
        sorted(range(len(sequences)), key=lambda i: (-len(sequences[i]), order_of(sequences[i])))
    )
    k = DNA_KMER if looks_like_nucleotides([sequences[i] for i in order[:100]]) else PROTEIN_KMER
    found, clusters = np.empty(len(order), np.int32), np.empty(len(order), np.intp)
    kernel.near_copies([as_letters(sequences[i]) for i in order], k, NEAR_COPY, found)
    clusters[order] = order[found]
    return clusters


def most_typical(sequences: list[str]) -> str:
    """The whole sequence that has most in common with the others, near copies counting once."""
    distinct = sorted(set(sequences), key=order_of)
    if len(distinct) == 1:
        return distinct[0]
    clusters = clusters_of(distinct)
    representatives = np.unique(clusters)
    best = representatives[medoid([distinct[i] for i in representatives])]
    alike = [distinct[i] for i in np.flatnonzero(clusters == best)]
    return alike[medoid(alike)]


def medoid(sequences: list[str]) -> int:
    """Of a sample from the start of the list."""
    usual = min(COMPARED, float(np.median([len(sequence) for sequence in sequences[:SAMPLE]])))
    sample = sequences[: min(SAMPLE, int(SAMPLE_RESIDUES / usual))]
    if len(sample) == 1:
        return 0
    common = np.empty((len(sample), len(sample)), np.int32)
    kernel.pair_lengths([as_letters(sequence[:COMPARED]) for sequence in sample], None, common)
    lengths = np.array([len(sequence) for sequence in sample])
    known = lengths - np.array([sequence.count(UNKNOWN) for sequence in sample])
    # The share of the longer that is common: both a fragment and a fusion lose by it.
    shares = common / np.maximum.outer(common.diagonal(), common.diagonal())
    shares *= np.minimum.outer(lengths, lengths) / np.maximum.outer(lengths, lengths)
    whole = known >= WHOLE * np.quantile(known, 0.75, method="lower")
    return int((whole + shares.mean(axis=1) * known / lengths).round(9).argmax())


def as_letters(sequence: str) -> bytes:
    return sequence.encode().translate(TO_LETTERS)
