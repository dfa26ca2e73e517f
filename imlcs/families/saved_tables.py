"""Tables as people save them: from a spreadsheet, R, pandas or an editor.

Whatever the separator, and with titles, comments, empty rows, row numbers and quotation marks, the
same cells come out. The table is found by its header or by its content.
"""

import csv
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from itertools import islice, pairwise, product
from typing import NamedTuple

from imlcs.errors import InputError
from imlcs.families.formats.cells import NO_VALUE, plain_name

SPACES, WHOLE_LINES = " ", "\0"
MARKS = "\t", ",", ";", "|"
SEPARATORS = *MARKS, SPACES, WHOLE_LINES  # the first wins a tie
SAMPLE = 300  # rows from which the layout is told
MOST_LINES_IN_A_CELL = 200
RULE = re.compile(r"[\s,;|:+-]*")  # an empty row, or the line under a Markdown header
FORMULA = re.compile(r"'*\s*[=+@-]")  # a spreadsheet would run it, but for an apostrophe before it


class Line(NamedTuple):
    number: int
    cells: list[str]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class SavedTable(NamedTuple):
    header: list[str]  # in lower case, with '_' between words; empty if there is none
    rows: list[Line]

    def column(self, *names: str) -> int | None:
        """The first of these that it has."""
        return next((self.header.index(name) for name in names if name in self.header), None)

    def check_width(
        self, advice: str = "put quotation marks around a cell that has the separator"
    ) -> None:
        """A cell past the last heading is a part of one that the separator has cut."""
        width = max((n + 1 for n, name in enumerate(self.header) if name), default=None)
        for row in self.rows if width else []:
            if stray := next(filter(None, row.cells[width:]), ""):
                raise InputError(f"line {row.number}: {stray!r} is in no column; {advice}")


def is_missing(cell: str) -> bool:
    """Empty, as R, pandas and Excel write it too."""
    return not cell or cell in NO_VALUE or cell == "<NA>"


def find_by_header(
    lines: list[str], known: Collection[str], is_header: Callable[[set[str]], object]
) -> SavedTable | None:
    """The header is the row with the most `known` names, of those that pass for one."""
    merits, readings = {}, (lines, header_uncommented(lines))
    for order, (reading, separator) in enumerate([*product([0], SEPARATORS), *product([1], MARKS)]):
        rows = list(islice(split_lines(readings[reading], separator), SAMPLE))
        for n, row in enumerate(rows):
            names = set(map(plain_name, row.cells)) & set(known)
            if is_header(names):
                # A title has words that a header may have, but seldom a row as wide beneath.
                fits = [len(below.cells) - len(row.cells) for below in rows[n + 1 : n + 2]]
                shape = fits in ([0], [1]), separator != SPACES, len(row.cells)
                merits[reading, separator, n] = len(names), shape, -order, -n
    if not merits:
        return None
    reading, separator, n = max(merits, key=merits.__getitem__)
    return headed(list(split_lines(readings[reading], separator))[n:], lines)


def header_uncommented(lines: list[str]) -> list[str]:
    """Many programs start a header with '#'. Such a line has as many cells as the one below it.

    Empty if there is none.
    """
    for n, (line, below) in enumerate(pairwise(lines[:SAMPLE])):
        if is_comment(line) and not is_comment(below):
            widths = ([len(cells_of([own], s)[0]) for own in (line, below)] for s in MARKS)
            if any(upper == lower > 1 for upper, lower in widths):
                return [*lines[:n], re.sub("#+", "", line, count=1), *lines[n + 1 :]]
    return []


def find_by_content(lines: list[str], worth: Callable[[str], int]) -> tuple[list[Line], int] | None:
    """All rows, titles too, and the column whose cells are worth the most."""
    worths = Counter[tuple[str, int]]()
    for separator in SEPARATORS:
        worths.update(
            worths_by_column(islice(split_lines(lines, separator), SAMPLE), separator, worth)
        )
    if not +worths:
        return None
    ((separator, column), _), *_ = worths.most_common(1)
    return list(split_lines(lines, separator)), column


def worths_by_column(
    rows: Iterator[Line], separator: str, worth: Callable[[str], int]
) -> Counter[tuple[str, int]]:
    worths = Counter[tuple[str, int]]()
    for row in rows:
        for n, cell in enumerate(row.cells):
            # It may be several cells, which this separator has failed to part.
            is_one = "\t" not in cell and not ("," in cell and separator in (SPACES, WHOLE_LINES))
            worths[separator, n] += worth(cell) * is_one
    return worths


def headed(rows: list[Line], lines: list[str]) -> SavedTable:
    """The first row is the header. Where tables were joined, it stands again."""
    first, *rest = rows
    header, rest = list(map(plain_name, first.cells)), [r for r in rest if r.cells != first.cells]
    # R's write.table starts each row with its name, for which the header has no field.
    names = {
        row.cells[0]
        for row in rest
        if len(row.cells) == len(header) + 1
        and (row.cells[0].isdigit() or lines[row.number - 1].startswith('"'))
    }
    are_named = rest and len(names) == len(rest)
    is_numbered = all(name.isdigit() for name in names)
    if are_named and (is_numbered or any(row.cells[-1] for row in rest)):
        header.insert(0, "")
    return SavedTable(header, rest)


def is_comment(line: str) -> bool:
    return line.lstrip(' "').startswith(("#", "```"))


def split_lines(lines: list[str], separator: str) -> Iterator[Line]:
    """Without comments and empty rows."""
    n = 0
    while n < len(lines):
        line, n = lines[n], n + 1
        if RULE.fullmatch(line) or is_comment(line):
            continue
        cells, taken = cells_of(lines[n - 1 : n + MOST_LINES_IN_A_CELL * ('"' in line)], separator)
        if any(cells):
            yield Line(n, cells)
        n += taken - 1


def cells_of(lines: list[str], separator: str) -> tuple[list[str], int]:
    """Those of the first row, and how many lines it takes: a quoted cell may run over several."""
    if separator == SPACES:
        lines = [line.strip().expandtabs(1) for line in lines]
    if '"' in lines[0] and separator != WHOLE_LINES:
        text = (line.rstrip(" ") + "\n" for line in lines)
        reader = csv.reader(text, delimiter=separator, skipinitialspace=True, strict=True)
        with suppress(csv.Error):  # a stray quotation mark must not swallow the rows below it
            return [tidy(cell.replace("\n", " ")) for cell in next(reader)], reader.line_num
    cells = lines[0].split(None if separator == SPACES else separator)
    return [tidy(cell.strip().strip('"')) for cell in cells], 1


def tidy(cell: str) -> str:
    return unguard(cell.strip())


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and FORMULA.match(text) else text
