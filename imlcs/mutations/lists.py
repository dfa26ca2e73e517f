"""Lists of variants: on the command line, one a line, or a column of any table."""

import csv
import os
import re
from contextlib import suppress
from typing import NamedTuple

from imlcs.errors import InputError, warn
from imlcs.families.text import read_lines
from imlcs.mutations.notation import CHANGE, IN_DNA, NOT_UNDERSTOOD, Variant, parse_variant

ALL = "all"
EXAMPLES = "such as R248Q or p.Arg248Gln"
SAMPLE = 300  # lines from which the layout is told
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
    lines = [line for line in lines if line.strip(" \t,;|") and not line.startswith(("#", "```"))]
    if len(lines) == 1 and all(map(worth_of, variants := in_one_line(lines[0]))):
        return Listed(variants, [])
    worths: dict[tuple[str, int], int] = {}
    for delimiter in "", "\t", ",", ";", "|", " ":
        for row in rows_of(lines[:SAMPLE], delimiter):
            for n, cell in enumerate(row):
                # A line with a comma or a tab is a row of a table, and not one variant.
                is_cell = delimiter not in ("", " ") or not re.search("[,\t]", cell)
                worth = worth_of(parse_variant(cell)) * is_cell
                worths[delimiter, n] = worths.get((delimiter, n), 0) + worth
    if not any(worths.values()):
        raise InputError(f"it has no variants {EXAMPLES}, one a line or in one column")
    delimiter, column = max(worths, key=worths.__getitem__)

    rows = rows_of(lines, delimiter)
    cells = [[*row, *[""] * (column + 1)][column] for row in rows]
    variants = list(map(parse_variant, cells))
    first = next(n for n, variant in enumerate(variants) if worth_of(variant))
    heading = heading_above(cells[:first])
    header = [cell.lower() for cell in rows[heading]] if heading >= 0 else []
    rows, variants = rows[heading + 1 :], variants[heading + 1 :]
    if other := rival_of(rows[:SAMPLE], variants, column):
        warn(
            f"{path}: took the variants from column {column + 1}, though column {other} has others"
        )
    at = header.index("family") if "family" in header else None
    return Listed(variants, [] if at is None else ["".join(row[at : at + 1]) for row in rows])


def rows_of(lines: list[str], delimiter: str) -> list[list[str]]:
    if delimiter in ("", " "):
        return [line.split() if delimiter else [line.strip(' \t"')] for line in lines]
    with suppress(csv.Error):
        rows = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
        return [[cell.strip() for cell in row] for row in rows]
    # A stray quotation mark must not swallow the rows below it.
    return [[cell.strip(' "') for cell in line.split(delimiter)] for line in lines]


def heading_above(cells: list[str]) -> int:
    """Which of the cells above the first variant is the heading; -1 if none is."""
    is_data = [not cell or MISTYPED.fullmatch(cell) or cell.upper() == "NA" for cell in cells]
    return max((n for n in range(len(cells)) if not is_data[n]), default=-1)


def rival_of(rows: list[list[str]], variants: list[Variant], column: int) -> int:
    """The number of another column with substitutions that are not the same ones, or 0."""
    for row, variant in zip(rows, variants, strict=False):
        for n, cell in enumerate(row):
            is_other = n != column and variant.changes and CHANGE.fullmatch(cell.upper())
            if is_other and parse_variant(cell).changes != variant.changes:
                return n + 1
    return 0
