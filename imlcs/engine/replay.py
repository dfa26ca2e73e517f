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
# A command is two numbers: a string and a letter, or one of these in the letter's place.
POP, BLANK, START, END, WRONG = -1, -2, -3, -4, -5


class Commands(dict[str, int]):
    """Each distinct line is parsed once, and its two numbers are packed into one."""

    def __init__(self) -> None:
        self.alphabet: dict[str, int] = {}

    def __missing__(self, line: str) -> int:
        match line.split():
            case []:
                string, letter = 0, BLANK
            case ["D", i] if is_number(i):
                string, letter = int(i), POP
            case ["I", i, c] if is_number(i) and len(c) == 1:
                string, letter = int(i), self.alphabet.setdefault(c, len(self.alphabet))
            case ["K", k, sigma] if is_number(k) and is_number(sigma) and 1 < int(k) <= MAX_STRINGS:
                string, letter = int(k), START
            case ["X"]:
                string, letter = 0, END
            case _:
                string, letter = 0, WRONG
        self[line] = letter << 32 | string
        return self[line]


@dataclass
class Run:
    """The edits between one K and the next."""

    k: int
    edits: NDArray[np.int32]  # rows of string and letter, or string and POP


def is_number(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) < 10


def parse(lines: list[str]) -> Iterator[Run]:
    """Check and number the edits of each run. A stream that merely stops counts as ended."""
    packed = np.fromiter(map(Commands().__getitem__, lines), "<i8", len(lines))
    commands = packed.view("<i4").reshape(-1, 2)
    letters = commands[:, 1]
    filled = np.flatnonzero(letters != BLANK)
    if not len(filled):
        raise InputError("there are no commands; a stream starts with 'K k sigma'")

    starts = np.flatnonzero(letters < BLANK).tolist()
    if letters[first := filled[0]] > BLANK:
        raise InputError(f"line {first + 1}: expected 'K k sigma' before any edit")
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        k, kind = commands[start].tolist()
        if kind == END:
            return
        if kind == WRONG:
            raise InputError(
                f"line {start + 1}: expected 'I i letter', 'D i', 'X', or 'K k sigma' with k from "
                f"2 to {MAX_STRINGS:,}, found {lines[start][:40]!r}"
            )
        rows = filled[filled.searchsorted(start + 1) : filled.searchsorted(end)]
        run = Run(k, commands.take(rows, axis=0))
        if fault := first_fault(run):
            raise InputError(f"line {rows[fault[0]] + 1}: {fault[1]}")
        yield run


def first_fault(run: Run) -> tuple[int, str] | None:
    strings, letters = run.edits.T
    if len(bad := np.flatnonzero(strings >= run.k)):
        return bad[0], f"there is no string {strings[bad[0]]}; they are 0 to {run.k - 1}"

    # Each string's size after each of its edits: a running sum, with the edits grouped by string.
    order = np.argsort(strings.astype(np.min_scalar_type(run.k)), kind="stable")
    steps = 1 - 2 * (letters == POP).view(np.int8)
    totals = np.zeros(len(order) + 1, dtype=np.int32)
    np.cumsum(steps.take(order), out=totals[1:])
    counts = np.bincount(strings)
    sizes = totals[1:] - np.repeat(totals[np.cumsum(counts) - counts], counts)
    if not len(bad := order[(sizes < 0) | (sizes > MAX_LENGTH)]):
        return None
    n = bad.min()
    fault = "is empty" if letters[n] == POP else f"is full: the limit is {MAX_LENGTH:,} letters"
    return n, f"string {strings[n]} {fault}"


def play(run: Run, name: str, budget: int, out: NDArray[np.int32] | None = None) -> Engine:
    """Make a run's edits. `out` takes the length and the upper bound after each, as two rows."""
    engine = make_engine(name, run.k, budget)
    if isinstance(engine, kernel.Engine):
        engine.play(run.edits, out)
        return engine
    for n, (string, letter) in enumerate(edit.tolist() for edit in run.edits):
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
    numerals = np.array([b"%d\n" % n for n in range(found.max(initial=0) + 1)])
    return str(numerals.take(found).tobytes().replace(b"\0", b""), "ascii")  # NumPy pads with NUL
