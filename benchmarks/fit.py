"""Fits every weight that imlcs ships, and cross-validates the scores that rest on them.

Folds are split by protein, and homologous references share one. Later models read the scores of
earlier ones, so all are fitted anew for each fold. labels.py describes DATA.
"""

import argparse
import warnings
from collections import Counter
from itertools import pairwise
from pathlib import Path

import measure
import numpy as np
from labels import Benchmark, correlation_of_variants, measured_variants
from regression import Rows, by_protein, logistic_regression, ridge, rows_of

from imlcs import ImlcsWarning, read_families
from imlcs.arrays import Floats
from imlcs.output.tables import format_table
from imlcs.scoring import models
from imlcs.scoring.constraint import ranks, shares_of, variations_of, varieties_of
from imlcs.scoring.features import RESIDUES, features
from imlcs.scoring.models import Model, Models
from imlcs.scoring.profile import mlcs_features
from imlcs.scoring.spatial import disorder_of, place_reference, spatial_terms
from imlcs.scoring.substitution_features import changes_of
from imlcs.scoring.substitutions import Protein, Substitutions
from imlcs.structures.read import read_structure
from imlcs.windows.build import map_family
from imlcs.windows.mapping import Options
from imlcs.windows.members import members_of

FOLDS = 10
CATALYTIC_PENALTY, INTOLERANCE_PENALTY, EFFECT_PENALTY, DDG_PENALTY = 2, 1, 3, 0.3
SHARE = {"stability": 1, "fitness": 3}  # the weight of a family; there are fewer of the second
DISORDER_PENALTY = 0.01
DDG_SCALE = 3  # as a term of `effect`
CREDIT = """\
# As benchmarks/fit.py wrote them.
# catalytic: fitted on literature entries of the Catalytic Site Atlas, labelled by its curators.
# The others: on the folding stabilities of Tsuboyama et al. 2023, with the alignments of
# Hermans et al. 2024, and on the assays that ProteinGym collects (Notin et al. 2022).
"""

Key = tuple[str, str]  # a benchmark and a family
Proteins = dict[Key, Protein]
Scores = dict[Key, tuple[Floats, Substitutions]]


class Data:
    def __init__(self, folder: Path) -> None:
        # Active sites are only tested on. Each is in the fold of any homologue that is fitted on.
        self.benchmarks = {n: Benchmark(folder, n) for n in ("catalytic", "active_sites", *SHARE)}
        self.variants = {name: measured_variants(folder, name) for name in SHARE}
        self.proteins: Proteins = {}
        self.consensus: dict[Key, Floats] = {}  # [position, new residue]
        for name, benchmark in self.benchmarks.items():
            for family, path in benchmark.paths.items():
                mapping = map_family(members_of(read_families(path)[0]), "aligned", Options())
                variations = variations_of(mapping)
                commonest = [own[:1] for own in varieties_of(shares_of(mapping))]
                self.consensus[name, family] = np.c_[commonest] == list(RESIDUES)
                structure = next(benchmark.folder.glob(f"structures/{family}.*"), None)
                self.proteins[name, family] = Protein(
                    mapping.members.sequences[0],
                    features(mapping, *variations, mlcs_features(mapping)),
                    changes_of(mapping, *variations),
                    structure and place_reference(mapping, read_structure(str(structure))),
                )

    def sites(self, key: Key) -> Floats:
        return 1.0 * self.benchmarks[key[0]].sites(key[1], len(self.proteins[key].residues))

    def measured(self, key: Key) -> tuple[tuple, Floats]:
        """Assays of fitness have no common unit, so only their ranks count."""
        at, values = self.variants[key[0]][key[1]]
        return at, ranks(values) - 1 / 2 if key[0] == "fitness" else values


def model_of(rows: list[Rows], **outputs: Floats) -> Model:
    weights = np.column_stack(list(outputs.values()))
    assert np.isfinite(weights).all()
    return Model(list(outputs), dict(zip(rows[0].names, weights.tolist(), strict=True)))


