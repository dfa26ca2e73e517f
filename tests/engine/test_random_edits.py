import random
import string

import pytest
from oracles import is_subsequence, mlcs_length
from samples import random_string, relatives

from imlcs import IncrementalMLCS
from imlcs.engine import fronts, range_tree
from imlcs.engine.engines import ENGINES

PAPER_EDITS = ["append"] * 6 + ["pop"] * 3 + ["trim"]
ALL_EDITS = [*PAPER_EDITS, "prepend", "insert", "insert", "delete", "replace"]


def edit_at_random(rng, strings, letters, longest, edits):
    """Edit plain strings. Returns the same edit as a call, and what that call must return."""
    i = rng.randrange(len(strings))
    old, edit = strings[i], rng.choice(edits)
    if not old or len(old) >= longest:
        edit = "pop" if old else "append"
    # Repeats make runs of one letter, and borrowed letters keep large alphabets from giving 0.
    letter = rng.choice([rng.choice(letters), (old or letters)[-1], (strings[0] or letters)[-1]])
    at = rng.randrange(len(old) + (edit == "insert" or not old))
    strings[i], arguments, returned = {
        "append": (old + letter, [letter], None),
        "prepend": (letter + old, [letter], None),
        "insert": (old[:at] + letter + old[at:], [at, letter], None),
        "pop": (old[1:], [], old[:1]),
        "trim": (old[:-1], [], old[-1:]),
        "delete": (old[:at] + old[at + 1 :], [at], old[at : at + 1]),
        "replace": (old[:at] + letter + old[at + 1 :], [at, letter], old[at : at + 1]),
    }[edit]
    return lambda m: getattr(m, edit)(i, *arguments), returned


def check(m, strings, length):
    assert m.strings == strings
    assert (m.length, m.upper_bound, m.exact) == (length, length, True)
    word = m.subsequence()
    assert len(word) == length
    assert all(is_subsequence(word, s) for s in strings)


@pytest.mark.parametrize("sigma", [1, 2, 4, 20])
@pytest.mark.parametrize("k", range(2, 9))
def test_all_engines_agree_after_every_edit(k, sigma):
    rng = random.Random(f"{k} {sigma}")
    strings = [""] * k
    engines = {name: IncrementalMLCS(strings, engine=name) for name in ENGINES}
    longest = {2: 30, 3: 16, 4: 10, 5: 7, 6: 5}.get(k, 4)
    for _ in range(150):
        edit, returned = edit_at_random(
            rng, strings, string.ascii_uppercase[:sigma], longest, PAPER_EDITS
        )
        length = mlcs_length(strings)
        for m in engines.values():
            assert edit(m) == returned
            check(m, strings, length)
        assert engines["fronts"].levels() == engines["quick-dp"].levels()


@pytest.mark.parametrize(("k", "sigma"), [(2, 4), (3, 3), (3, 8), (4, 2), (4, 4), (6, 2), (8, 3)])
def test_fronts_keeps_its_invariant_when_levels_are_trees(k, sigma, monkeypatch):
    monkeypatch.setattr(fronts, "RangeTree", lambda k: range_tree.RangeTree(k, cutoff=2))
    rng = random.Random(k * sigma)
    letters = string.ascii_uppercase[:sigma]
    strings = [random_string(rng, 20, letters) for _ in range(k)]
    kept, recomputed = IncrementalMLCS(strings, "fronts"), IncrementalMLCS(strings, "quick-dp")
    for _ in range(120 if k < 6 else 30):
        edit, _ = edit_at_random(rng, strings, letters, 22, PAPER_EDITS)
        edit(kept)
        edit(recomputed)
        assert kept.levels() == recomputed.levels()


@pytest.mark.parametrize("engine", ["dp", "quick-dp"])
def test_baselines_make_every_edit(engine):
    rng = random.Random(engine)
    strings = ["", "", ""]
    m = IncrementalMLCS(strings, engine)
    for _ in range(300):
        edit, returned = edit_at_random(rng, strings, "ABC", 12, ALL_EDITS)
        assert edit(m) == returned
        check(m, strings, mlcs_length(strings))


@pytest.mark.parametrize("edits", [PAPER_EDITS, ALL_EDITS], ids=["paper", "all"])
@pytest.mark.parametrize("sigma", [1, 2, 4, 20, 70])
@pytest.mark.parametrize("k", [2, 3, 4, 5, 8, 9, 40])
def test_search_is_right_whether_asked_often_or_seldom(k, sigma, edits, cpu_path):
    rng = random.Random(f"{k} {sigma}")
    letters = "".join(chr(0x3B1 + n) for n in range(sigma))
    longest = 40 if k < 4 else 20 if k < 9 else 12
    strings = relatives(rng, k, longest - 3, letters=letters)
    m = IncrementalMLCS(strings)
    for _ in range(70):
        for _ in range(rng.choice([1, 1, 1, 2, 10])):
            edit, returned = edit_at_random(rng, strings, letters, longest, edits)
            assert edit(m) == returned
        check(m, strings, mlcs_length(strings))


@pytest.mark.parametrize(
    ("k", "length", "sigma"), [(2, 700, 4), (3, 150, 4), (3, 300, 20), (4, 70, 20)]
)
def test_search_equals_dp_on_strings_long_enough_for_its_bounds(k, length, sigma, cpu_path):
    rng = random.Random(length)
    letters = string.ascii_uppercase[:sigma]
    strings = [random_string(rng, length, letters) for _ in range(k)]
    m = IncrementalMLCS(strings)
    for _ in range(3):
        check(m, strings, IncrementalMLCS(strings, "dp").length)
        for _ in range(5):
            edit_at_random(rng, strings, letters, length + 9, ALL_EDITS)[0](m)
            assert m.exact


@pytest.mark.parametrize("k", [5, 7, 10])
def test_search_equals_quick_dp_on_many_strings(k, cpu_path):
    strings = relatives(random.Random(k), k, 60, rate=0.7)
    check(IncrementalMLCS(strings), strings, IncrementalMLCS(strings, "quick-dp").length)


@pytest.mark.parametrize("seed", range(4))
def test_edits_of_every_kind_pile_up_between_slides(seed, cpu_path):
    rng = random.Random(seed)
    strings = ["", "", ""]
    m = IncrementalMLCS(strings)
    kinds = ["prepend", "insert", "trim", "delete", "replace"]
    for _ in range(1000):
        for edits in rng.choices([["append"], ["pop"], kinds], k=9):
            edit_at_random(rng, strings, "AB", 6, edits)[0](m)
        check(m, strings, mlcs_length(strings))
