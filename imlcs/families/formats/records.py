"""What every format's reader gives, and the checks that they share."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from imlcs.errors import InputError, LimitError
from imlcs.families.residues import MAX_SEQUENCES, stray_character

SERVER_ERROR = "Error encountered when"
# Most letters are residues, so a server's or a shell's complaint would pass for some.
COMPLAINT = re.compile(
    r"(?i)\b(error|not found|forbidden|bad gateway|bad request|service unavailable|unauthorized"
    r"|too many requests|time-?out|timed out)\b|^(?-i:None|null)$"
)
REMEDIES = {
    ">": "start a new line before it",
    ":": "if it parts the chains of a complex, give each a record, or search with it as a query",
}


class Coding(NamedTuple):
    """A coding sequence (CDS), from its first whole codon."""

    bases: str
    code: int | None  # NCBI's number, if it states one
    has_start: bool  # it is not known to be cut at its 5' end
    annotated: bool = False
    name: str = ""
    protein: str = ""  # where the bases alone do not give it


@dataclass
class Records:
    """One family as the file has it. Rows hold no stray character, and are otherwise untouched."""

    headers: list[str] = field(default_factory=list)
    rows: list[str] = field(default_factory=list)
    aligned: bool = False  # by its format; FASTA does not say
    name: str = ""
    query: str = ""  # of a table of hits
    coding: list[list[Coding]] = field(default_factory=list)  # of each record of a flat file


def checked(records: Records) -> Records:
    check_count(len(records.rows))
    for header, row in zip(records.headers, records.rows, strict=True):
        check_residues(row, header, None)
    return records


def like_the_first(rows: list[str], mark: str) -> list[str]:
    """Spells out the `mark` that stands for the first row's residue."""
    if not (mark and rows) or mark in rows[0]:
        return rows
    return [
        "".join(top if c == mark else c for c, top in zip(row, rows[0], strict=True))
        if mark in row and len(row) == len(rows[0])
        else row
        for row in rows
    ]


def without_comments(text: str, quoted: str = "(?!)") -> str:
    """Those in square brackets, which may nest, but not within what is `quoted`."""
    outside, inside = re.compile(rf"{quoted}|\["), re.compile(r"[\[\]]")
    kept, at, depth = [], 0, 0
    while found := (inside if depth else outside).search(text, at):
        if not depth:
            kept.append(text[at : found.start() if found[0] == "[" else found.end()])
        depth += {"[": 1, "]": -1}.get(found[0], 0)
        at = found.end()
    return "".join(kept) + ("[" if depth else text[at:])


def check_residues(text: str, name: str, number: int | None) -> None:
    if ("o" in text or "O" in text or len(text) < 40) and COMPLAINT.search(text):
        refuse_text(text, number)
    if stray := stray_character(text):
        remedy = REMEDIES.get(stray, "remove it, or write X")
        place = f"record {name[:80]}" + (f", line {number}" if number else "")
        raise InputError(f"{place}: {stray!r} is not a residue; {remedy}")


def refuse_text(text: str, number: int | None) -> None:
    raise InputError(
        f"{f'line {number}' if number else 'a sequence'} is no residues but text, perhaps a "
        f"server's error message ({text[:60]!r}); download the file again, or remove the line"
    )


def check_count(count: int) -> None:
    if count > MAX_SEQUENCES:
        raise LimitError(f"it has over {MAX_SEQUENCES:,} sequences, the limit; take a sample")
