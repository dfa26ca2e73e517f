"""Leaves out the sequences that a user names, as if the file did not have them."""

import os
from collections.abc import Iterable
from typing import NamedTuple

from imlcs.errors import InputError, counted, some_of, warn
from imlcs.families.family import Family, Names, first_word, select
from imlcs.families.saved_tables import find_by_content, find_by_header
from imlcs.families.text import read_lines

# A name, the path of a file of names, or several of either.
Exclude = str | os.PathLike[str] | Iterable[str | os.PathLike[str]] | None


class Excluded(NamedTuple):
    name: str
    length: int


def without(family: Family, exclude: Exclude, reference: str | None = None) -> Family:
    if exclude is None or len(kept := kept_records(family, exclude, reference)) == len(
        family.headers
    ):
        return family
    return select(family, kept)


def kept_records(family: Family, exclude: Exclude, reference: str | None) -> list[int]:
    """A name that several records share excludes them all."""
    names, dropped, unknown = Names(family.headers), set[int](), []
    for given in (
        [exclude] if isinstance(exclude, str | os.PathLike) else [] if exclude is None else exclude
    ):
        given = os.fspath(given)
        is_name = names.whole(given) or not os.path.exists(given)
        for name in [given] if is_name else names_in(given, family.name, names):
            dropped.update(records := names.find(name))
            unknown += [name] * (not records)
    if unknown:
        listed = f"{counted(len(unknown), 'name')} to exclude: {some_of(unknown, 20)}"
        warn(f"{family.name}: no sequence, and no file, has {listed}")
    kept = [n for n in range(len(family.headers)) if n not in dropped]
    if not dropped:
        return kept
    if reference and (records := names.find(reference)) and dropped.issuperset(records):
        raise InputError(f"{family.name}: the reference, {reference}, is among those to exclude")
    if len(kept) < 2:
        raise InputError(f"{family.name}: under two sequences are left once those are excluded")
    if 0 in dropped and reference is None:
        first = first_word(family.headers[kept[0]])
        warn(f"{family.name}: the first sequence is excluded, so positions are on {first}")
    return kept


def names_in(path: str, family: str, names: Names) -> list[str]:
    """One a line, FASTA's headers, or a column of a table, such as some rows of members.tsv."""
    try:
        lines = read_lines(path)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    if headers := [line.strip()[1:].strip() for line in lines if line.lstrip().startswith(">")]:
        return list(map(first_word, filter(None, headers)))
    if table := find_by_header(lines, ["family", "sequence"], lambda own: "sequence" in own):
        at, column = table.column("family"), table.column("sequence")
        rows = [row for row in table.rows if row.cell(at) in ("", family)]
        # A family may have been renamed since, but then its sequences' names still tell.
        rows = rows or [row for row in table.rows if names.find(row.cell(column))]
    elif found := find_by_content(lines, lambda cell: bool(names.find(cell))):
        rows, column = found
    else:
        return [line.strip() for line in lines if line.strip() and not line.startswith("#")]
    return list(filter(None, (row.cell(column) for row in rows)))
