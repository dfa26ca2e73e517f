"""What the workflow knows of its project before any job starts."""

import json
import os
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from imlcs.analysis.parsing import made_from
from imlcs.analysis.products import all_names, steps_of
from imlcs.analysis.reporting import report_rows
from imlcs.analysis.row import Row, own_files
from imlcs.analysis.searches import names_of, rows_of_project
from imlcs.analysis.settings import settings_of
from imlcs.errors import ImlcsError
from imlcs.fetch.download import SOURCE_SUFFIX
from imlcs.homologues.database import Database
from imlcs.homologues.found import is_current
from imlcs.homologues.queries import Query
from imlcs.report.stored import Listed
from imlcs.runner import jobs
from imlcs.store.checksums import input_checksum, lasting_checksum
from imlcs.store.folder import refuse_overlap
from imlcs.store.lock import locked
from imlcs.store.manifest import Manifest
from imlcs.store.names import DOWNLOADS, LOGS, MANIFEST, PAGES, REPORT_FILES, SEARCHES

# A job leaves a *stamp* when it ends well. Asking for one that is missing has the job run again.
SCORED, SEARCHED = "logs/{family}/scored", "logs/search{batch}.searched"
BATCH_SCORED, BATCH_FETCHED = "logs/batch{batch}.scored", "logs/batch{batch}.fetched"


class Plan:
    """The paths that rules name lack the `project`, since Snakemake adds a module's prefix."""

    def __init__(self, config: Mapping[str, Any], project: Path, results: Path) -> None:
        self.settings, self.project, self.results = settings_of(config), project, results
        self.rows = {row.folder: row for row in rows_of_project(self.settings)}
        self.downloads = {d.path: d for row in self.rows.values() for d in jobs.downloads_of(row)}
        self.searches = jobs.searches_of(self.rows.values())
        self.database = jobs.database_of(self.settings) if self.searches else ""

        most = self.settings.families_per_job
        self.batches = jobs.in_batches(
            self.rows.values() if most > 1 else (), most, jobs.format_row
        )
        self.fetches = jobs.in_batches(
            self.downloads.values() if most > 1 else (), most, json.dumps
        )
        self.batch_of = {row.folder: n for n, batch in self.batches.items() for row in batch}
        self.fetch_of = {one.path: n for n, batch in self.fetches.items() for one in batch}
        self.search_of = {row.folder: n for n, batch in self.searches.items() for row in batch}

    def patterns_by_steps(self) -> dict[tuple[str, ...], str]:
        """Each set of optional steps needs its rule. These match the folders of its families."""
        folders = defaultdict(list)
        for row in filter(steps_of, self.rows.values()):
            folders[steps_of(row)].append(re.escape(row.folder))
        patterns = {steps: "|".join(names) for steps, names in folders.items()}
        return {(): f"(?!(?:{'|'.join(patterns.values())})/)[^/]+"} | patterns

    def fetched(self, rows: Iterable[Row], with_structures: bool = True) -> list[str]:
        """What to wait for to have their downloads. One that fails in a batch stops no other."""
        paths = [one.path for row in rows for one in jobs.downloads_of(row)]
        paths = [path for path in paths if with_structures or not path.endswith(".cif")]
        stamps = (BATCH_FETCHED.format(batch=self.fetch_of[path]) for path in paths)
        return list(dict.fromkeys(stamps if self.fetches else paths))

    def sources(self, rows: list[Row], with_structures: bool = True) -> list[str]:
        """What reading them takes. A query's family lies beside the table of its search."""
        paths = (
            f"{SEARCHES}/batch{self.search_of[row.folder]}.tsv" if row.query else row.path
            for row in rows
        )
        return [*filter(None, dict.fromkeys(paths)), *self.fetched(rows, with_structures)]

    @cached_property
    def outputs(self) -> dict[Path, Collection[str]]:
        """The names of all that jobs replace, by folder."""
        downloads = [os.path.basename(path) for path in (*self.downloads, self.database)]
        logs = [f"batch{n}.log" for n in self.batches] + [f"search{n}.log" for n in self.searches]
        outputs: dict[Path, Collection[str]] = {
            self.results: (*REPORT_FILES, PAGES),
            self.project / SEARCHES: {f"batch{n}.tsv" for n in self.searches},
            self.project / DOWNLOADS: {
                name + end for name in downloads for end in ("", SOURCE_SUFFIX)
            },
            self.project / LOGS: {"summarise.log", *logs},
        }
        for row in self.rows.values():
            outputs[self.results / row.folder] = all_names(row, self.settings)
            outputs[self.project / LOGS / row.folder] = "parse.log", "score.log"
        return outputs

    def check_inputs(self, configs: Iterable[object]) -> None:
        """A download may be another row's file: it is fetched only if it is missing."""
        rows, searches = self.rows.values(), self.project / SEARCHES
        outputs = self.outputs | {searches: [*self.outputs[searches], *names_of(rows)]}
        del outputs[self.project / DOWNLOADS]
        inputs = [*map(str, configs), self.settings.families, self.database, *own_files(rows)]
        refuse_overlap(inputs, outputs)

    def is_current(self, folder: str) -> bool:
        """Whether its results are all there, and are of these inputs, settings and program."""
        manifest = Manifest.read(self.results / folder / MANIFEST)
        if not manifest.made_from:
            return False
        row = jobs.located(self.rows[folder], self.project)
        origin = made_from(row, input_checksum(row.path), self.settings)
        return manifest.made_from == origin and manifest.is_complete(self.results / folder)

    def outdated_folders(self) -> list[str]:
        return [folder for folder in self.rows if not self.is_current(folder)]

    @cached_property
    def database_checksum(self) -> str | None:
        return lasting_checksum(str(self.project / self.database), Path(".snakemake"))

    def is_searched(self, rows: list[Row]) -> bool:
        queries = jobs.queries_at_hand(rows, self.project)
        if len(queries) < len(rows) or not self.database_checksum:
            return False
        database = Database(str(self.project / self.database))
        database.checksum = self.database_checksum
        return all(
            is_current(row.path, Query(row.name, *row.query), database, self.settings.search)
            for row in queries
            if row.path and row.query
        )

    def outdated_stamps(self) -> list[str]:
        """Removes and returns those of the jobs that must run.

        Snakemake's own test needs its records of earlier runs. A copied project lacks them, and
        so do results that `analyze` or a batch wrote.
        """
        folders = self.outdated_folders()
        stamps = [SCORED.format(family=folder) for folder in folders if not self.batches]
        stamps += [BATCH_SCORED.format(batch=self.batch_of[f]) for f in folders if self.batches]
        for path, batch in self.fetch_of.items():
            stamps += [BATCH_FETCHED.format(batch=batch)] * (not (self.project / path).exists())
        for batch, rows in self.searches.items():
            stamps += [SEARCHED.format(batch=batch)] * (not self.is_searched(rows))
        stamps = list(dict.fromkeys(stamps))
        if left := [stamp for stamp in stamps if (self.project / stamp).exists()]:
            self.results.mkdir(parents=True, exist_ok=True)
            with suppress(ImlcsError), locked(self.results):  # never under a run that is going on
                for stamp in left:
                    (self.project / stamp).unlink()
        return stamps

    def summarise(self) -> list[Listed]:
        """Writes the report. Returns the families that are not finished."""
        self.results.mkdir(parents=True, exist_ok=True)
        rows, logs = list(self.rows.values()), self.project / LOGS
        return report_rows(rows, self.results, logs, self.settings, self.outdated_folders())
