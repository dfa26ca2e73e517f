"""The family sheet, as people and spreadsheets save it."""

import glob
import hashlib
import os
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from imlcs.analysis import schema
from imlcs.analysis.row import Row
from imlcs.errors import InputError, OptionError, collecting
from imlcs.families.family import Names
from imlcs.families.folders import COMPANION, family_files, without_twins
from imlcs.families.read import stem
from imlcs.families.saved_tables import find_by_header, is_missing
from imlcs.families.stream import read_blocks
from imlcs.families.text import read_lines
from imlcs.fetch.identifiers import parse_query, structure_id
from imlcs.mutations.lists import read_variants
from imlcs.store.names import DOWNLOADS, FolderNames

FILE_LIKE = re.compile(
    r"(?i)[/\\*]|\.(fa|faa|fas|fasta|afa|a2m|a3m|sto|stk|sth|aln|pir|phy|nex|meg|msf|csv|tsv|txt|seq"
    r"|pdb|ent|cif|gz|bz2|xz|zst)$"
)
TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
NEEDED = "family", "source"
MOST_FAULTS = 20


def read_sheet(path: str, alphabet: str | None = None) -> list[Row]:
    """Every fault is named at once."""
    rows, faults, folders = [], [], FolderNames()
    try:
        for number, cells in records(path):
            try:
                for row in make_rows(cells, os.path.dirname(path), alphabet):
                    rows.append(replace(row, folder=folders.take(row.name, f"line {number}")))
            except (InputError, OptionError) as error:
                faults.append(f"line {number}: {error}")
    except InputError as error:
        faults.append(str(error))
    if not rows and not faults:
        faults.append("it lists no families")
    if len(faults) > MOST_FAULTS:
        faults[MOST_FAULTS:] = [f"and {len(faults) - MOST_FAULTS:,} more faults"]
    if faults:
        raise InputError("\n".join(f"{path}: {fault}" for fault in faults))
    return rows


def records(path: str) -> Iterator[tuple[int, dict[str, str]]]:
    """The filled cells of each row, by column."""
    known = schema.load_schema("families")["properties"]
    if not (table := find_by_header(read_lines(path), known, lambda own: own & {*NEEDED})):
        raise InputError(
            "it has no header with the columns 'family' and 'source', apart by a tab or a comma"
        )
    faults = schema.near_misses(table.header, "families", "column")
    faults += [
        f"the column {name!r} stands twice" for name in known if table.header.count(name) > 1
    ]
    if faults:
        raise InputError("; ".join(faults))
    table.check_width("list accessions with spaces between")
    for row in table.rows:
        cells = {name: own for name in known if (own := row.cell(table.column(name)))}
        is_empty = all(map(is_missing, row.cells[not table.header[0] :]))
        if not is_empty or file_named(cells.get("source", ""), os.path.dirname(path)):
            yield row.number, without_missing(cells, os.path.dirname(path))


def without_missing(cells: dict[str, str], sheet_folder: str) -> dict[str, str]:
    """R's NA is an empty cell, unless it is needed, or a file or a sequence has that name."""

    def is_meant(name: str, cell: str) -> bool:
        if name in NEEDED or not is_missing(cell):
            return True
        if name == "reference":
            return has_sequence(file_named(cells.get("source", ""), sheet_folder), cell)
        return name in ("structure", "variants", "subfamilies", "exclude") and bool(
            file_named(cell, sheet_folder)
        )

    return {name: cell for name, cell in cells.items() if is_meant(name, cell)}


def file_named(cell: str, sheet_folder: str) -> str:
    """Empty if there is none."""
    return next(map(os.path.abspath, filter(os.path.isfile, places(cell, sheet_folder))), "")


def has_sequence(path: str, name: str) -> bool:
    with collecting(), suppress(InputError):
        return any(Names(list(filter(None, own.headers))).whole(name) for own in read_blocks(path))
    return False


def make_rows(cells: dict[str, str], sheet_folder: str, alphabet: str | None) -> list[Row]:
    """A folder or a glob gives a family for each file, whose stem stands for a '*' in the name."""
    dna = TRUTH.get(cells.get("translate", "").lower(), False) or alphabet == "dna"
    paths = find_files(cells.get("source", ""), sheet_folder, dna)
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
        exclude=to_exclude(cells.get("exclude", ""), sheet_folder),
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


def to_exclude(cell: str, sheet_folder: str) -> tuple[str, ...]:
    """A file, or names and files with spaces or commas between."""
    words = (
        [cell] if file_named(cell, sheet_folder) else re.findall(r"(?:[^\s,;]|,(?=\d+-))+", cell)
    )
    return tuple(file_named(word, sheet_folder) or word for word in words)


def with_variants(row: Row, cell: str, sheet_folder: str) -> Row:
    """In a sheet that is older than this column it may be the user's own, so no cell is a fault."""
    if not cell:
        return row
    if path := file_named(cell, sheet_folder):
        return replace(row, variants=path)
    try:
        read_variants(cell)
    except InputError as error:
        return replace(row, warning=f"no variants are scored: {error}")
    return replace(row, variants=cell)


def with_subfamilies(row: Row, cell: str, sheet_folder: str) -> Row:
    """No cell is a fault, for the same reason."""
    if not cell:
        return row
    if path := file_named(cell, sheet_folder):
        return replace(row, subfamilies=path)
    warning = f"no subfamilies are compared: there is no file {cell!r}"
    return replace(row, warning="; ".join(filter(None, [row.warning, warning])))


def places(source: str, sheet_folder: str) -> list[str]:
    spellings = os.path.expanduser(source), source.replace("\\", "/")
    return [
        os.path.join(folder, spelling) for spelling in spellings for folder in ("", sheet_folder)
    ]


def find_files(source: str, sheet_folder: str, dna: bool) -> list[str]:
    """Those of a folder or a glob. A short name that was once fetched stays one."""
    paths = places(source, sheet_folder)
    if not source or any(map(os.path.isfile, [*paths, f"downloads/{source}.fasta"])):
        return []
    for path in paths:
        if os.path.isdir(path):
            return family_files(path, dna=dna)
        found = filter(os.path.isfile, sorted(glob.glob(path, recursive=True)))
        if files := [file for file in found if not COMPANION.search(os.path.basename(file))]:
            return without_twins(files, dna, source)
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
