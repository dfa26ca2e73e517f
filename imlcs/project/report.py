"""One HTML page for all families, which needs neither a network nor any other file."""

from base64 import b64encode
from pathlib import Path
from typing import Any
from urllib.parse import quote

import jinja2

from imlcs.project.results import Outcome
from imlcs.version import __version__

MOST_OPEN = 10  # with more families than this, each opens on a click


def format_report(outcomes: list[Outcome], settings: dict[str, Any]) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        quote=lambda name: quote(name, safe=""),
        base64=lambda path: b64encode(path.read_bytes()).decode(),
        hundredths=lambda cells: " ".join(str(round(100 * float(cell))) for cell in cells),
    )
    return environment.get_template("report.html").render(
        outcomes=outcomes, settings=settings, version=__version__, open=len(outcomes) <= MOST_OPEN
    )
