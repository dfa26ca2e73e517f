"""Clocks, memory gauges and tables. Memory is read the Linux way."""

import os
import re
import resource
import signal
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from time import perf_counter
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parents[1]
Row = dict[str, Any]


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def seconds(work: Callable[[], object]) -> float:
    started = perf_counter()
    work()
    return perf_counter() - started


def processor_clock() -> float:
    """The seconds that this process and its ended children have used."""
    processes = resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN
    return sum(sum(resource.getrusage(whose)[:2]) for whose in processes)


def best_of(rounds: int, *clocks: Callable[[], float]) -> list[float]:
    """The clocks take turns, so that a busy spell on the machine slows them all alike."""
    times = [[clock() for clock in clocks] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def process(
    command: Sequence[object], stream: bytes = b"", timeout: float | None = None, check: bool = True
) -> Cost:
    """A whole process. GNU time reads its peak, since a child of ours would inherit our own."""
    with tempfile.TemporaryFile() as stdin:
        stdin.write(stream)
        stdin.seek(0)
        started = perf_counter()
        with subprocess.Popen(
            ["time", "--format=%M", *map(str, command)],
            stdin=stdin,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            start_new_session=True,
        ) as child:
            try:
                # With a timeout, waiting would poll; reading to the end does not.
                if timeout:
                    signal.signal(signal.SIGALRM, give_up)
                    signal.setitimer(signal.ITIMER_REAL, timeout)
                errors = child.communicate()[1].decode(errors="replace")
            finally:
                signal.setitimer(signal.ITIMER_REAL, 0)
                with suppress(ProcessLookupError):
                    os.killpg(child.pid, signal.SIGKILL)
        elapsed = perf_counter() - started
    # The authors' programs end with status 1 after a short stream. From 126 up, none has run well.
    if child.returncode >= (1 if check else 126):
        raise ChildProcessError(f"{command[0]} failed: {errors}")
    return Cost(elapsed, int(errors.split()[-1]) / 1024)


def give_up(*_: object) -> None:
    raise TimeoutError


def in_this_process(work: Callable[[], object]) -> Cost:
    """The time, and how far resident memory rose."""

    def megabytes(field: str) -> float:
        return (
            int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024
        )

    Path("/proc/self/clear_refs").write_text("5")  # forgets the peak so far
    before = megabytes("VmRSS")
    return Cost(seconds(work), megabytes("VmHWM") - before)


def show(title: str, rows: list[Row], folder: Path | None = None) -> None:
    """Print a Markdown table, and save it as TSV."""

    def cell(value: object) -> str:
        if isinstance(value, float):
            return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"
        return "" if value is None else str(value)

    names = list(dict.fromkeys(name for row in rows for name in row))
    table = [names, *([cell(row.get(name)) for name in names] for row in rows)]
    print(f"\n## {title}\n")
    for line in [names, ["---"] * len(names), *table[1:]]:
        print(f"| {' | '.join(line)} |", flush=True)
    if folder:
        name = "-".join(re.findall(r"\w+", title.lower()))
        (folder / f"{name}.tsv").write_text("".join("\t".join(line) + "\n" for line in table))
