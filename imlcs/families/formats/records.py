"""What every format's reader gives, and the checks that they share."""

import re
from dataclasses import dataclass, field

from imlcs.errors import InputError, LimitError
from imlcs.families.residues import MAX_SEQUENCES, stray_character

SERVER_ERROR = "Error encountered when"
# Most letters are residues, so a server's or a shell's complaint would pass for some.
COMPLAINT = re.compile(
    r"(?i)\b(error|not found|forbidden|bad gateway|bad request|service unavailable|unauthorized"
    r"|too many requests|time-?out|timed out)\b|^(?-i:None|null)$"
)


@dataclass
class Records:
    """One family as the file has it. Rows hold no stray character, and are otherwise untouched."""

    headers: list[str] = field(default_factory=list)
    rows: list[str] = field(default_factory=list)
    aligned: bool = False  # by its format; FASTA does not say
    name: str = ""


def check_residues(text: str, name: str, number: int | None) -> None:
    if ("o" in text or "O" in text or len(text) < 40) and COMPLAINT.search(text):
        refuse_text(text, number)
    if stray := stray_character(text):
        remedy = "start a new line before it" if stray == ">" else "remove it, or write X"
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
