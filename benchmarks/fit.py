"""Fits the weights of `catalytic` and `sensitivity`, and cross-validates them.

Folds are split by protein, and homologous references share one. labels.py describes DATA.
"""

import argparse
import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise
from pathlib import Path

import measure
import numpy as np
from labels import Benchmark, Floats

from imlcs import ImlcsWarning, read_families
from imlcs.scoring import models
from imlcs.scoring.constraint import ranks, variations_of
from imlcs.scoring.features import features
from imlcs.scoring.profile import mlcs_features
from imlcs.scoring.spatial import spatial_features
from imlcs.structures.placed import place
from imlcs.structures.read import read_structure
from imlcs.windows.build import map_family
from imlcs.windows.mapping import Options
from imlcs.windows.members import members_of

FOLDS = 10
CATALYTIC_PENALTY, SENSITIVITY_PENALTY, SPATIAL_PENALTY = 2, 1, 0.3
SHARE = {"stability": 1, "fitness": 3}  # the weight of a family; there are fewer of the second
WITH_STRUCTURES = "catalytic", "stability"
CREDIT = """\
# The weights of imlcs's two linear models, as benchmarks/fit.py wrote them.
# catalytic: fitted on literature entries of the Catalytic Site Atlas, labelled by its curators.
# sensitivity: fitted on the folding stabilities of Tsuboyama et al. 2023, with the alignments of
# Hermans et al. 2024, and on the assays that ProteinGym collects (Notin et al. 2022).
"""

Key = tuple[str, str]  # a benchmark and a family
Tables = dict[Key, Floats]  # a row for each residue


def fit_catalytic(tables: Tables, benchmarks: dict[str, Benchmark]) -> Floats:
    own = {family: table for (name, family), table in tables.items() if name == "catalytic"}
    x = np.vstack(list(own.values()))
    y = np.concatenate([benchmarks["catalytic"].sites(f, len(t)) for f, t in own.items()])
    return logistic_regression(x, y)


def logistic_regression(x: Floats, y: Floats) -> Floats:
    """By Newton's method. The last column is the intercept's."""
    penalty = np.diag([CATALYTIC_PENALTY] * (x.shape[1] - 1) + [0])
    weights = np.zeros(x.shape[1])
    for _ in range(15):
        p = models.logistic(x @ weights)
        curvature = (x.T * (p * (1 - p))) @ x + penalty
        weights -= np.linalg.solve(curvature, x.T @ (p - y) + penalty @ weights)
    return weights


def fit_sensitivity(tables: Tables, benchmarks: dict[str, Benchmark]) -> Floats:
    """Ridge regression on the ranks within each family."""
    width = next(iter(tables.values())).shape[1]
    squares, products = SENSITIVITY_PENALTY * np.eye(width), np.zeros(width)
    for (name, family), table in tables.items():
        if name in SHARE:
            positions, values = benchmarks[name].measured(family)
            x = table[positions] - table[positions].mean(axis=0)
            squares += SHARE[name] * x.T @ x / len(x)
            products += SHARE[name] * x.T @ (ranks(values) - 1 / 2) / len(x)
    return np.linalg.solve(squares, products)


class Spatial:
    """The second model, which reads a structure and the scores of the first."""

    def __init__(self, benchmarks: dict[str, Benchmark], references: dict[Key, str]) -> None:
        self.benchmarks, self.references, self.placed = benchmarks, references, {}
        for (name, family), reference in references.items():
            if name in WITH_STRUCTURES:
                (path,) = (benchmarks[name].folder / "structures").glob(f"{family}.*")
                self.placed[name, family] = place(read_structure(str(path)), reference, family)

    def fit(self, tables: Tables, first: list[Floats], keys: set[Key]) -> tuple[Floats, Floats]:
        """On these families. `first` are the first model's weights."""
        self.rows, self.scores = {}, {}
        for key, placed in self.placed.items():
            odds, excess = (tables[key] @ weights for weights in first)
            self.scores[key] = odds, (excess := excess - excess.mean())
            shares = models.logistic(odds), models.logistic(4 * excess)
            found = spatial_features(placed, self.references[key], *shares)
            self.rows[key] = np.column_stack([*found.values(), np.ones(placed.usable.sum())])
        self.names = [*found, models.INTERCEPT]

        xs, ys = [], []
        squares, products = SPATIAL_PENALTY * np.eye(len(self.names)), 0
        for name, family in sorted(keys & set(self.placed)):
            usable, x = self.placed[name, family].usable, self.rows[name, family]
            if name == "catalytic":
                xs.append(x)
                ys.append(self.benchmarks[name].sites(family, len(usable))[usable])
                continue
            positions, values = self.benchmarks[name].measured(family)
            errors = (ranks(values) - 1 / 2 - self.scores[name, family][1][positions])[
                usable[positions]
            ]
            x = x[(usable.cumsum() - 1)[positions][usable[positions]]]
            x = x - x.mean(axis=0)
            squares, products = squares + x.T @ x / len(x), products + x.T @ errors / len(x)
        catalytic = logistic_regression(np.vstack(xs), np.concatenate(ys))
        return catalytic, np.linalg.solve(squares, products)

    def held_out(self, tables: Tables, folds: dict[Key, int]) -> tuple[Tables, Tables]:
        """Neither model has seen the fold."""
        odds, excess = {}, {}
        for fold in range(FOLDS):
            rest = {key: table for key, table in tables.items() if folds[key] != fold}
            first = [fit(rest, self.benchmarks) for fit in (fit_catalytic, fit_sensitivity)]
            catalytic, correction = self.fit(tables, first, set(rest))
            for key in set(self.placed) - set(rest):
                odds[key], excess[key] = self.scores[key]
                usable, more = self.placed[key].usable, self.rows[key] @ correction
                odds[key][usable] = self.rows[key] @ catalytic
                excess[key][usable] += more - more.mean()
        return odds, excess


