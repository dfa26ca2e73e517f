"""The fitted scores: which residues are catalytic, and what each substitution is expected to do."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from imlcs.arrays import Flags, Floats
from imlcs.scoring.models import Model, Models, as_rank, capped, logistic
from imlcs.scoring.spatial import disorder_of, spatial_features, spatial_terms
from imlcs.scoring.substitution_features import Changes, Terms, family_terms

if TYPE_CHECKING:
    from imlcs.structures.placed import Placed

SLOPE = 6.5  # makes a fitted rank the probability of being in the protein's worse half
STABILISING = 1 / 3  # of a predicted gain; measured ones are far smaller than the losses


@dataclass(frozen=True, eq=False)
class Substitutions:
    """Arrays are [position, new residue], in the order of the standard residues."""

    effect: Floats  # the probability of being in the protein's worse half
    ddg: Floats  # kcal/mol
    is_change: Flags

    def mean(self, values: Floats) -> Floats:
        """Over each position's changes."""
        means: Floats = values.mean(axis=1, where=self.is_change)
        return means


class Protein(NamedTuple):
    """All that the models read. Fitting takes the same steps as scoring, one at a time."""

    residues: str
    features: dict[str, Floats]  # of its positions
    changes: Changes
    placed: "Placed | None"

    def of_positions(self, model: Model) -> tuple[Floats, Floats]:
        """The log odds of being catalytic; and *intolerance*, a first guess at `sensitivity`."""
        sums = model.apply(self.features.items())
        intolerance = sums["intolerance"] - sums["intolerance"].mean()
        return capped(sums["catalytic"], self.features["trust"]), intolerance

    def terms(self, of_positions: tuple[Floats, Floats]) -> Terms:
        return family_terms(self.changes, self.features, *of_positions)

    def of_changes(self, of_positions: tuple[Floats, Floats], model: Model) -> dict[str, Floats]:
        sums = model.apply(self.terms(of_positions))
        return sums | {"effect": sums["effect"] - sums["effect"].mean(where=self.changes.is_change)}

    def in_space(self, of_positions: tuple[Floats, Floats]) -> dict[str, Floats]:
        assert self.placed
        odds, intolerance = of_positions
        return spatial_features(self.placed, self.residues, logistic(odds), as_rank(intolerance))

    def scores(self, models: Models) -> tuple[Floats, Substitutions]:
        """A structure corrects only the residues that it speaks for."""
        of_positions = self.of_positions(models.positions)
        odds, sums = of_positions[0], self.of_changes(of_positions, models.substitutions)
        if self.placed and (usable := self.placed.usable).any():
            spatial = self.in_space(of_positions)
            odds[usable] = models.positions_in_space.apply(spatial.items())["catalytic"]
            terms = spatial_terms(self.placed, spatial, self.changes, odds[usable], sums)
            more = models.substitutions_in_space.apply(terms)
            more["effect"] -= more["effect"].mean(where=self.changes.is_change[usable])
            more["effect"] += models.beside_disorder.apply(disorder_of(self.placed))["effect"]
            for name, correction in more.items():
                sums[name][usable] += correction
        ddg = np.maximum(sums["ddg"], STABILISING * sums["ddg"])
        return logistic(odds), Substitutions(
            logistic(SLOPE * sums["effect"]), ddg, self.changes.is_change
        )
