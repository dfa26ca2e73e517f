"""The summary, the table of all motifs, and the report, which needs no network.

A small report is one file. A large one is an index, which loads a family when it is opened.
Families pass through one at a time, so that memory hardly grows with their number.
"""

import json
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any, NamedTuple
from urllib.parse import quote

import jinja2
from markupsafe import Markup

from imlcs.errors import warn
from imlcs.output.tables import LIKELY_CATALYTIC, format_table, prominent_rows
from imlcs.report.bundle import script
from imlcs.report.methods import citations_of, methods_of
from imlcs.report.stored import DAMAGED, Listed, Outcome, has_results
from imlcs.report.summary import MOTIF_COLUMNS, motif_columns, summary_columns, summary_header
from imlcs.report.view import Cells
from imlcs.store.folder import Folder
from imlcs.store.names import MOTIFS, PAGES, REPORT, SUMMARY

MOST_OPEN = 10  # with more families than this, each opens on a click
MOST_IN_ONE_FILE = 100  # families, that still make a file that can be mailed
MOTIFS_AT_FIRST = 5  # of a family's prominent ones; the rest are shown on a click
ROWS_AT_ONCE = 200  # of the index's table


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
    outcomes: Iterable[Outcome], count: int, results: Path, scans: Sequence[str], spare: bool
) -> list[Listed]:
    """Of `count` families. Returns those that are not finished.

    To `spare` an earlier report is not to replace it by one that has only errors.
    """
    templates, is_index = environment(), count > MOST_IN_ONE_FILE
    parts: Any = templates.get_template("family.html").module  # its macros
    folder, pages = Folder.of_report(results), set()
    if is_index and not any(name.startswith(f"{PAGES}/") for name in folder.own):
        folder.make_room([PAGES])  # as one, since it may have thousands of an earlier version

    def texts_of(outcome: Outcome) -> list[str]:
        family, section = outcome.family, ""
        if outcome.view and is_index:
            # A script is all that a page may load from the disk.
            arguments = json.dumps([family.folder, parts.section(outcome, True)])[1:-1]
            folder.write({f"{PAGES}/{family.folder}.js": f"showFamily({arguments});\n"})
            pages.add(f"{PAGES}/{family.folder}.js")
        elif outcome.view:
            section = parts.section(outcome, count <= MOST_OPEN)
        tables = summary_columns(outcome, scans), motif_columns(outcome)
        lines = [format_table([table]).partition("\n")[2] for table in tables]
        return [*lines, parts.row(outcome), section]

    with TemporaryFile(dir=results) as file:
        spool, entries, unfinished = Spool(file), [], []
        for outcome in outcomes:
            try:
                texts = texts_of(outcome)
            except (jinja2.TemplateError, LookupError, TypeError, ValueError) as error:
                outcome = Outcome(outcome.family._replace(error=f"{DAMAGED}: {error}"))
                texts = texts_of(outcome)
            if not (view := outcome.view):
                unfinished.append(outcome.family)
            identity = view.identity_above_chance if view else None
            entries.append(Entry(not view, identity, *map(spool.put, texts)))

        if spare and len(unfinished) == count and has_results(results):
            warn(f"no family is finished, so {results / REPORT} stays as it was")
            return unfinished
        ranked = sorted(entries, key=lambda e: (e.failed, e.identity is None, -(e.identity or 0)))
        page = templates.get_template("report.html").generate(
            count=count,
            failed=len(unfinished),
            first_rows=(spool.get(entry.row) for entry in ranked[:ROWS_AT_ONCE]),
            more_rows=(spool.get(entry.row) for entry in ranked[ROWS_AT_ONCE:]),
            sections=(spool.get(entry.section) for entry in entries),
            is_index=is_index,
            rows_at_once=ROWS_AT_ONCE,
            script=Markup(script()),
        )
        outputs = {
            SUMMARY: summary_lines(entries, ranked, spool, scans),
            MOTIFS: motif_lines(entries, spool),
            REPORT: page,
        }
        folder.write(outputs)
    folder.remove({name for name in folder.own if name.startswith(f"{PAGES}/")} - pages)
    folder.record()
    with suppress(OSError):  # there is no such folder, or it is not empty
        (results / PAGES).rmdir()
    return unfinished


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
    templates.globals |= {"methods_of": methods_of, "citations_of": citations_of}
    templates.globals |= {"LIKELY_CATALYTIC": LIKELY_CATALYTIC}
    templates.filters |= {"without_folders": without_folders, "searched": searched_motifs}
    return templates


def without_folders(error: str) -> str:
    """A report may be passed on. An error starts with its file, whose path may have spaces."""
    error = re.sub(r"^[^:]*[/\\](?=[^:/]+: )", "", error)
    return re.sub(r"(?<![\w:/])/(?:[^\s/]+/)+", "", error)


def searched_motifs(regions: Cells) -> str:
    """As RANK:PATTERN. A signature is added only if it says more than its pattern."""
    words = []
    for n, rank in enumerate(regions["rank"]):
        pattern = regions["pattern"][n]
        signature = regions.get("signature", regions["pattern"])[n]
        written_out = re.sub(r"x\((\d+)\)", lambda run: "-".join("x" * int(run[1])), signature)
        words += [f"{rank}:{pattern}", *[f"{rank}:{signature}"] * (written_out != pattern)]
    return " ".join(words)


def summary_lines(
    entries: list[Entry], ranked: list[Entry], spool: Spool, scans: Sequence[str]
) -> Iterator[str]:
    known = (entry for entry in ranked if entry.identity is not None)
    ranks = {id(entry): rank for rank, entry in enumerate(known, 1)}
    header = summary_header(scans)
    yield "\t".join(header) + "\n"
    for entry in entries:
        cells = str(spool.get(entry.summary)).split("\t")
        cells[header.index("rank")] = str(ranks.get(id(entry), ""))
        yield "\t".join(cells)


def motif_lines(entries: list[Entry], spool: Spool) -> Iterator[str]:
    yield "\t".join(["family", *MOTIF_COLUMNS.split()]) + "\n"
    yield from (spool.get(entry.motifs) for entry in entries)
