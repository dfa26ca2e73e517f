import random
from math import ceil

import numpy as np
import pytest
from oracles import best_support, is_subsequence, wrapping_window
from samples import mutate, random_string, relatives

from imlcs import ImlcsWarning, scan
from imlcs.engine.engines import WINDOW_BUDGET
from imlcs.engine.quorum import FLOOR, slide_quorum
from imlcs.engine.slide import Windows


def check(found, t, shown, weights, share):
    needed = ceil(share * len(shown) - 1e-9)
    held = [best_support(shown, [1] * len(shown), n) for n in range(len(shown[0]) + 1)]
    length = max(n for n, count in enumerate(held) if count >= needed)
    assert (found.lengths[t], found.holders[t], found.present[t]) == (
        length,
        held[length],
        len(shown),
    )
    assert found.exact[t]
    assert len(found.witnesses[t]) == length
    assert is_subsequence(found.witnesses[t], shown[0])
    assert sum(is_subsequence(found.witnesses[t], s) for s in shown) == held[length]
    curve = [best_support(shown, weights, n + 1) / sum(weights) for n in range(len(shown[0]))]
    assert found.curves[t] == pytest.approx([x if x > FLOOR else 0 for x in curve])


@pytest.mark.parametrize("seed", range(24))
def test_windows_of_any_shape_against_every_subsequence(seed, cpu_path):
    rng = random.Random(seed)
    k, size, share = rng.choice([2, 3, 7, 20]), rng.randint(1, 7), rng.choice([0.1, 0.5, 0.8, 1])
    strings = [s.encode() for s in relatives(rng, k, 60, rng.random(), "ABCDE")]
    weights = [rng.randint(1, 255) for _ in strings]
    spans = np.zeros((15, k, 2), dtype=np.int32)
    for t, i in np.ndindex(15, k):
        start = t + bool(i) * rng.choice([0, 0, 0, 1, 9])
        spans[t, i] = start, start + (rng.choice([0, 2, size, size, size, 20]) if i else size)
        if i and rng.random() < 0.1:
            spans[t, i] = -1

    windows = Windows(strings, 15, size, spans=spans)
    found = slide_quorum(windows, np.array(weights, np.uint8), share, WINDOW_BUDGET)
    for t in range(15):
        there = [i for i in range(k) if spans[t, i, 0] >= 0]
        shown = [strings[i][slice(*spans[t, i])] for i in there]
        check(found, t, shown, [weights[i] for i in there], share)


