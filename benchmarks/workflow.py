"""Times `imlcs analyze` and the workflow on many small families."""

import argparse
import os
import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import measure

from imlcs import SNAKEFILE, read_families
from imlcs.output.fasta import format_fasta

IMLCS = [sys.executable, "-m", "imlcs"]
OTHERS = ["again", "one-core", "run", "snakemake"]


def make_project(folder: Path, count: int) -> None:
    """Families like Pfam's seeds: 20 to 98 aligned rows, drawn from the two that are shipped."""
    subprocess.run([*IMLCS, "init", folder], check=True, capture_output=True)
    seeds = [read_families(folder / "data" / name)[0] for name in ("Pkinase.sto", "fn3.sto")]
    (folder / "config/config.yaml").write_text("seed: 0")  # every release has its own defaults
    rng, sheet = random.Random(0), ["family\tsource"]
    for n in range(count):
        seed = seeds[n % 2]
        records = list(zip(seed.headers, seed.alignment or [], strict=True))
        headers, rows = zip(*rng.sample(records, rng.randint(20, len(records))), strict=True)
        (folder / f"data/f{n}.fa").write_text(format_fasta(list(headers), list(rows)))
        sheet.append(f"f{n}\tdata/f{n}.fa")
    (folder / "config/families.tsv").write_text("\n".join(sheet))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("counts", nargs="*", type=int, default=[200], metavar="FAMILIES")
    parser.add_argument("--cores", type=int, default=os.cpu_count())
    parser.add_argument("--against", metavar="IMLCS", help="another release's command")
    parser.add_argument("--also", nargs="*", choices=OTHERS, default=OTHERS, help="beside analyze")
    options = parser.parse_args()

    rows = []
    for count in options.counts:
        with tempfile.TemporaryDirectory() as scratch:
            make_project(folder := Path(scratch, "project"), count)
            other, cold = (shutil.copytree(folder, Path(scratch, name)) for name in "ab")
            analyze = [*IMLCS, "analyze", *sorted(folder.glob("data/f[0-9]*.fa")), "-o"]
            first = [*analyze, folder / "analysis", "-t", options.cores]
            run = ["run", "--cores", options.cores, "--directory"]
            plain = [sys.executable, "-m", "snakemake", "--scheduler=greedy", "-s", SNAKEFILE]
            commands = {
                "again": first,
                "one-core": [*analyze, folder / "alone"],
                "run": [*IMLCS, *run, folder],
                "snakemake": [*plain, *run[1:], cold],
            }
            cost = measure.process(first)
            row: measure.Row = {"families": count, "analyze": cost.seconds, "MB": cost.megabytes}
            row |= {name: measure.process(commands[name]).seconds for name in options.also}
            if options.against:
                row["the other's run"] = measure.process([options.against, *run, other]).seconds
            rows.append(row)
    measure.show(f"Seconds on {options.cores} cores", rows)


if __name__ == "__main__":
    main()