def write_weights(path: Path, names: list[str], fitted: Sequence[Floats]) -> None:
    assert np.isfinite(fitted).all()
    lines = [f"{n}\t{a:z.4f}\t{b:z.5f}\n" for n, a, b in zip(names, *fitted, strict=True)]
    path.write_text(f"{CREDIT}feature\tcatalytic\tsensitivity\n{''.join(lines)}")


def folds_of(references: dict[Key, str]) -> dict[Key, int]:
    """Homologues are those that a local alignment joins far beyond chance."""
    from Bio.Align import PairwiseAligner

    aligner = PairwiseAligner(scoring="blastp", mode="local")
    groups = {key: n for n, key in enumerate(references)}
    keys = list(references)
    for n, one in enumerate(keys):
        for other in keys[:n]:
            if groups[one] != groups[other] and (one[0] in SHARE) == (other[0] in SHARE):
                a, b = references[one], references[other]
                if 0.267 * aligner.score(a, b) - np.log(0.041 * len(a) * len(b)) > np.log(1e5):
                    old = groups[one]
                    groups = {k: groups[other] if g == old else g for k, g in groups.items()}
    order = [group for group, _ in Counter(groups.values()).most_common()]
    return {key: order.index(group) % FOLDS for key, group in groups.items()}


def held_out(
    fit: Callable[[Tables, dict[str, Benchmark]], Floats],
    tables: Tables,
    benchmarks: dict[str, Benchmark],
    folds: dict[Key, int],
) -> Tables:
    found = {}
    for fold in range(FOLDS):
        weights = fit({key: t for key, t in tables.items() if folds[key] != fold}, benchmarks)
        found |= {key: table @ weights for key, table in tables.items() if folds[key] == fold}
    return found


def calibration(odds: Tables, benchmark: Benchmark) -> list[measure.Row]:
    own = {family: odds[benchmark.name, family] for family in benchmark.labels}
    p = models.logistic(np.concatenate(list(own.values())))
    y = np.concatenate([benchmark.sites(family, len(values)) for family, values in own.items()])
    bins = {(a, b): (a <= p) & (p < b) for a, b in pairwise((0, 0.01, 0.05, 0.2, 0.5, 1))}
    return [
        {"catalytic": f"{a} to {b}", "residues": int(held.sum())}
        | {"predicted": p[held].mean(), "observed": y[held].mean()}
        for (a, b), held in bins.items()
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("--write", action="store_true", help="replace the shipped weights")
    options = parser.parse_args()
    warnings.simplefilter("ignore", ImlcsWarning)

    # Active sites are only tested on. Each is in the fold of any homologue that is fitted on.
    benchmarks = {n: Benchmark(options.data, n) for n in ("catalytic", "active_sites", *SHARE)}
    tables, trusts, references = {}, {}, {}
    for name, benchmark in benchmarks.items():
        for family, path in benchmark.paths.items():
            members = members_of(read_families(path)[0])
            mapping = map_family(members, "aligned", Options())
            found = features(mapping, *variations_of(mapping), mlcs_features(mapping))
            tables[name, family] = np.column_stack(
                [*found.values(), np.ones(len(members.strings[0]))]
            )
            trusts[name, family] = found["trust"]
            references[name, family] = members.family.sequences[0].translate(
                str.maketrans("UOJ", "XXX")
            )
    names, folds = [*found, models.INTERCEPT], folds_of(references)

    rows = []
    for title, left_out in ("without the MLCS", "z mlcs"), ("all", "-"):
        kept = {k: t[:, [not n.startswith(left_out) for n in names]] for k, t in tables.items()}
        odds, excess = (
            held_out(f, kept, benchmarks, folds) for f in (fit_catalytic, fit_sensitivity)
        )
        odds = {key: models.capped(own, trusts[key]) for key, own in odds.items()}
        row = {"features": title}
        for name, benchmark in benchmarks.items():
            scores = excess if name in SHARE else odds
            row[name] = benchmark.evaluate({f: scores[name, f] for f in benchmark.labels})
        rows.append(row)
    spatial = Spatial(benchmarks, references)
    in_space = dict(zip(WITH_STRUCTURES, spatial.held_out(tables, folds), strict=True))
    rows.append({"features": "with structures"})
    for name, scores in in_space.items():
        benchmark = benchmarks[name]
        rows[-1][name] = benchmark.evaluate({f: scores[name, f] for f in benchmark.labels})
    measure.show("Cross-validated", rows)
    measure.show("Calibration, cross-validated", calibration(odds, benchmarks["catalytic"]))
    measure.show("With structures", calibration(in_space["catalytic"], benchmarks["catalytic"]))

    if options.write:
        fitted = [fit(tables, benchmarks) for fit in (fit_catalytic, fit_sensitivity)]
        write_weights(models.WEIGHTS, names, fitted)
        fitted = spatial.fit(tables, fitted, set(tables))
        write_weights(models.SPATIAL_WEIGHTS, spatial.names, fitted)


if __name__ == "__main__":
    main()
