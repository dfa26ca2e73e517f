import random
from itertools import product

import numpy as np
import pytest
from oracles import in_any_mlcs
from samples import DATA, mutate, random_string, shuffled

from imlcs import profile, read_families
from imlcs.engine.native import load
from imlcs.families.alphabet import get_alphabet
from imlcs.scoring.regions import best_stretches
from imlcs.scoring.votes import WINDOW, mlcs_shares, sequence_weights
from imlcs.windows.register import from_alignment


@pytest.mark.parametrize("seed", range(30))
def test_the_kernel_counts_every_residue_of_every_mlcs(seed, cpu_path):
    rng = random.Random(seed)
    strings = [random_string(rng, rng.randint(1, 6 if i == 0 else 9), "ABC") for i in range(6)]
    weights = np.array([rng.randint(1, 9) for _ in strings], dtype=np.int32)
    expected = [0] * 6
    for a, b in product(range(1, 6), repeat=2):
        for position in in_any_mlcs([strings[0], strings[a], strings[b]]):
            expected[position] += weights[a] * weights[b]

    spans = np.array([[(0, len(string)) for string in strings]], dtype=np.int32)
    votes = np.empty((1, 6))
    load(cpu_path)[1].votes([string.encode() for string in strings], spans, weights, votes)
    assert votes[0].tolist() == expected


@pytest.mark.parametrize("seed", range(5))
def test_conservation_is_the_share_of_windows_and_panels(seed):
    rng = random.Random(seed)
    rows = ["A" + random_string(rng, 14, "ACD-") + "C" for _ in range(4)]
    columns = [n for n, c in enumerate(rows[0]) if c != "-"]
    won = np.zeros(len(columns))
    for offset in range(1 - WINDOW, len(columns)):
        start, end = max(offset, 0), min(offset + WINDOW, len(columns))
        held = [row[columns[start] : columns[end - 1] + 1].replace("-", "") for row in rows]
        for pair in product(held[1:], repeat=2):
            won[[start + position for position in in_any_mlcs([held[0], *pair])]] += 1

    strings = get_alphabet("protein", None).encode([row.replace("-", "") for row in rows])
    shares = mlcs_shares(strings, from_alignment(rows), np.ones(4, dtype=np.int32))
    assert shares == pytest.approx(won / (WINDOW * 9))


@pytest.fixture(scope="module")
def kinases():
    return read_families(DATA / "Pkinase.sto")[0]


def test_the_score_is_made_of_its_parts(kinases):
    result = profile(kinases)
    assert result.residues == kinases.sequences[0]
    own = result.conservation * result.rarity
    assert result.scores == pytest.approx(0.75 * own + 0.25 * result.context)
    assert result.context[10] == pytest.approx(np.mean([*own[7:10], *own[11:14]]))
    for part in (result.scores, result.conservation, result.rarity, result.coverage):
        assert 0 <= part.min() < part.max() <= 1


def test_copies_of_one_sequence_share_a_say():
    columns = np.array([[0, 0], [1, 1], [2, 2], [2, 2], [2, 2], [2, 2]], dtype=np.uint8)
    assert sequence_weights(columns).tolist() == [1024, 1024, 256, 256, 256, 256]


@pytest.mark.parametrize("realign", [False, True])
def test_the_kinase_motifs_are_among_the_first_regions(kinases, realign):
    regions = profile(kinases, realign=realign).regions
    assert "H-R-D-x-K" in regions[0].pattern
    assert any("D-F-G" in region.pattern for region in regions[:3])
    assert [r.score for r in regions] == sorted((r.score for r in regions), reverse=True)
    for region in regions:
        residues = kinases.sequences[0][region.start - 1 : region.end]
        assert all(p in (c, "x") for p, c in zip(region.pattern.split("-"), residues, strict=True))


def test_patterns_show_groups(kinases):
    assert "[KR]-[DENQ]-[ILMV]" in "".join(
        r.pattern for r in profile(kinases, groups="murphy10").regions
    )


@pytest.mark.parametrize("name", ["Pkinase.sto", "fn3.sto", "globins45.fa"])
@pytest.mark.parametrize("k", [2, 5, 38])
def test_shuffled_families_have_no_regions(name, k):
    rng = random.Random(k)
    sequences = read_families(DATA / name)[0].sequences[:k]
    for _ in range(3):
        assert profile([shuffled(rng, sequence) for sequence in sequences]).regions == []


def test_a_planted_motif_is_the_first_region():
    rng = random.Random(0)
    left, right = random_string(rng, 70), random_string(rng, 70)
    family = [mutate(rng, left, 0.4) + "WHRDCK" + mutate(rng, right, 0.4) for _ in range(30)]
    assert "W-H-R-D-C-K" in profile(family).regions[0].pattern


def test_nothing_stands_out_among_identical_sequences():
    assert profile([random_string(random.Random(0), 80)] * 3).regions == []


def test_best_stretches():
    values = np.array([-1, 2, -1, 3, -9, 1, -2, 0.0])
    assert sorted(best_stretches(values)) == [(1, 4), (5, 6)]


def test_a_tail_that_only_close_relatives_have_does_not_lead():
    """Only myoglobins reach the last residues of the reference, and they all agree there."""
    result = profile(read_families(DATA / "globins45.fa")[0])
    assert result.coverage[151] < 0.2
    assert result.scores[150:].max() < result.scores[92]  # the histidine bound to the iron
