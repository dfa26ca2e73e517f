"""Linear models. `benchmarks/fit.py` makes their weights."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from imlcs.arrays import Floats

WEIGHTS = Path(__file__).with_name("weights")  # a table for each field of Models
INTERCEPT = "intercept"
BASE_RATE = 0.01  # of an enzyme's residues that are catalytic


class Model(NamedTuple):
    """As its table declares it: a column for each output, and a row for each feature."""

    outputs: list[str]
    weights: dict[str, list[float]]

    def apply(self, features: Iterable[tuple[str, Floats]]) -> dict[str, Floats]:
        """The features may be of any shapes that broadcast."""
        sums, names = list(map(np.asarray, self.weights[INTERCEPT])), {INTERCEPT}
        for name, values in features:
            names.add(name)
            for n, weight in enumerate(self.weights.get(name, ())):
                sums[n] = sums[n] + weight * values
        if odd := self.weights.keys() ^ names:
            raise KeyError(f"features and weights do not match: {', '.join(sorted(odd))}")
        return dict(zip(self.outputs, sums, strict=True))


class Models(NamedTuple):
    """Each reads the scores of those before it."""

    positions: Model
    substitutions: Model
    positions_in_space: Model
    substitutions_in_space: Model
    beside_disorder: Model


@cache
def shipped() -> Models:
    def read(name: str) -> Model:
        lines = (WEIGHTS / f"{name}.tsv").read_text().splitlines()
        header, *rows = (line.split("\t") for line in lines if line[0] != "#")
        return Model(header[1:], {name: list(map(float, cells)) for name, *cells in rows})

    return Models(*map(read, Models._fields))


def capped(odds: Floats, trust: Floats) -> Floats:
    """Log odds. The features are relative to the protein, so that some residue always leads; but
    without homologues to show it, none is likelier than the base rate."""
    shares = logistic(odds)
    return np.minimum(odds, log_odds(trust * shares + (1 - trust) * BASE_RATE))


def as_rank(excess: Floats) -> Floats:
    """What is fitted to ranks about the protein's middle, kept within 0 and 1."""
    return logistic(4 * excess)


def log_odds(shares: Floats) -> Floats:
    return np.log((shares + 1e-12) / (1 - shares + 1e-12))


def logistic(values: Floats) -> Floats:
    shares: Floats = (1 + np.tanh(values / 2)) / 2
    return shares
