"""What `analyze` and `run` say last."""

from pathlib import Path

from imlcs.cli import say
from imlcs.errors import WARNING_PREFIX
from imlcs.report.stored import gather, listed_in_summary
from imlcs.store.names import REPORT

MOST_WARNINGS = 12  # on the terminal; the report has them all


def close(results: Path, with_warnings: bool = True) -> int:
    """Says how the families fared, and where the report is. Returns the exit status."""
    families = scored = warnings = 0
    for family in listed_in_summary(results):
        families, scored = families + 1, scored + (not family.error)
        view = gather(family, results).view if with_warnings else None
        for warning in view.warnings if view else []:
            if (warnings := warnings + 1) <= MOST_WARNINGS:
                say(WARNING_PREFIX, f"{family.name}: {warning}")
    if warnings > MOST_WARNINGS:
        say(WARNING_PREFIX, f"and {warnings - MOST_WARNINGS:,} more, which the report lists")
    say("imlcs: ", f"scored {scored:,} of {families:,} families; the report is {results / REPORT}")
    return int(scored < families)
