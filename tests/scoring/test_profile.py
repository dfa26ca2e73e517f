import io
import random
import re
from itertools import product

import numpy as np
import pytest
from oracles import in_any_mlcs
from samples import DATA, mutate, random_string, relatives, shuffled

from imlcs import ImlcsWarning, profile, read_families, scan, to_a3m
from imlcs.engine.native import load
from imlcs.families.alphabet import STANDARD_RESIDUES
from imlcs.families.similarity import background
from imlcs.scoring.mlcs_shares import WINDOW, mlcs_shares
from imlcs.scoring.models import Model
from imlcs.windows.build import map_family
from imlcs.windows.mapping import Options
from imlcs.windows.members import members_of


@pytest.mark.parametrize("seed", range(30))
def test_the_kernel_counts_every_residue_of_every_mlcs(seed, cpu_path):
    rng = random.Random(seed)
    strings = [random_string(rng, rng.randint(1, 6 if i == 0 else 9), "ABC") for i in range(6)]
    weights = np.array([rng.randint(1, 9) for _ in strings], dtype=np.float64)
    expected = [0] * 6
    for a, b in product(range(1, 6), repeat=2):
        for position in in_any_mlcs([strings[0], strings[a], strings[b]]):
            expected[position] += weights[a] * weights[b]

    spans = np.array([[(0, len(string)) for string in strings]], dtype=np.int32)
    sums = np.empty((1, 6))
    load(cpu_path)[1].mlcs_weights([string.encode() for string in strings], spans, weights, sums)
    assert sums[0].tolist() == expected


@pytest.mark.parametrize("seed", range(5))
def test_conservation_is_the_share_of_windows_and_panels(seed):
    rng = random.Random(seed)
    rows = ["A" + random_string(rng, 14, "ACDEF-") + "C" for _ in range(4)]
    columns = [n for n, c in enumerate(rows[0]) if c != "-"]
    won = np.zeros(len(columns))
    for offset in range(1 - WINDOW, len(columns)):
        start, end = max(offset, 0), min(offset + WINDOW, len(columns))
        held = [row[columns[start] : columns[end - 1] + 1].replace("-", "") for row in rows]
        for pair in product(held[1:], repeat=2):
            won[[start + position for position in in_any_mlcs([held[0], *pair])]] += 1

    expected, reference = won / (WINDOW * 9), rows[0].replace("-", "")
    for n, column in enumerate(columns):
        there = [row[column] for row in rows[1:] if row[column] != "-"]
        if there and reference[max(0, n - WINDOW + 1) : n + WINDOW].count(reference[n]) > 1:
            expected[n] = min(expected[n], (there.count(reference[n]) / len(there)) ** 2)

    shares = mlcs_shares(map_family(members_of(rows), "aligned", Options()), np.ones(4))
    assert shares == pytest.approx(expected)


def test_a_change_in_a_run_of_one_residue_is_seen():
    rng = random.Random(0)
    left, right = random_string(rng, 30), random_string(rng, 30)
    family = [left + "L" + middle + "L" + right for middle in "LDKEGSP"]
    assert profile(family).conservation[[30, 31, 32]] == pytest.approx([1, 0, 1])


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


@pytest.mark.parametrize("realign", [False, True])
def test_the_kinase_motifs_are_among_the_first_regions(kinases, realign):
    regions = profile(kinases, realign=realign).regions
    assert "R-D-x-K-x-x-N" in regions[0].pattern
    assert any("D-F-G" in region.pattern for region in regions[:3])
    assert [r.score for r in regions] == sorted((r.score for r in regions), reverse=True)
    for region in regions:
        residues = kinases.sequences[0][region.start - 1 : region.end]
        assert all(
            p == "x" or c in p for p, c in zip(region.pattern.split("-"), residues, strict=True)
        )


def test_patterns_show_groups(kinases):
    regions = profile(kinases, groups="murphy10").regions
    assert any("[DENQ]-[FWY]-G" in region.pattern for region in regions)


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


def test_a_tail_that_only_close_relatives_have_does_not_lead():
    """Only myoglobins reach the last residues of the reference, and they all agree there."""
    result = profile(read_families(DATA / "globins45.fa")[0])
    assert result.coverage[151] < 0.2
    assert result.scores[150:].max() < result.scores[92]  # the histidine bound to the iron


@pytest.mark.parametrize("name", ["Pkinase.sto", "fn3.sto", "globins45.fa"])
def test_a_pattern_matches_the_share_that_it_says_and_few_shuffles(name):
    (family,) = read_families(DATA / name)
    rng = random.Random(0)
    shuffles = [shuffled(rng, sequence) for sequence in family.sequences * 5]
    regions = profile(family).regions
    assert regions
    for region in regions:
        search = re.compile(region.pattern.replace("-", "").replace("x", ".")).search
        assert region.support == np.mean([bool(search(s)) for s in family.sequences]) >= 0.6
        assert np.mean([bool(search(s)) for s in shuffles]) < 0.15
        assert region.end - region.start < 16


def test_the_proximal_histidine_is_in_a_region_whatever_the_reference():
    (family,) = read_families(DATA / "globins45.fa")
    for name, sequence in zip(family.ids[::4], family.sequences[::4], strict=True):
        position = 75 + re.search("L[SA]..H", sequence[75:]).end()
        assert any(r.start <= position <= r.end for r in profile(family, reference=name).regions)


