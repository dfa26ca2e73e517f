"""Gathers what the workflow has made for each family, for the summary and the report."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from statistics import fmean
from typing import Any

from imlcs.errors import ERROR_PREFIX, WARNING_PREFIX
from imlcs.output.tables import Columns, read_table
from imlcs.project.sheet import Row


@dataclass
class Outcome:
    row: Row
    folder: Path
    error: str = ""  # if the family is not finished
    facts: dict[str, Any] = field(default_factory=dict)
    profile: dict[str, list[str]] = field(default_factory=dict)
    regions: list[dict[str, str]] = field(default_factory=list)
    mean_scores: dict[str, float] = field(default_factory=dict)  # by scan
    inexact_windows: int = 0
    warnings: list[str] = field(default_factory=list)
    files: list[str] = field(default_factory=list)

    @property
    def mean_conservation(self) -> float:
        return fmean(map(float, self.profile["conservation"]))


def scan_names(settings: dict[str, Any]) -> list[str]:
    return [f"{sync}.w{size}" for sync in ("lockstep", "aligned") for size in settings["windows"]]


def product_names(settings: dict[str, Any]) -> list[str]:
    """What a finished family's folder holds, beside its FASTA. The report always needs a PNG."""
    tables = [f"{name}.tsv" for name in ("profile", "regions", *scan_names(settings))]
    plots = [f"plot.{suffix}" for suffix in dict.fromkeys(["png", *settings["plot_formats"]])]
    return [*tables, "regions.bed", "profile.jalview.txt", *plots, "facts.json"]


def gather(row: Row, results: Path, logs: Path, settings: dict[str, Any]) -> Outcome:
    folder, scans = results / row.folder, scan_names(settings)
    outcome = Outcome(row, folder)
    files = [f"{row.folder}.fasta", *product_names(settings)]
    if not all((folder / name).exists() for name in files):
        outcome.error = first_error(row, logs, scans) or "its jobs have not all run"
        return outcome

    outcome.files = files
    outcome.facts = json.loads((folder / "facts.json").read_bytes())
    outcome.profile = read_table(str(folder / "profile.tsv"))
    regions = read_table(str(folder / "regions.tsv"))
    outcome.regions = [
        dict(zip(regions, r, strict=True)) for r in zip(*regions.values(), strict=True)
    ]
    for name in scans:
        table = read_table(str(folder / f"{name}.tsv"))
        outcome.mean_scores[name] = fmean(map(float, table["score"]))
        outcome.inexact_windows += table["exact"].count("false")

    warnings = list((outcome.facts["download"] or {}).get("notes", []))
    for step in ("parse", "profile", *scans):
        for message in messages(folder / "warnings" / f"{step}.txt", WARNING_PREFIX):
            # Each step starts its messages with its own name for the family.
            warnings.append(message.split(": ", 1)[-1])
    outcome.warnings = list(dict.fromkeys(warnings))
    return outcome


def messages(log: Path, prefix: str) -> list[str]:
    lines = log.read_text("utf-8", "replace").splitlines() if log.exists() else []
    return [line.removeprefix(prefix) for line in lines if line.startswith(prefix)]


def first_error(row: Row, logs: Path, scans: list[str]) -> str:
    steps = [f"{row.folder}/{step}.log" for step in ("parse", "profile", *scans, "plot.png")]
    for name in [f"{row.download}.fetch.log", *steps] if row.download else steps:
        if errors := messages(logs / name, ERROR_PREFIX):
            return f"{errors[0]} (see {logs / name})"
    return ""


def summary_columns(outcome: Outcome, settings: dict[str, Any]) -> Columns:
    best = outcome.regions[0] if outcome.regions else {}
    done = not outcome.error
    cells = {
        "family": outcome.row.folder,
        "sequences": outcome.facts.get("sequences"),
        "reference": outcome.facts.get("reference"),
        "length": len(outcome.profile["residue"]) if done else None,
        "mean_conservation": outcome.mean_conservation if done else None,
        "regions": len(outcome.regions) if done else None,
        "best_start": best.get("start"),
        "best_end": best.get("end"),
        "best_pattern": best.get("pattern"),
        "inexact_windows": outcome.inexact_windows if done else None,
        "warnings": len(outcome.warnings) if done else None,
        "error": outcome.error,
    }
    for name in scan_names(settings):
        cells[f"mean_{name.replace('.', '_')}"] = outcome.mean_scores.get(name)
    return {name: [value] for name, value in cells.items()}
