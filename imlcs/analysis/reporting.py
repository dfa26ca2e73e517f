"""Which families a report covers, and why one is not finished."""

import os
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from imlcs.analysis.row import Row, own_files
from imlcs.analysis.searches import rows_of_project
from imlcs.analysis.settings import Settings, settings_of
from imlcs.output.tables import read_table
from imlcs.report.page import write_report
from imlcs.report.stored import NOT_RUN, Listed, Outcome, gather, listed_in_summary
from imlcs.store.folder import refuse_overlap
from imlcs.store.logs import error_in
from imlcs.store.manifest import Manifest
from imlcs.store.names import MANIFEST, PAGES, REPORT_FILES, RESULTS, SUMMARY


def report(
    families: list[Listed],
    results: Path,
    settings: Settings,
    why: Callable[[Listed], str] = lambda _: "",
    spare: bool = True,
) -> list[Listed]:
    """Returns the families that are not finished. `why` may know what stopped one."""

    def gathered(family: Listed) -> Outcome:
        outcome = gather(family, results, settings.scans)
        error = outcome.family.error == NOT_RUN and why(family)
        return Outcome(family._replace(error=error)) if error else outcome

    return write_report(map(gathered, families), len(families), results, settings.scans, spare)


def report_rows(
    rows: list[Row],
    results: Path,
    logs: Path,
    settings: Settings,
    outdated: list[str] | None = None,
) -> list[Listed]:
    """Of a project's sheet. The workflow says which folders are `outdated`, and spares nothing."""
    refuse_in_report([settings.families], rows, results)
    by_folder, errors = {row.folder: row for row in rows}, dict.fromkeys(outdated or (), NOT_RUN)
    families = [
        Listed(r.name, r.folder, errors.get(r.folder, ""), r.shown_source, settings.realigns(r))
        for r in rows
    ]
    return report(
        families,
        results,
        settings,
        lambda f: first_error(by_folder[f.folder], logs),
        outdated is None,
    )


def report_folder(results: Path, logs: Path, config: dict[str, Any] | None) -> list[Listed]:
    """Of a project's sheet, or else of the last run that wrote here."""
    settings, has_summary = settings_of(config or {}), (results / SUMMARY).exists()
    if config is None and has_summary:
        settings = last_settings(results)
    is_project = config is not None or results == Path(RESULTS)
    has_sheet = (is_project and os.path.exists(settings.families)) or "families" in (config or {})
    if has_sheet or not has_summary:
        return report_rows(rows_of_project(settings), results, logs, settings)
    families = [one._replace(realigned=settings.realign) for one in listed_in_summary(results)]
    return report(families, results, settings, lambda f: first_error(Row(folder=f.folder), logs))


def refuse_in_report(more: Iterable[str | None], rows: list[Row], results: Path) -> None:
    refuse_overlap([*more, *own_files(rows)], {results: (*REPORT_FILES, PAGES)})


def last_settings(results: Path) -> Settings:
    """Version 0.1 stored none, but its summary names the scans."""
    for family in listed_in_summary(results):
        path = results / family.folder / MANIFEST
        if not family.error and (config := Manifest.read(path).settings):
            return settings_of({key: config[key] for key in config.keys() & vars(settings_of({}))})
    columns = " ".join(read_table(str(results / SUMMARY)))
    scans = re.findall(r"\bmean_([a-z]+)_w(\d+)\b", columns)
    named: dict[str, Any] = {"syncs": {sync for sync, _ in scans}, "windows": {n for _, n in scans}}
    return settings_of({key: sorted(values) for key, values in named.items() if values})


def first_error(row: Row, logs: Path) -> str:
    paths = [logs / f"{name}.fetch.log" for name in (row.download, row.structure_id) if name]
    paths += sorted([*logs.glob("*.database.log"), *logs.glob("search*.log")]) if row.query else []
    paths += [logs / row.folder / f"{step}.log" for step in ("parse", "score")]
    paths += sorted((logs / row.folder).glob("*.log"))
    return next(filter(None, map(error_in, paths)), "")
