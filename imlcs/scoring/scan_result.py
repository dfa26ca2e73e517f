"""What a scan gives back."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.quorum import Quorums
from imlcs.engine.slide import END_OF_WORD, Solutions, Windows
from imlcs.families.alphabet import TO_CAPITALS, Alphabet
from imlcs.families.family import Family, first_word
from imlcs.families.numbering import protein_positions
from imlcs.scoring.peptides import Peptides

AS_LINES = TO_CAPITALS.replace(bytes([END_OF_WORD]), b"\n")


class ScanResult:
    """Arrays with an entry for each window. Positions are on the reference, from 1, inclusive."""

    expected: NDArray[np.float64] | None = None  # the mean score of the shuffles
    p_values: NDArray[np.float64] | None = None
    panel_scores: NDArray[np.float64] | None = None
    mlcs_counts: list[int | None] | None = None  # None where the budget ran out

    # With a quorum.
    quorum_lengths: NDArray[np.int32] | None = None
    quorum_subsequences: list[str] | None = None
    support: NDArray[np.float64] | None = None
    conservation: NDArray[np.float64] | None = None
    quorum_exact: NDArray[np.bool_] | None = None
    peptides: list[str] | None = None
    peptide_support: NDArray[np.float64] | None = None
    sequences: NDArray[np.int32] | None = None  # how many reach each window, and count there
    # With shuffles too.
    expected_conservation: NDArray[np.float64] | None = None
    conservation_p_values: NDArray[np.float64] | None = None
    conservation_q_values: NDArray[np.float64] | None = None

    def __init__(
        self,
        family: Family,
        alphabet: Alphabet,
        windows: Windows,
        solved: Solutions,
        sync: str = "",
        outliers: Sequence[str] = (),
    ) -> None:
        self._family, self._alphabet, self._solved = family, alphabet, solved
        self._step, self._in_lockstep = windows.step, windows.spans is None
        self.family = family.name
        self.reference = first_word(family.headers[0])
        self.window = windows.size
        self.sync = sync
        self.outliers = list(outliers)  # the names of the sequences that were left out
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

    @property
    def protein_starts(self) -> NDArray[np.intp]:
        return self._in_protein[self.starts - 1]

    @property
    def protein_ends(self) -> NDArray[np.intp]:
        return self._in_protein[self.ends - 1]

    @cached_property
    def subsequences(self) -> list[str]:
        """One MLCS for each window."""
        if not self._alphabet.merges:
            return self._solved.letters.translate(AS_LINES).decode().splitlines()
        return self._spell(self._solved.witnesses())

    def add_quorum(
        self,
        found: Quorums,
        share: float,
        conservation: NDArray[np.float64],
        peptides: Peptides,
        reaching: NDArray[np.int32],
    ) -> None:
        # Where the quorum search gave up, the MLCS of all may be the better answer, or the proof.
        witnesses = self._solved.witnesses()
        for t in np.flatnonzero(~found.exact & (self.lengths >= found.lengths)):
            found.lengths[t], found.witnesses[t] = self.lengths[t], witnesses[t]
            found.holders[t] = found.present[t]
        found.exact |= self.exact & (share * found.present > found.present - 1 + 1e-9)
        self.quorum_lengths, self.quorum_exact = found.lengths, found.exact
        self.quorum_subsequences = self._spell(found.witnesses)
        self.support = found.holders / found.present
        self.conservation = conservation
        self.peptides, self.peptide_support = peptides.letters, peptides.holders / found.present
        self.sequences = reaching

    def columns(self) -> dict[str, list[Any]]:
        """The table that `imlcs scan` writes, as `pandas.DataFrame` takes it."""
        columns: dict[str, Any] = {
            "family": [self.family] * len(self),
            "window": self._offsets() + 1,
            "start": self.starts,
            "end": self.ends,
            "wrapped": self.wrapped,
            "mlcs_length": self.lengths,
            "score": self.scores,
            "mlcs": self.subsequences,
            "exact": self.exact,
            "upper_bound": self.upper_bounds,
            "expected": self.expected,
            "p_value": self.p_values,
            "panel_score": self.panel_scores,
            "quorum_length": self.quorum_lengths,
            "quorum_mlcs": self.quorum_subsequences,
            "support": self.support,
            "conservation": self.conservation,
            "quorum_exact": self.quorum_exact,
            "expected_conservation": self.expected_conservation,
            "conservation_p_value": self.conservation_p_values,
            "conservation_q_value": self.conservation_q_values,
            "reference": [self.reference] * len(self),
            "protein_start": self.protein_starts,
            "protein_end": self.protein_ends,
            "peptide": self.peptides,
            "peptide_support": self.peptide_support,
            "sequences": self.sequences,
            "mlcs_count": self.mlcs_counts,
        }
        return {
            name: values if isinstance(values, list) else values.tolist()
            for name, values in columns.items()
            if values is not None
        }

    @cached_property
    def _in_protein(self) -> NDArray[np.intp]:
        return np.array(protein_positions(self.reference, len(self._family.sequences[0])))

    def _offsets(self) -> NDArray[np.intp]:
        return np.arange(len(self)) * self._step

    def _spell(self, witnesses: list[bytes]) -> list[str]:
        reference = self._family.sequences[0]
        repeated = reference * (2 + self.window // len(reference))
        return [
            self._alphabet.spell(witness, repeated[start - 1 : start - 1 + self.window])
            for witness, start in zip(witnesses, self.starts.tolist(), strict=True)
        ]
