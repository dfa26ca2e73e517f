"""Two linear models over a residue's features. `benchmarks/fit.py` makes their weights."""

from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

WEIGHTS = Path(__file__).with_name("weights.tsv")
INTERCEPT = "intercept"


@cache
def weights() -> dict[str, tuple[float, float]]:
    _, *rows = (line.split("\t") for line in WEIGHTS.read_text().splitlines() if line[0] != "#")
    return {name: (float(catalytic), float(sensitivity)) for name, catalytic, sensitivity in rows}


def predict(features: dict[str, Floats]) -> tuple[Floats, Floats]:
    """`catalytic` and `sensitivity`."""
    known = weights()
    odds, excess = sum(
        (np.outer(known[name], values) for name, values in features.items()),
        np.array(known[INTERCEPT])[:, None],
    )
    # The second is fitted to ranks about the protein's middle; this keeps it within 0 and 1.
    return logistic(odds), logistic(4 * (excess - excess.mean()))


def logistic(values: Floats) -> Floats:
    shares: Floats = (1 + np.tanh(values / 2)) / 2
    return shares
