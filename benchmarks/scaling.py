"""How time and memory grow with the input, and what a whole process costs."""

import multiprocessing
import random
import sys
import tempfile
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import measure
from measure import Cost

from imlcs import Family, profile, read_families, scan

THOUSAND = 1000  # sequences
PARSE = "import sys; from Bio import SeqIO; list(SeqIO.parse(sys.argv[1], 'fasta'))"


def write_family(path: Path, proteins: list[str], count: int, copies: int) -> None:
    """Descendants of real proteins, each `copies` of one end to end, with 1 in 20 changed."""
    rng = random.Random(0)
    with open(path, "w") as file:
        for n in range(count):
            residues = list(proteins[n % len(proteins)] * copies)
            for position in rng.sample(range(len(residues)), len(residues) // 20):
                residues[position] = rng.choice("ACDEFGHIKLMNPQRSTVWY")
            file.write(f">s{n}\n{''.join(residues)}\n")


def cost(work: Callable[[Family], object] | None, warm_up: Path, path: Path) -> Cost:
    """Runs in a process of its own. Without `work`, it is the reading that is measured."""
    warnings.simplefilter("ignore")
    (work or repr)(read_families(warm_up)[0])
    if work is None:
        return measure.in_this_process(partial(read_families, path))
    return measure.in_this_process(partial(work, read_families(path)[0]))


def run(proteins: list[str], large: Path | None, folder: Path) -> None:
    cases: list[tuple[str, Any, tuple[int, int], tuple[int, int]]] = [
        ("reading", None, (10 * THOUSAND, 1), (100 * THOUSAND, 1)),
        ("scan", scan, (10 * THOUSAND, 1), (100 * THOUSAND, 1)),
        ("scan, window 40", partial(scan, window=40), (8, 40), (8, 400)),
        (
            "nearest, quorum",
            partial(scan, window=10, sync="nearest", quorum=0.8),
            (10 * THOUSAND, 1),
            (100 * THOUSAND, 1),
        ),
        ("aligned scan", partial(scan, sync="aligned"), (THOUSAND, 1), (10 * THOUSAND, 1)),
        ("profile", profile, (THOUSAND, 1), (10 * THOUSAND, 1)),
    ]
    rows = []
    context = multiprocessing.get_context("spawn")
    with tempfile.TemporaryDirectory() as scratch, context.Pool(1, maxtasksperchild=1) as pool:

        def family(count: int, copies: int) -> Path:
            if not (path := Path(scratch, f"{count}x{copies}.fa")).exists():
                write_family(path, proteins, count, copies)
            return path

        for name, work, small, big in cases:
            runs = [
                [pool.apply(cost, (work, family(4, 1), family(*size))) for size in (small, big)]
                for _ in range(3)
            ]
            one, ten = map(min, zip(*runs, strict=True))
            rows.append(
                {
                    "work": name,
                    "ten times the": "length" if small[0] == big[0] else "sequences",
                    "sequences": big[0],
                    "seconds": ten.seconds,
                    "MB": ten.megabytes,
                    "time ratio": ten.seconds / one.seconds,
                    "memory ratio": ten.megabytes / max(one.megabytes, 0.1),
                }
            )
        measure.show("Scaling", rows, folder)

        path = large or family(10 * THOUSAND, 1)
        commands = (
            [sys.executable, "-m", "imlcs", "scan", path],
            [sys.executable, "-c", PARSE, path],
        )
        pairs = [[measure.process(command) for command in commands] for _ in range(9)]
    ours, parsing = map(min, zip(*pairs, strict=True))
    row = {"family": path.stem, "seconds": ours.seconds, "MB": ours.megabytes}
    row |= {"Biopython's seconds": parsing.seconds, "ratio": ours.seconds / parsing.seconds}
    measure.show("A whole process", [row], folder)
