"""Holds Snakemake to the store's rule. It deletes a job's outputs first, whoever wrote them.

A module has no `onstart`, and a file may be changed during a long run. So the guard listens to
Snakemake's log, where the start of each job is announced before anything is deleted.
"""

import atexit
import logging
from collections import defaultdict
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from snakemake.exceptions import WorkflowError
from snakemake_interface_logger_plugins.common import LogEvent

from imlcs.errors import WARNING_PREFIX, ImlcsError, warn
from imlcs.runner.plan import Plan
from imlcs.store.folder import Folder
from imlcs.store.lock import locked
from imlcs.store.logs import after
from imlcs.store.names import MANIFEST


class Guard(logging.Handler):
    def __init__(self, plan: Plan, workflow: Any) -> None:
        super().__init__()
        self.plan, self.workflow = plan, workflow
        self.held: ExitStack | None = None
        self.logs: dict[int, list[Path]] = {}  # of the jobs that are running

    def emit(self, record: logging.LogRecord) -> None:
        fields: dict[str, Any] = vars(record)
        if fields.get("event") == LogEvent.JOB_STARTED and not self.workflow.touch:
            ids = set(fields["jobs"])
            try:
                for job in self.workflow.scheduler.running:
                    if job.jobid in ids:
                        self.before(job.jobs if job.is_group() else [job])
            except (ImlcsError, OSError) as error:
                raise WorkflowError(str(error)) from None
        elif fields.get("event") == LogEvent.JOB_FINISHED:
            for log in self.logs.pop(fields["job_id"], []):
                for warning in after(WARNING_PREFIX, log):
                    warn(warning)

    def before(self, jobs: Iterable[Any]) -> None:
        for job in jobs:
            outputs, logs = self.by_folder(job.output), self.by_folder(job.log)
            if (outputs or logs) and self.workflow.is_main_process:
                self.lock_results()
                self.logs[job.jobid] = [path / name for path in logs for name in logs[path]]
            for path, names in outputs.items():
                if path == self.plan.results:
                    Folder.of_report(path).make_room(names)
                elif path.parent != self.plan.results:
                    Folder.of_downloads(path, names).make_room(names)
                elif not self.plan.batches:  # whose files Snakemake never deletes
                    (folder := Folder.of_family(path)).make_room(names)
                    if MANIFEST in names:
                        folder.record()

    def by_folder(self, paths: Iterable[str]) -> dict[Path, list[str]]:
        """Only those of imlcs's rules: the user's may write to the same folders."""
        names = defaultdict(list)
        for path in map(Path, paths):
            for folder in path.parents[:2]:
                if (name := str(path.relative_to(folder))) in self.plan.outputs.get(folder, ()):
                    names[folder].append(name)
        return names

    def lock_results(self) -> None:
        if not self.held:
            self.plan.results.mkdir(parents=True, exist_ok=True)
            self.held = ExitStack()
            self.held.enter_context(locked(self.plan.results, shared=True))
            atexit.register(self.held.close)
