"""Labelled families, and how well a score for each residue agrees with their labels.

DATA has a folder for each benchmark, which holds `labels.tsv` and `families/`. A label is a row of
`family`, `start`, `end` and `value`, counted from 1 on the family's first sequence.
`linear_motifs` also has `disordered.tsv`, with the stretches that are disordered. A benchmark
without a `families/` of its own takes them from `catalytic`, or from a folder `sites` beside DATA.
`catalytic`, `stability` and `fitness` have a structure of each reference in `structures/`.
`stability_variants` and `fitness_variants` have `labels.tsv.gz`, with a `variant` such as A12G in
place of `start` and `end`.
"""

import csv
import gzip
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Floats
from imlcs.families.read import stem
from imlcs.scoring.constraint import ranks
from imlcs.scoring.features import RESIDUES

NAMES = ("prosite", "catalytic", "active_sites", "stability", "fitness", "linear_motifs")


class Label(NamedTuple):
    stretch: slice
    value: float


def read_labels(path: Path) -> dict[str, list[Label]]:
    labels = defaultdict(list)
    with open(path, newline="") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            stretch = slice(int(row["start"]) - 1, int(row["end"]))
            labels[row["family"]].append(Label(stretch, float(row.get("value", 0))))
    return dict(labels)


class Measured(NamedTuple):
    """A family's substitutions."""

    at: tuple[NDArray[np.intp], NDArray[np.intp]]  # their positions and new residues, from 0
    values: Floats


def measured_variants(data: Path, name: str) -> dict[str, Measured]:
    rows = defaultdict(list)
    with gzip.open(data / f"{name}_variants/labels.tsv.gz", "rt", newline="") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            at = int(row["variant"][1:-1]) - 1, RESIDUES.index(row["variant"][-1])
            rows[row["family"]].append((*at, float(row["value"])))
    columns = {family: list(map(np.array, zip(*own, strict=True))) for family, own in rows.items()}
    return {family: Measured((a, b), values) for family, (a, b, values) in columns.items()}


def protein_of(family: str) -> str:
    """Some have several assays."""
    return "_".join(family.split("_")[:2])


def correlation_of_variants(scores: dict[str, Floats], measured: dict[str, Measured]) -> float:
    """Spearman's, as a mean over proteins."""
    found = defaultdict(list)
    for family, (at, values) in measured.items():
        found[protein_of(family)].append(
            np.corrcoef(ranks(scores[family][at]), ranks(values))[0, 1]
        )
    return float(np.mean(list(map(np.mean, found.values()))))


def auc_and_precision(scores: Floats, truths: NDArray[np.bool_]) -> list[float]:
    """A tie counts half for the first, and in full against the second."""
    scores = scores.round(6)
    hits = scores[truths]
    auc = np.mean(np.sign(hits[:, None] - scores[~truths]) + 1) / 2
    return [float(auc), float(np.mean([truths[scores >= hit].mean() for hit in hits]))]


class Benchmark:
    def __init__(self, data: Path, name: str) -> None:
        self.name, self.folder = name, data / name
        self.labels = read_labels(self.folder / "labels.tsv")
        homes = data.parent / "sites", data / "catalytic/families", self.folder / "families"
        found = {stem(path): path for home in homes for path in home.glob("*")}
        self.paths = {family: found[family] for family in self.labels}

    def sites(self, family: str, length: int) -> NDArray[np.bool_]:
        marked = np.zeros(length, bool)
        for label in self.labels[family]:
            marked[label.stretch] = True
        return marked

    def measured(self, family: str) -> tuple[list[int], Floats]:
        labels = self.labels[family]
        return [label.stretch.start for label in labels], np.array([x.value for x in labels])

    def evaluate(self, scores: dict[str, Floats]) -> str:
        """Spearman's correlation, or ROC AUC and average precision; mostly means over families."""
        found = []
        if self.name == "linear_motifs":
            disordered, values = read_labels(self.folder / "disordered.tsv"), []
            for family, labels in self.labels.items():
                own = scores[family]
                around = np.concatenate([own[label.stretch] for label in disordered[family]])
                values += [
                    (own[x.stretch].mean() - around.mean()) / (around.std() or 1) for x in labels
                ]
            truths = [label.value == 1 for labels in self.labels.values() for label in labels]
            found = [auc_and_precision(np.array(values), np.array(truths))]
        elif self.name in ("stability", "fitness"):
            for family in self.labels:
                positions, values = self.measured(family)
                own = ranks(scores[family][positions])
                found.append([np.corrcoef(own, ranks(values))[0, 1] if own.std() else 0])
        else:
            found = [
                auc_and_precision(scores[f], self.sites(f, len(scores[f]))) for f in self.labels
            ]
        return ", ".join(f"{figure:.3f}" for figure in np.mean(found, axis=0))
