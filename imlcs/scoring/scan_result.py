"""What a scan gives back."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.slide import Solutions, Windows
from imlcs.families.alphabet import Alphabet
from imlcs.families.family import Family, first_word


class ScanResult:
    """Arrays with an entry for each window. Positions are on the reference, from 1, inclusive."""

    expected: NDArray[np.float64] | None = None  # the mean score of the shuffles
    p_values: NDArray[np.float64] | None = None
    panel_scores: NDArray[np.float64] | None = None

    def __init__(
        self, family: Family, alphabet: Alphabet, windows: Windows, solved: Solutions
    ) -> None:
        self._family, self._alphabet, self._solved = family, alphabet, solved
        self._step, self._in_lockstep = windows.step, windows.spans is None
        self.family = family.name
        self.reference = first_word(family.headers[0])
        self.window = windows.size
        self.lengths = solved.lengths
        self.upper_bounds = solved.upper_bounds

    def __len__(self) -> int:
        return len(self.lengths)

    def __repr__(self) -> str:
        return f"<ScanResult {self.family!r}: {len(self)} windows of {self.window}>"

    @property
    def scores(self) -> NDArray[np.float64]:
        return self.lengths / self.window

    @property
    def exact(self) -> NDArray[np.bool_]:
        return np.equal(self.lengths, self.upper_bounds)

    @property
    def starts(self) -> NDArray[np.intp]:
        return self._offsets() % len(self._family.sequences[0]) + 1

    @property
    def ends(self) -> NDArray[np.intp]:
        return (self._offsets() + self.window - 1) % len(self._family.sequences[0]) + 1

    @property
    def wrapped(self) -> NDArray[np.intp]:
        """How many sequences have wrapped by each window."""
        lengths = sorted(map(len, self._family.sequences)) if self._in_lockstep else []
        return np.searchsorted(lengths, self._offsets() + self.window)

    @cached_property
    def subsequences(self) -> list[str]:
        """One MLCS for each window."""
        reference = self._family.sequences[0]
        repeated = reference * (2 + self.window // len(reference))
        return [
            self._alphabet.spell(witness, repeated[start - 1 : start - 1 + self.window])
            for witness, start in zip(self._solved.witnesses(), self.starts.tolist(), strict=True)
        ]

    def columns(self) -> dict[str, list[Any]]:
        """The table that `imlcs scan` writes, as `pandas.DataFrame` takes it."""
        optional = {
            "expected": self.expected,
            "p_value": self.p_values,
            "panel_score": self.panel_scores,
        }
        return {
            "family": [self.family] * len(self),
            "window": (self._offsets() + 1).tolist(),
            "start": self.starts.tolist(),
            "end": self.ends.tolist(),
            "wrapped": self.wrapped.tolist(),
            "mlcs_length": self.lengths.tolist(),
            "score": self.scores.tolist(),
            "mlcs": self.subsequences,
            "exact": self.exact.tolist(),
            "upper_bound": self.upper_bounds.tolist(),
        } | {name: values.tolist() for name, values in optional.items() if values is not None}

    def _offsets(self) -> NDArray[np.intp]:
        return np.arange(len(self)) * self._step
