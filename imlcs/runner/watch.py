"""Sends Snakemake's output to a log, and learns of progress and failure from its log events."""

import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

from snakemake_interface_logger_plugins.common import LogEvent
from tqdm import tqdm

LINES = 4  # of progress, where there is no terminal to draw a bar on


@dataclass
class Run:
    """What happened."""

    rules: set[str] = field(default_factory=set)  # of which a job was started
    failed_logs: list[str] = field(default_factory=list)  # of the jobs that failed
    errors: list[str] = field(default_factory=list)  # Snakemake's own


class Watcher(logging.Handler):
    def __init__(self, terminal: IO[str], progress: bool) -> None:
        super().__init__()
        self.run, self.terminal, self.progress, self.lines = Run(), terminal, progress, 0
        disable = None if progress else True
        self.bar = tqdm(desc="workflow", unit="step", file=terminal, disable=disable, leave=False)

    def emit(self, record: logging.LogRecord) -> None:
        fields: dict[str, Any] = vars(record)
        match fields.get("event"):
            case LogEvent.JOB_INFO:
                self.run.rules.add(fields["rule_name"])
            case LogEvent.PROGRESS if self.progress:
                self.show(fields["done"], fields["total"])
            case LogEvent.JOB_ERROR | LogEvent.GROUP_ERROR:
                jobs = fields.get("job_error_info", [fields])
                self.run.failed_logs += [log for job in jobs for log in job["log"]]
            case _ if record.levelno >= logging.ERROR:
                self.run.errors.append(record.getMessage())

    def show(self, done: int, total: int) -> None:
        if not self.bar.disable:
            self.bar.total = total
            self.bar.update(done - self.bar.n)
        elif LINES * done // total > self.lines:
            self.lines = LINES * done // total
            print(f"imlcs: {done} of {total} steps done", file=self.terminal, flush=True)


@contextmanager
def logging_to(log: Path, progress: bool) -> Iterator[Run]:
    """The standard streams themselves are turned, so that the jobs' output follows."""
    log.parent.mkdir(parents=True, exist_ok=True)
    # Snakemake clears the handlers of its own logger, but passes every record on to this one.
    logger = logging.getLogger("snakemake")
    with open(log, "ab") as writer, open(os.dup(2), "w") as terminal:
        watcher, saved = Watcher(terminal, progress), os.dup(1)
        logger.addHandler(watcher)
        turn(writer.fileno(), writer.fileno())
        try:
            yield watcher.run
        finally:
            turn(saved, terminal.fileno())
            os.close(saved)
            logger.removeHandler(watcher)
            watcher.bar.close()


def turn(output: int, errors: int) -> None:
    sys.stdout.flush()
    sys.stderr.flush()
    os.dup2(output, 1)
    os.dup2(errors, 2)
