import random
from itertools import combinations

import numpy as np
import pytest
from samples import DATA, random_string, relatives

from imlcs import read_families, scan
from imlcs.scoring.chance import q_values
from imlcs.scoring.scan import Plan, add_chance, scan_size
from imlcs.scoring.shuffle import shuffler
from imlcs.windows.build import map_family
from imlcs.windows.mapping import Options
from imlcs.windows.members import members_of


@pytest.mark.parametrize("sync", ["lockstep", "aligned"])
@pytest.mark.parametrize("k", [2, 4])
def test_p_values_are_calibrated_on_unrelated_sequences(k, sync):
    rng = random.Random(k)
    families = [[random_string(rng, 100) for _ in range(k)] for _ in range(40)]
    results = [scan(family, 15, sync=sync, shuffles=39) for family in families]
    assert 0.003 < np.mean([result.p_values <= 0.05 for result in results]) < 0.06
    observed = np.mean([result.scores for result in results])
    assert np.mean([result.expected for result in results]) == pytest.approx(observed, rel=0.1)


@pytest.mark.parametrize("sync", ["lockstep", "aligned"])
def test_conserved_windows_get_the_least_p_value(sync):
    sequence = random_string(random.Random(0), 60)
    result = scan([sequence] * 3, 15, sync=sync, shuffles=19)
    assert (result.p_values == 1 / 20).all()
    assert result.expected.max() < 0.35


def test_a_run_of_one_letter_is_no_surprise():
    result = scan(["Q" * 20] * 3, 5, shuffles=9)
    assert (result.p_values == 1).all()
    assert (result.expected == 1).all()


def test_few_panels_are_all_taken():
    first, *others = relatives(random.Random(0), 6, 40)
    sequences = [s[:35] for s in (first, *others)]
    each = [scan([sequences[0], *pair], 8).scores for pair in combinations(sequences[1:], 2)]
    assert scan(sequences, 8, panel=3).panel_scores == pytest.approx(np.mean(each, axis=0))


def test_a_panel_as_large_as_the_family_is_the_family():
    result = scan(relatives(random.Random(0), 3, 40), 8, panel=10)
    assert result.panel_scores.tolist() == result.scores.tolist()


def test_panels_stay_informative_where_the_strict_score_is_zero():
    rng = random.Random(0)
    sequences = [
        random_string(rng, 20)
        + "".join(c if rng.random() < 0.7 or not n else "A" for c in "WHRDCK")
        + random_string(rng, 20)
        for n in range(3000)
    ]
    result = scan(sequences, 6, panel=3, wrap=False)
    assert not result.lengths.any()
    assert result.panel_scores.argmax() == 20
    assert result.panel_scores[20] == pytest.approx(0.49, abs=0.05)


def test_the_seed_decides_the_draws():
    family = read_families(DATA / "fn3.sto")[0]
    one, again, other = (
        scan(family, 30, panel=3, shuffles=5, seed=seed).columns() for seed in (1, 1, 2)
    )
    assert one == again
    assert one["panel_score"] != other["panel_score"]


def test_options_add_columns_at_the_right():
    columns = list(scan(["MKVL", "MKIL"], 2, panel=2, shuffles=1, quorum=0.5).columns())
    assert " ".join(columns[9:]) == (
        "upper_bound expected p_value panel_score quorum_length quorum_mlcs support conservation "
        "quorum_exact expected_conservation conservation_p_value conservation_q_value reference "
        "protein_start protein_end peptide peptide_support sequences"
    )


@pytest.mark.parametrize(
    ("k", "sync"),
    [(5, "lockstep"), (5, "aligned"), (12, "aligned"), (5, "nearest"), (40, "nearest")],
)
def test_conservations_p_values_are_calibrated(k, sync):
    rng = random.Random(k)
    families = [[random_string(rng, 120) for _ in range(k)] for _ in range(25)]
    results = [scan(family, 10, sync=sync, shuffles=20, quorum=0.8) for family in families]
    p_values = np.array([result.conservation_p_values for result in results])
    assert 0.02 < np.mean(p_values <= 0.05) < 0.085
    assert 0.4 < np.mean(p_values <= 0.5) < 0.6
    # At a true rate of 5%, five of 25 or more would come less than once in 100 times.
    assert sum((result.conservation_q_values <= 0.05).any() for result in results) < 5
    observed = np.mean([result.conservation for result in results])
    assert np.mean([r.expected_conservation for r in results]) == pytest.approx(observed, rel=0.05)


