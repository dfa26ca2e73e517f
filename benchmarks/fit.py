"""Fits the weights of `catalytic` and `sensitivity`, and cross-validates them.

Folds are split by protein, and homologous references share one. labels.py describes DATA.
"""

import argparse
import warnings
from collections import Counter
from collections.abc import Callable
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
from imlcs.windows.build import map_family
from imlcs.windows.mapping import Options
from imlcs.windows.members import members_of

FOLDS = 10
CATALYTIC_PENALTY, SENSITIVITY_PENALTY = 2, 1
SHARE = {"stability": 1, "fitness": 3}  # the weight of a family; there are fewer of the second
CREDIT = """\
# The weights of imlcs's two linear models, as benchmarks/fit.py wrote them.
# catalytic: fitted on literature entries of the Catalytic Site Atlas, labelled by its curators.
# sensitivity: fitted on the folding stabilities of Tsuboyama et al. 2023, with the alignments of
# Hermans et al. 2024, and on the assays that ProteinGym collects (Notin et al. 2022).
"""

Key = tuple[str, str]  # a benchmark and a family
Tables = dict[Key, Floats]  # a row for each residue


def fit_catalytic(tables: Tables, benchmarks: dict[str, Benchmark]) -> Floats:
    """Logistic regression, by Newton's method. The last column is the intercept's."""
    own = {family: table for (name, family), table in tables.items() if name == "catalytic"}
    x = np.vstack(list(own.values()))
    y = np.concatenate([benchmarks["catalytic"].sites(f, len(t)) for f, t in own.items()])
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
    parser.add_argument("--write", action="store_true", help=f"replace {models.WEIGHTS.name}")
    options = parser.parse_args()
    warnings.simplefilter("ignore", ImlcsWarning)

    # Active sites only judge. Their enzymes share a fold with any homologue that is fitted on.
    benchmarks = {n: Benchmark(options.data, n) for n in ("catalytic", "active_sites", *SHARE)}
    tables, references = {}, {}
    for name, benchmark in benchmarks.items():
        for family, path in benchmark.paths.items():
            members = members_of(read_families(path)[0])
            mapping = map_family(members, "aligned", Options())
            found = features(members.residues[0], *variations_of(mapping), mlcs_features(mapping))
            tables[name, family] = np.column_stack(
                [*found.values(), np.ones(len(members.strings[0]))]
            )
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
        row = {"features": title}
        for name, benchmark in benchmarks.items():
            scores = excess if name in SHARE else odds
            row[name] = benchmark.judge({f: scores[name, f] for f in benchmark.labels})
        rows.append(row)
    measure.show("Cross-validated", rows)
    measure.show("Calibration, cross-validated", calibration(odds, benchmarks["catalytic"]))

    if options.write:
        fitted = fit_catalytic(tables, benchmarks), fit_sensitivity(tables, benchmarks)
        lines = [f"{n}\t{a:z.4f}\t{b:z.5f}\n" for n, a, b in zip(names, *fitted, strict=True)]
        models.WEIGHTS.write_text(f"{CREDIT}feature\tcatalytic\tsensitivity\n{''.join(lines)}")


if __name__ == "__main__":
    main()
