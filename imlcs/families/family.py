"""A family: checked sequences, their names and perhaps their alignment."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from imlcs.errors import InputError, LimitError, counted, some_of, warn
from imlcs.families import residues

ACCESSION_WORD = re.compile(r"[A-Z][A-Z0-9]{5,9}(\.\d+)?$")


@dataclass(slots=True, repr=False)
class Family:
    """Two or more related sequences. Get one from `read_families`.

    `sequences` are in capitals, without gaps, and with X for every unknown residue. `alignment`
    has a row for each, or is None; lower case in a row is an insertion that takes no column.
    """

    name: str
    headers: list[str]
    sequences: list[str]
    alignment: list[str] | None = None

    def __repr__(self) -> str:
        return f"<Family {self.name!r} of {len(self.sequences)} sequences>"

    @property
    def ids(self) -> list[str]:
        """The first word of each header."""
        return [first_word(header) for header in self.headers]


def select(family: Family, members: list[int]) -> Family:
    headers, sequences = (
        [family.headers[n] for n in members],
        [family.sequences[n] for n in members],
    )
    rows = family.alignment and [family.alignment[n] for n in members]
    return Family(family.name, headers, sequences, rows)


def reference_first(family: Family, reference: str | None) -> Family:
    if reference is None:
        return family
    first = find_reference(family, reference)
    return select(family, [first, *(n for n in range(len(family.sequences)) if n != first)])


def first_word(header: str) -> str:
    return header.split(maxsplit=1)[0]


def make_family(
    name: str, headers: list[str], rows: list[str], aligned: bool, source: str
) -> Family:
    """Apply the rules for residues to rows without stray characters. `source` is for warnings."""
    headers = [header or str(number) for number, header in enumerate(headers, 1)]
    sequences = rows
    if not residues.is_clean("".join(rows)):
        rows = residues.tidy(rows)
        sequences = [row.replace("-", "").upper() for row in rows]

    if not all(sequences):
        empty = [first_word(h) for h, s in zip(headers, sequences, strict=True) if not s]
        warn(
            f"{source}: skipped {counted(len(empty), 'record')} with no residues: {some_of(empty)}"
        )
        kept = [n for n, sequence in enumerate(sequences) if sequence]
        headers, rows, sequences = ([x[n] for n in kept] for x in (headers, rows, sequences))
    check_size(headers, sequences)

    if aligned or (rows != sequences and any("-" in row or not row.isupper() for row in rows)):
        widths = [residues.width(row) for row in rows]
        odd = next((n for n, width in enumerate(widths) if width != widths[0]), None)
        if odd is None:
            return Family(name, headers, sequences, rows)
        fault = (
            f"row {first_word(headers[odd])} has {widths[odd]} columns, "
            f"but {first_word(headers[0])} has {widths[0]}"
        )
        if aligned:
            raise InputError(f"{fault}; the alignment seems to be truncated or damaged")
        warn(f"{source}: {fault}, so this is no alignment, and its gaps were dropped")
    return Family(name, headers, sequences)


def check_size(headers: list[str], sequences: list[str]) -> None:
    if len(sequences) < 2:
        found = "only one sequence" if sequences else "no sequences"
        raise InputError(f"it has {found}, and a family needs at least two")
    if len(sequences) > residues.MAX_SEQUENCES:
        raise LimitError(f"it has over {residues.MAX_SEQUENCES:,} sequences, the limit")
    if len(longest := max(sequences, key=len)) > residues.MAX_RESIDUES:
        raise LimitError(
            f"record {first_word(headers[sequences.index(longest)])} has {len(longest):,} "
            f"residues; the limit is {residues.MAX_RESIDUES:,}"
        )


def as_family(sequences: Family | Iterable[Any]) -> Family:
    """A Family as it is, or one made of str, Biopython sequences or Biopython records."""
    if isinstance(sequences, Family):
        return sequences
    if isinstance(sequences, str):
        raise TypeError("give a list of sequences; to read a file, use imlcs.read_families")
    items = list(sequences)
    rows = [item if type(item) is str else text_of(item) for item in items]
    headers = ["" if type(item) is str else str(getattr(item, "id", "")).strip() for item in items]
    try:
        if residues.stray_character("".join(rows)):
            for number, (header, row) in enumerate(zip(headers, rows, strict=True), 1):
                if stray := residues.stray_character(row):
                    raise InputError(f"record {header or number}: {stray!r} is not a residue")
        return make_family("family", headers, rows, False, "family")
    except InputError as error:
        raise type(error)(f"family: {error}") from None


def text_of(item: Any) -> str:
    sequence = getattr(item, "seq", item)
    if not (isinstance(sequence, str) or hasattr(sequence, "complement")):
        raise TypeError(f"a sequence must be a str, Seq or SeqRecord, not {type(item).__name__}")
    return str(sequence)


def find_reference(family: Family, wanted: str) -> int:
    """The index of the sequence with this name, or with this accession in its name."""
    ids = family.ids
    found = [n for n, name in enumerate(ids) if wanted in (name, family.headers[n])]
    if not found:
        names = [aliases(header) for header in family.headers]
        found = [n for n, known in enumerate(names) if wanted.casefold() in known]
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(
            f"{family.name}: the reference {wanted!r} names {len(found)} records "
            f"({some_of([ids[n] for n in found])}); give a full name that only one has"
        )

    from difflib import get_close_matches

    owners = {alias: ids[n] for n, known in enumerate(names[:100_000]) for alias in sorted(known)}
    close = get_close_matches(wanted.casefold(), owners, n=6, cutoff=0.4)
    nearest = list(dict.fromkeys(owners[alias] for alias in close))[:3]
    hint = f"the nearest are {some_of(nearest)}" if nearest else f"there are {some_of(ids)}"
    raise InputError(f"{family.name}: no sequence is named {wanted!r}; {hint}")


def aliases(header: str) -> set[str]:
    """For 'sp|P12345|NAME_HUMAN' or 'NAME_HUMAN/10-250 P12345.1': each name, and its parts."""
    name, *description = header.split(maxsplit=2)
    parts = re.sub(r"/\d+-\d+(,\d+-\d+)*$", "", name).split("|")
    parts += [word for word in description[:1] if ACCESSION_WORD.match(word)]
    unversioned = [re.sub(r"\.\d+$", "", part) for part in parts]
    return {part.casefold() for part in (name, *parts, *unversioned) if part}
