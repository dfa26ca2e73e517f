"""A family's rows in the two tables that are of all families."""

from collections.abc import Sequence

from imlcs.output.tables import Columns
from imlcs.report.stored import Outcome
from imlcs.report.view import mean_column

MOTIF_COLUMNS = (
    "rank start end score pattern support reference protein_start protein_end "
    "signature signature_support e_value prominent"
)


def summary_columns(outcome: Outcome, scans: Sequence[str]) -> Columns:
    """With an empty `rank`, which depends on the other families."""
    family, view, _ = outcome
    cells: dict[str, object] = {"family": family.name, "error": family.error}
    if view:
        cells |= view.facts | view.figures
        cells |= {f"best_{name}": column[0] for name, column in view.regions.items() if column}
        cells |= {
            "regions": len(view.regions["rank"]),
            "warnings": len(view.warnings),
            "identity_above_chance": view.identity_above_chance,
        }
    cells["folder"] = family.folder
    return {name: [cells.get(name)] for name in summary_header(scans)}


def summary_header(scans: Sequence[str]) -> list[str]:
    return [
        *("family", "sequences", "reference", "length", "mean_conservation", "regions"),
        *("best_start", "best_end", "best_pattern", "inexact_windows", "warnings", "error"),
        *map(mean_column, scans),
        *("folder", "best_support", "best_protein_start", "best_protein_end"),
        *("peak_conservation", "peak_mlcs", "identity_above_chance", "rank"),
        *("best_signature", "best_signature_support"),
    ]


def motif_columns(outcome: Outcome) -> Columns:
    """As the family's regions.tsv. Columns that an earlier version lacked are empty."""
    family, view, _ = outcome
    count = len(view.regions["rank"]) if view else 0
    cells = view.regions | {"reference": [view.facts["reference"]] * count} if view else {}
    return {"family": [family.name] * count} | {
        name: cells.get(name, [""] * count) for name in MOTIF_COLUMNS.split()
    }
