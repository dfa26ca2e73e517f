"""The public face of the engines: strings, checked edits and answers."""

from collections import deque
from collections.abc import Iterable
from operator import add
from operator import index as as_index
from typing import NoReturn

from imlcs.engine.engines import MAX_LENGTH, WHOLE_BUDGET, make_engine
from imlcs.errors import InputError, LimitError, warn


class Codes(dict[str, int]):
    """Numbers letters as they come."""

    def __missing__(self, letter: str) -> int:
        if not isinstance(letter, str):
            raise TypeError(f"a letter must be a str, not {type(letter).__name__}")
        if len(letter) != 1:
            raise InputError(f"a letter must be one character, not {letter!r}")
        return self.setdefault(letter, len(self))


class Strings(dict[int, deque[str]]):
    """By number. A list would take negative ones too."""

    def __missing__(self, string: int) -> NoReturn:
        raise IndexError(f"there is no string {as_index(string)}; they are 0 to {len(self) - 1}")


class IncrementalMLCS:
    """The longest subsequence common to two or more strings, kept up to date under edits.

    Any character is a letter, and matches only itself. Strings and their letters count from 0.
    An edit that fails changes nothing.

    >>> m = IncrementalMLCS(["BBBAB", "CAACA", "ACCBA"])
    >>> m.append(1, "B")
    >>> m.length, m.subsequence()
    (2, 'AB')

    `engine` is "search", "fronts", "dp" or "quick-dp". `budget` is the work, in points, that the
    search engine may spend on one answer; see `exact`.
    """

    def __init__(
        self, strings: Iterable[str], engine: str = "search", *, budget: int = WHOLE_BUDGET
    ) -> None:
        given = list(strings)
        if isinstance(strings, str) or not all(isinstance(string, str) for string in given):
            raise TypeError("strings must be a list of str")
        if len(given) < 2:
            raise InputError(f"an MLCS needs at least two strings, not {len(given)}")
        self._engine = make_engine(engine, len(given), budget)
        self._settings = engine, budget
        self._strings = Strings((i, deque()) for i in range(len(given)))
        self._popped = [0] * len(given)
        self._uncounted = [0] * len(given)  # Pops that this engine has not seen
        self._codes = Codes()
        for i, string in enumerate(given):
            for letter in string:
                self.append(i, letter)

    def __getstate__(self) -> tuple[list[str], str, int, list[int]]:
        """What the engine knows is not kept, so a copy shares nothing, and finds it again."""
        return self.strings, *self._settings, self._popped.copy()

    def __setstate__(self, state: tuple[list[str], str, int, list[int]]) -> None:
        strings, engine, budget, popped = state
        IncrementalMLCS.__init__(self, strings, engine, budget=budget)
        self._popped, self._uncounted = popped, popped.copy()

    def append(self, string: int, letter: str) -> None:
        """Add a letter at the end of a string."""
        letters = self._with_room(string)
        self._engine.append(string, self._codes[letter])
        letters.append(letter)

    def pop(self, string: int) -> str:
        """Remove the first letter of a string, and return it."""
        letters = self._filled(string)
        self._engine.pop(string)
        self._popped[string] += 1
        return letters.popleft()

    def prepend(self, string: int, letter: str) -> None:
        """Add a letter at the start of a string."""
        self.insert(string, 0, letter)

    def trim(self, string: int) -> str:
        """Remove the last letter of a string, and return it."""
        return self.delete(string, len(self._filled(string)) - 1)

    def insert(self, string: int, position: int, letter: str) -> None:
        """Add a letter so that it stands at `position`."""
        letters = self._with_room(string)
        if as_index(position) == len(letters):
            self.append(string, letter)
            return
        self._check_position(string, position)
        self._engine.insert(string, position, self._codes[letter])
        letters.insert(position, letter)

    def delete(self, string: int, position: int) -> str:
        """Remove the letter at `position`, and return it."""
        letters = self._filled(string)
        self._check_position(string, position)
        self._engine.delete(string, position)
        letter = letters[position]
        del letters[position]
        return letter

    def replace(self, string: int, position: int, letter: str) -> str:
        """Change the letter at `position`, and return the old one."""
        self._codes[letter]  # a bad letter must fail before the old one goes
        old = self.delete(string, position)
        self.insert(string, position, letter)
        return old

    @property
    def strings(self) -> list[str]:
        return ["".join(letters) for letters in self._strings.values()]

    @property
    def length(self) -> int:
        """The length of `subsequence()`. Reading it warns if it is not `exact`."""
        length, bound = self._engine.length(), self._engine.upper_bound()
        if length < bound:
            warn(f"the budget ran out: the MLCS has from {length} to {bound} letters")
        return length

    @property
    def upper_bound(self) -> int:
        """No common subsequence is longer than this."""
        return self._engine.upper_bound()

    @property
    def exact(self) -> bool:
        """Whether `length` is proven. It is, unless the search engine has spent its budget."""
        return self._engine.length() == self._engine.upper_bound()

    def subsequence(self) -> str:
        """One longest common subsequence."""
        alphabet = list(self._codes)
        return "".join(alphabet[code] for code in self._engine.witness())

    def levels(self) -> list[list[tuple[int, ...]]]:
        """The paper's table: for level 1, 2, ... the uncovered matches, sorted.

        Positions count from 1, and `pop` does not renumber them. Only the fronts engine keeps
        the table; the others compute it by Quick-DP.
        """
        from imlcs.engine import fronts, quick_dp

        if isinstance(self._engine, fronts.Fronts):
            levels = self._engine.levels()
            return [
                [tuple(map(add, match, self._uncounted)) for match in level] for level in levels
            ]
        coded = [[self._codes[letter] for letter in string] for string in self.strings]
        return [
            sorted(map(tuple, (level + self._popped).tolist())) for level in quick_dp.levels(coded)
        ]

    def _filled(self, string: int) -> deque[str]:
        if not (letters := self._strings[string]):
            raise IndexError(f"string {string} is empty")
        return letters

    def _with_room(self, string: int) -> deque[str]:
        if len(letters := self._strings[string]) == MAX_LENGTH:
            raise LimitError(f"string {string} is full: the limit is {MAX_LENGTH:,} letters")
        return letters

    def _check_position(self, string: int, position: int) -> None:
        size = len(self._strings[string])
        if not 0 <= as_index(position) < size:
            raise IndexError(f"string {string} has no position {position}; its length is {size}")
