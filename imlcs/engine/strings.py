"""Strings of any characters under checked edits, on any engine."""

from collections import deque
from collections.abc import Callable, Iterable
from operator import index
from typing import Any, Protocol

from imlcs.engine.engines import MAX_LENGTH, check_engine, make_engine
from imlcs.engine.native import kernel
from imlcs.errors import InputError, LimitError, warn


class Strings(Protocol):
    """Callers check positions."""

    def append(self, string: int, letter: str) -> None: ...
    def pop(self, string: int) -> str: ...
    def insert(self, string: int, position: int, letter: str, /) -> None: ...
    def delete(self, string: int, position: int, /) -> str: ...
    def apply(
        self, edits: Iterable[Any], other: Callable[[Any], None], lengths: list[int], /
    ) -> int: ...
    @property
    def length(self) -> int: ...
    def bounds(self) -> tuple[int, int]: ...
    def subsequence(self) -> str: ...
    def size(self, string: int, /) -> int: ...
    def text(self, string: int, /) -> str: ...
    def popped(self) -> list[int]: ...


def make_strings(engine: str, count: int, budget: int) -> Strings:
    check_engine(engine, budget)
    if engine == "search":
        return kernel.Strings(count, budget, check_edit, warn_of_bounds)
    return StringsInPython(engine, count)


def check_edit(count: int, string: int, size: int, *added: object) -> None:
    """Of one that adds a letter to a string of this size, or else takes one from it."""
    if not 0 <= index(string) < count:
        raise IndexError(f"there is no string {string}; they are 0 to {count - 1}")
    if not (added or size):
        raise IndexError(f"string {string} is empty")
    for letter in added:
        if not isinstance(letter, str):
            raise TypeError(f"a letter must be a str, not {type(letter).__name__}")
        if len(letter) != 1:
            raise InputError(f"a letter must be one character, not {letter!r}")
        if size == MAX_LENGTH:
            raise LimitError(f"string {string} is full: the limit is {MAX_LENGTH:,} letters")


def warn_of_bounds(length: int, bound: int) -> None:
    warn(f"the budget ran out: the MLCS has from {length} to {bound} letters")


class StringsInPython:
    """The twin of the kernel's, for the other engines, whose lengths are always proven."""

    def __init__(self, engine: str, count: int) -> None:
        self.engine = make_engine(engine, count)
        self.strings = [deque[str]() for _ in range(count)]
        self.pops = [0] * count
        self.codes: dict[str, int] = {}  # as the letters come

    def append(self, string: int, letter: str) -> None:
        check_edit(len(self.strings), string, self.size(string), letter)
        self.engine.append(string, self.codes.setdefault(letter, len(self.codes)))
        self.strings[string].append(letter)

    def pop(self, string: int) -> str:
        check_edit(len(self.strings), string, self.size(string))
        self.engine.pop(string)
        self.pops[string] += 1
        return self.strings[string].popleft()

    def insert(self, string: int, position: int, letter: str) -> None:
        check_edit(len(self.strings), string, self.size(string), letter)
        self.engine.insert(string, position, self.codes.setdefault(letter, len(self.codes)))
        self.strings[string].insert(position, letter)

    def delete(self, string: int, position: int) -> str:
        self.engine.delete(string, position)
        letter = self.strings[string][position]
        del self.strings[string][position]
        return letter

    def apply(self, edits: Iterable[Any], other: Callable[[Any], None], lengths: list[int]) -> int:
        for edit in edits:
            other(edit)
            lengths.append(self.length)
        return 0

    @property
    def length(self) -> int:
        return self.engine.length()

    def bounds(self) -> tuple[int, int]:
        return self.length, self.length

    def subsequence(self) -> str:
        alphabet = list(self.codes)
        return "".join(alphabet[code] for code in self.engine.witness())

    def size(self, string: int) -> int:
        check_edit(len(self.strings), string, 1)
        return len(self.strings[string])

    def text(self, string: int) -> str:
        return "".join(self.strings[string])

    def popped(self) -> list[int]:
        return self.pops.copy()
