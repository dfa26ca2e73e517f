import random

import pytest
from oracles import is_subsequence, mlcs_length, wrapping_window
from samples import DATA, random_string, relatives

from imlcs import ImlcsError, ImlcsWarning, read_families, scan
from imlcs.engine.engines import ENGINES


def check_witnesses(result, sequences, step=1):
    for t, witness in enumerate(result.subsequences):
        assert len(witness) == result.lengths[t]
        for sequence in sequences:
            assert is_subsequence(witness, wrapping_window(sequence, t * step, result.window))


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("seed", range(12))
def test_every_window_equals_the_plain_recursion(seed, engine, cpu_path):
    rng = random.Random(seed)
    sequences = relatives(rng, rng.randint(2, 5), rng.randint(5, 30), 0.5, "ACDEF")
    window, step = rng.randint(1, 9), rng.choice([1, 1, 2, 11])
    result = scan(sequences, window, step=step, engine=engine)
    assert result.lengths.tolist() == [
        mlcs_length([wrapping_window(sequence, t, window) for sequence in sequences])
        for t in range(0, max(map(len, sequences)), step)
    ]
    assert result.exact.all()
    check_witnesses(result, sequences, step)


def test_the_columns():
    assert scan(["MKVLA", "MKIL", "MKWLAE"], 3, step=2).columns() == {
        "family": ["family"] * 3,
        "window": [1, 3, 5],
        "start": [1, 3, 5],
        "end": [3, 5, 2],
        "wrapped": [0, 1, 3],
        "mlcs_length": [2, 1, 1],
        "score": [2 / 3, 1 / 3, 1 / 3],
        "mlcs": ["MK", "L", "M"],
        "exact": [True] * 3,
        "upper_bound": [2, 1, 1],
        "reference": ["1"] * 3,
        "protein_start": [1, 3, 5],
        "protein_end": [3, 5, 2],
    }


def test_the_reference_gives_the_coordinates():
    result = scan(["MKVLA", "MKI"], 2, reference="2")
    assert result.starts.tolist() == [1, 2, 3, 1, 2]
    assert result.ends.tolist() == [2, 3, 1, 2, 3]


def test_without_wrapping_the_scan_ends_with_the_shortest_sequence():
    result = scan(["MKVLAEE", "MKILA"], 3, wrap=False)
    assert result.subsequences == ["MK", "KL", "LA"]
    assert not result.wrapped.any()


def test_a_sequence_shorter_than_the_window():
    with pytest.warns(ImlcsWarning, match=r"1 sequence \(2\), where it wraps more than once"):
        assert scan(["MKMKM", "MK"], 5).subsequences[0] == "MKMKM"
    with pytest.raises(ImlcsError, match=r"1 sequence \(2\); without wrapping it can be 2"):
        scan(["MKMKM", "MK"], 5, wrap=False)


def test_unequal_lengths_point_to_aligned_windows():
    with pytest.warns(ImlcsWarning, match="--sync aligned"):
        scan(["MKVLAEEDDW", "MKVL"], 3)


@pytest.mark.parametrize("window", [1, 63, 64, 65, 255, 256, 1000])
@pytest.mark.parametrize("k", [2, 3])
def test_windows_at_the_edges_of_words_and_bytes(window, k, cpu_path):
    """A third sequence that repeats the first leaves the pair's LCS, which the DP can check."""
    rng = random.Random(window)
    pair = relatives(rng, 2, 1100, 0.2)
    sequences = [*pair, pair[0]][:k]
    result = scan(sequences, window, step=97)
    assert result.exact.all()
    assert result.lengths.tolist() == scan(pair, window, step=97, engine="dp").lengths.tolist()
    check_witnesses(result, sequences, 97)


def test_ten_thousand_sequences(cpu_path):
    rng = random.Random(0)
    sequences = [random_string(rng, 12) + "WHRDK" + random_string(rng, 9) for _ in range(10_000)]
    result = scan(sequences, 8, wrap=False)
    assert result.exact.all()
    assert result.subsequences == ["WHRDK"[max(0, t - 12) : max(0, t - 4)] for t in range(19)]


@pytest.mark.parametrize("k", [8, 32])
def test_kinase_windows_of_100_are_exact_under_the_default_budget(k):
    sequences = read_families(DATA / "Pkinase.sto")[0].sequences[:k]
    result = scan(sequences, 100)
    assert result.exact.all()
    check_witnesses(result, sequences)


def test_a_spent_budget_leaves_the_truth_between_witness_and_bound():
    sequences = read_families(DATA / "Pkinase.sto")[0].sequences[:5]
    truth = scan(sequences, 60).lengths
    with pytest.warns(ImlcsWarning, match="budget ran out"):
        result = scan(sequences, 60, budget=5)
    assert not result.exact.all()
    assert (result.lengths <= truth).all()
    assert (truth <= result.upper_bounds).all()
    check_witnesses(result, sequences)


@pytest.mark.parametrize(
    "options",
    [
        {"window": 0},
        {"window": 50_001},
        {"step": 0},
        {"threads": 0},
        {"panel": 1},
        {"shuffles": -1},
        {"seed": -1},
        {"budget": 0},
        {"quorum": 0},
        {"quorum": 80},
        {"quorum": float("nan")},
        {"sync": "both"},
        {"engine": "fast"},
        {"alphabet": "rna"},
        {"realign": True},
    ],
)
def test_bad_options_are_named(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        scan(["MKVL", "MKIL"], **options)


@pytest.mark.parametrize("window", [1, 2, 17, 31, 32, 33, 63, 64])
@pytest.mark.parametrize("lengths", [(5, 9), (600, 540)])
def test_a_pair_in_the_lanes_of_a_vector(window, lengths, cpu_path):
    rng = random.Random(window)
    pair = [random_string(rng, length, "ACDEFX") for length in lengths]
    result = scan(pair, window)
    assert result.lengths.tolist() == scan([*pair, pair[1]], window).lengths.tolist()
    assert result.exact.all()
    assert "X" not in "".join(result.subsequences)
    check_witnesses(result, pair)
