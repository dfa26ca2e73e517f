import random

import pytest
from oracles import is_subsequence, mlcs_length
from samples import DATA, mutate, random_string, relatives

from imlcs import ImlcsError, ImlcsWarning, profile, read_families, scan
from imlcs.engine.engines import ENGINES


def gapped(rng, k, width):
    """Rows of relatives with gaps anywhere but at their ends."""
    ancestor = random_string(rng, width)
    return [
        "".join(
            rng.choices([c, "A", "-"], [8, 1, 2 * (0 < n < width - 1)])[0]
            for n, c in enumerate(ancestor)
        )
        for _ in range(k)
    ]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("seed", range(6))
def test_a_window_holds_what_the_alignment_puts_in_its_columns(seed, engine, cpu_path):
    rng = random.Random(seed)
    rows, window, step = gapped(rng, 4, 80), rng.randint(1, 8), rng.choice([1, 3])
    columns = [n for n, c in enumerate(rows[0]) if c != "-"]
    result = scan(rows, window, step=step, sync="aligned", engine=engine)
    assert result.starts.tolist() == list(range(1, len(columns) - window + 2, step))
    assert not result.wrapped.any()
    for t, (start, end) in enumerate(zip(result.starts, result.ends, strict=True)):
        held = [row[columns[start - 1] : columns[end - 1] + 1].replace("-", "") for row in rows]
        assert result.lengths[t] == mlcs_length(held)
        assert all(is_subsequence(result.subsequences[t], string) for string in held)


@pytest.fixture
def family():
    rng = random.Random(1)
    left, right = random_string(rng, 60), random_string(rng, 60)
    return [
        mutate(rng, left, 0.2 * bool(n)) + "WHRDCKPEN" + mutate(rng, right, 0.2 * bool(n))
        for n in range(12)
    ]


def at_motif(sequences, **options):
    return scan(sequences, 9, sync="aligned", **options).subsequences[60]


def test_unaligned_input_is_aligned(family):
    rng = random.Random(2)
    shifted = [random_string(rng, 3 * n) + sequence for n, sequence in enumerate(family)]
    assert at_motif(shifted) == "WHRDCKPEN"
    assert scan(shifted, 9).lengths.max() < 3


def test_a_fragment_does_not_count_beyond_its_ends(family):
    with pytest.warns(ImlcsWarning, match=r"fragments.*13\)"):
        assert at_motif([*family, family[1][:40]]) == "WHRDCKPEN"
    result = profile([*family, family[1][:40]])
    assert result.conservation[61:68].tolist() == [1] * 7
    assert result.coverage[64] == 12 / 13


def test_a_long_insertion_does_not_shift_what_follows(family):
    family[5] = family[5][:30] + "GS" * 40 + family[5][30:]
    with pytest.warns(ImlcsWarning, match=r"insertions.*1 sequence \(6\)"):
        assert at_motif(family) == "WHRDCKPEN"


def test_a_sequence_that_does_not_belong_is_left_out(family):
    outlier = random_string(random.Random(3), 130)
    with pytest.warns(ImlcsWarning, match=r"left out 1 sequence \(13\)"):
        result = scan([*family, outlier], 9, sync="aligned")
    assert result.columns() == scan(family, 9, sync="aligned").columns()


def test_a_reference_that_does_not_belong_is_named(family):
    with pytest.warns(ImlcsWarning, match="not clearly related to the reference, 1"):
        assert profile([random_string(random.Random(3), 130), *family]).regions == []


def test_the_inputs_alignment_is_used_unless_told_otherwise():
    sequence = random_string(random.Random(4), 50)
    askew = [sequence + "-", "-" + sequence]
    assert scan(askew, 1, sync="aligned").lengths.mean() < 0.2
    assert scan(askew, 1, sync="aligned", realign=True).lengths.all()


def test_nucleotides_are_aligned():
    sequence = random_string(random.Random(5), 120, "ACGT")
    other = "GGGGG" + sequence.replace("T", "U")
    assert scan([sequence, other], 10, sync="aligned", alphabet="dna").scores.min() == 1


def test_the_kinase_seed_peaks_at_its_catalytic_loop():
    family = read_families(DATA / "Pkinase.sto")[0]
    result = scan(family, 10, sync="aligned", panel=4)
    best = result.panel_scores.argmax()
    assert "HRD" in family.sequences[0][best : best + 10]


def test_limits():
    with pytest.raises(ImlcsError, match="can be 4 at most"):
        scan(["MKVL", "MKILA"], 5, sync="aligned")
    with pytest.raises(ImlcsError, match="too long to align here"):
        scan(relatives(random.Random(0), 2, 7000), sync="aligned")
