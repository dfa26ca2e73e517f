"""Sends Snakemake's output to a log, and shows only its progress."""

import os
import re
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

STEPS = re.compile(rb"^(\d+) of (\d+) steps", re.MULTILINE)
PAUSE = 0.2  # seconds between looks at the log
LINES = 4  # of progress, where there is no terminal to draw a bar on


@contextmanager
def logging_to(log: Path, progress: bool) -> Iterator[None]:
    """The standard streams themselves are turned, so that the jobs' output follows."""
    log.parent.mkdir(parents=True, exist_ok=True)
    ended = threading.Event()
    with open(log, "ab") as writer, open(log, "rb") as reader, open(os.dup(2), "w") as terminal:
        reader.seek(0, os.SEEK_END)
        watcher = threading.Thread(target=watch, args=(reader, terminal, ended), daemon=True)
        saved = os.dup(1)
        turn(writer.fileno(), writer.fileno())
        try:
            if progress:
                watcher.start()
            yield
        finally:
            turn(saved, terminal.fileno())
            os.close(saved)
            ended.set()
            if watcher.is_alive():
                watcher.join()


def turn(output: int, errors: int) -> None:
    sys.stdout.flush()
    sys.stderr.flush()
    os.dup2(output, 1)
    os.dup2(errors, 2)


def watch(log: IO[bytes], terminal: IO[str], ended: threading.Event) -> None:
    from tqdm import tqdm

    shown, last = 0, False
    with tqdm(desc="workflow", unit="step", file=terminal, disable=None, leave=False) as bar:
        while not last:
            last = ended.wait(PAUSE)
            for done, total in ((int(a), int(b)) for a, b in STEPS.findall(log.read())):
                if not bar.disable:
                    bar.total = total
                    bar.update(done - bar.n)
                elif LINES * done // total > shown:
                    shown = LINES * done // total
                    print(f"imlcs: {done} of {total} steps done", file=terminal, flush=True)
