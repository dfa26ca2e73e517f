"""How well each score finds what is labelled, beside Jensen-Shannon divergence (JSD).

labels.py describes DATA. The fitted scores are left to fit.py, which cross-validates them. The peer
needs Debian's packages mafft and conservation-code.
"""

import argparse
import re
import subprocess
import tempfile
import warnings
from pathlib import Path

import measure
import numpy as np
from labels import NAMES, Benchmark, Floats

from imlcs import Family, ImlcsWarning, profile, read_families, scan
from imlcs.output.fasta import format_fasta
from imlcs.output.viewers import on_the_reference

MATRIX = "/usr/share/conservation-code/matrix/blosum62.bla"
WINDOW = 10


def by_residue(windows: Floats) -> Floats:
    """The mean of the windows that hold each."""
    return np.convolve(windows, np.ones(WINDOW)) / np.convolve(0 * windows + 1, np.ones(WINDOW))


def ours(family: Family) -> dict[str, Floats]:
    aligned, found = profile(family), {}
    for sync in ("nearest", "aligned"):
        windows = scan(family, WINDOW, sync=sync, quorum=0.8)
        found[f"`conservation`, {sync} windows of {WINDOW}"] = by_residue(windows.conservation)
    return found | {
        "`constraint`": aligned.constraint,
        "`constraint`, nearest": profile(family, sync="nearest").constraint,
        "`score`": aligned.scores,
    }


def peer(family: Family) -> dict[str, Floats]:
    """On the family's own alignment, or else MAFFT's."""
    names = list(map(str, range(len(family.sequences))))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "family.fasta")
        if family.alignment:
            rows = [re.sub("[a-z]", "", row) for row in on_the_reference(family.alignment)]
            text = format_fasta(names, rows)
        else:
            path.write_text(format_fasta(names, family.sequences))
            text = subprocess.check_output(["mafft", "--quiet", "--anysymbol", path], text=True)
        path.write_text(re.sub("[UOJ]", "X", text))  # the scorer fails on these

        def score(*options: str) -> Floats:
            command = ["score_conservation", "-m", MATRIX, *options, path]
            lines = subprocess.check_output(command, text=True).splitlines()
            columns = [line.split("\t") for line in lines if line[:1].isdigit()]
            return np.array([float(value) for _, value, column in columns if column[0] != "-"])

        single = score("-w", "0")
        windows = np.convolve(single.clip(0), np.ones(WINDOW) / WINDOW, "valid")
        return {"JSD": score(), "JSD, single columns": single, "JSD, windows": by_residue(windows)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("--benchmarks", nargs="+", choices=NAMES, default=NAMES)
    parser.add_argument("--no-peer", action="store_true")
    options = parser.parse_args()
    warnings.simplefilter("ignore", ImlcsWarning)

    rows: dict[str, measure.Row] = {}
    for name in options.benchmarks:
        benchmark, scores = Benchmark(options.data, name), {}
        for label, path in benchmark.paths.items():
            (family,) = read_families(path)
            for mode, values in (ours(family) | ({} if options.no_peer else peer(family))).items():
                scores.setdefault(mode, {})[label] = values
        for mode, found in scores.items():
            rows.setdefault(mode, {"score": mode})[name] = benchmark.evaluate(found)
    measure.show("Accuracy", list(rows.values()))


if __name__ == "__main__":
    main()
