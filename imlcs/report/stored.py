"""Reads stored results, of this version or of an earlier one."""

import json
import os
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from imlcs.analysis import products as layout
from imlcs.analysis.row import SUMMARY, Row, folder_name
from imlcs.analysis.settings import Settings, settings_of
from imlcs.errors import InputError
from imlcs.output.tables import read_table
from imlcs.report.view import FamilyResult, result_of
from imlcs.store.logs import first_error, read_log, warnings_in
from imlcs.store.manifest import Manifest

RESULTS = Path("results")  # of a project
NOT_RUN = "its jobs have not all run"


class Outcome(NamedTuple):
    row: Row
    error: str = ""  # if the family is not finished
    manifest: Manifest = Manifest()  # which otherwise has its result


def gather(row: Row, results: Path, logs: Path | None, settings: Settings) -> Outcome:
    folder = results / row.folder
    manifest, names = Manifest.read(folder / layout.MANIFEST), layout.linked_names(row, settings)
    scans = settings.scans
    later = {layout.OUTLIERS, layout.SITES} - set(manifest.files)  # earlier results lack them
    if not (manifest.result or manifest.files):
        scans = [scan for scan in scans if not scan.startswith("nearest.")]
        later |= {f"{scan}.tsv" for scan in settings.scans if scan not in scans}
        later |= {layout.ALIGNMENT, *layout.PAINTED}
    names = [name for name in names if name not in later]
    if not all((folder / name).exists() for name in names):
        return Outcome(row, (logs and first_error(row, logs)) or NOT_RUN)
    if manifest.result:
        return Outcome(row, "", manifest)
    try:
        result = from_tables(row, folder, scans, names, settings)
    except (InputError, ValueError, LookupError) as error:
        return Outcome(row, f"its stored results are damaged: {error}")
    return Outcome(row, "", replace(manifest, result=result))


def from_tables(
    row: Row, folder: Path, scans: list[str], names: list[str], settings: Settings
) -> FamilyResult:
    """Version 0.1 stored no result."""
    facts = json.loads((folder / layout.FACTS).read_bytes())
    stems = "profile", "regions", *scans
    tables = {stem: read_table(str(folder / f"{stem}.tsv")) for stem in stems}
    logged = "".join(read_log(folder / f"warnings/{step}.txt") for step in ("parse", *stems))
    own = facts["aligned"] and not settings.for_family(row).realign
    by = "input" if own else "imlcs"
    return result_of(row.shown_source, facts, by, None, tables, warnings_in(logged), names)


def what_to_report(results: Path, config: dict[str, Any] | None) -> tuple[list[Outcome], Settings]:
    """The families of a project's sheet, or else those of the last run that wrote here."""
    from imlcs.analysis.searches import rows_of_project

    settings, has_summary = settings_of(config or {}), (results / SUMMARY).exists()
    if config is None and has_summary:
        settings = last_settings(results)
    has_sheet = os.path.exists(settings.families) and (config is not None or results == RESULTS)
    if has_summary and not has_sheet and "families" not in (config or {}):
        return list(listed_in_summary(results)), settings
    return list(map(Outcome, rows_of_project(settings))), settings


def listed_in_summary(results: Path) -> Iterator[Outcome]:
    """The families of the last run, and their errors."""
    summary = read_table(str(results / SUMMARY))
    if not {"family", "error"} <= set(summary):
        raise InputError(f"{results / SUMMARY}: it is no summary of imlcs")
    folders = summary.get("folder", summary["family"])
    for name, folder, error in zip(summary["family"], folders, summary["error"], strict=True):
        folder = folder and folder_name(folder)
        painted = (results / folder / layout.PAINTED[0]).exists()
        structure = layout.PAINTED[0] if painted else None
        yield Outcome(Row(name, folder, f"{folder}.fasta", structure=structure), error)


def last_settings(results: Path) -> Settings:
    """Version 0.1 stored none, but its summary names the scans."""
    for row, error, _ in listed_in_summary(results):
        if not error and (config := Manifest.read(results / row.folder / layout.MANIFEST).settings):
            return settings_of(config)
    columns = " ".join(read_table(str(results / SUMMARY)))
    scans = re.findall(r"\bmean_([a-z]+)_w(\d+)\b", columns)
    found: dict[str, Any] = {"syncs": {sync for sync, _ in scans}, "windows": {n for _, n in scans}}
    return settings_of({key: sorted(values) for key, values in found.items() if values})
