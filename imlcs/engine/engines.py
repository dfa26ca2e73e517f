"""The engines, and one interface for those in Python. Their letters are the numbers 0, 1, ..."""

from collections.abc import Callable, Sequence
from typing import Protocol

from imlcs.engine.native import kernel
from imlcs.errors import OptionError

ENGINES = ("search", "fronts", "dp", "quick-dp")
MAX_LENGTH = kernel.MAX_LENGTH

# Work, in points, before the search engine settles for a witness and a bound.
WINDOW_BUDGET = 2_000_000
WHOLE_BUDGET = 20_000_000
MAX_BUDGET = 2**60


class Engine(Protocol):
    """Callers check their indices."""

    def append(self, i: int, letter: int, /) -> None: ...
    def pop(self, i: int, /) -> None: ...
    def insert(self, i: int, index: int, letter: int, /) -> None: ...
    def delete(self, i: int, index: int, /) -> None: ...
    def length(self) -> int: ...
    def witness(self) -> list[int]: ...


class Recomputed:
    """A baseline: it starts from scratch whenever it is asked after an edit."""

    def __init__(self, k: int, solve: Callable[[Sequence[Sequence[int]]], list[int]]) -> None:
        self.strings: list[list[int]] = [[] for _ in range(k)]
        self.solve = solve
        self.known: list[int] | None = None

    def append(self, i: int, letter: int) -> None:
        self.insert(i, len(self.strings[i]), letter)

    def pop(self, i: int) -> None:
        self.delete(i, 0)

    def insert(self, i: int, index: int, letter: int) -> None:
        self.strings[i].insert(index, letter)
        self.known = None

    def delete(self, i: int, index: int) -> None:
        del self.strings[i][index]
        self.known = None

    def length(self) -> int:
        return len(self.witness())

    def witness(self) -> list[int]:
        if self.known is None:
            self.known = self.solve(self.strings)
        return self.known


def check_engine(name: str, budget: int) -> None:
    if name not in ENGINES:
        raise OptionError(f"there is no engine {name!r}; choose from {', '.join(ENGINES)}")
    if not 1 <= budget <= MAX_BUDGET:
        raise OptionError(f"the budget must be from 1 to 2**60, not {budget}")


def make_engine(name: str, k: int) -> Engine:
    """Any but `search`, which is the kernel's own."""
    from imlcs.engine import dp, fronts, quick_dp

    if name == "fronts":
        return fronts.Fronts(k)
    return Recomputed(k, dp.mlcs if name == "dp" else quick_dp.mlcs)
