"""The cells of a table, and the records that they make."""

import csv
import re
from collections.abc import Iterator

from imlcs.errors import InputError
from imlcs.families.formats.records import Records, check_count, check_residues
from imlcs.families.residues import MAX_RESIDUES

DELIMITERS = "\t,;|"
NAMES = (r"id|name|header|accession|entry|identifier|key|label", r"\w+_?(id|name|accession)")
NO_VALUE = {"NA", "N/A", "#N/A", "NaN", "nan", "NULL", "null", "None"}

Rows = list[tuple[int, list[str]]]  # the cells of each line, with its number


def delimiter_of(*lines: str) -> str:
    """That of the first line that has one. R's write.table has spaces."""
    bare = [re.sub(r'"[^"]*"', "x", line.strip(" ")) for line in lines]
    if len(lines[0].split()) > 1 and not set(bare[0]) & set(DELIMITERS) and " " in bare[0]:
        return " "
    for line in bare if '"' in lines[0] else bare[:1]:
        if (best := max(DELIMITERS, key=line.count)) in line:
            return best
    return " " if lines[-1].startswith('"') and " " in bare[-1] else DELIMITERS[0]


def rows_of(lines: list[str], start: int, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    csv.field_size_limit(max(csv.field_size_limit(), 4 * MAX_RESIDUES))
    text = (line + "\n" for line in lines[start:])
    reader = csv.reader(text, delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if any(stripped := [cell.strip() for cell in cells]):
                yield start + reader.line_num, stripped
    except csv.Error as error:
        raise InputError(f"line {start + reader.line_num}: {error}") from None


def plain_name(cell: str) -> str:
    return "_".join(re.findall(r"[^\W_]+", cell.lower()))


def matching(header: list[str], patterns: tuple[str, ...]) -> list[int]:
    found = ([n for n, name in enumerate(header) if re.fullmatch(p, name)] for p in patterns)
    return next(filter(None, found), [])


def read_rows(rows: Rows, width: int, name: int | None, sequence: int) -> Records:
    check_count(len(rows))
    records = Records()
    for number, cells in rows:
        if cells[0].startswith("#") and not any(cells[1:]) and width > 1:
            continue
        if any(cells[width:]) or len(cells) <= max(sequence, name or 0):
            raise InputError(
                f"line {number} has {len(cells)} fields, but the header has {width}; put "
                "quotation marks around a cell that holds the separator"
            )
        header = "" if name is None else " ".join(cells[name].lstrip(">").split())
        # A spreadsheet keeps a leading gap from being a formula with an apostrophe.
        row = "" if cells[sequence] in NO_VALUE else cells[sequence].removeprefix("'")
        check_residues(row, header or str(len(records.rows) + 1), number)
        records.headers.append(header)
        records.rows.append(row)
    return records
