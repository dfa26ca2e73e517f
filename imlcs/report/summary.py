"""A family's rows in the two tables that are of all families."""

from imlcs.analysis.settings import Settings
from imlcs.output.tables import Columns
from imlcs.report.stored import Outcome
from imlcs.report.view import mean_column

MOTIF_COLUMNS = (
    "rank start end score pattern support reference protein_start protein_end "
    "signature signature_support e_value prominent"
)


def summary_columns(outcome: Outcome, settings: Settings) -> Columns:
    """All but the last, `rank`, which depends on the other families."""
    row, result = outcome.row, outcome.manifest.result
    known: dict[str, object] = {"family": row.name, "error": outcome.error, "folder": row.folder}
    if result:
        known |= result.facts | result.figures
        known |= {f"best_{name}": cells[0] for name, cells in result.regions.items() if cells}
        known |= {
            "regions": len(result.regions["rank"]),
            "warnings": len(result.warnings),
            "identity_above_chance": result.identity_above_chance,
        }
    return {name: [known.get(name)] for name in summary_header(settings)}


def summary_header(settings: Settings) -> list[str]:
    return [
        *("family", "sequences", "reference", "length", "mean_conservation", "regions"),
        *("best_start", "best_end", "best_pattern", "inexact_windows", "warnings", "error"),
        *map(mean_column, settings.scans),
        *("folder", "best_support", "best_protein_start", "best_protein_end"),
        *("peak_conservation", "peak_mlcs", "identity_above_chance"),
    ]


def motif_columns(outcome: Outcome) -> Columns:
    """As the family's regions.tsv. Columns that an earlier version lacked are empty."""
    result = outcome.manifest.result
    count = len(result.regions["rank"]) if result else 0
    known = result.regions | {"reference": [result.facts["reference"]] * count} if result else {}
    return {"family": [outcome.row.name] * count} | {
        name: known.get(name, [""] * count) for name in MOTIF_COLUMNS.split()
    }
