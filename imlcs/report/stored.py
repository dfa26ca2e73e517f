"""Reads a family's stored results, of this version or of an earlier one."""

import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from imlcs.errors import InputError
from imlcs.output.tables import LIKELY_CATALYTIC, read_table
from imlcs.report.drawn import motif_tracks, pack, residue_tracks, scan_tracks
from imlcs.report.motif_view import member_of, motif_cells
from imlcs.report.view import FamilyView, figures_of
from imlcs.store.logs import warnings_in
from imlcs.store.manifest import Manifest
from imlcs.store.names import FACTS, MANIFEST, SUMMARY, VIEW, folder_name

NOT_RUN, DAMAGED = "its jobs have not all run", "its stored results are damaged"
SCAN = re.compile(r"(nearest|aligned|lockstep)\.w\d+\.tsv")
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
            view = from_manifest(manifest.shown | result, folder, sorted(manifest.files))
        else:
            view = from_tables(family, folder, tables, manifest)
    except (ValueError, LookupError, TypeError) as fault:
        return Outcome(family._replace(error=f"{DAMAGED}: {fault}"))
    except OSError as fault:
        return Outcome(family._replace(error=str(fault)))
    return Outcome(family, view, manifest)


def from_manifest(shown: dict[str, Any], folder: Path, files: list[str]) -> FamilyView:
    """Version 0.2 kept its view there. Its curves were a picture, so they come from its tables."""
    old, scans = shown["drawn"], {}
    for name in filter(SCAN.fullmatch, files):
        scans[name.removesuffix(".tsv")] = read_table(str(folder / name))
    scans = dict(sorted(scans.items(), key=lambda item: int(item[0].rpartition("w")[2])))
    likely = 100 * LIKELY_CATALYTIC
    drawn = old | {
        "reference": shown["facts"]["reference"],
        "catalytic": [n for n, v in enumerate(old["columns"].get("catalytic", [])) if v >= likely],
        "scans": scan_tracks(scans, len(old["residues"]), {}),
        "motifs": motif_tracks(shown.get("motifs") or shown["regions"]),
        "logos": shown.get("logos", []),
        "members": None,
    }
    if "sites" in old:
        sites = {key: old[key] for key in ("letters", "count", "lacking")} | {"spans": old["sites"]}
        drawn["sites"] = sites | {"members": [member_of(*own) for own in old["members"]]}
    return FamilyView.parse(shown | {"drawn": pack(drawn)})


def from_tables(family: Listed, folder: Path, names: list[str], manifest: Manifest) -> FamilyView:
    """Version 0.1 stored no view."""
    facts = json.loads((folder / FACTS).read_bytes())
    scans = {name.removesuffix(".tsv"): read_table(str(folder / name)) for name in names}
    logs = [folder / f"warnings/{step}.txt" for step in ("parse", *scans)]
    profile, regions = scans.pop("profile"), scans.pop("regions")
    warnings = (facts["download"] or {}).get("notes", [])
    warnings += [warning for log in logs for warning in warnings_in(log)]
    files = [f"{family.folder}.fasta", *names, *EXPORTS.split()]
    drawn = residue_tracks(facts["reference"], profile) | {
        "scans": scan_tracks(scans, len(profile["residue"]), {}),
        "motifs": motif_tracks(motif_cells(regions)),
        "logos": manifest.shown.get("logos", []),
    }
    return FamilyView(
        source=family.source,
        facts=facts,
        aligned_by="input" if facts["aligned"] and not family.realigned else "imlcs",
        figures=figures_of(profile, scans),
        regions=motif_cells(regions),
        drawn=pack(drawn),
        warnings=list(dict.fromkeys(warnings)),
        files=[name for name in files if (folder / name).exists()],
        notes=manifest.shown.get("notes", []),
    )
