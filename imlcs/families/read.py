"""Reads families. Every command, and the Python API, comes through here."""

import os
import re
from collections import Counter
from collections.abc import Iterator

from imlcs.errors import InputError, some_of, warn
from imlcs.families import formats, text
from imlcs.families.build import make_family
from imlcs.families.family import Family, first_word
from imlcs.families.formats.records import Records


def read_families(
    path: text.Source,
    *,
    aligned: bool | None = None,
    translate: bool = False,
    genetic_code: int | None = None,
) -> list[Family]:
    """The family in a file or an open handle, named by the file's stem; `-` is standard input.

    The format, compression and encoding are told from the content. A file of several alignments
    gives one family for each. `aligned` says whether the rows are an alignment, in place of the
    guess, and `translate` turns coding DNA into protein. So does a `genetic_code`, by NCBI's table
    of that number.
    """
    families = []
    for _, family in read_each(path, aligned, translate, genetic_code):
        if isinstance(family, InputError):
            raise family
        families.append(family)
    return families


def read_each(
    path: text.Source,
    aligned: bool | None = None,
    translate: bool = False,
    genetic_code: int | None = None,
    only: str | None = None,
) -> Iterator[tuple[str, Family | InputError]]:
    """Each family's name, with the family or its fault. Of several, perhaps `only` one."""
    if genetic_code is not None:
        from imlcs.families.translate import check_genetic_code

        check_genetic_code(genetic_code)
    name, source = stem(path), source_name(path)
    try:
        parsed = formats.parse(text.read_lines(path), source)
    except InputError as error:
        yield name, placed(error, source)
        return
    names = [name] if len(parsed) == 1 else names_of(parsed, name)
    if only is not None and len(names) > 1 and names.count(only) != 1:
        yield (
            name,
            InputError(
                f"{source} holds several alignments ({some_of(names)}); choose one by its ID, with "
                "--family or as the family's name in the sheet"
            ),
        )
        return
    for own, records in zip(names, parsed, strict=True):
        if len(names) > 1 and only not in (None, own):
            continue
        place = source if len(names) == 1 else f"{source}, alignment {own}"
        try:
            yield own, from_records(records, own, place, aligned, translate, genetic_code)
        except InputError as error:
            yield own, placed(error, place)


def placed(error: InputError, place: str) -> InputError:
    named = type(error)(f"{place}: {error}")
    named.__cause__ = error.__cause__
    return named


def names_of(parsed: list[Records], stem: str) -> list[str]:
    """A Stockholm alignment has an ID, and a search has its query."""
    queries = [r.query or (first_word(r.headers[0]) if any(r.headers[:1]) else "") for r in parsed]
    by_query = not parsed[0].aligned and all(queries) and len(set(queries)) == len(queries)
    return [
        records.name or f"{stem}_{query if by_query else number}"
        for number, (records, query) in enumerate(zip(parsed, queries, strict=True), 1)
    ]


def from_records(
    records: Records,
    name: str,
    source: str,
    aligned: bool | None,
    translate: bool,
    genetic_code: int | None,
) -> Family:
    family = make_family(
        name, records.headers, records.rows, source, declared=records.aligned, stated=aligned
    )
    if repeated := [name for name, count in Counter(family.ids).items() if count > 1]:
        warn(
            f"{source}: kept every record, though some names are repeated: {some_of(repeated)}; "
            "take out any that are there twice by mistake"
        )
    if translate or genetic_code:
        from imlcs.families.translate import translate as to_protein

        rows, in_frame = to_protein(family, records, genetic_code, source)
        if in_frame:  # a final stop keeps its column, so that the rows stay equally long
            rows = [re.sub(r"\*(?=-*$)", "-", row) for row in rows]
        family = make_family(name, family.headers, rows, source, stated=in_frame)
    return family


def source_name(path: text.Source) -> str:
    if hasattr(path, "read"):
        name = getattr(path, "name", None)
        return os.fspath(name) if name and isinstance(name, str | os.PathLike) else "family"
    return "standard input" if path == "-" else os.fspath(path)


def stem(path: text.Source) -> str:
    if path == "-":
        return "stdin"
    name = os.fsencode(os.path.basename(source_name(path))).decode(errors="replace")
    return os.path.splitext(re.sub(f"(?i)(?<=.){text.PACKED}$", "", name))[0]