@pytest.mark.parametrize("sync", ["lockstep", "aligned", "nearest"])
@pytest.mark.parametrize("step", [1, 2])
def test_solving_only_some_long_null_windows_keeps_the_chance_level(step, sync, monkeypatch):
    rng = random.Random(0)
    family = [s[:150] + random_string(rng, 100, "ACDE") for s in relatives(rng, 8, 160)]
    options = {"sync": sync, "step": step, "quorum": 0.8, "shuffles": 6}
    some = scan(family, 20, **options).expected_conservation
    monkeypatch.setattr("imlcs.scoring.chance.thinned", lambda windows: windows)
    every = scan(family, 20, **options).expected_conservation
    assert (some != every).any()
    assert some[:: 4 // step] == pytest.approx(every[:: 4 // step], abs=0.02)
    assert np.corrcoef(some, every)[0, 1] > 0.95


def test_a_motif_is_significant_over_all_windows():
    (family,) = read_families(DATA / "Pkinase.sto")
    result = scan(family, 10, sync="nearest", quorum=0.8, shuffles=50)
    peak = result.conservation.argmax()
    assert result.conservation_q_values[peak] < 0.01
    assert 0 < result.expected_conservation[peak] < result.conservation[peak] / 3


def test_q_values():
    assert q_values(np.array([0.04, 0.01, 0.5, 0.03])) == pytest.approx(
        [0.16 / 3, 0.04, 0.5, 0.16 / 3]
    )


@pytest.mark.parametrize("sync", ["lockstep", "aligned", "nearest"])
def test_shuffles_that_stop_early_give_what_whole_ones_do(sync, monkeypatch):
    family = relatives(random.Random(0), 90, 40, letters="ACDEFGHIKL")
    early = scan(family, 10, sync=sync, shuffles=6).columns()
    monkeypatch.setattr("imlcs.scoring.chance.FIRST_BATCH", 90)
    assert scan(family, 10, sync=sync, shuffles=6).columns() == early


def test_a_large_family_needs_few_shuffles_to_know_that_chance_gives_nothing():
    rng = random.Random(0)
    family = [random_string(rng, 20) + "W" + random_string(rng, 9) for _ in range(2000)]
    result = scan(family, 5, shuffles=10**6, wrap=False)
    assert not result.expected.any()
    assert result.p_values.tolist() == [1 / (1 + 10**6) if n else 1 for n in result.lengths]


def test_window_sizes_that_share_shuffles_get_what_each_would_alone():
    family = relatives(random.Random(0), 50, 60)
    plan = Plan(shuffles=9, quorum=0.8)
    mapping = map_family(members_of(family), "aligned", Options())
    scans = [scan_size(mapping, size, plan) for size in (5, 12)]
    add_chance(mapping, scans, plan)
    for result, _, _ in scans:
        alone = scan(family, result.window, sync="aligned", shuffles=9, quorum=0.8)
        assert result.columns() == alone.columns()


@pytest.mark.parametrize(("sync", "window"), [("lockstep", 5), ("aligned", 7), ("nearest", 12)])
@pytest.mark.parametrize(("k", "panel"), [(4, 2), (30, 4)])
def test_short_windows_panels_are_the_searchs(k, panel, sync, window, cpu_path, monkeypatch):
    family = relatives(random.Random(k), k, 90, 0.4)
    family[0], family[2] = "X" + family[0], family[2][40:]
    quick = scan(family, window, sync=sync, panel=panel).panel_scores
    monkeypatch.setattr("imlcs.scoring.panels.kernel.MAX_PANEL_WINDOW", 0)
    assert quick.tolist() == scan(family, window, sync=sync, panel=panel).panel_scores.tolist()
    assert len(set(quick)) > 3


def test_shuffles_are_numpys(cpu_path):
    shuffled, rng = shuffler([2**64, 3]), np.random.default_rng([2**64, 3])
    for length in 5, 0, 1, 2, 64, 65, 999:
        sequence = random_string(random.Random(length), length)
        assert shuffled(sequence) == "".join(sequence[n] for n in rng.permutation(length))
