"""What the workflow's jobs do, through the hidden command `imlcs stage`."""

import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

from imlcs.analysis.batch import score_all
from imlcs.analysis.parsing import Failed, parse
from imlcs.analysis.products import parsed_files
from imlcs.analysis.row import Row
from imlcs.analysis.searches import rows_of_project, search_rows
from imlcs.analysis.settings import Settings
from imlcs.errors import ERROR_PREFIX, ImlcsError
from imlcs.output import files
from imlcs.output.facts import file_checksum, stored_record
from imlcs.output.tables import format_table
from imlcs.runner.jobs import Download, queries_at_hand, searches_of
from imlcs.store.folder import Folder
from imlcs.store.names import LOGS, MANIFEST, SEARCHES


def parse_family(row: Row, results: Path, settings: Settings) -> None:
    (parsed,) = parse(row, settings)
    if isinstance(parsed, Failed):
        raise ImlcsError(parsed.error)
    folder = Folder.of_family(results / row.folder)
    folder.write(parsed_files(parsed))
    folder.record()


def score_family(row: Row, results: Path, settings: Settings, threads: int) -> None:
    ((_, ended),) = score_all(parse(row, settings), results, settings, threads, 0)
    if ended.error:
        raise ImlcsError(ended.error)


def score_batch(
    rows: list[Row], logs: Path, results: Path, settings: Settings, threads: int
) -> list[str]:
    """A family's error goes to its own log. Returns what tells this outcome from any other."""
    families = (family for row in rows for family in parse(row, settings))
    workers, lines = min(threads, len(rows)), []
    for _, ended in score_all(families, results, settings, threads, workers):
        log = logs / ended.row.folder / "score.log"
        for earlier in log, log.with_name("parse.log"):
            earlier.unlink(missing_ok=True)
        if ended.error:
            log.parent.mkdir(parents=True, exist_ok=True)
            files.write({str(log): f"{ERROR_PREFIX}{ended.error}\n"})
        manifest = results / ended.row.folder / MANIFEST
        lines.append(f"{ended.row.folder} {ended.error or file_checksum(str(manifest))}\n")
    return sorted(lines)


def fetch_batch(downloads: Iterable[Download], project: Path) -> list[str]:
    """Those that are missing, each with its own log. Returns what `score_batch` does."""
    lines = []
    for name, log, arguments in downloads:
        if not (path := project / name).exists():
            path.parent.mkdir(exist_ok=True)
            with open(project / LOGS / log, "wb") as errors:
                command = [
                    sys.executable,
                    "-P",
                    "-m",
                    "imlcs",
                    "fetch",
                    *arguments,
                    "-o",
                    str(path),
                ]
                subprocess.run(command, stderr=errors)
        lines.append(f"{name} {file_checksum(str(path))}\n")
    return lines


def search_batch(
    batch: int, database: str, project: Path, settings: Settings, threads: int
) -> None:
    """Writes the families, and a table that says how many homologues each has."""
    rows = queries_at_hand(searches_of(rows_of_project(settings))[batch], project)
    search_rows(rows, database, settings.search, threads, progress=False)
    records = [stored_record(row.path or "") or {} for row in rows]
    columns = {
        "family": [row.name for row in rows],
        "homologues": [record["sequences"] - 1 for record in records],
        "rounds": [record["search"]["rounds"] for record in records],
        "sha256": [record["sha256"] for record in records],
    }
    folder = Folder.of_downloads(project / SEARCHES, [table := f"batch{batch}.tsv"])
    folder.write({table: format_table([columns])})
    folder.record()
