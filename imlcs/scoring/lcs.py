"""The MLCS of whole sequences."""

from dataclasses import dataclass
from time import monotonic
from typing import Any

import numpy as np

from imlcs.engine.engines import MAX_BUDGET, MAX_LENGTH, WHOLE_BUDGET, check_engine
from imlcs.engine.native import kernel
from imlcs.engine.slide import Windows, slide
from imlcs.errors import LimitError, OptionError, warn
from imlcs.progress import bar
from imlcs.scoring.options import MAX_IN_VIEW, Sequences, prepare


@dataclass(frozen=True)
class LcsResult:
    """The true length lies between `length` and `upper_bound`."""

    family: str
    subsequence: str
    upper_bound: int

    @property
    def length(self) -> int:
        return len(self.subsequence)

    @property
    def exact(self) -> bool:
        return self.length == self.upper_bound

    def columns(self) -> dict[str, list[Any]]:
        """The table that `imlcs lcs` writes."""
        return {
            "family": [self.family],
            "mlcs_length": [self.length],
            "mlcs": [self.subsequence],
            "exact": [self.exact],
            "upper_bound": [self.upper_bound],
        }


def lcs(
    sequences: Sequences,
    *,
    budget: int | None = None,
    time_limit: float | None = None,
    groups: str | None = None,
    alphabet: str = "protein",
    progress: bool = False,
) -> LcsResult:
    """The MLCS of whole sequences, or the best found when the budget or the time runs out.

    >>> lcs(["HRDLKPEN", "HRDIKSEN", "YRDLKAEN"]).subsequence
    'RDKEN'

    A `time_limit`, in seconds, takes the place of the default budget.
    """
    if time_limit is not None and not time_limit > 0:
        raise OptionError(f"the time limit must be above 0 seconds, not {time_limit}")
    if budget is None:
        budget = WHOLE_BUDGET if time_limit is None else MAX_BUDGET
    check_engine("search", budget)
    family, letters = prepare(sequences, None, alphabet, groups)
    lengths = [len(sequence) for sequence in family.sequences]
    if max(lengths) > MAX_LENGTH or sum(lengths) > MAX_IN_VIEW:
        raise LimitError(
            f"{family.name}: lcs takes at most {MAX_LENGTH:,} residues in a sequence and "
            f"{MAX_IN_VIEW:,} in all; this has {max(lengths):,} and {sum(lengths):,}"
        )

    spans = np.array([[(0, length) for length in lengths]], dtype=np.int32)
    whole = Windows(letters.encode(family.sequences), 1, max(lengths), spans=spans)
    started = monotonic()
    with bar(progress, family.name, None if budget == MAX_BUDGET else budget, "point") as done:

        def stop() -> bool:
            if done:
                done(kernel.POINTS_PER_POLL)
            return time_limit is not None and monotonic() - started > time_limit

        solved = slide(whole, "search", budget, stop=stop)

    subsequence = letters.spell(solved.letters, family.sequences[0])
    result = LcsResult(family.name, subsequence, int(solved.upper_bounds[0]))
    if not result.exact:
        warn(
            f"{family.name}: not proven; the MLCS has from {result.length} to "
            f"{result.upper_bound} residues. A larger --budget or --time-limit may narrow that"
        )
    return result
