"""A Family from what Python programs hold sequences in."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from imlcs.errors import InputError
from imlcs.families import gaps, residues
from imlcs.families.build import make_family
from imlcs.families.family import Family

Sequences = Family | Iterable[Any]

FILE_NAME = re.compile(
    r"\.(fa|faa|fas|fna|fasta|afa|a2m|a3m|sto|stk|aln|pir|phy|nex|msf|csv|tsv|txt|gz|bz2|xz|zst)$"
)
READ_IT = "to read a file, pass one of the families that imlcs.read_families(path) gives"


def as_family(sequences: Sequences, aligned: bool | None = None) -> Family:
    """A Family as it is, or one made of other sequences. `aligned` overrules the guess."""
    try:
        if isinstance(sequences, Family):
            return as_stated(sequences, aligned)
        if type(sequences) is list and set(map(type, sequences)) == {str}:
            headers, rows, declared = [""] * len(sequences), sequences.copy(), False
        else:
            headers, rows, declared = take_apart(sequences)
        if not residues.is_clean("".join(rows)):
            check_rows(headers, rows)
        return make_family("family", headers, rows, "family", declared=declared, stated=aligned)
    except InputError as error:
        raise type(error)(
            f"{sequences.name if isinstance(sequences, Family) else 'family'}: {error}"
        ) from None


def as_stated(family: Family, aligned: bool | None) -> Family:
    if aligned is None or aligned == bool(family.alignment):
        return family
    rows = (
        family.sequences
        if gaps.is_alignment(family.ids, family.sequences, False, aligned, "")
        else None
    )
    return replace(family, alignment=rows, aligned_by_imlcs=False)


def take_apart(given: Any) -> tuple[list[str], list[str], bool]:
    """Names, rows, and whether they come as an alignment. No library is imported to tell."""
    kinds = {kind.__name__ for kind in type(given).__mro__}
    if isinstance(given, str | bytes | os.PathLike) or hasattr(given, "readline"):
        raise TypeError(f"give a list of sequences; {READ_IT}")
    if kinds & {"DataFrame", "LazyFrame", "Table"}:
        raise TypeError("give one column of the table, as in table.set_index('name')['sequence']")
    if kinds & {"Seq", "MutableSeq", "SeqRecord"}:
        raise TypeError("give a list of two or more sequences, not one")
    if "Alignment" in kinds and hasattr(given, "coordinates"):
        return list(map(name_of, given.sequences)), [given[n] for n in range(len(given))], True
    # A Series that is numbered from 0 has no names.
    numbered = type(index := getattr(given, "index", None)).__name__ == "RangeIndex"
    if isinstance(given, Mapping) or ("Series" in kinds and index is not None and not numbered):
        pairs = list(given.items())
        return [str(key).strip() for key, _ in pairs], [text_of(v) for _, v in pairs], False
    items = list(given)
    declared = "MultipleSeqAlignment" in kinds
    return list(map(name_of, items)), list(map(text_of, items)), declared


def name_of(item: Any) -> str:
    name = str(getattr(item, "id", None) or "").strip()
    return "" if name == "<unknown id>" else name


def text_of(item: Any) -> str:
    sequence = getattr(item, "seq", item)
    if isinstance(sequence, str) or hasattr(sequence, "complement"):
        return str(sequence)
    hint = ""
    if isinstance(item, os.PathLike | Family):
        hint = f"; {READ_IT}"
    elif isinstance(item, tuple):
        hint = "; give pairs of a name and a sequence as a dict"
    elif item is None or isinstance(item, float):
        hint = "; drop the missing values first"
    raise TypeError(f"a sequence must be a str, Seq or SeqRecord, not {type(item).__name__}{hint}")


def check_rows(headers: list[str], rows: list[str]) -> None:
    for number, (header, row) in enumerate(zip(headers, rows, strict=True), 1):
        if len(row) < 4096 and (FILE_NAME.search(row) or (number < 10 and os.path.isfile(row))):
            raise TypeError(f"{row!r} is a file's name, not a sequence; {READ_IT}")
        if stray := residues.stray_character(row):
            raise InputError(f"record {header or number}: {stray!r} is not a residue")
