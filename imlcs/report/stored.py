"""Reads a family's stored results, of this version or of an earlier one."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from imlcs.errors import InputError
from imlcs.output.tables import read_table
from imlcs.report.motif_view import motif_cells
from imlcs.report.view import FamilyView, figures_of, tracks_of
from imlcs.store.logs import warnings_in
from imlcs.store.manifest import Manifest
from imlcs.store.names import FACTS, MANIFEST, SUMMARY, VIEW, folder_name

NOT_RUN, DAMAGED = "its jobs have not all run", "its stored results are damaged"
# What version 0.1 may have written, beside the family's sequences and its tables of scores.
EXPORTS = (
    "regions.bed profile.jalview.txt alignment.a3m plot.png plot.svg plot.pdf facts.json "
    "structure.cif structure.pml structure.cxc"
)


class Listed(NamedTuple):
    """A family that a report covers."""

    name: str
    folder: str
    error: str = ""  # if it is not finished
    # Version 0.1 stored neither of these.
    source: str = ""
    realigned: bool = False


class Outcome(NamedTuple):
    family: Listed
    view: FamilyView | None = None  # unless the family has an error
    manifest: Manifest = Manifest()


def listed_in_summary(results: Path) -> Iterator[Listed]:
    """The families of the last run, and their errors."""
    summary = read_table(str(results / SUMMARY))
    if not {"family", "error"} <= set(summary):
        raise InputError(f"{results / SUMMARY}: it is no summary of imlcs")
    folders = summary.get("folder", summary["family"])
    for name, folder, error in zip(summary["family"], folders, summary["error"], strict=True):
        yield Listed(name, folder and folder_name(folder), error, f"{folder}.fasta")


def has_results(results: Path) -> bool:
    """Whether a summary is there, and has a finished family."""
    try:
        return not all(family.error for family in listed_in_summary(results))
    except InputError:
        return False


def gather(family: Listed, results: Path, scans: Sequence[str] = ()) -> Outcome:
    """It is not finished unless it has all its files, and the tables of these `scans`."""
    folder, error = results / family.folder, family.error
    try:
        manifest = Manifest() if error else Manifest.read(folder / MANIFEST)
        if not manifest.files:  # the first release had neither a manifest nor nearest windows
            scans = [scan for scan in scans if not scan.startswith("nearest.")]
        tables = [f"{stem}.tsv" for stem in ("profile", *scans, "regions")]
        # A family is whole without the files that only hold its warnings.
        needed = {*tables, FACTS, "plot.png", *(n for n in manifest.files if "/" not in n)}
        if error or not all((folder / name).exists() for name in needed):
            return Outcome(family._replace(error=error or NOT_RUN))
        if VIEW in manifest.files:
            view = FamilyView.parse(json.loads((folder / VIEW).read_bytes()))
        elif result := manifest.shown.get("result"):
            view = FamilyView.parse(manifest.shown | result | {"tracks": result["drawn"]})
        else:
            view = from_tables(family, folder, tables, manifest)
    except (ValueError, LookupError, TypeError) as fault:
        return Outcome(family._replace(error=f"{DAMAGED}: {fault}"))
    except OSError as fault:
        return Outcome(family._replace(error=str(fault)))
    return Outcome(family, view, manifest)


def from_tables(family: Listed, folder: Path, names: list[str], manifest: Manifest) -> FamilyView:
    """Version 0.1 stored no view."""
    facts = json.loads((folder / FACTS).read_bytes())
    scans = {name.removesuffix(".tsv"): read_table(str(folder / name)) for name in names}
    logs = [folder / f"warnings/{step}.txt" for step in ("parse", *scans)]
    profile, regions = scans.pop("profile"), scans.pop("regions")
    warnings = (facts["download"] or {}).get("notes", [])
    warnings += [warning for log in logs for warning in warnings_in(log)]
    files = [f"{family.folder}.fasta", *names, *EXPORTS.split()]
    return FamilyView(
        source=family.source,
        facts=facts,
        aligned_by="input" if facts["aligned"] and not family.realigned else "imlcs",
        figures=figures_of(profile, scans),
        regions=motif_cells(regions),
        tracks=tracks_of(facts["reference"], profile, regions, scans),
        warnings=list(dict.fromkeys(warnings)),
        files=[name for name in files if (folder / name).exists()],
        notes=manifest.shown.get("notes", []),
        logos=manifest.shown.get("logos", []),
    )
