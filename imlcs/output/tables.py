"""TSV: one header row, no comments, and text that stays text in a spreadsheet."""

import csv
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from imlcs.errors import InputError
from imlcs.families.text import read_lines

if TYPE_CHECKING:
    from imlcs.scoring.profile import Profile

Columns = Mapping[str, Sequence[Any]]

DECIMALS = 6
FORMULA = re.compile(r"'*\s*[=+@-]")


def format_table(parts: Iterable[Columns]) -> str:
    """Parts with the same columns, one under another."""
    lines: list[str] = []
    for columns in parts:
        if not lines:
            lines.append("\t".join(columns))
        cells = [map(cell, values) for values in columns.values()]
        lines.extend(map("\t".join, zip(*cells, strict=True)))
    return "\n".join(lines) + "\n"


@lru_cache(maxsize=4096, typed=True)
def cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        return repr(round(value, DECIMALS))
    if not isinstance(value, str):
        return str(value)
    text = "".join(c if c.isprintable() else " " for c in value)
    if FORMULA.match(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if '"' in text else text


def region_columns(profile: "Profile") -> Columns:
    regions = profile.regions
    return {
        "family": [profile.family] * len(regions),
        "rank": range(1, len(regions) + 1),
        "start": [region.start for region in regions],
        "end": [region.end for region in regions],
        "score": [region.score for region in regions],
        "pattern": [region.pattern for region in regions],
    }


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
    return {
        name.strip().lower(): [unguard(row[n].strip()) for row in rows]
        for n, name in enumerate(header)
    }


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and FORMULA.match(text) else text
