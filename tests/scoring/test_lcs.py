import random

import pytest
from oracles import is_subsequence, mlcs_length
from samples import DATA, random_string, relatives

from imlcs import ImlcsWarning, lcs, read_families
from imlcs.engine import quick_dp
from imlcs.engine.native import kernel, load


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


@pytest.mark.parametrize("shares", [None, [0.25] * 4])
@pytest.mark.parametrize("seed", range(8))
def test_a_beam_wide_enough_for_every_point_is_exact(seed, shares, cpu_path):
    rng = random.Random(seed)
    strings = [
        bytes(rng.choices(range(4), k=rng.randint(1, 22))) for _ in range(rng.choice([2, 4, 9]))
    ]
    for width in (1, 10**5):
        word = load(cpu_path)[1].beam(strings, 4, shares, 0.3, width, None)
        assert all(is_subsequence(word, string) for string in strings)
    assert len(word) == mlcs_length(strings)


def test_the_base_that_many_strings_come_from_is_found():
    rng = random.Random(0)
    base = random_string(rng, 400, "ACDEFGHI")
    lost = [{n for n in range(400) if rng.random() < 0.02} for _ in range(40)]
    strings = ["".join(c for n, c in enumerate(base) if n not in gone) for gone in lost]
    assert lcs(strings, budget=200_000).length >= 400 - len(set().union(*lost))


def test_threads_and_cpu_paths_change_nothing(cpu_path):
    rng = random.Random(0)
    strings = [random_string(rng, 150, "ACDE") for _ in range(12)]
    one, two = (lcs(strings, budget=100_000, threads=threads) for threads in (1, 2))
    assert one == two
    assert not one.exact
    assert all(is_subsequence(one.subsequence, string) for string in strings)


@pytest.mark.parametrize(
    ("letters", "length", "rate"), [("ACDEFGHIKL", 90, 1), ("AC", 45, 1), (None, 330, 0.1)]
)
def test_the_table_of_three_or_four_strings_is_their_mlcs(letters, length, rate, cpu_path):
    """Its bound ends the search, so a wrong one would show. The last case needs 16 bits a cell."""
    rng = random.Random(length)
    strings = relatives(rng, 4 if rate == 1 else 3, length, rate, letters or "ACDEFGHIKLMNPQRSTVWY")
    proof = load(cpu_path)[1].Proof([bytes(ord(c) - ord("A") for c in s) for s in strings])
    word, bound = proof.advance(b"", 10**8, False, None)
    assert len(word) == bound == len(quick_dp.mlcs([list(map(ord, s)) for s in strings]))


@pytest.mark.parametrize(
    ("strings", "expected"), [(["MK", "WH"], ""), (["MKV"] * 3, "MKV"), (["AAWA", "ACAA"], "AAA")]
)
def test_plain_cases(strings, expected):
    result = lcs(strings)
    assert (result.subsequence, result.exact) == (expected, True)


def test_a_table_of_close_strings_does_not_overflow_under_a_small_bound():
    """The first string keeps the MLCS within a byte, though that of the others is not."""
    rng = random.Random(0)
    sequences = [random_string(rng, 240, "ABCD"), *relatives(rng, 9, 330, 0.05, "ABCD")]
    strings = [bytes(ord(c) - ord("A") for c in sequence) for sequence in sequences]
    _, bound = kernel.Proof(strings).advance(b"", 2_000_000, False, None)
    assert len(kernel.beam(strings, 4, None, 0.15, 50, None)) <= bound < 240
