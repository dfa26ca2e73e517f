"""TSV: one header row, no comments, and text that stays text in a spreadsheet."""

import csv
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np

from imlcs.arrays import Floats
from imlcs.engine.native import kernel
from imlcs.errors import InputError, printable
from imlcs.families.saved_tables import FORMULA, unguard
from imlcs.families.text import read_lines

Columns = Mapping[str, Sequence[Any]]

DECIMALS = 6  # as in the kernel
LIKELY_CATALYTIC = 0.2  # the probability from which a residue is marked, if that is asked for


def format_table(parts: Iterable[Columns]) -> str:
    """Parts with the same columns, one under another."""
    return stack([join_cells(cells_by_column(columns)) for columns in parts]) or "\n"


def cells_by_column(columns: Columns) -> dict[str, list[str]]:
    return {
        name: list(map(two_digits, values) if name == "e_value" else cells_of(values))
        for name, values in columns.items()
    }


def two_digits(value: object) -> str:
    return f"{value:.2g}" if isinstance(value, float) else cell(value)


def join_cells(cells: Mapping[str, list[str]]) -> str:
    return "\n".join(map("\t".join, [cells, *zip(*cells.values(), strict=True)])) + "\n"


def stack(tables: list[str]) -> str:
    """Formatted tables under the first one's header."""
    return "".join([*tables[:1], *(table.partition("\n")[2] for table in tables[1:])])


def cells_of(values: Sequence[Any]) -> Iterable[str]:
    """As `cell` gives them, but more quickly."""
    if len(values) and type(values[0]) is str:
        with suppress(TypeError):
            if "".join(values).isalpha():
                return values
    return kernel.cells(values, cell)


def rounded(values: Sequence[Any]) -> Floats:
    """As the tables have them. They may come from there, as text."""
    numbers = np.fromiter(map(float, values), np.float64, len(values))
    scaled = numbers.clip(-1e6, 1e6) * 10**DECIMALS
    found: Floats = np.rint(scaled)
    # Only near a tie can the product's own error matter.
    is_sure = (np.abs(scaled - found) < 0.499) & (np.abs(numbers) < 1e6)
    found /= 10**DECIMALS
    found[~is_sure] = [round(number, DECIMALS) for number in numbers[~is_sure].tolist()]
    return found


@lru_cache(maxsize=4096, typed=True)
def cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        return repr(round(float(value), DECIMALS))  # NumPy's floats would show their type
    if not isinstance(value, str):
        return str(value)
    text = value if value.isprintable() else printable(value, " ")
    if FORMULA.match(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if '"' in text else text


def read_table(path: str) -> dict[str, list[str]]:
    """A table written here, perhaps saved again by a spreadsheet since."""
    try:
        lines = [(n, line) for n, line in enumerate(read_lines(path), 1) if line.strip(" \t,;")]
        if not lines:
            raise InputError("it is empty")
        delimiter = max("\t,;", key=lines[0][1].count)
        header, *rows = csv.reader((line for _, line in lines), delimiter=delimiter)
        for (number, _), row in zip(lines[1:], rows, strict=False):
            if len(row) != len(header):
                raise InputError(f"line {number} has {len(row)} fields, not {len(header)}")
    except (InputError, csv.Error) as error:
        raise InputError(f"{path}: {error}") from error
    columns = zip(*rows, strict=True) if rows else [()] * len(header)
    return {
        name: list(map(unguard if name in ("family", "reference") else str, map(str.strip, cells)))
        for name, cells in zip((name.strip().lower() for name in header), columns, strict=True)
    }


def prominent_rows(motifs: Mapping[str, Sequence[object]]) -> list[int]:
    """Of a table of motifs. One from before there was such a column leads with them all."""
    cells = motifs.get("prominent") or [""] * len(motifs["rank"])
    return [n for n, cell in enumerate(cells) if str(cell).lower() != "false"]
