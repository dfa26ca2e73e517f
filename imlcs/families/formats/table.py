"""CSV and TSV tables with a column of sequences, as spreadsheets and data frames save them."""

import re

from imlcs.errors import InputError, some_of
from imlcs.families.formats import hits
from imlcs.families.formats.cells import (
    NAMES,
    Rows,
    delimiter_of,
    matching,
    plain_name,
    read_rows,
    rows_of,
)
from imlcs.families.formats.records import Records

# Column names, in lower case and with '_' between words. The first that is there wins.
KIND = r"(aa|amino_?acids?|protein|prot|aligned|full)"
SEQUENCES = (
    r"seq(uence)?s?",
    rf"{KIND}_?seq(uence)?s?|seq(uence)?_?{KIND}",
    r"(\w+_)?seq(uence)?s?|peptides?",
)
RESIDUES = re.compile(r"[A-Za-z*?.~-]+")
NUMBER = re.compile(r"[-+]?\d[\d.,]*([eE][-+]?\d+)?")
SHORTEST = 20  # residues, for a column to be taken for sequences without being named so


def parse_table(lines: list[str], start: int) -> list[Records] | None:
    """None if the line at `start` is no header with a column of sequences."""
    line = lines[start]
    if not re.search(r"(?i)seq|peptide|taln", line) or line.lstrip()[0] == ";":
        return None
    if fields := hits.FIELDS.match(line):
        header = list(map(plain_name, fields[1].split(",")))
        rows = [row for row in rows_of(lines, start, "\t") if row[1][0][:1] != "#"]
        return hits.read_hits(rows, header) if matching(header, hits.SEQUENCES) else None
    following = next((line for line in lines[start + 1 :] if line.strip()), "")
    delimiter = delimiter_of(line, following)
    _, cells = next(rows_of(lines[: start + 1], start, delimiter), (0, []))
    header = list(map(plain_name, cells))
    of_hits = matching(header, hits.SEQUENCES)
    # A title or a comment may say 'sequences' too.
    if not (of_hits or matching(header, SEQUENCES)) or (
        following.lstrip()[:1] == ">" and following.count(delimiter) < max(1, len(header) - 1)
    ):
        return None
    is_bare = len(header) == 1 or (delimiter == " " and '"' not in line)
    if is_bare and (header[0].count("_") > 1 or any(line[:1] == ">" for line in lines)):
        return None
    if len(header) > 1 and delimiter not in following:
        return None
    rows = [row for row in rows_of(lines, start + 1, delimiter) if row[1] != cells]
    # With commas, the extra field may as well be a part of a name that lacks its quotation marks.
    may_be_named = delimiter != "," or re.match(r'"|\d+,', following)
    if may_be_named and has_row_names(rows, header, (of_hits or matching(header, SEQUENCES))[0]):
        header, cells = ["", *header], ["", *cells]
        of_hits = matching(header, hits.SEQUENCES)
    columns = matching(header, SEQUENCES)
    if delimiter == " " and is_bare and not set(columns + of_hits) & set(sequence_columns(rows)):
        return None
    if of_hits and not matching(header, SEQUENCES[:1]):
        return hits.read_hits(rows, header)
    if len(columns) > 1:
        raise InputError(
            f"several columns may hold the sequences ({some_of([cells[n] for n in columns])}); "
            "name only the right one 'sequence'"
        )
    others = [n for n in range(len(header)) if n != columns[0] and header[n]]
    # R and pandas leave the column of the rows' own names without a name.
    if not header[0] and not all(own[0].isdigit() for _, own in rows):
        others.insert(0, 0)
    names = matching(header, NAMES) or others
    return [read_rows(rows, len(header), names[0] if names else None, columns[0])]


def parse_bare_table(lines: list[str]) -> list[Records] | None:
    """With no header that helps, as `seqkit fx2tab` and BLAST write: the content must tell."""
    rows = bare_rows(lines)
    if not (columns := sequence_columns(rows)):
        rows = rows[1:]  # which may be a header of other names
        if len(rows) < 2 or not (columns := sequence_columns(rows)):
            return None
    columns = [n for n in columns if n] or columns  # a name may be all letters too
    if len(columns) > 1:
        raise InputError(
            f"several columns may hold the sequences ({some_of([n + 1 for n in columns])}); "
            "add a header line that names the right one 'sequence', or, for hits, 'sseq'"
        )
    table = list(zip(*(cells for _, cells in rows), strict=False))
    numbers = [n for n, cells in enumerate(table) if all(map(NUMBER.fullmatch, cells))]
    names = [n for n, cells in enumerate(table) if n not in numbers + columns and any(cells)]
    width = max(len(cells) for _, cells in rows)
    queries = len(set(table[0]))
    has_e_values = any("e-" in cell or cell == "0.0" for n in numbers for cell in table[n])
    if names[:2] == [0, 1] and (queries == 1 or (has_e_values and queries < len(rows))):
        known = hits.DEFAULT.split()[: 12 if numbers[:10] == list(range(2, 12)) else 2]
        header = [*known, *[""] * (width - len(known))]
        header[columns[0]] = "sseq"
        return hits.read_hits(rows, header)
    name = max(names or numbers, key=lambda n: len(set(table[n])), default=None)
    return None if name is None else [read_rows(rows, width, name, columns[0])]


def is_table(lines: list[str]) -> bool:
    widths = [len(cells) for _, cells in bare_rows(lines[:100])]
    return len(widths) > 1 and len(set(widths)) == 1 and widths[0] > 1


def bare_rows(lines: list[str]) -> Rows:
    filled = (line for line in lines if line.strip() and line[0] != "#")
    delimiter = delimiter_of(first := next(filled, ""), next(filled, first))
    if delimiter == " " and '"' not in first:  # it may be an alignment in blocks
        return []
    return [row for row in rows_of(lines, 0, delimiter) if row[1][0][:1] != "#" or row[1][1:]]


def has_row_names(rows: Rows, header: list[str], column: int) -> bool:
    """R's write.table starts each row with its name, for which the header has no field.

    The sequences then stand one to the right of their `column`.
    """
    if any(len(cells) != len(header) + 1 for _, cells in rows):
        return False
    firsts = [cells[0] for _, cells in rows]
    here, beside = (sum(len(cells[n]) for _, cells in rows) for n in (column, column + 1))
    return len(set(firsts)) == len(rows) and beside > here


def sequence_columns(rows: Rows) -> list[int]:
    """Those that hold nothing but residues, and mostly many."""
    return [
        n
        for n, cells in enumerate(zip(*(cells for _, cells in rows), strict=False))
        if all(map(RESIDUES.fullmatch, cells))
        and 2 * len(cells[0]) >= SHORTEST  # or else it is a header
        and 2 * sum(len(cell) >= SHORTEST for cell in cells) > len(cells)
    ]
