"""Gathers what has been made for each family, for the summary and the report."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from statistics import fmean
from typing import Any

from imlcs.errors import ERROR_PREFIX, WARNING_PREFIX
from imlcs.output.tables import Columns, read_table
from imlcs.project import layout
from imlcs.project.row import Row

Table = dict[str, list[str]]


@dataclass
class Outcome:
    row: Row
    folder: Path
    error: str = ""  # if the family is not finished
    facts: dict[str, Any] = field(default_factory=dict)
    manifest: dict[str, Any] = field(default_factory=dict)
    profile: Table = field(default_factory=dict)
    regions: list[dict[str, str]] = field(default_factory=list)
    lead: str = ""  # the scan whose conservation is shown
    windows: Table = field(default_factory=dict)  # of that scan
    mean_scores: dict[str, float] = field(default_factory=dict)  # by scan
    inexact_windows: int = 0
    warnings: list[str] = field(default_factory=list)
    files: list[str] = field(default_factory=list)

    @property
    def mean_conservation(self) -> float:
        return fmean(map(float, self.profile["conservation"]))

    @property
    def identity_above_chance(self) -> float | None:
        """Results of version 0.1 lack it."""
        return None if self.error else self.manifest.get("identity_above_chance")

    @property
    def peak(self) -> dict[str, str]:
        """The most conserved window."""
        values = list(map(float, self.windows.get("conservation", [])))
        best = values.index(max(values)) if values else 0
        return {name: cells[best] for name, cells in self.windows.items()}


def gather(row: Row, results: Path, logs: Path | None, settings: dict[str, Any]) -> Outcome:
    folder, scans = results / row.folder, layout.scan_names(settings)
    outcome = Outcome(row, folder, manifest=layout.read_manifest(folder))
    names = [f"{row.folder}.fasta", *layout.scored_names(settings), "facts.json"]
    names += layout.PAINTED * bool(row.structure)
    if not outcome.manifest:  # results of format 1 are whole without what came later
        later = {f"{name}.tsv" for name in scans if name.startswith("nearest")}
        later |= {"alignment.a3m", layout.MANIFEST, *layout.PAINTED}
        names = [name for name in names if name not in later]
        scans = [name for name in scans if f"{name}.tsv" not in later]
    if layout.OUTLIERS not in outcome.manifest.get("files", {}):  # nor had version 0.1 this
        names.remove(layout.OUTLIERS)
    names = [name for name in names if not name.startswith("warnings/")]
    if not all((folder / name).exists() for name in names):
        outcome.error = (logs and first_error(row, logs)) or "its jobs have not all run"
        return outcome

    outcome.files = [name for name in names if name != layout.MANIFEST]
    if outcome.manifest.get("profile_sync") == "nearest":
        outcome.files.remove("alignment.a3m")  # which is empty
    outcome.facts = json.loads((folder / "facts.json").read_bytes())
    outcome.profile = read_table(str(folder / "profile.tsv"))
    regions = read_table(str(folder / "regions.tsv"))
    outcome.regions = [
        dict(zip(regions, r, strict=True)) for r in zip(*regions.values(), strict=True)
    ]
    for name in sorted(scans, key=lambda name: ("nearest" not in name, "lockstep" in name)):
        table = read_table(str(folder / f"{name}.tsv"))
        outcome.mean_scores[name] = fmean(map(float, table["score"]))
        proofs = zip(table["exact"], table.get("quorum_exact", table["exact"]), strict=True)
        outcome.inexact_windows += sum("false" in pair for pair in proofs)
        if "conservation" in table and not outcome.lead:
            kept = (
                "window",
                "protein_start",
                "protein_end",
                "conservation",
                "quorum_mlcs",
                "support",
            )
            outcome.lead, outcome.windows = name, {column: table[column] for column in kept}

    outcome.warnings = warnings_of(folder, scans)
    return outcome


def warnings_of(folder: Path, scans: list[str] | None = None) -> list[str]:
    """Without `scans`, those that were made last."""
    if not (folder / "facts.json").exists():
        return []
    warnings = list(
        (json.loads((folder / "facts.json").read_bytes())["download"] or {}).get("notes", [])
    )
    if scans is None:
        made = layout.read_manifest(folder).get("files", [])
        scans = [Path(name).stem for name in made if name.startswith("warnings/")]
    for step in ("parse", "profile", *scans):
        for message in messages(folder / "warnings" / f"{step}.txt", WARNING_PREFIX):
            # Each step starts its messages with its own name for the family.
            warnings.append(message.split(": ", 1)[-1])
    return list(dict.fromkeys(warnings))


def messages(log: Path, prefix: str) -> list[str]:
    lines = log.read_text("utf-8", "replace").splitlines() if log.exists() else []
    return [line.removeprefix(prefix) for line in lines if line.startswith(prefix)]


def first_error(row: Row, logs: Path) -> str:
    fetch = [logs / f"{row.download}.fetch.log"] * bool(row.download)
    own = [logs / row.folder / f"{step}.log" for step in ("parse", "score")]
    for log in [*fetch, *own, *sorted((logs / row.folder).glob("*.log"))]:
        if errors := messages(log, ERROR_PREFIX):
            return f"{errors[0]} (see {log})"
    return ""


def ranked(outcomes: list[Outcome]) -> list[Outcome]:
    """The finished families, the most conserved first."""
    done = (outcome for outcome in outcomes if not outcome.error)
    return sorted(
        done, key=lambda o: (o.identity_above_chance is None, -(o.identity_above_chance or 0))
    )


def summary_columns(outcome: Outcome, rank: int | None, settings: dict[str, Any]) -> Columns:
    best, peak = outcome.regions[0] if outcome.regions else {}, outcome.peak
    done = not outcome.error
    cells = {
        "family": outcome.row.name,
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
    for name in layout.scan_names(settings):
        cells[f"mean_{name.replace('.', '_')}"] = outcome.mean_scores.get(name)
    cells |= {
        "folder": outcome.row.folder,
        "best_support": best.get("support"),
        "best_protein_start": best.get("protein_start"),
        "best_protein_end": best.get("protein_end"),
        "peak_conservation": peak.get("conservation"),
        "peak_mlcs": peak.get("quorum_mlcs"),
        "identity_above_chance": outcome.identity_above_chance,
        "rank": None if outcome.identity_above_chance is None else rank,
    }
    return {name: [value] for name, value in cells.items()}
