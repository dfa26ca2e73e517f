"""Counts and lists, against the enumeration of the first string's subsequences."""

import random
from itertools import combinations, islice
from pathlib import Path

import pytest
from oracles import is_subsequence
from samples import DATA, fasta, mutate, random_string, rows

from imlcs import ImlcsError, ImlcsWarning, IncrementalMLCS, lcs, read_families, scan
from imlcs.engine.engines import ENGINES


def enumerated(strings):
    for length in range(len(strings[0]), -1, -1):
        words = set(map("".join, combinations(strings[0], length)))
        if common := [w for w in words if all(is_subsequence(w, own) for own in strings[1:])]:
            return sorted(common)
    raise AssertionError


@pytest.mark.parametrize("engine", ENGINES)
def test_after_every_edit(engine, cpu_path):
    rng, most = random.Random(0), 0
    for k, letters in (2, "ABCDE"), (3, "ABC"), (5, "a\xe9\u86cb"):
        m = IncrementalMLCS([random_string(rng, 9, letters) for _ in range(k)], engine)
        for _ in range(40 if engine == "search" else 4):
            m.pop(i := rng.randrange(k))
            m.append(i, rng.choice(letters))
            expected = enumerated(m.strings)
            assert (m.count(), list(m.subsequences())) == (len(expected), expected)
            most = max(most, len(expected))
    assert most > 3


def test_a_hard_count_is_that_of_the_list(cpu_path):
    """These are long enough for the bounds and the remembered counts to matter."""
    rng = random.Random(1)
    for k, length in (2, 90), (3, 70), (4, 60), (9, 50):
        m = IncrementalMLCS([random_string(rng, length, "ACGT") for _ in range(k)])
        words = list(m.subsequences())
        assert words == sorted(set(words)) and m.subsequence() in words
        assert m.count() == len(words) == IncrementalMLCS([s[::-1] for s in m.strings]).count()
        assert all(is_subsequence(word, own) for word in words[::50] for own in m.strings)


def test_a_count_does_not_overflow_and_a_list_is_lazy():
    pairs = [chr(300 + 2 * n) + chr(301 + 2 * n) for n in range(150)]
    m = IncrementalMLCS(["".join(pairs), "".join(pair[::-1] for pair in pairs)])
    words = m.subsequences()
    assert m.count() == 2**150
    m.pop(0)
    first = "".join(pair[0] for pair in pairs)
    assert list(islice(words, 2)) == [first, first[:-1] + pairs[-1][1]]
    assert (
        IncrementalMLCS(["A", ""]).count(),
        list(IncrementalMLCS(["A", "B"]).subsequences()),
    ) == (1, [""])


@pytest.mark.parametrize("groups", [None, "AW,CH"])
def test_windows_and_whole_sequences_with_groups_and_unknown_residues(groups):
    rng = random.Random(2)
    root = random_string(rng, 30, "ACHWK")
    sequences = [mutate(rng, root, 0.5, "ACHWKX") for _ in range(3)]
    classes = str.maketrans("WH", "AC") if groups else {}

    def expected(parts):
        first, *others = (own.translate(classes) for own in parts)
        return enumerated([first.replace("X", ""), *others])

    options = {"groups": groups, "alphabet": "protein"}
    result = scan(sequences, 9, count=True, threads=2, **options)
    windows = ([(own * 3)[t : t + 9] for own in sequences] for t in range(len(result)))
    assert result.mlcs_counts == [len(expected(parts)) for parts in windows]
    assert max(result.mlcs_counts) > 2
    for t in range(0, 18, 2):
        parts = [own[t : t + 11] for own in sequences]
        listed = lcs(parts, list=99, **options).listed
        assert sorted(word.translate(classes) for word in listed) == expected(parts)
        assert list(listed) == sorted(listed) and all(is_subsequence(w, parts[0]) for w in listed)


@pytest.mark.parametrize("sync", ["lockstep", "aligned", "nearest"])
def test_counting_only_adds_a_column(sync, cli):
    Path("f.fa").write_text(fasta(read_families(DATA / "Pkinase.sto")[0].sequences[:5]))
    plain, counted = (cli("scan", "f.fa", "--sync", sync, *more).out for more in ([], ["--count"]))
    assert [line.rpartition("\t")[0] for line in counted.splitlines()] == plain.splitlines()
    assert all(int(row["mlcs_count"]) >= 1 for row in rows(counted))


def test_past_the_budget_there_is_no_number(cli):
    rng = random.Random(3)
    strings = [random_string(rng, 150, "ACGT") for _ in range(2)]
    m = IncrementalMLCS(strings, budget=20)
    with pytest.warns(ImlcsWarning, match="not counted"):
        assert (m.exact, m.count()) == (True, None)
    with pytest.raises(ImlcsError, match="budget"):
        list(m.subsequences())
    Path("f.fa").write_text(fasta(strings))
    out, err = cli("scan", "f.fa", "-w", 90, "--count", "--budget", 20)
    assert ({row["mlcs_count"] for row in rows(out)}, "mlcs_count is empty" in err) == ({""}, True)
    assert "cut short" in cli("lcs", "f.fa", "--list", 3, "--budget", 20).err
    listed = [row["mlcs"] for row in rows(cli("lcs", "f.fa", "--list", 3).out)]
    assert listed == list(islice(IncrementalMLCS(strings).subsequences(), 3))
