"""The aligner's kernels against plain twins."""

import random
from functools import cache
from itertools import combinations, pairwise, product
from math import log2, prod

import numpy as np
import pytest
from oracles import mlcs_length
from samples import mutate, random_string

from imlcs.engine.native import kernel, load
from imlcs.families.copies import NEAR_COPY, as_letters, clusters_of
from imlcs.windows.aligner import hmm
from imlcs.windows.aligner.progressive import distances_of


def plain_posteriors(odds, steps):
    """Sums over all paths, each a series of matches (residue, column). Also the total, in bits."""
    rows, columns = odds.shape
    match, insert, insert_more, delete, delete_more, delete_end = steps.astype(float).tolist()
    odds, jump = odds.astype(float), hmm.JUMPS / rows / columns

    def end(residues, columns):
        return float(hmm.ENDS[min(residues, columns, len(hmm.ENDS) - 1)])

    def successors(i, j):
        if i + 1 < rows and j + 1 < columns:
            yield (i + 1, j + 1), match[j]
            for k in range(i + 2, rows):
                yield (k, j + 1), insert[j] * insert_more[j] ** (k - i - 2)
            for k in range(j + 2, columns):
                yield (i + 1, k), delete[j] * prod(delete_more[j + 1 : k - 1]) * delete_end[k - 1]

    cells = list(product(range(rows), range(columns)))
    before, after = np.zeros((2, rows, columns))
    for i, j in cells:
        before[i, j] += end(i, j) + jump * (before[:i] * odds[:i]).sum()
        for cell, weight in successors(i, j):
            before[cell] += before[i, j] * odds[i, j] * weight
    for i, j in reversed(cells):
        after[i, j] = end(rows - 1 - i, columns - 1 - j) + jump * (after * odds)[i + 1 :].sum()
        after[i, j] += sum(weight * odds[cell] * after[cell] for cell, weight in successors(i, j))
    total = sum(end(i, j) * odds[i, j] * after[i, j] for i, j in cells)
    return before * odds * after / total, log2(total)


@cache
def case(seed):
    """A profile with gaps of its own on each column, and a relative, a repeat or an outlier."""
    rng, scoring = random.Random(seed), hmm.scoring_of("protein")
    own = random_string(rng, [1, 2, 7, 8, 9, 16, 17, 33, 41][seed % 9])
    other = rng.choice(
        [
            own + own,
            own[:3] + own[-9:],
            mutate(rng, own, 0.5) + "X",
            random_string(rng, 11) + own[2:] + random_string(rng, 11),
            random_string(rng, rng.randint(1, 30)),
        ]
    )
    profile, sequence = (hmm.encode(as_letters(s), scoring) for s in (own, other))
    gaps = np.random.default_rng(seed).uniform(0.01, 0.45, (4, 1, len(own))).astype(np.float32)
    gaps[1::2] *= 2
    model = hmm.Hmm(hmm.hmm_of_one(profile, scoring).odds, hmm.steps_of(*gaps))
    return model, sequence, *plain_posteriors(model.odds[0][sequence], model.steps[0])


@pytest.mark.parametrize("seed", range(36))
def test_posteriors_are_sums_over_all_paths(seed, cpu_path):
    model, sequence, expected, bits = case(seed)
    pairs, (score,) = hmm.decode(model, [sequence])
    assert score == pytest.approx(bits, abs=1e-3)
    found = np.zeros(expected.shape)
    found[pairs["residue"], pairs["column"]] = pairs["posterior"]
    assert found[found > 0] == pytest.approx(expected[found > 0], rel=1e-3)
    assert expected[found == 0].max(initial=0) < 1.001 * hmm.LEAST_POSTERIOR


def test_a_score_of_thousands_of_bits_stays_in_range(cpu_path):
    scoring = hmm.scoring_of("protein")
    sequence = hmm.encode(as_letters(random_string(random.Random(0), 1500)), scoring)
    model = hmm.hmm_of_one(sequence, scoring)
    pairs, bits = hmm.decode(model, [sequence, sequence[700:]])
    diagonal = np.log2(model.odds[0, sequence, np.arange(1500)] * model.steps[0, 0]).sum()
    assert 3000 < diagonal < bits[0] < diagonal + 10
    paths = hmm.best_paths(pairs, 1500)
    assert paths["column"].tolist() == [*range(1500), *range(700, 1500)]


@pytest.mark.skipif(not kernel.cpu_has_avx2(), reason="this CPU has no AVX2")
def test_both_cpu_paths_give_the_same_bytes(monkeypatch):
    def decoded(path):
        monkeypatch.setattr(hmm, "kernel", load(path)[1])
        return [hmm.decode(model, [s])[0].tobytes() for model, s, _, _ in map(case, range(36))]

    assert decoded("portable") == decoded("avx2")


@pytest.mark.parametrize("seed", range(20))
def test_the_best_path_is_the_best_of_all_chains(seed, cpu_path):
    rng = random.Random(seed)
    cells = sorted(rng.sample(list(product(range(5), repeat=2)), 10))
    posteriors = {cell: float(np.float32(rng.random() ** 3)) for cell in cells}

    def gain(chain):
        if any(i >= k or j >= m for (i, j), (k, m) in pairwise(chain)):
            return -1
        breaks = sum((i + 1, j + 1) != cell for (i, j), cell in pairwise(chain))
        return sum(posteriors[cell] - hmm.THRESHOLD for cell in chain) - hmm.BREAK * breaks

    residues, columns = np.array(cells).T
    pairs = hmm.make_pairs(0 * residues, residues, columns, np.array(list(posteriors.values())))
    path = hmm.best_paths(pairs, 5)[["residue", "column"]].tolist()
    best = max(gain(chain) for size in range(6) for chain in combinations(cells, size))
    assert gain(path) == pytest.approx(best, abs=1e-6)


def test_distances_come_from_the_lcs(cpu_path):
    rng = random.Random(0)
    strings = [random_string(rng, length, "ABCD") for length in (1, 63, 64, 65, 130)]
    distances = distances_of([np.frombuffer(as_letters(s), np.uint8) for s in strings])
    for (i, a), (j, b) in product(enumerate(strings), repeat=2):
        assert distances[i, j] == pytest.approx(1 - mlcs_length([a, b]) / (len(a) * len(b)) ** 0.5)


@pytest.mark.parametrize("letters", ["ACDEFGHIKLMNPQRSTVWY", "ACGT"])
def test_near_copies_are_found_and_nothing_else(letters, cpu_path):
    rng = random.Random(0)
    ancestor = random_string(rng, 150, letters)
    founders = [mutate(rng, ancestor, 0.4, letters) for _ in range(12)]
    kinds = {mutate(rng, s, 0.02, letters): n for n, s in enumerate(founders) for _ in range(20)}
    sequences = list(kinds)
    clusters = clusters_of(sequences)
    assert len(set(clusters)) == 12
    for sequence, cluster in list(zip(sequences, clusters, strict=True))[::29]:
        longest = sequences[cluster]
        assert kinds[longest] == kinds[sequence]
        assert len(longest) >= len(sequence)
        assert mlcs_length([sequence, longest]) >= NEAR_COPY * len(longest)
