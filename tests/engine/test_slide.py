import random

import numpy as np
import pytest
from oracles import is_subsequence, mlcs_length

from imlcs.engine.engines import ENGINES, WINDOW_BUDGET
from imlcs.engine.slide import Windows, slide


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("k", [2, 3, 5])
def test_windows_that_jump_go_back_empty_and_sit_out(engine, k, cpu_path):
    rng = random.Random(k)
    total = 80
    strings = [bytes(rng.choices(range(3), k=1000)) for _ in range(k)]
    spans = np.zeros((total, k, 2), dtype=np.int32)
    for i in range(k):
        start = end = 0
        for t in range(total):
            start = max(0, start + rng.choice([0, 1, 1, 1, 9, -3]))
            end = max(min(end, start + 8), start + rng.randrange(8))
            spans[t, i] = (-1, -1) if i and rng.random() < 0.2 else (start, end)

    solved = slide(Windows(strings, total, 8, spans=spans), engine, WINDOW_BUDGET)
    for t, witness in enumerate(solved.witnesses()):
        shown = [s[a:b] for s, (a, b) in zip(strings, spans[t], strict=True) if a >= 0]
        assert solved.lengths[t] == solved.upper_bounds[t] == len(witness) == mlcs_length(shown)
        assert all(is_subsequence(witness, s) for s in shown)


def test_an_error_in_one_thread_ends_the_others():
    rng = random.Random(0)
    strings = [bytes(rng.choices(range(20), k=900)) for _ in range(12)]

    def stop():
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        slide(Windows(strings, 900, 800), "search", 2**60, threads=2, stop=stop)


@pytest.mark.parametrize("k", [3, 40])
@pytest.mark.parametrize("step", [1, 2])
def test_conserved_and_empty_stretches_in_turn(k, step, cpu_path):
    """Both have shortcuts, which must hand over to the search and back."""
    rng = random.Random(k)
    noise = [rng.random() < 0.4 for _ in range(60)]
    ancestor = rng.choices(range(6), k=300)
    strings = [
        bytes(
            rng.randrange(9) if noise[n // 5] else c for n, c in enumerate(ancestor[: 300 - i % 2])
        )
        for i in range(k)
    ]
    solved = slide(Windows(strings, 320 // step, 6, step), "search", WINDOW_BUDGET)
    for t, witness in enumerate(solved.witnesses()):
        shown = [(s * 2)[t * step : t * step + 6] for s in strings]
        assert solved.upper_bounds[t] == len(witness) == mlcs_length(shown)
        assert all(is_subsequence(witness, s) for s in shown)
    assert {0, 6} <= set(solved.lengths)


@pytest.mark.parametrize("letters", [b"ABCD", b"AB\x81\x82"], ids=["plain", "alike in six bits"])
def test_lengths_alone_are_the_same(letters, cpu_path):
    rng = random.Random(0)
    strings = [bytes(rng.choices(letters, [9, 2, 3, 1], k=600)) for _ in range(9)]
    spans = np.array([[(t, t + rng.choice([7, 7, 9])) for _ in strings] for t in range(590)], "i4")
    spans[::5, 3] = -1
    windows = Windows(strings, 590, 7, spans=spans)
    whole, bare = (slide(windows, "search", WINDOW_BUDGET, witnessed=w) for w in (True, False))
    assert bare.lengths.tolist() == bare.upper_bounds.tolist() == whole.lengths.tolist()
    assert {0, 1, 2, 3} <= set(whole.lengths)


@pytest.mark.parametrize("size", [5, 16, 20])
def test_lengths_alone_where_many_share_few_letters(size, cpu_path):
    """Some windows wrap, and in the last stretch there are too many words to try."""
    rng = random.Random(size)
    strings = [
        bytes(rng.choices(range(12), [60, 30, 20, *[5] * 9], k=200) + rng.choices(b"\0\1", k=30))
        for _ in range(33)
    ]
    bare = slide(Windows(strings, 240, size), "search", WINDOW_BUDGET, witnessed=False)
    for t, length in enumerate(bare.lengths.tolist()):
        shown = [(s * 2)[t : t + size] for s in strings]
        words, longest = [b""], -1
        while words := [w for w in words if all(is_subsequence(w, s) for s in shown)]:
            words, longest = [w + bytes([c]) for w in words for c in set(shown[0])], longest + 1
        assert length == bare.upper_bounds[t] == longest
