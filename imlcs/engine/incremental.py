"""The public face of the engines: strings, checked edits and answers."""

from collections.abc import Iterable, Iterator, Sequence
from operator import add, attrgetter
from operator import index as as_index
from typing import TYPE_CHECKING, Any

from imlcs.engine.engines import WHOLE_BUDGET
from imlcs.engine.strings import StringsInPython, check_edit, make_strings
from imlcs.errors import InputError, LimitError, counted, warn

# The edits that `apply` takes, by the names that it knows them by.
EDITS = {name: name for name in ("append", "pop", "prepend", "trim", "insert", "delete", "replace")}
EDITS |= {"I": "append", "D": "pop"}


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
        self._strings = make_strings(engine, len(given), budget)
        self._count, self._engine, self._budget = len(given), engine, budget
        self._popped_before = [0] * len(given)  # of the original, if this is a copy
        if type(self) is IncrementalMLCS:  # a call in Python would take longer than the edit
            self.append, self.pop = self._strings.append, self._strings.pop  # type: ignore[method-assign]
        for i, string in enumerate(given):
            for letter in string:
                self.append(i, letter)

    def __getstate__(self) -> tuple[list[str], str, int, list[int]]:
        """What the engine knows is not kept, so a copy shares nothing, and finds it again."""
        return self.strings, self._engine, self._budget, self._popped()

    def __setstate__(self, state: tuple[list[str], str, int, list[int]]) -> None:
        strings, engine, budget, popped = state
        IncrementalMLCS.__init__(self, strings, engine, budget=budget)
        self._popped_before = popped

    def append(self, string: int, letter: str) -> None:
        """Add a letter at the end of a string."""
        self._strings.append(string, letter)

    def pop(self, string: int) -> str:
        """Remove the first letter of a string, and return it."""
        return self._strings.pop(string)

    def prepend(self, string: int, letter: str) -> None:
        """Add a letter at the start of a string."""
        self.insert(string, 0, letter)

    def trim(self, string: int) -> str:
        """Remove the last letter of a string, and return it."""
        return self.delete(string, self._strings.size(string) - 1)

    def insert(self, string: int, position: int, letter: str) -> None:
        """Add a letter so that it stands at `position`."""
        if as_index(position) == self._strings.size(string):
            self.append(string, letter)
            return
        self._check_position(string, position)
        self._strings.insert(string, as_index(position), letter)

    def delete(self, string: int, position: int) -> str:
        """Remove the letter at `position`, and return it."""
        check_edit(self._count, string, self._strings.size(string))
        self._check_position(string, position)
        return self._strings.delete(string, as_index(position))

    def replace(self, string: int, position: int, letter: str) -> str:
        """Change the letter at `position`, and return the old one."""
        check_edit(self._count, string, 0, letter)  # a bad letter must fail before the old one goes
        old = self.delete(string, position)
        self.insert(string, position, letter)
        return old

    def apply(self, edits: Iterable[Sequence[Any] | str]) -> list[int]:
        """Make many edits, and return the length after each. This is the fastest way.

        An edit is a method's name and its arguments, or a line of `imlcs replay`. If one fails,
        those before it stay made, and the error says which it was.

        >>> IncrementalMLCS(["AB", "A"]).apply([("append", 1, "B"), ("pop", 0), "D 0"])
        [2, 1, 0]
        """
        if isinstance(edits, str):
            raise TypeError("edits must be a list of them")
        lengths = list[int]()
        try:
            unproven = self._strings.apply(edits, self._make, lengths)
        except Exception as error:
            error.add_note(f"in edit {len(lengths)}, counted from 0; those before it were made")
            raise
        if unproven:
            warn(f"the budget ran out for {counted(unproven, 'length')}, which may be too low")
        return lengths

    @property
    def strings(self) -> list[str]:
        return list(map(self._strings.text, range(self._count)))

    if TYPE_CHECKING:

        @property
        def length(self) -> int: ...

    else:
        length = property(
            attrgetter("_strings.length"),
            doc="The length of `subsequence()`. Reading it warns if it is not `exact`.",
        )

    @property
    def upper_bound(self) -> int:
        """No common subsequence is longer than this."""
        return self._strings.bounds()[1]

    @property
    def exact(self) -> bool:
        """Whether `length` is proven. It is, unless the search engine has spent its budget."""
        length, bound = self._strings.bounds()
        return length == bound

    def subsequence(self) -> str:
        """One longest common subsequence."""
        return self._strings.subsequence()

    def count(self) -> int | None:
        """How many distinct longest ones there are. The empty one counts as 1.

        Past the budget it is None, with a warning.
        """
        from imlcs.engine.every_mlcs import count_mlcs

        count = count_mlcs(self._coded(), self.length, self._budget) if self.exact else None
        if count is None:
            warn("the budget ran out, so the longest subsequences are not counted")
        return count

    def subsequences(self) -> Iterator[str]:
        """All of those, in alphabetical order, each found only when it is asked for.

        They are those of the strings as they are now. Past the budget it raises an `ImlcsError`.

        >>> list(IncrementalMLCS(["ABC", "BAC"]).subsequences())
        ['AC', 'BC']
        """
        from imlcs.engine.every_mlcs import every_mlcs

        if not self.exact:
            raise LimitError("the budget ran out before the length of the MLCS was proven")
        return every_mlcs(self._coded(), self.length, self._strings.text(0), self._budget)

    def levels(self) -> list[list[tuple[int, ...]]]:
        """The paper's table: for level 1, 2, ... the uncovered matches, sorted.

        Positions count from 1, and `pop` does not renumber them. Only the fronts engine keeps
        the table; the others compute it by Quick-DP.
        """
        from imlcs.engine import fronts, quick_dp

        own = self._strings
        if isinstance(own, StringsInPython) and isinstance(own.engine, fronts.Fronts):
            levels, before = own.engine.levels(), self._popped_before
            return [[tuple(map(add, match, before)) for match in level] for level in levels]
        return [
            sorted(map(tuple, (level + self._popped()).tolist()))
            for level in quick_dp.levels(self._coded())
        ]

    def _make(self, edit: Sequence[Any] | str) -> None:
        words: Sequence[Any] = edit.split() if isinstance(edit, str) else edit
        name, *arguments = words or [None]
        if name not in EDITS:
            raise InputError(f"an edit starts with one of {', '.join(EDITS)}; not {edit!r}")
        if isinstance(edit, str):
            numbers = 1 + (name in ("insert", "delete", "replace"))
            arguments[:numbers] = map(int, arguments[:numbers])
        getattr(self, EDITS[name])(*arguments)

    def _popped(self) -> list[int]:
        return list(map(add, self._popped_before, self._strings.popped()))

    def _coded(self) -> list[list[int]]:
        codes: dict[str, int] = {}
        return [[codes.setdefault(c, len(codes)) for c in string] for string in self.strings]

    def _check_position(self, string: int, position: int) -> None:
        size = self._strings.size(string)
        if not 0 <= as_index(position) < size:
            raise IndexError(f"string {string} has no position {position}; its length is {size}")
