"""The command stream of the paper's authors.

K k sigma     start again, with k empty strings
I i letter    Append the letter to string i
D i           Pop string i
X             end
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.engines import MAX_LENGTH, Engine, make_engine
from imlcs.engine.native import kernel
from imlcs.errors import InputError, counted, warn

MAX_STRINGS = 1_000_000
POP = -1
BLANK = -2


class Commands(dict[str, int]):
    """Numbers the distinct lines of one run, so that each is parsed once."""

    def __init__(self, k: int) -> None:
        self.k = k
        self.edits: list[tuple[int, int]] = []
        self.alphabet: dict[str, int] = {}

    def __missing__(self, line: str) -> int:
        match line.split():
            case []:
                edit = 0, BLANK
            case ["D", i] if is_below(i, self.k):
                edit = int(i), POP
            case ["I", i, letter] if is_below(i, self.k) and len(letter) == 1:
                edit = int(i), self.alphabet.setdefault(letter, len(self.alphabet))
            case _:
                raise KeyError(line)
        self[line] = len(self.edits)
        self.edits.append(edit)
        return self[line]


@dataclass
class Run:
    """The edits between one K and the next."""

    k: int
    edits: NDArray[np.int32]  # rows of string and letter, or string and POP
    alphabet: list[str]


def is_below(word: str, limit: int) -> bool:
    return word.isascii() and word.isdigit() and len(word) < 10 and int(word) < limit


def parse(lines: list[str]) -> Iterator[Run]:
    """Check and number the edits of each run. A stream that merely stops counts as ended."""
    controls = {line for line in set(lines) if line.split()[:1] in (["K"], ["X"])}
    starts = [n for n, line in enumerate(lines) if line in controls]
    for number, line in enumerate(lines[: starts[0] if starts else None], 1):
        if line.strip():
            raise InputError(f"line {number}: expected 'K k sigma' first, found {line[:40]!r}")
    if not starts:
        raise InputError("there are no commands; a stream starts with 'K k sigma'")

    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        match lines[start].split():
            case ["X"]:
                return
            case ["K", k, sigma] if is_below(k, MAX_STRINGS) and int(k) > 1 and sigma.isdigit():
                yield parse_run(int(k), lines[start + 1 : end], start + 2)
            case _:
                raise InputError(
                    f"line {start + 1}: expected 'X', or 'K k sigma' with k from 2 to "
                    f"{MAX_STRINGS - 1:,}, found {lines[start][:40]!r}"
                )


def parse_run(k: int, lines: list[str], first_line: int) -> Run:
    commands = Commands(k)
    try:
        numbers = np.fromiter(map(commands.__getitem__, lines), np.intp, len(lines))
    except KeyError as error:
        line = error.args[0]
        raise InputError(
            f"line {first_line + lines.index(line)}: expected 'I i letter' or 'D i' with i from 0 "
            f"to {k - 1}, found {line[:40]!r}"
        ) from None
    edits = np.array(commands.edits, dtype=np.int32).reshape(-1, 2).take(numbers, axis=0)
    rows = np.flatnonzero(edits[:, 1] != BLANK)
    edits = edits.take(rows, axis=0)

    # Each string's size after each of its edits: a running sum, with the edits grouped by string.
    order = np.argsort(edits[:, 0].astype(np.min_scalar_type(k)), kind="stable")
    totals = np.concatenate([[0], np.cumsum(np.where(edits[:, 1] == POP, -1, 1)[order])])
    counts = np.bincount(edits[:, 0])
    sizes = totals[1:] - np.repeat(totals[np.cumsum(counts) - counts], counts)
    if len(bad := order[(sizes < 0) | (sizes > MAX_LENGTH)]):
        string, letter = edits[bad.min()]
        fault = "is empty" if letter == POP else f"is full: the limit is {MAX_LENGTH:,} letters"
        raise InputError(f"line {first_line + rows[bad.min()]}: string {string} {fault}")
    return Run(k, edits, list(commands.alphabet))


def play(run: Run, name: str, budget: int, out: NDArray[np.int32] | None = None) -> Engine:
    """Make a run's edits. `out` takes the length and the upper bound after each, as two rows."""
    engine = make_engine(name, run.k, budget)
    if isinstance(engine, kernel.Engine):
        engine.play(run.edits, out)
        return engine
    for n, (string, letter) in enumerate(run.edits.tolist()):
        if letter == POP:
            engine.pop(string)
        else:
            engine.append(string, letter)
        if out is not None:
            out[:, n] = engine.length()
    return engine


def format_lengths(lines: list[str], engine: str, budget: int, every: bool) -> str:
    """A line for the last length of each run, or for `every` one."""
    answers = [np.empty((2, 0), dtype=np.int32)]
    for run in list(parse(lines)):
        if every:
            answers.append(np.empty((2, len(run.edits)), dtype=np.int32))
            play(run, engine, budget, answers[-1])
        else:
            played = play(run, engine, budget)
            answers.append(np.array([[played.length()], [played.upper_bound()]], dtype=np.int32))
    found, bounds = np.concatenate(answers, axis=1)
    if inexact := int(np.count_nonzero(found < bounds)):
        warn(f"the budget ran out for {counted(inexact, 'length')}, which may be too low")
    numerals = np.array([f"{n}\n" for n in range(found.max(initial=0) + 1)], dtype=object)
    return "".join(numerals[found].tolist())
