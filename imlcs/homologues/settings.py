"""What decides a search's result, beside the query and the database."""

from dataclasses import dataclass

from imlcs.errors import OptionError
from imlcs.scoring.options import check_range

ROUNDS, E_VALUE, MAX_SEQUENCES = 3, 0.001, 500  # the E-value is jackhmmer's own for inclusion


@dataclass(frozen=True)
class SearchSettings:
    rounds: int = ROUNDS
    e_value: float = E_VALUE
    max_sequences: int = MAX_SEQUENCES  # for each stretch of the query

    def __post_init__(self) -> None:
        check_range("rounds", self.rounds, 1)
        check_range("max_sequences", self.max_sequences, 1)
        if not 0 < self.e_value <= 10:
            raise OptionError(f"the E-value must be above 0 and at most 10, not {self.e_value}")
