import random
from itertools import combinations

import numpy as np
import pytest
from samples import DATA, random_string, relatives

from imlcs import read_families, scan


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
    assert result.expected.max() < 0.3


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
    columns = list(scan(["MKVL", "MKIL"], 2, panel=2, shuffles=1).columns())
    assert columns[-4:] == ["upper_bound", "expected", "p_value", "panel_score"]
