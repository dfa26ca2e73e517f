"""Reads families. Every command, and the Python API, comes through here."""

import os
import re
from collections import Counter

from imlcs.errors import InputError, counted, some_of, warn
from imlcs.families import formats, text
from imlcs.families.family import Family, make_family
from imlcs.families.residues import UNKNOWN


def read_families(path: str | os.PathLike[str]) -> list[Family]:
    """The family in a file, named by the file's stem; `-` is standard input.

    The format, compression and encoding are told from the content. A Stockholm file of several
    alignments gives one family for each, named by its ID.
    """
    source = "standard input" if path == "-" else os.fspath(path)
    try:
        return parse_families(text.read_lines(path), stem(path), source)
    except InputError as error:
        raise type(error)(f"{source}: {error}") from error.__cause__


def parse_families(lines: list[str], name: str, source: str) -> list[Family]:
    parsed = formats.parse(lines, source)
    if len(parsed) == 1:
        return [from_records(parsed[0], name, source)]
    families = []
    for number, records in enumerate(parsed, 1):
        own = records.name or f"{name}_{number}"
        try:
            families.append(from_records(records, own, f"{source}, alignment {own}"))
        except InputError as error:
            raise type(error)(f"alignment {own}: {error}") from None
    return families


def from_records(records: formats.Records, name: str, source: str) -> Family:
    family = make_family(name, records.headers, records.rows, records.aligned, source)
    if repeated := [name for name, count in Counter(family.ids).items() if count > 1]:
        warn(f"{source}: kept every record, though some names are repeated: {some_of(repeated)}")
    if unknown := sum(sequence.count(UNKNOWN) for sequence in family.sequences):
        warn(f"{source}: {counted(unknown, 'unknown residue')} (X, ? or *) will match nothing")
    return family


def stem(path: str | os.PathLike[str]) -> str:
    if path == "-":
        return "stdin"
    name = os.fsencode(os.path.basename(path)).decode(errors="replace")
    return os.path.splitext(re.sub(r"(?i)(?<=.)\.(gz|bgz|bz2|xz)$", "", name))[0]