@pytest.mark.parametrize(("k", "size", "step"), [(129, 4, 1), (600, 4, 3), (6, 13, 5)])
def test_many_sequences_and_long_windows_that_wrap(k, size, step, cpu_path):
    rng = random.Random(k)
    sequences = relatives(rng, k, 18, 0.4, "ABCD")
    weights = [rng.randint(1, 255) for _ in sequences]
    windows = Windows([s.encode() for s in sequences], 18 // step, size, step)
    found = slide_quorum(windows, np.array(weights, np.uint8), 0.7, WINDOW_BUDGET)
    for t in range(windows.total):
        shown = [wrapping_window(s, t * step, size).encode() for s in sequences]
        check(found, t, shown, weights, 0.7)


@pytest.mark.parametrize("sync", ["lockstep", "aligned", "nearest"])
@pytest.mark.parametrize(("window", "groups"), [(10, None), (30, "dayhoff6"), (70, None)])
def test_a_quorum_of_all_is_the_mlcs(sync, window, groups):
    family = relatives(random.Random(0), 6, 90, 0.4)
    result = scan(family, window, sync=sync, groups=groups, quorum=1, budget=20_000, step=3)
    proven = result.exact
    assert proven.any()
    assert (result.quorum_lengths == result.lengths)[proven].all()
    assert result.quorum_exact[proven].all()
    assert set(result.support) == {1}


def test_a_spent_budget_is_marked_and_leaves_a_true_witness():
    family = [s[:50] for s in relatives(random.Random(0), 30, 60, 0.3)]
    truth = scan(family, 20, quorum=0.5, wrap=False)
    with pytest.warns(ImlcsWarning, match="quorum_exact is false"):
        result = scan(family, 20, quorum=0.5, wrap=False, budget=3)
    assert truth.quorum_exact.all()
    assert not result.quorum_exact.all()
    assert (result.quorum_lengths <= truth.quorum_lengths).all()
    for t, word in enumerate(result.quorum_subsequences):
        assert (
            np.mean([is_subsequence(word, s[t : t + 20]) for s in family])
            == result.support[t]
            >= 0.5
        )


def test_which_peptides_most_strains_share():
    rng = random.Random(0)
    protein = random_string(rng, 60)
    variant = protein[:30] + "U" + protein[31:]
    strains = [protein] + [
        mutate(rng, variant if n % 5 == 0 else protein, 0.001) for n in range(3000)
    ]
    result = scan(strains, 9, sync="nearest", quorum=0.95)
    assert result.quorum_lengths.tolist() == [8 if 22 <= t <= 30 else 9 for t in range(52)]
    assert result.quorum_subsequences[0] == protein[:9]


@pytest.mark.parametrize("window", [10, 100])
def test_conservation_runs_from_nothing_shared_to_all(window):
    sequence = random_string(random.Random(0), 110, "ACDEF")
    assert set(scan([sequence] * 3, window, quorum=0.8).conservation.round(9)) == {1}
    assert set(scan([sequence, *(c * 110 for c in "GHIKLM")], window, quorum=0.8).conservation) == {
        0
    }


@pytest.mark.parametrize("seed", range(8))
def test_copies_count_as_if_written_out_and_one_letter_matches_nothing(seed, cpu_path):
    rng = random.Random(seed)
    first, *others = (s.encode() for s in relatives(rng, 6, 30, 0.4, "ABCD"))
    copies = np.array([rng.choice([1, 1, 2, 5, 300]) for _ in range(6)], np.int32)
    first, share = first.replace(b"D", b"Z"), rng.choice([0.01, 0.5, 0.8])
    windows, weights = Windows([first, *others], 15, 5), np.ones(6, np.uint8)
    found = slide_quorum(windows, weights, share, WINDOW_BUDGET, copies=copies, unmatched=ord("Z"))
    for t in range(15):
        shown = [first[t : t + 5].replace(b"Z", b""), *(s[t : t + 5] for s in others)]
        held = [best_support(shown, copies, n) for n in range(len(shown[0]) + 1)]
        length = max(n for n, count in enumerate(held) if count >= share * copies.sum())
        assert (found.lengths[t], found.holders[t]) == (length, held[length])
        assert found.present[t] == copies.sum()


@pytest.mark.parametrize(("k", "size"), [(5, 9), (31, 20), (33, 20), (100, 30), (20, 63), (9, 64)])
def test_few_sequences_in_lanes_give_what_sets_of_bits_do(k, size, cpu_path):
    """Absent sequences fill the family up beyond the lanes. Even the steps must be the same."""
    rng = random.Random(k)
    strings = [s.encode() for s in relatives(rng, k, 220, 0.4, "ABCDEFGH")]
    spans = np.full((40, 130, 2), -1, np.int32)
    for t, i in np.ndindex(40, k):
        spans[t, i] = (
            t,
            t + (rng.choices([0, size // 2, size, 90], [1, 2, 90, 1])[0] if i else size),
        )
    weights = np.array([rng.randint(0, 255) for _ in range(130)], np.uint8)
    copies = np.array([rng.choice([1, 1, 700]) for _ in range(130)], np.int32)

    def solved(count):
        windows = Windows((strings * 130)[:count], 40, size, spans=spans[:, :count].copy())
        found = slide_quorum(windows, weights[:count], 0.6, 300, copies=copies[:count])
        return found.witnesses, found.holders.tolist(), found.exact.tolist(), found.curves.tolist()

    assert solved(k) == solved(130)
