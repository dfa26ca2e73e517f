"""What a profile gives back."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Floats
from imlcs.scoring.motifs.result import Motifs, Region, motif_columns

if TYPE_CHECKING:
    from imlcs.scoring.substitutions import Substitutions
    from imlcs.structures.placed import Placed


def nothing() -> NDArray[Any]:
    return np.empty(0)


def outlier_columns(family: str, sync: str, names: Sequence[str]) -> dict[str, list[Any]]:
    """The table of the sequences that one kind of window left out."""
    return {"family": [family] * len(names), "sequence": list(names), "sync": [sync] * len(names)}


@dataclass(frozen=True, repr=False, eq=False)
class Profile:
    """Arrays with an entry for each residue of the reference, and the regions.

    scores = 3/4 * conservation * rarity + 1/4 * context
    """

    family: str
    reference: str
    residues: str
    scores: Floats
    conservation: Floats
    rarity: Floats
    context: Floats
    coverage: Floats
    regions: list[Region]
    constraint: Floats = field(default_factory=nothing)
    grades: NDArray[np.intp] = field(default_factory=nothing)
    catalytic: Floats | None = None  # these two are for proteins only
    sensitivity: Floats | None = None
    variety: list[str] = field(default_factory=list)
    protein_positions: NDArray[np.intp] = field(default_factory=nothing)
    uncertain: NDArray[np.bool_] = field(default_factory=nothing)  # the grades
    frequencies: Floats = field(default_factory=nothing)  # [position, letter from A to Z], weighted
    alignment: list[tuple[str, str]] = field(default_factory=list)  # headers and rows, for to_a3m
    identity_above_chance: float = float("nan")  # of the family as a whole
    outliers: list[str] = field(default_factory=list)  # the sequences that were left out
    motifs: Motifs | None = None  # the regions, and those that the reference lacks
    # For each residue's fitted scores.
    structure_used: NDArray[np.bool_] = field(default_factory=lambda: np.empty(0, bool))
    placed: "Placed | None" = None  # on the structure, if one was given
    mean_ddg: Floats | None = None  # for proteins only, as the next is
    substitutions: "Substitutions | None" = None
    shares: Floats = field(default_factory=nothing)  # [position, letter]; near copies count once
    doubts: list[str] = field(default_factory=list)  # why its substitutions are uncertain, or ""

    @property
    def consensus(self) -> list[str]:
        """The commonest residue at each position."""
        return [variety[:1] for variety in self.variety]

    @property
    def consensus_frequency(self) -> Floats:
        highest: Floats = self.shares.max(axis=1) if len(self.shares) else nothing()
        return highest

    def __len__(self) -> int:
        return len(self.residues)

    def __repr__(self) -> str:
        return f"<Profile {self.family!r}: {len(self)} residues, {len(self.regions)} regions>"

    def columns(self) -> dict[str, list[Any]]:
        """The table that `imlcs profile` writes, as `pandas.DataFrame` takes it."""

        def listed(values: NDArray[Any] | None) -> list[Any]:
            return [None] * len(self) if values is None or not len(values) else values.tolist()

        return {
            "family": [self.family] * len(self),
            "position": list(range(1, len(self) + 1)),
            "residue": list(self.residues),
            "score": listed(self.scores),
            "conservation": listed(self.conservation),
            "rarity": listed(self.rarity),
            "context": listed(self.context),
            "coverage": listed(self.coverage),
            "constraint": listed(self.constraint),
            "grade": listed(self.grades),
            "catalytic": listed(self.catalytic),
            "sensitivity": listed(self.sensitivity),
            "variety": self.variety or listed(None),
            "reference": [self.reference] * len(self),
            "protein_position": listed(self.protein_positions),
            "grade_uncertain": listed(self.uncertain),
            "structure_used": listed(self.structure_used),
            "mean_ddg": listed(self.mean_ddg),
            "consensus": self.consensus or listed(None),
            "consensus_frequency": listed(self.consensus_frequency),
        }

    def region_columns(self) -> dict[str, list[Any]]:
        """The table that `imlcs profile --regions` writes."""
        numbers = self.protein_positions.tolist() or range(1, len(self) + 1)
        return motif_columns(self.family, self.reference, self.regions, numbers)
