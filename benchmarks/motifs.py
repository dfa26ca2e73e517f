"""Motifs planted in unrelated proteins, beside GLAM2; sets without one; and a search's speed.

PROTEINS is a large FASTA file, such as Swiss-Prot, from which unrelated proteins are drawn. The
peer needs Debian's package glam2.
"""

import argparse
import random
import re
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable
from functools import partial
from itertools import chain, islice
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

import measure
import numpy as np
from labels import Benchmark
from numpy.typing import NDArray

from imlcs import ImlcsWarning, Profile, motifs, profile, read_families
from imlcs.families.stream import read_blocks
from imlcs.output.fasta import format_fasta

COUNT, SLACK = 30, 2  # proteins in a set; residues by which a site's ends may be off
Places = set[tuple[int, int, int]]  # a sequence's index, a start and an end


class Case(NamedTuple):
    fixed: int  # residues
    variable: bool  # gaps
    share: float = 0.8


TARGETS = [Case(fixed, variable) for variable in (False, True) for fixed in (5, 6, 7, 8)]
HARDER = [
    *(Case(fixed, variable) for fixed in (4, 3) for variable in (False, True)),
    *(Case(6, variable, share) for share in (0.5, 0.3, 0.2) for variable in (False, True)),
]


def planted(rng: random.Random, proteins: list[str], case: Case) -> tuple[list[str], Places]:
    """Its residues are drawn as proteins have them. Up to two gaps vary, by two residues."""
    sequences, places = rng.sample(proteins, COUNT), set()
    usual = "".join(sequences).replace("X", "")
    letters = rng.choices(usual, k=case.fixed)
    gaps = [(gap, gap) for gap in rng.choices([0, 0, 1, 2, 3], k=case.fixed - 1)]
    for n in rng.sample(range(len(gaps)), rng.randint(1, 2) * case.variable):
        gaps[n] = (least := rng.randint(1, 4), least + 2)
    for n in rng.sample(range(COUNT), round(case.share * COUNT)):
        fillers = ("".join(rng.choices(usual, k=rng.randint(*gap))) for gap in gaps)
        site = "".join(chain(*zip(letters, [*fillers, ""], strict=True)))
        at = rng.randrange(len(sequences[n]) - len(site))
        sequences[n] = sequences[n][:at] + site + sequences[n][at + len(site) :]
        places.add((n, at + 1, at + len(site)))
    return sequences, places


def ours(sequences: list[str]) -> Places:
    sites = motifs(sequences).sites
    return {(int(s.sequence) - 1, s.start, s.end) for s in sites if s.rank == 1 and s.start}


def glam2(sequences: list[str], options: str) -> Places:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "set.fasta")
        path.write_text(format_fasta(list(map(str, range(COUNT))), sequences))
        command = ["glam2", *options.split(), "p", path]
        best = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        best = best.split("\nScore:")[1]
    rows = re.findall(r"^(\d+) +(\d+) +[A-Za-z.]+ +(\d+) ", best, re.MULTILINE)
    return {(int(n), int(start), int(end)) for n, start, end in rows}


def share_right(found: Places, truth: Places) -> float:
    return np.mean(
        [
            any(n == m and abs(a - c) <= SLACK >= abs(b - d) for m, c, d in found)
            for n, a, b in truth
        ]
    )


def share_overlapped(found: Places, truth: Places) -> float:
    """By at least half."""
    return np.mean(
        [
            any(n == m and 2 * (min(b, d) - max(a, c)) >= d - c for m, a, b in found)
            for n, c, d in truth
        ]
    )


def race(
    case: Case, sets: list[tuple[list[str], Places]], peers: dict[str, Callable]
) -> measure.Row:
    """A motif comes first if the first one overlaps half of its sites, wherever that ends."""
    row = {"fixed residues": case.fixed, "gaps": "vary" if case.variable else "fixed"}
    row["planted in"] = f"{case.share:.0%}"
    for name, find in peers.items():
        started = perf_counter()
        found = [(find(sequences), truth) for sequences, truth in sets]
        seconds = (perf_counter() - started) / len(sets)
        row[f"{name}: first"] = f"{sum(share_overlapped(*own) >= 0.5 for own in found)}/{len(sets)}"
        row[f"{name}: sites"] = f"{np.mean([share_right(*own) for own in found]):.0%}"
        row[f"{name}: s"] = seconds
    return row


def calibration(rng: random.Random, proteins: list[str], sets: int) -> list[measure.Row]:
    rows = []
    for count in 5, 10, 30, 100:
        drawn = [rng.sample(proteins, count) for _ in range(sets)]
        shuffled = [["".join(rng.sample(s, len(s))) for s in own] for own in drawn]
        found = (sum(bool(motifs(own)) for own in kind) for kind in (drawn, shuffled))
        rows.append({"proteins": count, "sets": sets, "real": next(found), "shuffled": next(found)})
    return rows


