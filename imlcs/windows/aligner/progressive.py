"""A first alignment of a sample: profiles are merged along a guide tree, the closest first."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.native import kernel
from imlcs.families.similarity import HYDROPATHY
from imlcs.progress import Progress
from imlcs.threads import Stop
from imlcs.windows.aligner.hmm import (
    GAP_EXTEND,
    GAP_OPEN,
    Codes,
    Floats,
    Hmm,
    Scoring,
    best_paths,
    decode,
)

PSEUDOCOUNTS = 2  # in sequences: what the substitution matrix counts for
LEAST_OCCUPANCY = 0.15  # emptier columns are dropped as the clades grow
WIDEST = 1.25  # times the longest sequence, and SPARE columns more
SPARE = 50


class Clade(NamedTuple):
    members: list[int]
    positions: NDArray[np.int32]  # [member, column]: its residue there, or -1
    shares: Floats  # [column, code]; the last code is for odd residues, and the rest is gaps
    diversity: float  # about how many different sequences it is worth
    longest: int


def distances_of(sequences: Sequence[Codes]) -> NDArray[np.float64]:
    """From the LCS of every two."""
    common = np.empty((len(sequences), len(sequences)), np.int32)
    kernel.pair_lengths([codes.astype(np.uint8).tobytes() for codes in sequences], None, common)
    lengths = np.sqrt(common.diagonal())
    distances: NDArray[np.float64] = 1 - common / np.outer(lengths, lengths)
    return distances


def guide_tree(distances: NDArray[np.float64]) -> Iterator[tuple[int, int, float]]:
    """By UPGMA: two clades and their distance. The merged clade takes the first one's number."""
    distances, sizes = distances.copy(), np.ones(len(distances))
    np.fill_diagonal(distances, np.inf)
    for _ in range(len(sizes) - 1):
        a, b = divmod(int(distances.argmin()), len(sizes))
        yield a, b, max(0.0, float(distances[a, b]))
        means = (sizes[a] * distances[a] + sizes[b] * distances[b]) / (sizes[a] + sizes[b])
        distances[a] = distances[:, a] = means
        distances[b] = distances[:, b] = np.inf
        sizes[a] += sizes[b]


def align_progressively(
    sequences: Sequence[Codes],
    distances: NDArray[np.float64],
    scoring: Scoring,
    stop: Stop | None,
    progress: Progress | None,
) -> tuple[NDArray[np.int32], Floats]:
    """[i, j]: the residue of sequence i in column j, or -1; and the occupancy of each column."""
    each = np.eye(len(scoring.background) + 1, dtype=np.float32)
    clades = {
        i: Clade([i], np.arange(len(codes), dtype=np.int32)[None], each[codes], 1, len(codes))
        for i, codes in enumerate(sequences)
    }
    for a, b, distance in guide_tree(distances):
        if stop:
            stop()
        small, large = sorted((clades[a], clades.pop(b)), key=lambda clade: clade.diversity)
        clades[a] = merge(large, small, distance, scoring, stop)
        if progress:
            progress(1)
    (root,) = clades.values()
    return root.positions[np.argsort(root.members)], occupancy_of(root.shares)


def merge(
    large: Clade, small: Clade, distance: float, scoring: Scoring, stop: Stop | None
) -> Clade:
    odds = frequencies(large, scoring) / scoring.background[:, None]
    rows, columns = len(small.shares), len(large.shares)
    hmm, mixtures = (
        Hmm(odds[None], steps_along(large.shares)[None]),
        frequencies(small, scoring).T.copy(),
    )
    commonest = small.shares[:, :-1].argmax(axis=1).astype(np.int32)
    path = best_paths(decode(hmm, [commonest], stop, mixtures=mixtures)[0], columns)

    # Between two pairs, the large clade's own columns come before the small one's.
    passed = np.zeros(columns, np.intp)
    passed[path["column"]] = np.diff(path["residue"] - np.arange(len(path)), prepend=0)
    of_large = np.arange(columns) + passed.cumsum()
    of_small = np.ones(rows + columns - len(path), bool)
    of_small[of_large] = False
    of_small[of_large[path["column"]]] = True

    weight = 1 / (1 + (small.diversity / large.diversity) ** 0.5)
    shares = np.zeros((len(of_small), large.shares.shape[1]), np.float32)
    shares[of_small] = (1 - weight) * small.shares
    shares[of_large] = shares.take(of_large, axis=0) + weight * large.shares
    members, split = large.members + small.members, len(large.members)
    positions = np.full((len(members), len(shares)), -1, np.int32)
    positions[:split, of_large], positions[split:, of_small] = large.positions, small.positions

    longest = max(large.longest, small.longest)
    kept = fullest(occupancy_of(shares), LEAST_OCCUPANCY, longest)
    diversity = large.diversity + small.diversity * min(1, 1.5 * distance)
    return Clade(
        members, positions.take(kept, axis=1), shares.take(kept, axis=0), diversity, longest
    )


def occupancy_of(shares: Floats) -> Floats:
    """A product is several times as quick as a sum along so short an axis."""
    return shares @ np.ones(shares.shape[1], np.float32)


def fullest(occupancy: Floats, least: float, longest: int) -> NDArray[np.intp]:
    """The columns to keep: at least one, and not many more than the longest sequence could fill."""
    kept = np.flatnonzero(occupancy >= min(least, occupancy.max()))
    if len(kept) > (most := int(WIDEST * longest) + SPARE):
        kept = np.sort(kept[np.argsort(-occupancy[kept], kind="stable")[:most]])
    return kept


def frequencies(clade: Clade, scoring: Scoring) -> Floats:
    """[code, column]: what a further homologue would have. Gaps say nothing of it."""
    shares = np.ascontiguousarray(clade.shares[:, :-1].T)
    filled = shares.sum(axis=0)
    evidence = np.maximum(clade.diversity * filled - 1, 0)
    prior = np.maximum(0.9 * PSEUDOCOUNTS / (PSEUDOCOUNTS + evidence), 0.1)
    expected: Floats = (1 - prior) * shares + prior * (scoring.substitutions.T @ shares)
    expected += (1 - filled) * scoring.background[:, None]
    return expected


def steps_along(shares: Floats) -> Floats:
    """Gaps are cheap where the clade has them already, and costly in a hydrophobic core."""
    occupancy = occupancy_of(shares)
    following = np.append(occupancy[1:], occupancy[-1])
    falls, rises = np.maximum(occupancy - following, 0), np.maximum(following - occupancy, 0)
    opened = np.full(len(shares), GAP_OPEN)
    if shares.shape[1] > len(HYDROPATHY):
        hydropathy = np.convolve(shares[:, :-1] @ HYDROPATHY / 3 + 0.1, np.full(4, 1 / 4))
        opened *= np.exp(-hydropathy[2:-1])
    steps = np.empty((6, len(shares)), np.float32)
    match, insert, insert_more, delete, delete_more, delete_end = steps
    match[:], insert_more[:] = 1 - 2 * GAP_OPEN, GAP_EXTEND
    insert[:] = (opened + 0.3 * (falls + rises)) * (1 - GAP_EXTEND)
    delete[:] = opened + falls * (1 - opened)
    delete_more[:] = 1 - (1 - GAP_EXTEND) * following
    delete_end[:] = 1 - GAP_EXTEND + GAP_EXTEND * rises
    return steps
