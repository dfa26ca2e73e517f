import random

import pytest
from oracles import is_subsequence, mlcs_length
from samples import DATA, relatives

from imlcs import ImlcsWarning, lcs, read_families
from imlcs.engine import quick_dp


@pytest.mark.parametrize("seed", range(10))
def test_equals_the_plain_recursion(seed, cpu_path):
    rng = random.Random(seed)
    sequences = relatives(rng, rng.randint(2, 5), 30, 0.6, "ACDEFG")
    result = lcs(sequences)
    assert result.exact
    assert result.length == mlcs_length(sequences)
    assert all(is_subsequence(result.subsequence, sequence) for sequence in sequences)


@pytest.mark.parametrize("k", [3, 4])
def test_equals_quick_dp_where_tables_and_beams_come_into_play(k, cpu_path):
    sequences = [s[:110] for s in read_families(DATA / "Pkinase.sto")[0].sequences[:k]]
    coded = [[ord(c) - ord("A") for c in sequence] for sequence in sequences]
    assert lcs(sequences).length == len(quick_dp.mlcs(coded))


@pytest.mark.parametrize("limit", [{"budget": 1}, {"budget": 20_000}, {"time_limit": 1e-9}])
def test_a_limit_leaves_the_truth_between_witness_and_bound(limit):
    sequences = read_families(DATA / "Pkinase.sto")[0].sequences[:5]
    with pytest.warns(ImlcsWarning, match="not proven"):
        result = lcs(sequences, **limit)
    assert result.length <= lcs(sequences).length <= result.upper_bound
    assert not result.exact
    assert all(is_subsequence(result.subsequence, sequence) for sequence in sequences)


@pytest.mark.parametrize("limit", [0, -1, float("nan")])
def test_a_bad_time_limit(limit):
    with pytest.raises(ValueError, match="time limit"):
        lcs(["MK", "MK"], time_limit=limit)
