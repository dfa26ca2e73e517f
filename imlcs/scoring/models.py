"""Linear models over a residue's features. `benchmarks/fit.py` makes their weights."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from imlcs.arrays import Floats

WEIGHTS = Path(__file__).with_name("weights.tsv")
SPATIAL_WEIGHTS = WEIGHTS.with_name("spatial_weights.tsv")
INTERCEPT = "intercept"
BASE_RATE = 0.01  # of an enzyme's residues that are catalytic


class Model(NamedTuple):
    """As its table declares it: a column for each output, and a row for each feature."""

    outputs: list[str]
    weights: dict[str, list[float]]

    def apply(self, features: dict[str, Floats]) -> dict[str, Floats]:
        if odd := self.weights.keys() ^ {*features, INTERCEPT}:
            raise KeyError(f"features and weights do not match: {', '.join(sorted(odd))}")
        sums = sum(
            (np.outer(self.weights[name], values) for name, values in features.items()),
            np.array(self.weights[INTERCEPT])[:, None],
        )
        return dict(zip(self.outputs, sums, strict=True))


@cache
def model_in(path: Path) -> Model:
    header, *rows = (line.split("\t") for line in path.read_text().splitlines() if line[0] != "#")
    return Model(header[1:], {name: list(map(float, cells)) for name, *cells in rows})


def predict(features: dict[str, Floats]) -> tuple[Floats, Floats]:
    """`catalytic` and `sensitivity`."""
    sums = model_in(WEIGHTS).apply(features)
    odds, excess = sums["catalytic"], sums["sensitivity"]
    # The second is fitted to ranks about the protein's middle; this keeps it within 0 and 1.
    return logistic(capped(odds, features["trust"])), logistic(4 * (excess - excess.mean()))


def capped(odds: Floats, trust: Floats) -> Floats:
    """Log odds. The features are relative to the protein, so that some residue always leads; but
    without homologues to show it, none is likelier than the base rate."""
    shares = logistic(odds)
    return np.minimum(odds, log_odds(trust * shares + (1 - trust) * BASE_RATE))


def predict_in_space(features: dict[str, Floats], sensitivity: Floats) -> tuple[Floats, Floats]:
    """The same, with a structure. The second is a correction, which leaves the mean where it is."""
    sums = model_in(SPATIAL_WEIGHTS).apply(features)
    odds, excess = sums["catalytic"], sums["sensitivity"]
    return logistic(odds), logistic(log_odds(sensitivity) + 4 * (excess - excess.mean()))


def log_odds(shares: Floats) -> Floats:
    return np.log((shares + 1e-12) / (1 - shares + 1e-12))


def logistic(values: Floats) -> Floats:
    shares: Floats = (1 + np.tanh(values / 2)) / 2
    return shares
