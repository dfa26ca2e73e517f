import random

import numpy as np
import pytest
from oracles import mlcs_length

from imlcs.engine import replay
from imlcs.engine.engines import ENGINES
from imlcs.errors import InputError


@pytest.mark.parametrize("engine", ENGINES)
def test_length_after_each_edit(engine, cpu_path):
    rng = random.Random(5)
    lines, strings, expected = ["K 3 3"], ["", "", ""], []
    for _ in range(200):
        i, letter = rng.randrange(3), rng.choice("XKD")
        if len(strings[i]) > rng.randrange(4, 12):
            strings[i] = strings[i][1:]
            lines.append(f"D {i}")
        else:
            strings[i] += letter
            lines.append(f"I {i} {letter}")
        expected.append(mlcs_length(strings))
    (run,) = replay.parse([*lines, "", "X", "never read"])
    out = np.zeros((2, len(expected)), dtype=np.int32)
    replay.play(run, engine, 10**6, out)
    assert out.tolist() == [expected, expected]


def test_k_starts_again():
    runs = replay.parse(["K 2 2", "I 0 A", "K 3 2", "K 2 1", " I  1 B "])
    assert [(r.k, r.edits.tolist()) for r in runs] == [(2, [[0, 0]]), (3, []), (2, [[1, 1]])]


@pytest.mark.parametrize(
    ("stream", "message"),
    [
        ("", "no commands"),
        ("I 0 A", "line 1: expected 'K k sigma'"),
        ("K 1 2", "line 1: .* k from 2"),
        ("K 2 2;I 2 A", "line 2: there is no string 2; they are 0 to 1"),
        ("K 2 2;I 0 AB", "line 2"),
        ("K 2 2;I 1 A;;I 0 A;D 1;D 1;D 0", "line 6: string 1 is empty"),
    ],
)
def test_a_bad_stream_names_its_line(stream, message):
    with pytest.raises(InputError, match=message):
        list(replay.parse(stream.split(";")))


def test_lengths_of_one_to_three_digits_are_printed_whole():
    lines = ["K 2 1", *["I 0 A", "I 1 A"] * 101]
    text = replay.format_lengths(lines, "search", 10**6, every=True)
    assert text == "".join(f"{n // 2}\n" for n in range(1, 203))
