"""All that the summary and the report show of one family."""

from dataclasses import dataclass, field
from statistics import fmean
from typing import Any

from imlcs.errors import collecting
from imlcs.families.numbering import protein_positions
from imlcs.output.tables import prominent_rows

Cells = dict[str, list[str]]  # a table as it is written, by column

MOST_RANKED = 15
RANKED = ("constraint", "catalytic", "sensitivity")


@dataclass(frozen=True)
class FamilyResult:
    """Plain values, which the manifest stores as JSON."""

    source: str
    facts: dict[str, Any]  # as in facts.json
    aligned_by: str  # "imlcs" or "input"; empty if the family was too large to align
    identity_above_chance: float | None  # which version 0.1 lacks
    figures: dict[str, Any]  # for the summary, by its columns
    regions: Cells
    drawn: dict[str, Any]  # for the report's script
    warnings: list[str]
    files: list[str]
    # As `regions`, with those that the reference lacks. Earlier results have only the regions.
    motifs: Cells = field(default_factory=dict)
    why_no_motif: str = ""
    structure_note: str = ""  # which residues' scores use a structure


def result_of(
    source: str,
    facts: dict[str, Any],
    aligned_by: str,
    identity_above_chance: float | None,
    tables: dict[str, Cells],
    warnings: list[str],
    files: list[str],
) -> FamilyResult:
    """`tables` are the profile, the regions and the scans, by their files' stems."""
    scans = dict(tables)
    profile, regions = scans.pop("profile"), scans.pop("regions")
    regions = {
        name: cells for name, cells in regions.items() if name not in ("family", "reference")
    }
    quorums = [name for name in scans if "conservation" in scans[name]]
    lead = min(quorums, key=lambda name: ("nearest" not in name, "lockstep" in name), default="")
    windows = scans.get(lead, {})

    figures: dict[str, Any] = {
        "length": len(profile["residue"]),
        "mean_conservation": fmean(map(float, profile["conservation"])),
        "inexact_windows": sum(map(inexact_windows, scans.values())),
    }
    for name, scan in scans.items():
        figures[mean_column(name)] = fmean(map(float, scan["score"]))
    if lead:
        values = list(map(float, windows["conservation"]))
        figures["peak_conservation"] = max(values)
        figures["peak_mlcs"] = windows["quorum_mlcs"][values.index(max(values))]
    drawn = residues_drawn(profile, facts["reference"]) | {
        "regions": [
            [int(regions["start"][n]), int(regions["end"][n])] for n in prominent_rows(regions)
        ],
        "size": int(lead.rpartition(".w")[2] or 0),
        "starts": list(map(int, windows.get("window", []))),
        "windows": hundredths(windows.get("conservation", [])),
        "shared": windows.get("quorum_mlcs", []),
        "support": hundredths(windows.get("support", [])),
    }
    notes = (facts["download"] or {}).get("notes", [])
    warnings = list(dict.fromkeys([*notes, *warnings]))
    return FamilyResult(
        source, facts, aligned_by, identity_above_chance, figures, regions, drawn, warnings, files
    )


def mean_column(scan: str) -> str:
    return f"mean_{scan.replace('.', '_')}"


def inexact_windows(scan: Cells) -> int:
    proofs = zip(scan["exact"], scan.get("quorum_exact", scan["exact"]), strict=True)
    return sum("false" in pair for pair in proofs)


def residues_drawn(profile: Cells, reference: str) -> dict[str, Any]:
    """The first release's tables lack most of it."""
    with collecting():
        positions = protein_positions(reference, len(profile["residue"]))
    ranked = [name for name in RANKED if profile.get(name, [""])[0]] or ["score"]
    columns = {name: profile[name] for name in (*ranked, "coverage")}
    return {
        "residues": "".join(profile["residue"]),
        "positions": positions,
        "columns": {name: hundredths(cells) for name, cells in columns.items()},
        "orders": {name: best(columns[name]) for name in ranked},
        "grades": "".join(profile.get("grade", [])),
        "uncertain": "".join("01"[cell == "true"] for cell in profile.get("grade_uncertain", [])),
        "variety": profile.get("variety", []),
    }


def best(cells: list[str]) -> list[int]:
    values = list(map(float, cells))
    return sorted(range(len(cells)), key=values.__getitem__, reverse=True)[:MOST_RANKED]


def hundredths(cells: list[str]) -> list[int]:
    return [round(100 * float(cell)) for cell in cells]
