"""Times the whole workflow on many families, and says how much of that is the work itself."""

import argparse
import contextlib
import io
import os
import random
import shlex
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import measure

from imlcs import cli, read_families
from imlcs.output.fasta import format_fasta

IMLCS = [sys.executable, "-m", "imlcs"]
SAMPLE = 20  # families whose commands are repeated in a process that has already started


def make_project(folder: Path, count: int) -> None:
    """Families like Pfam's seeds: 20 to 98 aligned rows, drawn from the two that are shipped."""
    subprocess.run([*IMLCS, "init", folder], check=True, capture_output=True)
    seeds = [read_families(folder / "data" / name)[0] for name in ("Pkinase.sto", "fn3.sto")]
    rng, sheet = random.Random(0), ["family\tsource"]
    for n in range(count):
        seed = seeds[n % 2]
        records = list(zip(seed.headers, seed.alignment or [], strict=True))
        headers, rows = zip(*rng.sample(records, rng.randint(20, len(records))), strict=True)
        (folder / f"data/f{n}.fa").write_text(format_fasta(list(headers), list(rows)))
        sheet.append(f"f{n}\tdata/f{n}.fa")
    (folder / "config/families.tsv").write_text("\n".join(sheet))


def bare_work(folder: Path) -> float:
    """Seconds for a family's commands, without start-up and without Snakemake."""
    make_project(folder, SAMPLE)
    plan = [*IMLCS, "run", "--directory", str(folder), "--dry-run", "--printshellcmds"]
    log = subprocess.run(plan, check=True, capture_output=True, text=True)
    lines = (line.removeprefix("Shell command: ") for line in (log.stdout + log.stderr).split("\n"))
    commands = [shlex.split(c.partition(" 2>")[0])[1:] for c in lines if c.startswith("imlcs ")]
    commands.sort(key=lambda words: ["parse", "scan", "profile", "plot", "report"].index(words[0]))
    for n in range(SAMPLE):
        (folder / f"results/f{n}").mkdir(parents=True)

    errors = io.StringIO()

    def work() -> None:
        if any(cli.main(command) for command in commands):
            raise RuntimeError(errors.getvalue())

    with contextlib.chdir(folder), contextlib.redirect_stderr(errors):
        return measure.best_of(2, partial(measure.seconds, work))[0] / SAMPLE


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("counts", nargs="*", type=int, default=[100, 1000], metavar="FAMILIES")
    parser.add_argument("--cores", type=int, default=os.cpu_count())
    parser.add_argument("--keep", type=Path, metavar="DIR", help="leave the projects here")
    options = parser.parse_args()

    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        work = bare_work(Path(scratch, "sample"))
        for count in options.counts:
            make_project(folder := Path(options.keep or scratch, str(count)), count)
            command = [*IMLCS, "run", "--directory", folder, "--cores", options.cores]
            cost = measure.process(command)
            cpu = cost.seconds * options.cores / count
            rows.append(
                {
                    "families": count,
                    "seconds": cost.seconds,
                    "core seconds a family": cpu,
                    "share that is work": work / cpu,
                    "peak MB": cost.megabytes,
                    "second run, seconds": measure.process(command).seconds,
                    "report MB": (folder / "results/report.html").stat().st_size / 2**20,
                }
            )
    measure.show(f"The workflow on {options.cores} cores", rows)


if __name__ == "__main__":
    main()
