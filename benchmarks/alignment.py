"""The aligner beside MAFFT: how often each is right, and its processor time.

DATA is as in labels.py. A label of its benchmark `alignment` puts the residues of a `sequence`,
from `own_start` on, on the reference's `start` to `end`. A FILE that is a curated alignment is the
truth for its own sequences.
"""

import argparse
import csv
import io
import subprocess
import tempfile
import warnings
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path

import measure
import numpy as np
from numpy.typing import NDArray

from imlcs import Family, ImlcsWarning, read_families
from imlcs.output.fasta import format_fasta
from imlcs.windows.alignment import from_alignment
from imlcs.windows.build import map_family
from imlcs.windows.mapping import Options
from imlcs.windows.members import members_of

Paired = NDArray[np.int32]  # [sequence, position of the reference]: its residue there, or -1


def ours(family: Family) -> Paired:
    mapping = map_family(members_of(family, realign=True), "aligned", Options(realign=True))
    paired = np.full((len(family.sequences), len(family.sequences[0])), -1, np.int32)
    for records, positions in zip(mapping.members.records, mapping.positions, strict=True):
        paired[records] = positions
    return paired


def mafft(family: Family) -> Paired:
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(format_fasta(list(map(str, range(len(family.sequences)))), family.sequences))
        file.flush()
        text = subprocess.check_output(["mafft", "--quiet", "--anysymbol", file.name], text=True)
    return from_alignment(read_families(io.StringIO(text), aligned=True)[0].alignment).paired


def labelled(folder: Path) -> list[tuple[Family, Paired]]:
    labels, found = defaultdict(list), []
    with open(folder / "labels.tsv", newline="") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            labels[row["family"]].append(row)
    for name, rows in labels.items():
        (family,) = read_families(next(folder.glob(f"families/{name}.*")))
        truth, ids = np.full((len(family.ids), len(family.sequences[0])), -1, np.int32), family.ids
        for row in rows:
            start, end, own = (int(row[key]) for key in ("start", "end", "own_start"))
            truth[ids.index(row["sequence"]), start - 1 : end] = (
                own - 1 + np.arange(end - start + 1)
            )
        found.append((family, truth))
    return found


def accuracy(title: str, cases: list[tuple[Family, Paired]], aligners: dict[str, Callable]) -> None:
    rows = []
    for name, align in aligners.items():
        shares = [np.mean((align(f) == truth)[1:][truth[1:] >= 0]) for f, truth in cases]
        rows.append({"aligner": name, "mean": np.mean(shares), "least": min(shares)})
    measure.show(f"{title}, {len(cases)} families", rows)


def processor_seconds(work: Callable[[], object]) -> float:
    before = measure.processor_clock()
    work()
    return measure.processor_clock() - before


def speed(family: Family, aligners: dict[str, Callable]) -> measure.Row:
    """A family of thousands is also timed on its first tenth."""
    works = {name: partial(align, family) for name, align in aligners.items()}
    if (tenth := len(family.sequences) // 10) >= 500:
        part = Family(family.name, family.headers[:tenth], family.sequences[:tenth])
        works["imlcs, a tenth"] = partial(ours, part)
    times = measure.best_of(3, *(partial(processor_seconds, work) for work in works.values()))
    row = {"family": family.name, "sequences": len(family.sequences)}
    row |= dict(zip(works, times, strict=True))
    return row | {f"imlcs / {name}": row["imlcs"] / row[name] for name in list(works)[1:]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", metavar="FILE", help="unaligned ones are timed")
    parser.add_argument("--data", type=Path, metavar="DATA")
    parser.add_argument("--no-peer", action="store_true")
    options = parser.parse_args()
    warnings.simplefilter("ignore", ImlcsWarning)

    aligners = {"imlcs": ours} | ({} if options.no_peer else {"MAFFT": mafft})
    families = [read_families(path)[0] for path in options.files]
    if options.data:
        accuracy("Structural alignments", labelled(options.data / "alignment"), aligners)
    if curated := [(f, from_alignment(f.alignment).paired) for f in families if f.alignment]:
        accuracy("Curated alignments", curated, aligners)
    if rows := [speed(family, aligners) for family in families if not family.alignment]:
        measure.show("Processor seconds", rows)


if __name__ == "__main__":
    main()
