"""Times `imlcs analyze` and the workflow on many small families, and compares their results.

Batches and the dry run are of plain Snakemake, with 50 families to a job. `run` has one to a job.
"""

import argparse
import os
import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import measure

from imlcs import read_families
from imlcs.output.fasta import format_fasta

IMLCS = [sys.executable, "-m", "imlcs"]
SNAKEMAKE = [sys.executable, "-m", "snakemake"]
WAYS = ["analyze", "again", "batches", "dry-run", "run"]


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


def check_same(one: Path, other: Path) -> None:
    subprocess.run(["diff", "--recursive", "--brief", one, other], check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("counts", nargs="*", type=int, default=[200], metavar="FAMILIES")
    parser.add_argument("--cores", type=int, default=os.cpu_count())
    parser.add_argument("--against", metavar="IMLCS", help="another release's command, for `run`")
    parser.add_argument("--ways", nargs="+", choices=WAYS, default=WAYS)
    options = parser.parse_args()

    rows = []
    for count in options.counts:
        with tempfile.TemporaryDirectory() as scratch:
            make_project(project := Path(scratch, "project"), count)
            analysis, cores = Path(scratch, "analysis"), ["--cores", options.cores]
            files = (project / f"data/f{n}.fa" for n in range(count))
            analyze = [*IMLCS, "analyze", *files, "-o", analysis, "-t", options.cores]
            batches = [*SNAKEMAKE, "-s", project / "Snakefile", "--config", "families_per_job=50"]
            commands = {
                "analyze": analyze,
                "again": analyze,
                "batches": [*batches, *cores],
                "dry-run": [*batches, *cores, "--dry-run"],
                "run": [*IMLCS, "run", *cores],
                "the other's run": [options.against, "run", *cores],
            }
            for way in options.ways + ["the other's run"] * bool(options.against):
                command, copy = commands[way], Path(scratch, way)
                if command is not analyze:
                    command += ["--directory", shutil.copytree(project, copy)]
                cost = measure.process(command)
                rows.append({"families": count, "way": way} | cost._asdict())
                if way in ("batches", "run") and analysis.exists():
                    check_same(analysis, copy / "results")
    measure.show(f"On {options.cores} cores; the memory is that of the largest process", rows)


if __name__ == "__main__":
    main()