def fit_positions(data: Data, proteins: Proteins) -> Model:
    enzymes, assays = [], []
    for (name, family), protein in proteins.items():
        if name == "catalytic":
            at, sites = (np.arange(len(protein.residues)),), data.sites((name, family))
            enzymes.append(rows_of(family, protein.features.items(), at, sites))
        elif name in SHARE:
            at, values = data.benchmarks[name].measured(family)
            rows = rows_of(family, protein.features.items(), (np.array(at),), ranks(values) - 1 / 2)
            assays.append(rows._replace(weight=SHARE[name]))
    catalytic = logistic_regression(enzymes, CATALYTIC_PENALTY)
    return model_of(enzymes, catalytic=catalytic, intolerance=ridge(assays, INTOLERANCE_PENALTY))


def fit_substitutions(rows: dict[Key, Rows]) -> Model:
    """Far more proteins have measured stabilities, so `ddg` is a term of `effect`."""
    stability, fitness = (by_protein([rows[k] for k in rows if k[0] == name]) for name in SHARE)
    ddg = ridge(stability, DDG_PENALTY, centred=False)
    wider = [
        own._replace(
            names=[*own.names, "ddg"], features=np.c_[own.features, DDG_SCALE * own.features @ ddg]
        )
        for own in fitness
    ]
    *effect, of_ddg = ridge(wider, EFFECT_PENALTY)
    return model_of(stability, effect=effect + DDG_SCALE * of_ddg * ddg, ddg=ddg)


def fit(data: Data, proteins: Proteins) -> Models:
    positions = fit_positions(data, proteins)
    first = {key: protein.of_positions(positions) for key, protein in proteins.items()}
    assayed = [key for key in proteins if key[1] in data.variants.get(key[0], ())]
    substitutions = fit_substitutions(
        {k: rows_of(k[1], proteins[k].terms(first[k]), *data.measured(k)) for k in assayed}
    )

    usable = {k: p.placed.usable for k, p in proteins.items() if p.placed and p.placed.usable.any()}
    spatial = {key: proteins[key].in_space(first[key]) for key in usable}
    enzymes = [
        rows_of(key[1], spatial[key].items(), (np.arange(used.sum()),), data.sites(key)[used])
        for key, used in usable.items()
        if key[0] == "catalytic"
    ]
    in_space = model_of(enzymes, catalytic=logistic_regression(enzymes, CATALYTIC_PENALTY))

    errors, offsets = {}, []
    for key in filter(usable.__contains__, assayed):
        protein, (at, target) = proteins[key], data.measured(key)
        sums = protein.of_changes(first[key], substitutions)
        odds = in_space.apply(spatial[key].items())["catalytic"]
        terms = spatial_terms(protein.placed, spatial[key], protein.changes, odds, sums)
        error = target - sums["effect" if key[0] == "fitness" else "ddg"][at]
        if (kept := usable[key][at[0]]).any():
            among_usable = (usable[key].cumsum() - 1)[at[0][kept]], at[1][kept]
            errors[key] = rows_of(key[1], terms, among_usable, error[kept])
        if key[0] == "fitness":
            ((name, doubted),) = disorder_of(protein.placed)
            offsets.append(rows_of(key[1], [(name, doubted * usable[key])], at[:1], error))
    disorder = model_of(offsets, effect=ridge(by_protein(offsets), DISORDER_PENALTY))
    return Models(positions, substitutions, in_space, fit_substitutions(errors), disorder)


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


def held_out(data: Data, proteins: Proteins, folds: dict[Key, int]) -> tuple[Scores, Scores]:
    """From the family alone, and with the structure. No model has seen the fold."""
    alone, in_space = {}, {}
    for fold in sorted(set(folds.values())):
        fitted = fit(data, {key: own for key, own in proteins.items() if folds[key] != fold})
        for key in (key for key in proteins if folds[key] == fold):
            alone[key] = proteins[key]._replace(placed=None).scores(fitted)
            in_space[key] = proteins[key].scores(fitted)
    return alone, in_space


def without_mlcs(protein: Protein) -> Protein:
    kept = {name: values * ("mlcs" not in name) for name, values in protein.features.items()}
    return protein._replace(features=kept)


def figures(data: Data, scores: Scores) -> measure.Row:
    row = {}
    for name, benchmark in data.benchmarks.items():
        own = {family: scores[name, family] for family in benchmark.labels}
        if name not in SHARE:
            row[name] = benchmark.evaluate({family: own[family][0] for family in own})
            continue
        for column in "effect", "ddg":
            values = {family: getattr(own[family][1], column) for family in own}
            means = {family: own[family][1].mean(values[family]) for family in own}
            row[f"{name}, mean {column}"] = benchmark.evaluate(means)
            row[f"{name}_variants, {column}"] = correlation_of_variants(values, data.variants[name])
    predicted, measured = paired(data, scores, "stability", "ddg")
    return row | {"RMS error of ddg": np.sqrt(np.mean((predicted - measured) ** 2))}


