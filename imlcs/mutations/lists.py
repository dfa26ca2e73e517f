"""Lists of variants: on the command line, one a line, or a column of any table."""

import os
import re
from itertools import islice
from typing import NamedTuple

from imlcs.errors import InputError, warn
from imlcs.families.saved_tables import (
    SAMPLE,
    WHOLE_LINES,
    Line,
    SavedTable,
    find_by_content,
    headed,
    is_missing,
    split_lines,
)
from imlcs.families.text import read_lines
from imlcs.mutations.notation import CHANGE, IN_DNA, NOT_UNDERSTOOD, Variant, parse_variant

ALL = "all"
EXAMPLES = "such as R248Q or p.Arg248Gln"
MISTYPED = re.compile(r"(?i)(p\.)?[a-z]{1,3}\d+\S*")  # which is no heading


class Listed(NamedTuple):
    variants: list[Variant]
    families: list[str]  # of each, if the table has such a column

    def of_family(self, name: str) -> list[Variant]:
        """All of them, unless the table names this family."""
        if name not in self.families:
            return self.variants
        return [v for v, family in zip(self.variants, self.families, strict=True) if family == name]


def is_file(given: str) -> bool:
    return given == "-" or (os.path.exists(given) and not os.path.isdir(given))


def read_variants(given: str) -> Listed | None:
    """From a file, or from the text itself. None stands for all substitutions."""
    if given.lower() == ALL:
        return None
    if not is_file(given):
        variants = in_one_line(given)
        if not any(map(worth_of, variants)):
            raise InputError(f"{given!r} is no file, and no list of variants {EXAMPLES}")
        return Listed(variants, [])
    try:
        return in_table(read_lines(given), given)
    except InputError as error:
        raise InputError(f"{given}: {error}") from error


def in_one_line(text: str) -> list[Variant]:
    """Commas part variants. So do spaces, if a variant stands on both sides."""
    variants = []
    for item in filter(str.strip, re.split(r",(?![^\[]*\])", text)):
        words = list(map(parse_variant, item.split()))
        are_apart = all(worth_of(word) > 1 for word in words) and "[" not in item
        variants += words if are_apart else [parse_variant(item.strip())]
    return variants


def worth_of(variant: Variant) -> int:
    """As a sign that its column is the one. Tables often have the DNA's change too."""
    if variant.fault == NOT_UNDERSTOOD or not variant.given.strip() or "twice" in variant.fault:
        return 0
    return 1 if variant.fault == IN_DNA else 3 if variant.changes else 2


def in_table(lines: list[str], path: str) -> Listed:
    filled = list(islice(split_lines(lines, WHOLE_LINES), 2))
    if len(filled) == 1 and all(map(worth_of, variants := in_one_line(filled[0].cells[0]))):
        return Listed(variants, [])
    if not (found := find_by_content(lines, lambda cell: worth_of(parse_variant(cell)))):
        raise InputError(f"it has no variants {EXAMPLES}, one a line or in one column")
    rows, column = found
    cells = [row.cell(column) for row in rows]
    first = next(n for n, cell in enumerate(cells) if worth_of(parse_variant(cell)))
    heading = heading_above(cells[:first], rows)
    table = headed(rows[heading:], lines) if heading >= 0 else SavedTable([], rows)
    rows, variants = table.rows, [parse_variant(row.cell(column)) for row in table.rows]
    if other := rival_of(rows[:SAMPLE], variants, column):
        warn(
            f"{path}: took the variants from column {column + 1}, though column {other} has others"
        )
    at = table.column("family")
    return Listed(variants, [] if at is None else [row.cell(at) for row in rows])


def heading_above(cells: list[str], rows: list[Line]) -> int:
    """Which of the rows above the first variant is the header; -1 if none is.

    One that has no cell in that column is a header too: R leaves out that of the rows' names.
    """
    width = len(rows[len(cells)].cells)
    for n, cell in reversed(list(enumerate(cells))):
        if len(rows[n].cells) < width and not cell and not rows[n].cells[0].isdigit():
            if n == 0 or len(rows[n - 1].cells) < width:
                return n
        elif not (is_missing(cell) or MISTYPED.fullmatch(cell)):
            return n
    return -1


def rival_of(rows: list[Line], variants: list[Variant], column: int) -> int:
    """The number of another column with substitutions that are not the same ones, or 0."""
    for row, variant in zip(rows, variants, strict=False):
        for n, cell in enumerate(row.cells):
            is_other = n != column and variant.changes and CHANGE.fullmatch(cell.upper())
            if is_other and parse_variant(cell).changes != variant.changes:
                return n + 1
    return 0
