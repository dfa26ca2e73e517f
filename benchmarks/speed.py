"""Measures the engines, prints tables, and saves them with plots."""

import argparse
import warnings
from pathlib import Path
from time import perf_counter

import measure
import paper
import scaling
import windows

from imlcs import ImlcsWarning, lcs, read_families

SUITES = ("windows", "whole", "scaling", "paper")
DATA = measure.ROOT / "data"


def whole(case: str) -> measure.Row:
    path, _, k = case.rpartition(":")
    family = read_families(path)[0]
    started = perf_counter()
    result = lcs(family.sequences[: int(k)])
    return {
        "family": family.name,
        "k": int(k),
        "length": result.length,
        "upper bound": result.upper_bound,
        "seconds": perf_counter() - started,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--suite", nargs="+", choices=SUITES, default=SUITES)
    add("--peer", nargs="+", default=[], help="programs that read K/I/D/X; ratios use the first")
    add("--families", nargs="+", help="for the windows; the first also serves the other suites")
    add("--whole", nargs="+", metavar="FILE:K", help="the first K sequences, for imlcs.lcs")
    add("--large", type=Path, metavar="FILE", help="a FASTA file of about 10,000 sequences")
    add("--engines", nargs="+", default=[], help="for the paper's experiments; all by default")
    add("-o", "--output", type=Path, default=Path("build/benchmarks"), metavar="DIR")
    options = parser.parse_args()

    warnings.simplefilter("ignore", ImlcsWarning)
    folder = options.output
    folder.mkdir(parents=True, exist_ok=True)
    peers = {f"peer {Path(path).name}": path for path in options.peer}
    paths = options.families or [DATA / "Pkinase.sto", DATA / "fn3.sto", DATA / "globins45.fa"]
    families = [read_families(path)[0] for path in paths]

    if "windows" in options.suite:
        windows.run(families, peers, folder)
    if "whole" in options.suite:
        cases = options.whole or [f"{paths[0]}:{k}" for k in (3, 4, 5)]
        measure.show("Whole sequences", list(map(whole, cases)), folder)
    if "scaling" in options.suite:
        scaling.run(families[0].sequences, options.large, folder)
    if "paper" in options.suite:
        paper.run(families[0].sequences, peers, options.engines, folder)


if __name__ == "__main__":
    main()
