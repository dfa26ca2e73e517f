"""Which subfamily each record is in, from the names in a table."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple
from unicodedata import normalize

from imlcs.errors import InputError, counted, some_of, warn
from imlcs.families.family import Family, Names, first_word
from imlcs.families.saved_tables import (
    SavedTable,
    find_by_content,
    find_by_header,
    headed,
    is_missing,
)
from imlcs.families.text import read_lines
from imlcs.subfamilies.division import MOST_NAMED

# Headings, of which the first that is there wins.
OF_SUBFAMILIES = "subfamily", "sub_family", "subfamilies", "group", "clade", "class", "label"
OF_SEQUENCES = "sequence", "name", "id", "accession", "entry"
LAYOUT = "it needs the columns 'sequence' and 'subfamily'"


class Assignment(NamedTuple):
    sequence: str
    subfamily: str


def read_assignments(path: str, family: Family) -> list[Assignment]:
    """Of a table that has a column `family` and names this one, only its own rows."""
    names = Names(family.headers)
    try:
        table = find_table(read_lines(path), names)
        table.check_width()
        at = table.column("family")
        rows = [row for row in table.rows if row.cell(at) == family.name] or table.rows
        of_sequences, of_subfamilies = columns_of(table._replace(rows=rows), names)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    return [Assignment(row.cell(of_sequences), row.cell(of_subfamilies)) for row in rows]


def find_table(lines: list[str], names: Names) -> SavedTable:
    def is_header(found: set[str]) -> bool:
        return bool(found & set(OF_SUBFAMILIES) and found & set(OF_SEQUENCES))

    if table := find_by_header(lines, OF_SUBFAMILIES + OF_SEQUENCES, is_header):
        return table
    if not (found := find_by_content(lines, lambda cell: bool(records_of(cell, names)))):
        raise InputError(f"it names none of the family's sequences; {LAYOUT}")
    rows, column = found
    first = next(n for n, row in enumerate(rows) if records_of(row.cell(column), names))
    # A row whose name is unknown is told from a header by a subfamily that others have too.
    below = Counter(cell for row in rows[first:] for cell in row.cells if cell)
    while first and any(below[cell] > 1 for cell in rows[first - 1].cells):
        first -= 1
    # What is narrower than the rows is a title, or a header that leaves out the rows' own names.
    table = headed(rows[max(0, first - 1) :], lines)
    if first and len(table.header) >= len(rows[first].cells):
        return table
    return SavedTable([], rows[first:])


def columns_of(table: SavedTable, names: Names) -> tuple[int, int]:
    """That of the sequences, and that of the subfamilies."""
    width = max((len(row.cells) for row in table.rows), default=0)
    columns = [[row.cell(n) for row in table.rows] for n in range(width)]
    stated, heading = table.column(*OF_SUBFAMILIES), table.column(*OF_SEQUENCES)
    known = {
        n: len({tuple(records_of(cell, names)) for cell in cells} - {()})
        for n, cells in enumerate(columns)
        if n != stated
    }
    if not any(known.values()):
        raise InputError(f"it names none of the family's sequences; {LAYOUT}")
    named = (
        heading if heading is not None and known.get(heading) else max(known, key=known.__getitem__)
    )
    if stated is not None:
        return named, stated
    # Neither the rows' numbers nor further names, which never repeat, nor what is the same for all.
    others = [n for n in range(width) if n != named and any(columns[n])]
    if len(others) > 1:
        others = [n for n in others if 1 < len(set(columns[n])) < len(table.rows)]
    if len(others) != 1:
        raise InputError("cannot tell which column has the subfamilies; head it 'subfamily'")
    return named, others[0]


def records_of(name: str, names: Names) -> list[int]:
    """A name may have been copied from a FASTA file, with its mark."""
    return names.find(" ".join(name.lstrip(">").split()))


def labels_of(family: Family, assignments: Iterable[Assignment]) -> list[str]:
    """Each record's subfamily, or "". A whole name overrules one that several records share."""
    names, labels = Names(family.headers), dict[int, tuple[int, str]]()
    unknown, shared = [], []
    found = [
        (records_of(name, names), name, normalize("NFC", subfamily))
        for name, subfamily in assignments
    ]
    for records, name, subfamily in sorted(found, key=lambda row: len(row[0])):
        if not records and not is_missing(name):
            unknown.append(name)
        if is_missing(subfamily):
            continue
        if len(records) > 1:
            shared.append(name)
        for record in records:
            rank, earlier = labels.setdefault(record, (len(records), subfamily))
            if rank == len(records) and earlier != subfamily:
                one, other = sorted((earlier, subfamily))
                raise InputError(
                    f"{family.name}: {first_word(family.headers[record])} is listed in two "
                    f"subfamilies, {one} and {other}"
                )
    if unknown := sorted(set(unknown)):
        warn(
            f"{family.name}: no sequence has {counted(len(unknown), 'name')} of the table of "
            f"subfamilies: {some_of(unknown, MOST_NAMED)}"
        )
    if shared := sorted(set(shared)):
        warn(
            f"{family.name}: these names each put several records in a subfamily: {some_of(shared)}"
        )
    return [labels.get(record, (0, ""))[1] for record in range(len(family.headers))]
