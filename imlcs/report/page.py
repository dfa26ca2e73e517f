"""The summary, the table of all motifs, and the report, which needs no network.

A small report is one file. A large one is an index, which loads a family when it is opened.
Families pass through one at a time, so that memory hardly grows with their number.
"""

import json
import os
from base64 import b64encode
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any, NamedTuple
from urllib.parse import quote

import jinja2
from markupsafe import Markup

from imlcs.analysis.row import MOTIFS, PAGES, REPORT, SUMMARY
from imlcs.analysis.settings import Settings
from imlcs.output import files
from imlcs.output.tables import format_table, prominent_rows
from imlcs.report.stored import Outcome
from imlcs.report.summary import MOTIF_COLUMNS, motif_columns, summary_columns, summary_header
from imlcs.store.manifest import not_own
from imlcs.version import __version__

MOST_OPEN = 10  # with more families than this, each opens on a click
MOST_IN_ONE_FILE = 100  # families, whose plots still make a file that can be mailed
MOTIFS_AT_FIRST = 5  # of a family's prominent ones; the rest are shown on a click
ROWS_AT_ONCE = 200  # of the index's table
# How these files start, in this release and in all before it.
OWN_STARTS = {
    SUMMARY: b"family\tsequences\treference\tlength\tmean_conservation\tregions\t",
    MOTIFS: b"family\trank\tstart\tend\tscore\tpattern\t",
    REPORT: b"<title>imlcs report</title>",
}
PAGE_START = "showFamily("


class Entry(NamedTuple):
    """A family, and where its texts lie in the spool."""

    failed: bool
    identity: float | None
    summary: slice
    motifs: slice
    row: slice
    section: slice


class Spool(NamedTuple):
    """Text that waits on disk until its place is known."""

    file: IO[bytes]

    def put(self, text: str) -> slice:
        start = self.file.seek(0, os.SEEK_END)
        return slice(start, start + self.file.write(text.encode(errors="replace")))

    def get(self, place: slice) -> Markup:
        self.file.seek(place.start)
        return Markup(self.file.read(place.stop - place.start).decode())


def write_report(
    outcomes: Iterable[Outcome], count: int, results: Path, settings: Settings
) -> None:
    """Of `count` families."""
    templates, is_index = environment(), count > MOST_IN_ONE_FILE
    parts: Any = templates.get_template("family.html").module  # its macros
    pages = set()
    with TemporaryFile(dir=results) as file:
        spool, entries = Spool(file), []
        for outcome in outcomes:
            folder, section = outcome.row.folder, ""
            if not outcome.error and is_index:
                pages.add(write_page(results, folder, parts.section(outcome, None, True)))
            elif not outcome.error:
                plot = b64encode((results / folder / "plot.png").read_bytes()).decode()
                section = parts.section(outcome, plot, count <= MOST_OPEN)
            tables = summary_columns(outcome, settings), motif_columns(outcome)
            lines = [format_table([table]).partition("\n")[2] for table in tables]
            places = map(spool.put, [*lines, parts.row(outcome), section])
            result = outcome.manifest.result
            entries.append(
                Entry(not result, result.identity_above_chance if result else None, *places)
            )

        ranked = sorted(
            entries, key=lambda e: (not e.failed, e.identity is None, -(e.identity or 0))
        )
        page = templates.get_template("report.html").generate(
            count=count,
            failed=sum(entry.failed for entry in entries),
            first_rows=(spool.get(entry.row) for entry in ranked[:ROWS_AT_ONCE]),
            more_rows=(spool.get(entry.row) for entry in ranked[ROWS_AT_ONCE:]),
            sections=(spool.get(entry.section) for entry in entries),
            is_index=is_index,
            rows_at_once=ROWS_AT_ONCE,
            settings=settings.as_config(),
            version=__version__,
        )
        outputs = {
            SUMMARY: summary_lines(entries, ranked, spool, settings),
            MOTIFS: motif_lines(entries, spool),
            REPORT: page,
        }
        files.write({str(results / name): text for name, text in outputs.items()})
    remove_other_pages(results / PAGES, pages)


def environment() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    templates.filters["quote"] = lambda name: quote(name, safe="")
    templates.globals |= {"SUMMARY": SUMMARY, "MOTIFS": MOTIFS, "PAGES": PAGES}
    templates.globals |= {"MOTIFS_AT_FIRST": MOTIFS_AT_FIRST, "prominent_rows": prominent_rows}
    return templates


def summary_lines(
    entries: list[Entry], ranked: list[Entry], spool: Spool, settings: Settings
) -> Iterator[str]:
    known = (entry for entry in ranked if entry.identity is not None)
    ranks = {id(entry): rank for rank, entry in enumerate(known, 1)}
    yield "\t".join([*summary_header(settings), "rank"]) + "\n"
    for entry in entries:
        yield f"{spool.get(entry.summary)[:-1]}\t{ranks.get(id(entry), '')}\n"


def motif_lines(entries: list[Entry], spool: Spool) -> Iterator[str]:
    yield "\t".join(["family", *MOTIF_COLUMNS.split()]) + "\n"
    yield from (spool.get(entry.motifs) for entry in entries)


def write_page(results: Path, folder: str, section: str) -> str:
    """As a script, since that is all that a page may load from the disk. Returns its name."""
    path = results / PAGES / f"{folder}.js"
    if os.path.lexists(path) and not is_own(path, PAGE_START.encode()):
        raise not_own(path)
    path.parent.mkdir(exist_ok=True)
    files.write({str(path): f"{PAGE_START}{json.dumps(folder)}, {json.dumps(section)});\n"})
    return path.name


def remove_other_pages(folder: Path, kept: set[str]) -> None:
    with suppress(OSError):  # there is no such folder, or it is not empty
        for name in set(os.listdir(folder)) - kept:
            if name.endswith(".js") and is_own(folder / name, PAGE_START.encode()):
                (folder / name).unlink()
        folder.rmdir()


def check_own_report(results: Path) -> None:
    for name, start in OWN_STARTS.items():
        if os.path.lexists(results / name) and not is_own(results / name, start):
            raise not_own(results / name)


def is_own(path: Path, start: bytes) -> bool:
    with suppress(OSError), open(path, "rb") as file:
        return start in file.read(1000) and not path.is_symlink()
    return False
