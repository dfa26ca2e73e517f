"""The family sheet, as people and spreadsheets save it."""

import csv
import glob
import hashlib
import os
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from imlcs.analysis import schema
from imlcs.analysis.row import Row
from imlcs.errors import InputError, OptionError
from imlcs.families.folders import COMPANION, expand
from imlcs.families.read import stem
from imlcs.families.text import read_lines
from imlcs.fetch.identifiers import parse_query, structure_id
from imlcs.mutations.lists import read_variants
from imlcs.store.names import DOWNLOADS, FolderNames

FILE_LIKE = re.compile(
    r"(?i)[/\\*]|\.(fa|faa|fas|fasta|afa|a2m|a3m|sto|stk|sth|aln|pir|phy|nex|meg|msf|csv|tsv|txt|seq"
    r"|pdb|ent|cif|gz|bz2|xz)$"
)
TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
MOST_FAULTS = 20


def read_sheet(path: str) -> list[Row]:
    """Every fault is named at once."""
    rows, faults, folders = [], [], FolderNames()
    try:
        for number, cells in records(path):
            try:
                for row in make_rows(cells, os.path.dirname(path)):
                    rows.append(replace(row, folder=folders.take(row.name, f"line {number}")))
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
    return rows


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
    known = schema.load_schema("families")["properties"]
    faults = schema.near_misses(header, "families", "column")
    faults += [f"the column {name!r} stands twice" for name in known if header.count(name) > 1]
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
        yield (
            number,
            {
                name: cell
                for name, cell in zip(header, cells, strict=False)
                if cell and name in known
            },
        )


def split(line: str, delimiter: str) -> list[str]:
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def make_rows(cells: dict[str, str], sheet_folder: str) -> list[Row]:
    """A folder or a glob gives a family for each file, whose stem stands for a '*' in the name."""
    paths = find_files(cells.get("source", ""), sheet_folder)
    if not paths:
        return [make_row(cells, sheet_folder)]
    pattern = name if "*" in (name := cells.get("family", "")) else "*"
    return [
        make_row(cells | {"family": pattern.replace("*", stem(path)), "source": path}, sheet_folder)
        for path in paths
    ]


def make_row(cells: dict[str, str], sheet_folder: str) -> Row:
    values: dict[str, Any] = dict(cells)
    if members := cells.get("members"):
        values["members"] = members.lower()
    for key in {"domain_only", "aligned", "translate"} & set(cells):
        values[key] = TRUTH.get(cells[key].lower(), cells[key])
    if cap := re.fullmatch(r"([0-9]{1,9})([.,]0)?", cells.get("max_sequences", "")):
        values["max_sequences"] = int(cap[1])
    # Without translation the column is the user's own, as it was before imlcs read it.
    if (code := values.pop("genetic_code", "")) and values.get("translate") is True:
        from imlcs.families.translate import check_genetic_code

        number = re.fullmatch(r"([0-9]{1,2})([.,]0)?", code)
        values["genetic_code"] = int(number[1]) if number else code
        check_genetic_code(values["genetic_code"])
    if faults := schema.bad_values(values, "families"):
        raise InputError("; ".join(faults))

    name, source = unicodedata.normalize("NFC", cells["family"]), cells["source"]
    structure = cells.get("structure") and find_file(cells["structure"], sheet_folder)
    wanted = None if structure else structure_id(cells.get("structure", ""))
    if "structure" in cells and not (structure or wanted):
        raise InputError(f"there is no file {cells['structure']!r}")
    path = find_file(source, sheet_folder)
    row = Row(
        name=name,
        source=source,
        reference=cells.get("reference", ""),
        path=path,
        aligned=values.get("aligned"),
        translate=values.get("translate", False),
        structure=f"{DOWNLOADS}/{wanted}.cif" if wanted else structure,
        structure_id=wanted,
        genetic_code=values.get("genetic_code"),
    )
    row = with_variants(row, cells.get("variants", ""), sheet_folder)
    row = with_subfamilies(row, cells.get("subfamilies", ""), sheet_folder)
    options = {k: values[k] for k in ("members", "domain_only", "max_sequences") if values.get(k)}
    query = None if path else parse_query(source)
    if options and (query is None or query.kind == "proteins"):
        raise InputError(f"{', '.join(options)} can be set only for Pfam and InterPro families")
    if query is None:
        return row

    words, arguments = [query.ids[0]], list(query.ids)
    if len(query.ids) > 1:
        words.append(hashlib.sha256(" ".join(query.ids).encode()).hexdigest()[:10])
    for key, value in options.items():
        arguments.append(f"--{key.replace('_', '-')}" + ("" if value is True else f"={value}"))
        words.append(
            {"members": value, "domain_only": "domain", "max_sequences": f"max{value}"}[key]
        )
    return replace(row, download=".".join(words), fetch_arguments=tuple(arguments))


def with_variants(row: Row, cell: str, sheet_folder: str) -> Row:
    """In a sheet that is older than this column it may be the user's own, so no cell is a fault."""
    if not cell:
        return row
    if path := next(filter(os.path.isfile, places(cell, sheet_folder)), None):
        return replace(row, variants=os.path.abspath(path))
    try:
        read_variants(cell)
    except InputError as error:
        return replace(row, warning=f"no variants are scored: {error}")
    return replace(row, variants=cell)


def with_subfamilies(row: Row, cell: str, sheet_folder: str) -> Row:
    """No cell is a fault, for the same reason."""
    if not cell:
        return row
    if path := next(filter(os.path.isfile, places(cell, sheet_folder)), None):
        return replace(row, subfamilies=os.path.abspath(path))
    warning = f"no subfamilies are compared: there is no file {cell!r}"
    return replace(row, warning="; ".join(filter(None, [row.warning, warning])))


def places(source: str, sheet_folder: str) -> list[str]:
    spellings = os.path.expanduser(source), source.replace("\\", "/")
    return [
        os.path.join(folder, spelling) for spelling in spellings for folder in ("", sheet_folder)
    ]


def find_files(source: str, sheet_folder: str) -> list[str]:
    """Those of a folder or a glob. A short name that was once fetched stays one."""
    paths = places(source, sheet_folder)
    if not source or any(map(os.path.isfile, [*paths, f"downloads/{source}.fasta"])):
        return []
    for path in paths:
        if found := [path] if os.path.isdir(path) else sorted(glob.glob(path, recursive=True)):
            return expand(
                [
                    f
                    for f in found
                    if f == path
                    or (os.path.isfile(f) and not COMPANION.search(os.path.basename(f)))
                ]
            )
    return []


def find_file(source: str, sheet_folder: str) -> str | None:
    """The file that a source names, or None if it is something to fetch."""
    for path in filter(os.path.isfile, places(source, sheet_folder)):
        if "{" in path or "}" in path:
            raise InputError(f"Snakemake cannot take the braces in {source!r}; rename the file")
        return os.path.abspath(path)
    if FILE_LIKE.search(source):
        raise InputError(f"there is no file {source!r}")
    return None