@pytest.mark.parametrize("sync", ["aligned", "nearest"])
def test_the_new_columns_of_the_kinases(kinases, sync):
    result = profile(kinases, sync=sync)
    aspartate = result.protein_positions.tolist().index(146)
    assert (aspartate, result.residues[aspartate], result.grades[aspartate]) == (121, "D", 9)
    assert aspartate in np.argsort(-result.catalytic)[:4]
    assert 1 < result.catalytic.sum() < 10
    assert result.variety[aspartate][0] == "D"
    assert result.variety[aspartate - 2][:2] == "HY"
    assert set(np.bincount(result.grades)[1:]) <= {27, 28}
    assert (np.diff(result.grades[np.argsort(result.constraint)]) >= 0).all()
    for values in (result.constraint, result.catalytic, result.sensitivity):
        assert 0 <= values.min() < values.max() <= 1
    assert np.corrcoef(result.constraint, result.sensitivity)[0, 1] > 0.6
    assert result.uncertain.mean() < 0.1


def test_constraint_by_its_definition():
    result = profile(["WWWWWWWWW", "WWWWAWWWW"], aligned=True)
    usual = dict(zip(STANDARD_RESIDUES["protein"], background("protein"), strict=True))

    def own(seen, similarity, identity):
        mean = {c: (seen.get(c, 0) + usual[c]) / 2 for c in usual}
        divergence = sum(p[c] * np.log2(p[c] / mean[c]) for p in (seen, usual) for c in p) / 2
        purity = 1 + sum(p * np.log(p) for p in seen.values()) / np.log(20)
        return (divergence + purity + (similarity + identity) / 2) / 3

    w_with_a = -3 / (11 * 4) ** 0.5  # in BLOSUM62
    changed = own({"W": 0.5, "A": 0.5}, (1 + w_with_a) / 2, 0)
    assert result.constraint[4] == pytest.approx(7 / 8 * changed + own({"W": 1}, 1, 1) / 8)


def test_dna_gets_no_fitted_scores():
    columns = profile(relatives(random.Random(0), 5, 60, letters="ACGT"), alphabet="dna").columns()
    assert set(columns["catalytic"] + columns["sensitivity"]) == {None}
    assert set(columns["grade"]) == set(range(1, 10))


def test_near_copies_are_too_alike_to_tell():
    with pytest.warns(ImlcsWarning, match="too little variety"):
        result = profile(relatives(random.Random(0), 30, 80, 0.01))
    assert result.uncertain.all()
    assert not result.regions


@pytest.mark.parametrize("sync", ["aligned", "nearest"])
@pytest.mark.parametrize("run", [slice(20, 50), slice(0, 30), slice(60, 80), slice(40, 42)])
def test_a_run_of_unknown_residues_is_missing_data(sync, run):
    sequence = random_string(random.Random(0), 80)
    masked = sequence[: run.start] + "X" * len(sequence[run]) + sequence[run.stop :]
    family = [sequence] * 99 + [masked]
    result = profile(family, sync=sync)
    assert result.conservation == pytest.approx(np.ones(80))
    assert set(result.coverage[run]) == {0.99}
    assert result.constraint == pytest.approx(profile(family[:99], sync=sync).constraint)
    assert not result.regions
    windows = scan(family, 10, sync=sync, quorum=0.8)
    assert set(windows.scores) == set(windows.support) == {1}
    assert windows.conservation == pytest.approx(np.ones(71))
    assert scan(family, 10).scores.min() < 1


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("globins45.fa", {}),
        ("Pkinase.sto", {"realign": True}),
        ("fn3.sto", {"reference": "TENA_CHICK/1495-1571"}),
    ],
)
def test_the_alignment_reads_back_to_the_same_scores(name, options):
    (family,) = read_families(DATA / name)
    family.name = "family"
    family.sequences[5] = family.sequences[5].replace("L", "U", not family.alignment)
    result = profile(family, **options)
    (again,) = read_families(io.StringIO(to_a3m(result)))
    assert sorted(again.sequences) == sorted(family.sequences)
    assert profile(again).columns() == result.columns()
    assert profile(again).regions == result.regions


@pytest.mark.parametrize(
    ("name", "positions"),
    [("P/101-104", [101, 102, 103, 104]), ("P/1-2,9-10", [1, 2, 9, 10]), ("P/12-1", [1, 2, 3, 4])],
)
def test_positions_in_the_protein(name, positions):
    family = {name: "MKVL", "other": "MKIL"}
    assert profile(family).columns()["protein_position"] == positions
    assert scan(family, 2, sync="nearest").columns()["protein_end"] == positions[1:]


@pytest.mark.parametrize("names", ["a", "abc"])
def test_a_fitted_model_takes_its_own_features_and_no_others(names):
    model = Model(["x", "y"], {"a": [1, 0], "b": [0, 2], "intercept": [3, 3]})
    sums = model.apply(dict.fromkeys("ab", np.ones(1)).items())
    assert (sums["x"], sums["y"]) == (4, 5)
    with pytest.raises(KeyError, match="do not match"):
        model.apply(dict.fromkeys(names, np.ones(1)).items())
