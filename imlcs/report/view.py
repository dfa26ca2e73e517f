"""All that the summary and the page show of one family."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from statistics import fmean
from typing import Any

import numpy as np

from imlcs.arrays import Floats
from imlcs.output.tables import Columns, rounded

Cells = dict[str, list[str]]  # a table as it is written, by column

MOST_RANKED = 15


@dataclass(frozen=True, kw_only=True)
class FamilyView:
    """Plain values, stored as JSON. Those with a default are lacking in some earlier results."""

    source: str
    facts: dict[str, Any]  # as in facts.json
    aligned_by: str  # "imlcs" or "input"; empty if the family was too large to align
    figures: dict[str, Any]  # for the summary, by its columns
    regions: Cells
    drawn: str  # for the page's scripts, packed
    warnings: list[str]
    files: list[str]  # to link to
    identity_above_chance: float | None = None
    notes: list[str] = field(default_factory=list)
    motifs: Cells = field(default_factory=dict)  # as `regions`, with those that the reference lacks
    left_out: dict[str, int] = field(default_factory=dict)  # members, by the reason
    why_no_motif: str = ""
    structure_note: str = ""  # which residues' scores use a structure
    comparison: dict[str, Any] = field(default_factory=dict)  # of subfamilies, if asked for

    @classmethod
    def parse(cls, stored: Mapping[str, Any]) -> "FamilyView":
        return cls(**{key.name: stored[key.name] for key in fields(cls) if key.name in stored})

    def format(self) -> str:
        return json.dumps(vars(self), separators=(",", ":")) + "\n"


def figures_of(profile: Columns, scans: Mapping[str, Columns]) -> dict[str, Any]:
    """`scans` are by their files' stems."""
    figures: dict[str, Any] = {
        "length": len(profile["residue"]),
        "mean_conservation": fmean(rounded(profile["conservation"])),
        "inexact_windows": sum(map(inexact_windows, scans.values())),
    }
    figures |= {mean_column(name): fmean(rounded(scan["score"])) for name, scan in scans.items()}
    if lead := leading(scans):
        values = rounded(scans[lead]["conservation"])
        figures["peak_conservation"] = float(values.max())
        figures["peak_mlcs"] = scans[lead]["quorum_mlcs"][int(values.argmax())]
    return figures


def leading(scans: Mapping[str, Columns]) -> str:
    quorums = [name for name in scans if "conservation" in scans[name]]
    return min(quorums, key=lambda name: ("nearest" not in name, "lockstep" in name), default="")


def mean_column(scan: str) -> str:
    return f"mean_{scan.replace('.', '_')}"


def inexact_windows(scan: Columns) -> int:
    proofs = zip(scan["exact"], scan.get("quorum_exact", scan["exact"]), strict=True)
    return sum(not all(map(is_true, pair)) for pair in proofs)


def best(values: Floats) -> list[int]:
    found: list[int] = np.argsort(-values, kind="stable")[:MOST_RANKED].tolist()
    return found


def is_true(flag: object) -> bool:
    return flag in (True, "true")
