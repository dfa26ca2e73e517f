"""The MLCS of whole sequences."""

from collections import deque
from dataclasses import dataclass
from itertools import islice
from typing import Any

from imlcs.engine.engines import MAX_BUDGET, MAX_LENGTH, WHOLE_BUDGET, check_engine
from imlcs.engine.every_mlcs import every_mlcs
from imlcs.engine.whole import solve_whole
from imlcs.errors import LimitError, OptionError, warn
from imlcs.families.alphabet import UNSTATED, get_alphabet, warn_if_nucleotides
from imlcs.families.exclude import Exclude, without
from imlcs.families.objects import Sequences, as_family
from imlcs.progress import bar
from imlcs.scoring.options import check_range
from imlcs.windows.limits import MAX_IN_VIEW


@dataclass(frozen=True)
class LcsResult:
    """The true length lies between `length` and `upper_bound`."""

    family: str
    subsequence: str
    upper_bound: int
    listed: tuple[str, ...] = ()  # if a list was asked for, and the length is proven

    @property
    def length(self) -> int:
        return len(self.subsequence)

    @property
    def exact(self) -> bool:
        return self.length == self.upper_bound

    def columns(self) -> dict[str, list[Any]]:
        """The table that `imlcs lcs` writes."""
        words = self.listed or [self.subsequence]
        return {
            "family": [self.family] * len(words),
            "mlcs_length": [self.length] * len(words),
            "mlcs": [*words],
            "exact": [self.exact] * len(words),
            "upper_bound": [self.upper_bound] * len(words),
        }


def lcs(
    sequences: Sequences,
    *,
    budget: int | None = None,
    time_limit: float | None = None,
    groups: str | None = None,
    alphabet: str = UNSTATED,
    progress: bool = False,
    threads: int = 1,
    exclude: Exclude = None,
    list: int | None = None,
) -> LcsResult:
    """The MLCS of whole sequences, or the best found when the budget or the time runs out.

    >>> lcs(["HRDLKPEN", "HRDIKSEN", "YRDLKAEN"]).subsequence
    'RDKEN'

    A `time_limit`, in seconds, takes the place of the default budget. With `list`, that many of
    all the longest subsequences are `listed`, in alphabetical order.
    """
    if time_limit is not None and not time_limit > 0:
        raise OptionError(f"the time limit must be above 0 seconds, not {time_limit}")
    if budget is None:
        budget = WHOLE_BUDGET if time_limit is None else MAX_BUDGET
    check_engine("search", budget)
    check_range("threads", threads, 1)
    if list is not None:
        check_range("list", list, 1)
    letters, family = (
        get_alphabet(str(alphabet), groups),
        without(as_family(sequences), exclude, reference=""),
    )
    if alphabet is UNSTATED:
        warn_if_nucleotides(family)
    lengths = [len(sequence) for sequence in family.sequences]
    if max(lengths) > MAX_LENGTH or sum(lengths) > MAX_IN_VIEW:
        raise LimitError(
            f"{family.name}: lcs takes at most {MAX_LENGTH:,} residues in a sequence and "
            f"{MAX_IN_VIEW:,} in all; this has {max(lengths):,} and {sum(lengths):,}"
        )

    with bar(progress, family.name, 100, "%") as done:
        word, bound = solve_whole(
            letters.encode(family.sequences), budget, time_limit, threads, done
        )
    subsequence = letters.spell(word, family.sequences[0])
    result = LcsResult(family.name, subsequence, bound)
    if not result.exact:
        warn(
            f"{family.name}: not proven; the MLCS has from {result.length} to "
            f"{result.upper_bound} residues. A larger --budget or --time-limit may narrow that"
            + ". Until then they cannot be listed"
            * bool(list)
        )
    if not (list and result.exact):
        return result
    strings, listed = letters.encode(family.sequences), deque[str]()
    words = every_mlcs(
        strings, result.length, family.sequences[0], budget if time_limit is None else WHOLE_BUDGET
    )
    try:
        listed.extend(islice(words, list))
    except LimitError:
        warn(f"{family.name}: the list is cut short after {len(listed):,}; raise --budget")
    return LcsResult(family.name, listed[0] if listed else subsequence, bound, tuple(listed))
