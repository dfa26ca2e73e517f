"""The command stream of the paper's authors.

K k sigma     start again, with k empty strings
I i letter    Append the letter to string i
D i           Pop string i
X             end
"""

from collections.abc import Iterable, Iterator

from imlcs.engine.native import kernel
from imlcs.engine.strings import Strings, make_strings
from imlcs.errors import InputError, counted, warn

MAX_STRINGS = 1_000_000


class Replay:
    """Gives a line for the last length of each K, or for `every` length."""

    def __init__(self, engine: str, budget: int, every: bool) -> None:
        self.engine, self.budget, self.every = engine, budget, every
        self.strings: Strings | None = None
        self.lines = self.unproven = 0
        self.has_ended = False

    def answers(self, pieces: Iterable[bytes]) -> Iterator[bytes]:
        """Those to each piece come before the next is read, and before the error of a bad line.

        Pieces are whole lines of UTF-8. A stream that merely stops counts as ended.
        """
        for piece in pieces:
            found = list[bytes]()
            try:
                self.play(piece, found)
            except (InputError, IndexError) as error:
                yield b"".join(found)
                raise InputError(f"line {self.lines}: {error}") from None
            yield b"".join(found)
            if self.has_ended:
                break
        if not (self.strings or self.has_ended):
            raise InputError("there are no commands; a stream starts with 'K k sigma'")
        yield self.last_length()
        if self.unproven:
            warn(f"the budget ran out for {counted(self.unproven, 'length')}, which may be too low")

    def play(self, piece: bytes, found: list[bytes]) -> None:
        """The kernel takes all the plain edits, and leaves any other line to `obey`."""
        at = 0
        while at < len(piece) and not self.has_ended:
            if isinstance(self.strings, kernel.Strings):
                at, lines, lengths, unproven = self.strings.play(piece, at, self.every)
                self.lines, self.unproven = self.lines + lines, self.unproven + unproven
                found.append(lengths)
            if at < len(piece):
                start, at, self.lines = at, piece.index(b"\n", at) + 1, self.lines + 1
                found.append(self.obey(piece[start : at - 1].decode()))

    def obey(self, line: str) -> bytes:
        match line.split():
            case []:
                return b""
            case ["X"]:
                self.has_ended = True
                return b""
            case ["K", k, sigma] if is_number(k) and is_number(sigma) and 1 < int(k) <= MAX_STRINGS:
                answer = self.last_length()
                self.strings = make_strings(self.engine, int(k), self.budget)
                return answer
            case ["D", i] if is_number(i):
                self.started().pop(int(i))
            case ["I", i, letter] if is_number(i) and len(letter) == 1:
                self.started().append(int(i), letter)
            case _:
                raise InputError(
                    "expected 'I i letter', 'D i', 'X', or 'K k sigma' with k from 2 to "
                    f"{MAX_STRINGS:,}, found {line[:40]!r}"
                )
        return self.length() if self.every else b""

    def started(self) -> Strings:
        if not self.strings:
            raise InputError("expected 'K k sigma' before any edit")
        return self.strings

    def length(self) -> bytes:
        length, bound = self.started().bounds()
        self.unproven += length < bound
        return b"%d\n" % length

    def last_length(self) -> bytes:
        return self.length() if self.strings and not self.every else b""


def is_number(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) < 10
