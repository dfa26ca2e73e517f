"""The names of what an analysis writes."""

from imlcs.analysis.row import Row
from imlcs.analysis.settings import Settings

MANIFEST, FACTS = "account.json", "facts.json"
ALIGNMENT, OUTLIERS, SITES = "alignment.a3m", "outliers.tsv", "sites.tsv"
PAINTED = ("structure.cif", "structure.pml", "structure.cxc")


def parsed_names(row: Row) -> tuple[str, str, str]:
    return f"{row.folder}.fasta", FACTS, "warnings/parse.txt"


def plot_formats(settings: Settings) -> list[str]:
    """The report always needs a PNG."""
    return list(dict.fromkeys(["png", *settings.plot_formats]))


def scored_names(settings: Settings) -> list[str]:
    """What scoring writes, but for a painted structure."""
    steps = ("profile", *settings.scans)
    plots = [f"plot.{suffix}" for suffix in plot_formats(settings)]
    exports = ["regions.tsv", SITES, "regions.bed", "profile.jalview.txt", ALIGNMENT, OUTLIERS]
    warnings = [f"warnings/{step}.txt" for step in steps]
    return [*(f"{step}.tsv" for step in steps), *exports, *plots, *warnings, MANIFEST]


def linked_names(row: Row, settings: Settings) -> list[str]:
    """What the report may link to."""
    names = [f"{row.folder}.fasta", *scored_names(settings), FACTS]
    names += PAINTED * bool(row.structure)
    return [name for name in names if name != MANIFEST and not name.startswith("warnings/")]
