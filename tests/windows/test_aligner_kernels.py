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


def long_case(kind):
    """A profile that is long enough for anchors, and a sequence for it."""
    rng, scoring = random.Random(kind), hmm.scoring_of("protein")
    left, right, unit = (random_string(rng, n) for n in (170, 150, 40))
    own, other = {
        "relative": (left + right, mutate(rng, left + right, 0.4)),
        "insertion": (left + right, left + random_string(rng, 300) + mutate(rng, right, 0.3)),
        "flanks": (left + right, random_string(rng, 90) + right + random_string(rng, 90)),
        "repeats": (left + unit * 5 + right, mutate(rng, left + unit * 3 + right, 0.2)),
        "only repeats": (unit * 8, unit * 4),
        "swapped domains": (left[:150] + right, right + left[:150]),
        "runs": ("Q" * 60 + left + right, mutate(rng, left + right, 0.3) + "Q" * 60),
        "unrelated": (left + right, random_string(rng, 400)),
    }[kind]
    profile, sequence = (hmm.encode(as_letters(s), scoring) for s in (own, other))
    return hmm.hmm_of_one(profile, scoring), sequence


def as_matrix(pairs, model, sequence):
    matrix = np.zeros((len(sequence), model.columns))
    np.add.at(matrix, (pairs["residue"], pairs["column"]), pairs["posterior"])
    return matrix


ANCHORED = ["relative", "insertion", "flanks", "repeats"]


@pytest.mark.parametrize(
    "kind", [*ANCHORED, "only repeats", "swapped domains", "runs", "unrelated"]
)
def test_anchors_leave_out_only_what_is_improbable(kind, cpu_path):
    model, sequence = long_case(kind)
    (quick, bits), (full, all_bits) = (
        hmm.decode(model, [sequence], longest_anchored=9999 * anchored)
        for anchored in (True, False)
    )
    assert (quick.tobytes() != full.tobytes()) == (kind in ANCHORED)
    assert all_bits - 0.2 < bits < all_bits + 0.01
    assert np.abs(as_matrix(quick, model, sequence) - as_matrix(full, model, sequence)).max() < 0.1


def test_sequences_with_and_without_anchors_do_not_affect_each_other(cpu_path):
    model, relative = long_case("relative")
    sequences = [relative[::-1], relative, relative[:3], relative[:1], relative[100:]]
    together = hmm.decode(model, sequences)[0]
    for n, sequence in enumerate(sequences):
        own = together[together["sequence"] == n].tolist()
        assert [p[1:] for p in own] == [p[1:] for p in hmm.decode(model, [sequence])[0].tolist()]


@pytest.mark.parametrize("anchored", [False, True])
def test_a_mixture_of_letters_has_the_mixture_of_their_odds(anchored, cpu_path):
    model, sequence = long_case("relative")
    noise = np.random.default_rng(0).dirichlet(np.ones(21), len(sequence))
    mixtures = (0.9 * np.eye(21)[sequence] + 0.1 * noise).astype(np.float32)
    mixed = hmm.decode(model, [sequence], mixtures=mixtures, longest_anchored=9999 * anchored)[0]
    rows = np.arange(len(sequence), dtype=np.int32)
    plain = hmm.decode(model._replace(odds=mixtures @ model.odds), [rows], longest_anchored=0)[0]
    difference = as_matrix(mixed, model, sequence) - as_matrix(plain, model, sequence)
    assert np.abs(difference).max() < (0.1 if anchored else 0.001)


@pytest.mark.parametrize("anchored", [False, True])
def test_a_score_of_thousands_of_bits_stays_in_range(anchored, cpu_path):
    scoring = hmm.scoring_of("protein")
    sequence = hmm.encode(as_letters(random_string(random.Random(0), 1500)), scoring)
    model = hmm.hmm_of_one(sequence, scoring)
    pairs, bits = hmm.decode(model, [sequence, sequence[700:]], longest_anchored=9999 * anchored)
    diagonal = np.log2(model.odds[0, sequence, np.arange(1500)] * model.steps[0, 0]).sum()
    assert 3000 < diagonal < bits[0] < diagonal + 10
    paths = hmm.best_paths(pairs, 1500)
    assert paths["column"].tolist() == [*range(1500), *range(700, 1500)]


@pytest.mark.skipif(not kernel.cpu_has_avx2(), reason="this CPU has no AVX2")
def test_both_cpu_paths_give_the_same_bytes(monkeypatch):
    def decoded(path):
        monkeypatch.setattr(hmm, "kernel", load(path)[1])
        cases = [*map(case, range(36)), *map(long_case, ANCHORED)]
        return [hmm.decode(model, [s])[0].tobytes() for model, s, *_ in cases]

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
