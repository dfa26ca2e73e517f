"""How well each mode finds active sites, and how fast, beside MAFFT with Jensen-Shannon divergence.

DATA holds a FASTA file for each family, its reference first, and sites.tsv, whose columns `family`
and `active_sites` give the reference's active sites, counted from 1 and apart by commas. The peer
needs Debian's packages mafft and conservation-code.
"""

import argparse
import csv
import random
import re
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from time import perf_counter
from typing import Any

import measure
import numpy as np
from numpy.typing import NDArray

from imlcs import Family, ImlcsWarning, profile, read_families, scan

Floats = NDArray[np.float64]
MATRIX = "/usr/share/conservation-code/matrix/blosum62.bla"
PEER = "MAFFT, then JSD"


def auc(scores: Floats, is_site: NDArray[np.bool_]) -> float:
    """How often a site outscores another residue. A tie counts half."""
    differences = scores[is_site, None] - scores[~is_site]
    return float(np.mean(np.sign(differences) + 1) / 2)


def average_precision(scores: Floats, is_site: NDArray[np.bool_]) -> float:
    """The precision at each site's score, with all that tie with it counted in."""
    return float(np.mean([is_site[scores >= score].mean() for score in scores[is_site]]))


def by_windows(family: Family, **options: Any) -> Floats:
    """Each residue gets the mean score of the windows that hold it."""
    result, length = scan(family, **options), len(family.sequences[0])
    scores = result.scores if result.panel_scores is None else result.panel_scores
    held = (result.starts[:, None] - 1 + np.arange(result.window)).ravel() % length
    return np.bincount(held, scores.repeat(result.window)) / np.bincount(held)


MODES: dict[str, Callable[[Family], Floats]] = {
    "scan": by_windows,
    "scan --panel 4": partial(by_windows, panel=4),
    "scan --sync aligned": partial(by_windows, sync="aligned"),
    "scan --sync aligned -w 10": partial(by_windows, window=10, sync="aligned"),
    "scan --sync aligned -w 10 --panel 4": partial(by_windows, window=10, sync="aligned", panel=4),
    "scan --sync aligned -w 3 --panel 4": partial(by_windows, window=3, sync="aligned", panel=4),
    "profile --groups dayhoff6": lambda family: profile(family, groups="dayhoff6").scores,
    "profile --groups murphy10": lambda family: profile(family, groups="murphy10").scores,
    "profile, `conservation` alone": lambda family: profile(family).conservation,
    "profile": lambda family: profile(family).scores,
}


def by_peer(path: Path) -> Floats:
    with tempfile.TemporaryDirectory() as folder:
        aligned = Path(folder, "aligned.fasta")
        command = ["mafft", "--quiet", "--anysymbol", "--thread", "1", str(path)]
        # The scorer fails on these residues.
        aligned.write_text(re.sub("[UOJ]", "X", subprocess.check_output(command, text=True)))
        lines = subprocess.check_output(["score_conservation", "-m", MATRIX, aligned], text=True)
    columns = [line.split("\t") for line in lines.splitlines() if line[:1].isdigit()]
    return np.array([float(score) for _, score, column in columns if column[0] != "-"])


def race(name: str, paths: list[Path]) -> tuple[measure.Row, list[Floats]]:
    """Whole processes on one thread: imlcs once for each family, and once for them all."""
    command = [sys.executable, "-m", "imlcs", "profile"]
    scores, theirs, ours = [], 0.0, 0.0
    for path in paths:
        started = perf_counter()
        scores.append(by_peer(path))
        theirs += perf_counter() - started
        ours += measure.process([*command, path]).seconds
    together = measure.process([*command, *paths]).seconds
    return {
        "families": name,
        "peer's seconds": theirs,
        "in one call": together,
        "ratio": theirs / together,
        "in a call each": ours,
        "ratio for those": theirs / ours,
    }, scores


def controls(families: list[Family]) -> measure.Row:
    """What is found once every sequence is shuffled, so that there is nothing to find."""
    rng = random.Random(0)
    shuffled = [["".join(rng.sample(s, len(s))) for s in family.sequences] for family in families]
    row: measure.Row = {"families with a region": sum(bool(profile(s).regions) for s in shuffled)}
    for sync in ("lockstep", "aligned"):
        results = [scan(sequences[:3], sync=sync, shuffles=99) for sequences in shuffled]
        p_values = np.concatenate([result.p_values for result in results])
        row[f"{sync} windows with p <= 0.05"] = f"{np.mean(p_values <= 0.05):.1%}"
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument(
        "--large", nargs="+", type=Path, default=[], help="more FASTA files to time"
    )
    parser.add_argument("--modes", nargs="+", choices=MODES, default=MODES, metavar="MODE")
    parser.add_argument("--no-peer", action="store_true")
    options = parser.parse_args()
    warnings.simplefilter("ignore", ImlcsWarning)

    with open(options.data / "sites.tsv") as file:
        labelled = list(csv.DictReader(file, delimiter="\t"))
    paths = [options.data / f"{row['family']}.fasta" for row in labelled]
    families = [read_families(path)[0] for path in paths]
    sites = [
        np.isin(1 + np.arange(len(f.sequences[0])), list(map(int, row["active_sites"].split(","))))
        for f, row in zip(families, labelled, strict=True)
    ]

    scores = {mode: list(map(MODES[mode], families)) for mode in options.modes}
    if not options.no_peer:
        row, scores[PEER] = race(f"the {len(paths)} labelled", paths)
        measure.show("Speed", [row, *(race(path.stem, [path])[0] for path in options.large)])
    rows = [
        {
            "score": mode,
            "AUC": f"{np.mean(list(map(auc, found, sites))):.3f}",
            "average precision": f"{np.mean(list(map(average_precision, found, sites))):.3f}",
        }
        for mode, found in scores.items()
    ]
    measure.show(f"Means over {len(families)} families", rows)
    measure.show("Shuffled families", [controls(families)])


if __name__ == "__main__":
    main()
