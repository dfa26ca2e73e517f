import gzip
import random
import subprocess
import tracemalloc
from itertools import islice, repeat
from pathlib import Path

import pytest
from oracles import mlcs_length
from samples import IMLCS

from imlcs import IncrementalMLCS
from imlcs.engine.engines import ENGINES, MAX_LENGTH
from imlcs.engine.replay import Replay
from imlcs.errors import InputError
from imlcs.families import text


def random_stream(letters="XKD"):
    rng, lines, strings, expected = random.Random(5), [], ["", "", ""], []
    for _ in range(200):
        i, letter = rng.randrange(3), rng.choice(letters)
        if len(strings[i]) > rng.randrange(4, 12):
            strings[i] = strings[i][1:]
            lines.append(f"D {i}")
        else:
            strings[i] += letter
            lines.append(f"I {i} {letter}")
        expected.append(mlcs_length(strings))
    return lines, expected


def replayed(lines, engine="search", every=True):
    stream = "".join(f"{line}\n" for line in lines).encode()
    return list(map(int, b"".join(Replay(engine, 10**6, every).answers([stream])).split()))


@pytest.mark.parametrize("engine", ENGINES)
def test_length_after_each_edit(engine, cpu_path):
    lines, expected = random_stream("XK\xe9\u86cb")
    odd = [line.replace(" ", " \t") if n % 7 == 0 else line for n, line in enumerate(lines)]
    assert replayed(["K 3 3", *odd, "", "X", "never read"], engine) == expected
    tuples = [
        ({"I": "append", "D": "pop"}[own], int(i), *rest) for own, i, *rest in map(str.split, lines)
    ]
    for edits in lines, tuples, map(list, tuples):
        assert IncrementalMLCS([""] * 3, engine).apply(edits) == expected


@pytest.mark.parametrize("engine", ["search", "dp"])
@pytest.mark.parametrize(
    ("bad", "error"),
    [
        (("pop", 2), IndexError),
        (("append", 0, "AB"), ValueError),
        (("drop", 0), ValueError),
        (("pop",), TypeError),
        ("", ValueError),
    ],
)
def test_apply_stops_at_a_bad_edit_which_changes_nothing(engine, bad, error):
    m = IncrementalMLCS(["AB", "B"], engine)
    with pytest.raises(error, match="in edit 2"):
        m.apply([("prepend", 1, "A"), "replace 0 1 C", bad, ("pop", 0)])
    assert (m.strings, m.length) == (["AC", "AB"], 1)


def test_a_subclass_sees_every_call():
    class Counting(IncrementalMLCS):
        calls = 0

        def append(self, string, letter):
            self.calls += 1
            super().append(string, letter)

    assert Counting(["AB", "A"]).calls == 3
    m = IncrementalMLCS(["AB", "A"])
    m.append(letter="B", string=1)
    assert (m.length, m.pop(string=0)) == (2, "A")


def test_k_starts_again():
    assert replayed(["K 2 2", "I 0 A", "I 1 A", "K 3 2", "K 2 1", " I  1 B "], every=False) == [
        1,
        0,
        0,
    ]


@pytest.mark.parametrize(
    ("stream", "message"),
    [
        ("", "no commands"),
        ("I 0 A", "line 1: expected 'K k sigma'"),
        ("K 1 2", "line 1: .* k from 2"),
        ("K 2 2;I 2 A", "line 2: there is no string 2; they are 0 to 1"),
        ("K 2 2;I 0 AB", "line 2"),
        ("K 2 2;I 1 A;;I 0 A;D 1;D 1;D 0", "line 6: string 1 is empty"),
        pytest.param(
            "K 2 2" + ";I 0 A" * (MAX_LENGTH + 1), "line 50002: string 0 is full", id="full"
        ),
    ],
)
def test_a_bad_stream_names_its_line(stream, message):
    with pytest.raises(InputError, match=message):
        replayed(stream.split(";"), every=False)


def test_lengths_of_one_to_three_digits_are_printed_whole():
    assert replayed(["K 2 1", *["I 0 A", "I 1 A"] * 101]) == [n // 2 for n in range(1, 203)]


@pytest.mark.parametrize(
    "saved",
    [
        lambda own: own.strip().encode(),
        lambda own: own.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda own: own.replace("\n", "\r").encode("cp1252"),
        lambda own: own.encode("utf-16"),
        lambda own: gzip.compress(own.encode()),
    ],
)
def test_pieces_and_encodings_do_not_matter(saved, cli, monkeypatch):
    monkeypatch.setattr(text, "CHUNK", 23)
    lines, expected = random_stream("A\xe9")
    Path("s").write_bytes(saved("\n".join(["K 3 2", *lines, ""])))
    assert list(map(int, cli("replay", "s", "--lengths").out.split())) == expected
    Path("s").write_bytes(saved("\n".join(["K 3 2", *lines, "D 7", ""])))
    out, err = cli("replay", "s", "--lengths", status=1)
    assert (out, "line 202: there is no string 7" in err) == ("", True)


def test_a_pipe_is_answered_while_it_is_open():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen([IMLCS, "replay", "--lengths"], **pipes) as process:
        for sent, answer in (
            (b"K 2 2\nI 0 A\n", b"0\n"),
            (b"I 1 A\nD", b"1\n"),
            (b" 0\nX\n", b"0\n"),
        ):
            process.stdin.write(sent)
            assert process.stdout.readline() == answer
        assert process.wait() == 0


def test_memory_stays_flat_on_an_endless_stream():
    def pieces():
        yield b"K 3 2\n"
        yield from repeat(b"I 0 A\nI 1 A\nI 2 B\nD 0\nD 1\nD 2\n" * 1000)

    answers, peaks = Replay("search", 1000, True).answers(pieces()), []
    for count in 5, 200:
        tracemalloc.start()
        assert sum(map(len, islice(answers, count))) > 1000 * count
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.5 * peaks[0]
