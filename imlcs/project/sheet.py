"""The family sheet, as people and spreadsheets save it."""

import csv
import hashlib
import os
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from imlcs.errors import InputError, OptionError
from imlcs.families.text import read_lines
from imlcs.fetch.identifiers import parse_query
from imlcs.project import schema

FILE_LIKE = re.compile(
    r"(?i)[/\\]|\.(fa|faa|fas|fasta|afa|a2m|a3m|sto|stk|sth|aln|pir|txt|seq|gz|bz2|xz)$"
)
TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
RESERVED = ("summary.tsv", "report.html")  # beside the families' folders
MOST_FAULTS = 20


@dataclass(frozen=True)
class Row:
    name: str  # as the sheet has it
    folder: str  # the same, made safe for paths and for the job names of a cluster
    source: str
    reference: str
    path: str | None  # of a local file
    download: str | None  # or else a name for what is fetched, which changes only if that does
    fetch_arguments: tuple[str, ...] = ()


def read_sheet(path: str) -> list[Row]:
    """Every fault is named at once."""
    rows: dict[str, tuple[int, Row]] = {}
    faults = []
    try:
        for number, cells in records(path):
            try:
                row = make_row(cells, os.path.dirname(path))
                # Case is ignored, as it is by the disks of most laptops.
                first, earlier = rows.setdefault(row.folder.casefold(), (number, row))
                if earlier is not row:
                    raise InputError(
                        f"the family {row.name!r} repeats {earlier.name!r} of line {first}"
                    )
            except (InputError, OptionError) as error:
                faults.append(f"line {number}: {error}")
    except (InputError, csv.Error) as error:
        faults.append(str(error))
    if not rows and not faults:
        faults.append("it lists no families")
    if len(faults) > MOST_FAULTS:
        faults[MOST_FAULTS:] = [f"and {len(faults) - MOST_FAULTS:,} more faults"]
    if faults:
        raise InputError("\n".join(f"{path}: {fault}" for fault in faults))
    return [row for _, row in rows.values()]


def records(path: str) -> Iterator[tuple[int, dict[str, str]]]:
    """The filled cells of each row, by column. Whatever stands above the header is a title."""
    lines = enumerate(read_lines(path), 1)
    for _, line in lines:
        delimiter = max("\t,;|", key=line.count)
        header = [re.sub(r"[\s-]+", "_", cell.lower()) for cell in split(line, delimiter)]
        if (
            {"family", "source"} & set(header)
            and not line.lstrip().startswith("#")
            and delimiter in line
        ):
            break
    else:
        raise InputError(
            "it has no header with the columns 'family' and 'source', apart by a tab or a comma"
        )
    named = [name for name in header if name]
    faults = schema.unknown_keys(named, "families", "column")
    faults += [f"the column {name!r} stands twice" for name in set(named) if named.count(name) > 1]
    if faults:
        raise InputError("; ".join(faults))

    # A quoted cell may run over several lines, as a spreadsheet's notes do.
    open_quote = re.compile(rf'(^|[{delimiter}]) *"([^"]|"")*$')
    for number, line in lines:
        while line.count('"') % 2 and open_quote.search(line) and not line.startswith("#"):
            if (following := next(lines, None)) is None:
                raise InputError(f"line {number}: a quotation mark is never closed")
            line += " " + following[1]
        cells = split(line, delimiter)
        if not any(cells) or cells[0].startswith("#"):
            continue
        if stray := [c for n, c in enumerate(cells) if c and not (n < len(header) and header[n])]:
            raise InputError(
                f"line {number}: {stray[0]!r} is in no column; list accessions with spaces between"
            )
        yield number, {name: cell for name, cell in zip(header, cells, strict=False) if cell}


def split(line: str, delimiter: str) -> list[str]:
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def make_row(cells: dict[str, str], sheet_folder: str) -> Row:
    values: dict[str, Any] = dict(cells)
    if members := cells.get("members"):
        values["members"] = members.lower()
    if flag := cells.get("domain_only"):
        values["domain_only"] = TRUTH.get(flag.lower(), flag)
    if cap := re.fullmatch(r"([0-9]{1,9})([.,]0)?", cells.get("max_sequences", "")):
        values["max_sequences"] = int(cap[1])
    if faults := schema.bad_values(values, "families"):
        raise InputError("; ".join(faults))

    name = unicodedata.normalize("NFC", cells["family"])
    source, reference = cells["source"], cells.get("reference", "")
    folder = re.sub(r"[^\w.+-]|^[.+-]", "_", name)
    if folder.lower() in RESERVED:
        raise InputError(f"a family cannot be named {name!r}")
    options = {k: values[k] for k in ("members", "domain_only", "max_sequences") if values.get(k)}
    path = find_file(source, sheet_folder)
    query = None if path else parse_query(source)
    if options and (query is None or query.kind == "proteins"):
        raise InputError(f"{', '.join(options)} can be set only for Pfam and InterPro families")
    if query is None:
        return Row(name, folder, source, reference, path, None)

    words, arguments = [query.ids[0]], list(query.ids)
    if len(query.ids) > 1:
        words.append(hashlib.sha256(" ".join(query.ids).encode()).hexdigest()[:10])
    for key, value in options.items():
        arguments.append(f"--{key.replace('_', '-')}" + ("" if value is True else f"={value}"))
        words.append(
            {"members": value, "domain_only": "domain", "max_sequences": f"max{value}"}[key]
        )
    return Row(name, folder, source, reference, None, ".".join(words), tuple(arguments))


def find_file(source: str, sheet_folder: str) -> str | None:
    """The file that a source names, or None if it is something to fetch."""
    for spelling in (os.path.expanduser(source), source.replace("\\", "/")):
        for path in (spelling, os.path.join(sheet_folder, spelling)):
            if os.path.isfile(path):
                if "{" in path or "}" in path:
                    raise InputError(
                        f"Snakemake cannot take the braces in {source!r}; rename the file"
                    )
                return os.path.abspath(path)
    if FILE_LIKE.search(source):
        raise InputError(f"there is no file {source!r}")
    return None
