import copy
import pickle
import random

import pytest
from oracles import is_subsequence, mlcs_length
from samples import random_string

from imlcs import IncrementalMLCS
from imlcs.engine import fronts, native
from imlcs.engine.engines import ENGINES, MAX_LENGTH
from imlcs.errors import ImlcsWarning, InputError, KernelError, LimitError, UnsupportedEditError


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("edit", "arguments", "error"),
    [
        ("pop", (2,), IndexError),
        ("trim", (2,), IndexError),
        ("pop", (3,), IndexError),
        ("pop", (-1,), IndexError),
        ("pop", (0.0,), TypeError),
        ("append", (3, "A"), IndexError),
        ("append", (0, ""), ValueError),
        ("append", (0, "AB"), ValueError),
        ("append", (0, 65), TypeError),
        ("insert", (0, 4, "A"), IndexError),
        ("insert", (0, 1.0, "A"), TypeError),
        ("delete", (0, 3), IndexError),
        ("delete", (0, -1), IndexError),
        ("replace", (0, 2, "AB"), ValueError),
    ],
)
def test_a_bad_edit_changes_nothing(engine, edit, arguments, error):
    m = IncrementalMLCS(["ABC", "ACB", ""], engine)
    with pytest.raises(error):
        getattr(m, edit)(*arguments)
    m.append(2, "C")
    assert (m.strings, m.levels(), m.subsequence()) == (["ABC", "ACB", "C"], [[(3, 2, 1)]], "C")


@pytest.mark.parametrize(
    ("edit", "arguments"),
    [("prepend", ("A",)), ("insert", (1, "A")), ("delete", (1,)), ("replace", (0, "B"))],
)
def test_fronts_says_which_edits_it_cannot_make(edit, arguments):
    m = IncrementalMLCS(["ABC", "ABC"], "fronts")
    with pytest.raises(UnsupportedEditError, match="use the search engine"):
        getattr(m, edit)(0, *arguments)
    assert (m.strings, m.length) == (["ABC", "ABC"], 3)


def test_bad_construction():
    with pytest.raises(InputError, match="at least two"):
        IncrementalMLCS(["A"])
    with pytest.raises(TypeError):
        IncrementalMLCS("AB")
    with pytest.raises(ValueError, match="quick-dp"):
        IncrementalMLCS(["A", "A"], engine="quick")


def test_letters_further_apart_than_a_byte_can_say(cpu_path):
    gaps = [253, 254, 255, 256, 509, 510, 1000]
    strings = [
        "".join(
            letter + filler * gap
            for letter, gap in zip("ABCDEFG", gaps[n:] + gaps[:n], strict=True)
        )
        for n, filler in enumerate("xyz")
    ]
    assert IncrementalMLCS(strings).subsequence() == "ABCDEFG"


def test_strings_thousands_long(cpu_path):
    word = random_string(random.Random(1), 6000)
    m = IncrementalMLCS([word, word[:3000] + "x" + word[3000:], word[:999] + word[1000:]])
    assert (m.length, m.exact) == (5999, True)


def test_more_pops_than_a_position_can_count(cpu_path):
    rng = random.Random(2)
    m = IncrementalMLCS([random_string(rng, 12, "ABC") for _ in range(3)])
    for step in range(70_000):
        m.pop(0)
        m.append(0, rng.choice("ABC"))
        if step % 257 == 0:
            assert m.length == mlcs_length(m.strings)


def test_a_full_string_is_refused():
    m = IncrementalMLCS(["A" * MAX_LENGTH, "A", "AA"])
    with pytest.raises(LimitError):
        m.append(0, "A")
    assert m.replace(0, 5, "B") == "A"
    assert m.length == 1


@pytest.mark.parametrize("budget", [1, 100, 3000])
def test_a_spent_budget_gives_a_witness_and_a_true_bound(budget, cpu_path):
    rng = random.Random(3)
    strings = [random_string(rng, 120) for _ in range(5)]
    truth = IncrementalMLCS(strings).length
    m = IncrementalMLCS(strings, budget=budget)
    with pytest.warns(ImlcsWarning, match="budget"):
        assert truth / 2 < m.length <= truth <= m.upper_bound
    assert not m.exact
    assert all(is_subsequence(m.subsequence(), s) for s in strings)


def test_other_engines_refuse_what_would_not_fit(monkeypatch):
    rng = random.Random(4)
    strings = [random_string(rng, 400) for _ in range(30)]
    for engine in ("dp", "quick-dp"):
        with pytest.raises(LimitError, match="use the search engine"):
            IncrementalMLCS(strings, engine).subsequence()
    monkeypatch.setattr(fronts, "MAX_MATCHES", 50)
    with pytest.raises(LimitError, match="use the search engine"):
        IncrementalMLCS(strings[:3], "fronts")


def test_an_unknown_cpu_path_is_an_error():
    with pytest.raises(KernelError, match="'portable' or 'avx2'"):
        native.load("sse")


@pytest.mark.parametrize("engine", ["search", "fronts", "dp"])
@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda m: pickle.loads(pickle.dumps(m))]
)
def test_a_copy_goes_its_own_way(duplicate, engine):
    original = IncrementalMLCS(["XABC", "ABC"], engine)
    original.pop(0)
    twin = duplicate(original)
    assert (twin.strings, twin.levels()) == (original.strings, original.levels())
    twin.pop(1)
    twin.append(0, "D")
    assert (original.strings, original.length) == (["ABC", "ABC"], 3)
    assert (twin.strings, twin.subsequence()) == (["ABCD", "BC"], "BC")
