"""Families found from one protein, beside the labelled ones; and the search beside jackhmmer.

DATABASE is Swiss-Prot as plain FASTA, and labels.py describes DATA. The peer needs Debian's hmmer.
"""

import argparse
import random
import shlex
import shutil
import sys
import tempfile
import warnings
from pathlib import Path

import measure
from labels import Benchmark

from imlcs import ImlcsWarning, profile, read_families
from imlcs.output.fasta import format_fasta

SEARCH = [sys.executable, "-m", "imlcs", "search"]
COLUMNS = {"catalytic": ("catalytic", "constraint"), "fitness": ("sensitivity", "constraint")}


def references(benchmark: Benchmark, count: int) -> dict[str, str]:
    names = random.Random(0).sample(sorted(benchmark.labels), len(benchmark.labels))[:count]
    return {name: read_families(benchmark.paths[name])[0].sequences[0] for name in names}


def accuracy(benchmark: Benchmark, options: argparse.Namespace) -> list[measure.Row]:
    """A protein without a homologue counts, with the same score everywhere."""
    queries, folder = references(benchmark, options.sample), options.folder / benchmark.name
    if not folder.exists():
        path = options.folder / "queries.fasta"
        path.write_text(format_fasta(list(queries), list(queries.values())))
        command = [*SEARCH, path, "--database", options.database, "-o", f"{folder}/"]
        # Its status is also 1 if only some queries have no homologue.
        measure.process([*command, "-t", options.threads], check=False)
        if not any(folder.glob("*.a3m")):
            sys.exit(f"no family was found: {shlex.join(map(str, command))}")
    benchmark.labels = {name: benchmark.labels[name] for name in queries}
    own = {name: profile(read_families(benchmark.paths[name])[0]) for name in queries}
    found = {path.stem: profile(read_families(path)[0]) for path in folder.glob("*.a3m")}
    rows = []
    for column in COLUMNS[benchmark.name]:
        given = {name: getattr(result, column) for name, result in own.items()}
        ours = {n: getattr(found[n], column) if n in found else 0 * given[n] for n in queries}
        rows.append(
            {"labels": benchmark.name, "proteins": len(queries), "with homologues": len(found)}
            | {
                "column": column,
                "searched": benchmark.evaluate(ours),
                "own": benchmark.evaluate(given),
            }
        )
    return rows


def processor_time(*command: object) -> tuple[float, float]:
    """Seconds, and megabytes."""
    before = measure.processor_clock()
    megabytes = measure.process(command).megabytes
    return measure.processor_clock() - before, megabytes


def speed(queries: dict[str, str], options: argparse.Namespace) -> list[measure.Row]:
    rows, path = [], options.folder / "query.fasta"
    for name, sequence in queries.items():
        path.write_text(format_fasta([name], [sequence]))
        ours, memory = processor_time(*SEARCH, path, "--database", options.database)
        peer = "jackhmmer", "--cpu", 0, "-N", 3, "--noali", path, options.database
        theirs, their_memory = processor_time(*peer)
        rows.append(
            {"query": name, "residues": len(sequence), "imlcs, s": ours, "jackhmmer, s": theirs}
            | {"ratio": ours / theirs, "imlcs, MB": memory, "jackhmmer, MB": their_memory}
        )
    return rows


def scaling(sequence: str, options: argparse.Namespace) -> list[measure.Row]:
    rows, query, larger = [], options.folder / "query.fasta", options.folder / "larger.fasta"
    query.write_text(format_fasta(["query"], [sequence]))
    for times in 1, 10:
        with open(larger, "wb") as target:
            for _ in range(times):
                with open(options.database, "rb") as source:
                    shutil.copyfileobj(source, target)
        seconds, memory = processor_time(*SEARCH, query, "--database", larger)
        rows.append({"copies of the database": times, "seconds": seconds, "megabytes": memory})
    larger.unlink()
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("database", type=Path, metavar="DATABASE")
    parser.add_argument("parts", nargs="+", choices=["accuracy", "speed", "scaling"])
    parser.add_argument("--sample", type=int, default=60, help="enzymes, for accuracy")
    parser.add_argument("--timed", type=int, default=8, help="of those, for speed")
    parser.add_argument("--threads", type=int, default=1, help="for accuracy")
    parser.add_argument("--folder", type=Path, help="keeps the families, and reuses them")
    options = parser.parse_args()
    warnings.simplefilter("ignore", ImlcsWarning)

    timed = references(Benchmark(options.data, "catalytic"), options.timed)
    with tempfile.TemporaryDirectory() as temporary:
        options.folder = options.folder or Path(temporary)
        options.folder.mkdir(exist_ok=True)
        if "accuracy" in options.parts:
            rows = [accuracy(Benchmark(options.data, name), options) for name in COLUMNS]
            measure.show("From the reference alone", [row for own in rows for row in own])
        if "speed" in options.parts:
            measure.show("Processor time", speed(timed, options))
        if "scaling" in options.parts:
            measure.show("A larger database", scaling(next(iter(timed.values())), options))


if __name__ == "__main__":
    main()