def paired(data: Data, scores: Scores, name: str, column: str) -> list[Floats]:
    """Predictions and measurements, over all families."""
    labels = {family: data.measured((name, family)) for family in data.variants[name]}
    pairs = [(getattr(scores[name, f][1], column)[at], y) for f, (at, y) in labels.items()]
    return list(map(np.concatenate, zip(*pairs, strict=True)))


def calibration(data: Data, scores: Scores) -> list[measure.Row]:
    keys = [key for key in scores if key[0] == "catalytic"]
    sites = [
        np.concatenate(own) for own in ([scores[k][0] for k in keys], [*map(data.sites, keys)])
    ]
    (effect, rank), ddg = (
        paired(data, scores, "fitness", "effect"),
        paired(data, scores, "stability", "ddg"),
    )
    labels = data.variants["stability"]
    toward = np.concatenate([data.consensus["stability", f][labels[f].at] for f in labels])
    cases = {
        "catalytic": (*sites, (0, 0.01, 0.05, 0.2, 0.5, 1)),
        "effect; share in the worse half": (effect, rank > 0, (0, 0.3, 0.5, 0.7, 0.85, 1)),
        "ddg": (*ddg, (-9, 0, 0.5, 1, 2, 9)),
        "ddg; share under 0": (ddg[0], ddg[1] < 0, (-9, 0, 0.5, 1, 2, 9)),
        "toward the consensus; share under 0": (ddg[0][toward], ddg[1][toward] < 0, (-9, 0, 9)),
        "toward the consensus; ddg": (ddg[0][toward], ddg[1][toward], (-9, 0, 9)),
    }
    return [
        {"score": title, "from": a, "to": b, "share": held.mean(), "predicted": x[held].mean()}
        | {"observed": y[held].mean()}
        for title, (x, y, edges) in cases.items()
        for a, b in pairwise(edges)
        if (held := (a <= x) & (x < b)).any()
    ]


def write_variants(path: Path, data: Data, scores: Scores) -> None:
    parts = []
    for (name, family), (_, changes) in scores.items():
        if name in SHARE:
            residues, at = data.proteins[name, family].residues, changes.is_change.nonzero()
            variants = [f"{residues[n]}{n + 1}{RESIDUES[new]}" for n, new in zip(*at, strict=True)]
            own = {column: getattr(changes, column)[at].tolist() for column in ("effect", "ddg")}
            parts.append({"family": [family] * len(variants), "variant": variants} | own)
    path.write_text(format_table(parts))


def write_weights(fitted: Models) -> None:
    for name, (outputs, weights) in fitted._asdict().items():
        rows = [["feature", *outputs], *([n, *map("{:z.5f}".format, weights[n])] for n in weights)]
        text = "".join("\t".join(row) + "\n" for row in rows)
        (models.WEIGHTS / f"{name}.tsv").write_text(CREDIT + text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("--write", action="store_true", help="replace the shipped weights")
    parser.add_argument("--tables", type=Path, metavar="DIR", help="for the held-out predictions")
    options = parser.parse_args()
    warnings.simplefilter("ignore", ImlcsWarning)

    data = Data(options.data)
    if options.write:
        write_weights(fit(data, data.proteins))
    standard = str.maketrans("UOJ", "XXX")
    folds = folds_of({key: own.residues.translate(standard) for key, own in data.proteins.items()})
    alone, in_space = held_out(data, data.proteins, folds)
    plain, _ = held_out(data, {key: without_mlcs(own) for key, own in data.proteins.items()}, folds)
    cases = {"family": alone, "without the MLCS": plain, "structure": in_space}
    columns = {title: figures(data, scores) for title, scores in cases.items()}
    rows = [
        {"figure": name} | {title: columns[title][name] for title in cases}
        for name in columns["family"]
    ]
    measure.show("Cross-validated", rows)
    for title in "family", "structure":
        measure.show(f"Calibration, cross-validated: {title}", calibration(data, cases[title]))
        if options.tables:
            write_variants(options.tables / f"{title}.tsv", data, cases[title])


if __name__ == "__main__":
    main()
