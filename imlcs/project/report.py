"""One HTML page for all families, which needs neither a network nor any other file."""

import os
from base64 import b64encode
from pathlib import Path
from typing import Any
from urllib.parse import quote

import jinja2

from imlcs.families.numbering import protein_positions
from imlcs.output import files, tables
from imlcs.project.analysis import collecting
from imlcs.project.results import Outcome, ranked, summary_columns
from imlcs.version import __version__

MOST_OPEN = 10  # with more families than this, each opens on a click
MOST_RANKED = 15
RANKED = ("constraint", "catalytic", "sensitivity", "score")
SHOWN = (*RANKED, "coverage")


def write_report(outcomes: list[Outcome], results: Path, settings: dict[str, Any]) -> None:
    ranks = {id(outcome): rank for rank, outcome in enumerate(ranked(outcomes), 1)}
    summary = tables.format_table(summary_columns(o, ranks.get(id(o)), settings) for o in outcomes)
    page = format_report(outcomes, settings)
    files.write({str(results / "summary.tsv"): summary, str(results / "report.html"): page})


def format_report(outcomes: list[Outcome], settings: dict[str, Any]) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters.update(
        quote=lambda name: quote(name, safe=""),
        base64=lambda path: b64encode(path.read_bytes()).decode(),
        basename=os.path.basename,
        for_script=for_script,
    )
    shown = {key: value for key, value in settings.items() if key != "families"}
    return environment.get_template("report.html").render(
        outcomes=outcomes,
        ranked=ranked(outcomes),
        settings=shown,
        version=__version__,
        open=len(outcomes) <= MOST_OPEN,
    )


def for_script(outcome: Outcome) -> dict[str, Any]:
    """What report.js draws from. Tables of format 1 lack most of it."""
    profile, windows = outcome.profile, outcome.windows
    with collecting():
        positions = protein_positions(outcome.facts["reference"], len(profile["residue"]))
    columns = {name: profile[name] for name in SHOWN if profile.get(name, [""])[0]}
    return {
        "residues": "".join(profile["residue"]),
        "positions": positions,
        "columns": {name: hundredths(cells) for name, cells in columns.items()},
        "orders": {name: best(cells) for name, cells in columns.items() if name in RANKED},
        "grades": "".join(profile.get("grade", [])),
        "uncertain": "".join(
            str(int(cell == "true")) for cell in profile.get("grade_uncertain", [])
        ),
        "variety": profile.get("variety", []),
        "regions": [[int(region["start"]), int(region["end"])] for region in outcome.regions],
        "logos": outcome.manifest.get("logos", []),
        "size": int(outcome.lead.rpartition(".w")[2] or 0),
        "starts": list(map(int, windows.get("window", []))),
        "windows": hundredths(windows.get("conservation", [])),
        "shared": windows.get("quorum_mlcs", []),
        "support": hundredths(windows.get("support", [])),
    }


def best(cells: list[str]) -> list[int]:
    return sorted(range(len(cells)), key=lambda n: -float(cells[n]))[:MOST_RANKED]


def hundredths(cells: list[str]) -> list[int]:
    return [round(100 * float(cell)) for cell in cells]
