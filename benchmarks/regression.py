"""For fit.py: logistic and ridge regression."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from labels import protein_of

from imlcs.arrays import Floats
from imlcs.scoring.models import INTERCEPT, logistic


class Rows(NamedTuple):
    """What was measured in one family."""

    family: str
    names: list[str]
    features: Floats  # a row for each measurement; the last column is the intercept's
    target: Floats
    weight: float = 1


def rows_of(family: str, features: Iterable[tuple[str, Floats]], at: tuple, target: Floats) -> Rows:
    """`at` indexes the measured positions, or those and their new residues."""
    names, columns = [], []
    for name, values in features:
        values = np.array(values, ndmin=len(at), copy=None)
        names.append(name)
        columns.append(values[tuple(n % size for n, size in zip(at, values.shape, strict=True))])
    return Rows(family, [*names, INTERCEPT], np.column_stack([*columns, 1 + 0 * target]), target)


def logistic_regression(families: list[Rows], penalty: float) -> Floats:
    """By Newton's method."""
    x, y = (np.concatenate([rows[n] for rows in families]) for n in (2, 3))
    penalties, weights = np.diag([penalty] * (x.shape[1] - 1) + [0]), np.zeros(x.shape[1])
    for _ in range(15):
        p = logistic(x @ weights)
        curvature = (x.T * (p * (1 - p))) @ x + penalties
        weights -= np.linalg.solve(curvature, x.T @ (p - y) + penalties @ weights)
    return weights


def ridge(families: list[Rows], penalty: float, centred: bool = True) -> Floats:
    """A family counts as its weight, however many measurements it has."""
    squares, products = penalty * np.eye(len(families[0].names)), 0
    for _, _, x, y, weight in families:
        x = x - centred * x.mean(axis=0)
        squares, products = (
            squares + weight * x.T @ x / len(x),
            products + weight * x.T @ y / len(x),
        )
    return np.linalg.solve(squares, products)


def by_protein(families: list[Rows]) -> list[Rows]:
    """The assays of one protein share its weight."""
    assays = Counter(protein_of(rows.family) for rows in families)
    return [rows._replace(weight=1 / assays[protein_of(rows.family)]) for rows in families]