def curated(data: Path, name: str) -> measure.Row:
    benchmark, found = Benchmark(data, name), []
    for family, path in benchmark.paths.items():
        result = profile(read_families(path)[0])
        marked = benchmark.sites(family, len(result))
        overlaps = [marked[region.start - 1 : region.end].any() for region in result.regions]
        covered = covered_by(result)
        hits = any(overlaps[:1]), any(overlaps[:3]), any(overlaps), marked[covered[1]].any()
        found.append([*hits, *covered.mean(axis=1)])
    names = "the best", "one of three", "any", "a prominent one", "covered", "by prominent ones"
    shares = (f"{share:.0%}" for share in np.mean(found, axis=0))
    return {"labels": name, "families": len(found)} | dict(zip(names, shares, strict=True))


def covered_by(result: Profile) -> NDArray[np.bool_]:
    """The residues in any motif, and in a prominent one."""
    covered = np.zeros((2, len(result)), bool)
    for region in result.regions:
        covered[: 1 + region.prominent, region.start - 1 : region.end] = True
    return covered


def one_rate(rng: random.Random, proteins: list[str], sets: int) -> measure.Row:
    """Families in which no site differs from another. Half descend from one ancestor at once, and
    half along a tree."""

    def changed(sequence: str, rate: float) -> str:
        new = rng.choices(residues, k=len(sequence))
        return "".join(a if rng.random() < rate else b for a, b in zip(new, sequence, strict=True))

    residues, found = "".join(proteins[:1000]), []
    for n in range(sets):
        family, rate, splits = [rng.choice(proteins)], rng.uniform(0.1, 0.45), rng.randint(3, 7)
        for _ in range(splits if n % 2 else 0):
            family = [changed(s, 1.3 * rate / splits) for s in family for _ in range(2)]
        result = profile(family if n % 2 else [changed(family[0], rate) for _ in range(2**splits)])
        found.append(covered_by(result).mean(axis=1))
    every, prominent = np.transpose(found)
    return {
        "families": sets,
        "covered by motifs": f"{every.mean():.1%}",
        "by prominent ones": f"{prominent.mean():.1%} (at most {prominent.max():.1%})",
        "with a prominent one": int(np.count_nonzero(prominent)),
        "over 5%": int(np.count_nonzero(prominent > 0.05)),
    }


def search(path: Path) -> list[measure.Row]:
    patterns = "C-x(2,4)-C-x(3)-[LIVMFYWC]-x(8)-H-x(3,5)-H", "[AG]-x(4)-G-K-[ST]", "N-{P}-[ST]-{P}"
    command = [sys.executable, "-m", "imlcs", "match", path, "--pattern"]
    return [{"pattern": own} | measure.process([*command, own])._asdict() for own in patterns]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("proteins", type=Path, metavar="PROTEINS")
    parser.add_argument(
        "parts", nargs="+", choices=["planted", "harder", "none", "one-rate", "search"]
    )
    parser.add_argument("--labels", type=Path, metavar="DATA", help="as labels.py describes it")
    parser.add_argument("--sets", type=int, default=10, help="of each kind")
    parser.add_argument("--glam2", nargs="*", default=["-r 3"], metavar="OPTIONS")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    warnings.simplefilter("ignore", ImlcsWarning)

    rng = random.Random(options.seed)
    every = (s for block in read_blocks(options.proteins) for s in block.sequences)
    proteins = list(islice((s for s in every if 100 <= len(s) <= 600), 0, None, 5))
    peers = {"imlcs": ours} | {f"GLAM2 {o}": partial(glam2, options=o) for o in options.glam2}
    for part, cases in ("planted", TARGETS), ("harder", HARDER):
        if part in options.parts:
            sets = ([planted(rng, proteins, case) for _ in range(options.sets)] for case in cases)
            measure.show(part, [race(*own, peers) for own in zip(cases, sets, strict=True)])
    if "none" in options.parts:
        measure.show("Unrelated sets with a motif", calibration(rng, proteins, 10 * options.sets))
    if "one-rate" in options.parts:
        measure.show("One rate", [one_rate(rng, proteins, 20 * options.sets)])
    if "search" in options.parts:
        measure.show("imlcs match", search(options.proteins))
    if options.labels:
        rows = [curated(options.labels, name) for name in ("prosite", "catalytic")]
        measure.show("Families in which a motif overlaps a label", rows)


if __name__ == "__main__":
    main()
