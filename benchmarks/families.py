"""Unaligned families on one thread, beside only aligning them.

It needs MAFFT. FAMSA is timed if pyfamsa is installed, which is under the GPL.
"""

import argparse
import sys
import warnings
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import measure

from imlcs import ImlcsWarning, read_families, scan

IMLCS = [sys.executable, "-m", "imlcs"]


def race(path: Path, rounds: int) -> measure.Row:
    (family,) = read_families(path)
    nearest = partial(scan, family, sync="nearest", quorum=0.8)
    nearest(10)  # so that no import is counted

    def process(*command: object) -> float:
        return measure.process(command).seconds

    clocks = {
        "call": partial(measure.seconds, partial(nearest, 10)),
        "call, window 20": partial(measure.seconds, partial(nearest, 20)),
        "MAFFT": partial(process, "mafft", "--quiet", "--anysymbol", "--thread", 1, path),
        "scan": partial(process, *IMLCS, "scan", path, "-w10", "--sync=nearest", "--quorum=.8"),
    }
    if find_spec("pyfamsa"):
        import pyfamsa

        records = [pyfamsa.Sequence(b"%d" % n, s.encode()) for n, s in enumerate(family.sequences)]
        align = partial(pyfamsa.Aligner(threads=1).align, records)
        clocks["FAMSA"] = partial(measure.seconds, align)
    times = measure.best_of(rounds, *clocks.values())
    return {"family": family.name} | dict(zip(clocks, times, strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, metavar="FASTA")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    warnings.simplefilter("ignore", ImlcsWarning)

    rows = [race(path, options.rounds) for path in options.files]
    rows.append({"family": "all"} | {k: sum(row[k] for row in rows) for k in list(rows[0])[1:]})
    pairs = ("FAMSA", "call"), ("call, window 20", "call"), ("MAFFT", "scan")
    pairs = [pair for pair in pairs if pair[0] in rows[0]]
    measure.show(
        "Seconds", [row | {f"{a} / {b}": row[a] / row[b] for a, b in pairs} for row in rows]
    )


if __name__ == "__main__":
    main()
