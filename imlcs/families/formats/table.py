"""CSV and TSV tables with a column of sequences, as spreadsheets and data frames save them."""

import csv
import re
from collections.abc import Iterator

from imlcs.errors import InputError, some_of
from imlcs.families.formats.records import Records, check_count, check_residues
from imlcs.families.residues import MAX_RESIDUES

DELIMITERS = "\t,;|"
# Column names, in lower case and with '_' between words. The first that is there wins.
KIND = r"(aa|amino_?acids?|protein|prot|aligned|full)"
SEQUENCES = (
    r"seq(uence)?s?",
    rf"{KIND}_?seq(uence)?s?|seq(uence)?_?{KIND}",
    r"(\w+_)?seq(uence)?s?|peptides?",
)
NAMES = (r"id|name|header|accession|entry|identifier|key|label", r"\w+_?(id|name|accession)")
NO_VALUE = {"NA", "N/A", "#N/A", "NaN", "nan", "NULL", "null", "None"}
LONG_SEQUENCE = re.compile(r"[A-Za-z*?.~-]{20,}")


def parse_table(lines: list[str], start: int) -> Records | None:
    """None if the line at `start` is no header with a column of sequences."""
    if not re.search(r"(?i)seq|peptide", lines[start]) or lines[start].lstrip()[0] == ";":
        return None
    delimiter = max(DELIMITERS, key=lines[start].count)
    _, cells = next(rows_of(lines[: start + 1], start, delimiter), (0, []))
    header = ["_".join(re.findall(r"[^\W_]+", cell.lower())) for cell in cells]
    columns = matching(header, SEQUENCES)
    following = next((line for line in lines[start + 1 :] if line.strip()), "")
    # A title or a comment may say 'sequences' too.
    if not columns or (
        following.lstrip()[:1] == ">" and following.count(delimiter) < max(1, len(header) - 1)
    ):
        return None
    if len(header) == 1 and (header[0].count("_") > 1 or any(line[:1] == ">" for line in lines)):
        return None
    if len(header) > 1 and delimiter not in following:
        return None
    if len(columns) > 1:
        raise InputError(
            f"several columns may hold the sequences ({some_of([cells[n] for n in columns])}); "
            "name only the right one 'sequence'"
        )
    others = [n for n in range(len(header)) if n != columns[0] and header[n]]
    names = matching(header, NAMES) or others
    rows = [row for row in rows_of(lines, start + 1, delimiter) if row[1] != cells]
    return read_rows(rows, len(header), names[0] if names else None, columns[0])


def parse_bare_table(lines: list[str]) -> Records | None:
    """A name and a sequence on each line, with no header, as `seqkit fx2tab` writes."""
    first = next(line for line in lines if line.strip())
    rows = list(rows_of(lines, 0, max(DELIMITERS, key=first.count)))
    if not rows or not all(
        len(c) > 1 and LONG_SEQUENCE.fullmatch(c[1]) and not any(c[2:]) for _, c in rows
    ):
        return None
    return read_rows(rows, 2, 0, 1)


def matching(header: list[str], patterns: tuple[str, ...]) -> list[int]:
    found = ([n for n, name in enumerate(header) if re.fullmatch(p, name)] for p in patterns)
    return next(filter(None, found), [])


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


def read_rows(
    rows: list[tuple[int, list[str]]], width: int, name: int | None, sequence: int
) -> Records:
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
