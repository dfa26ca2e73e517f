"""What may stand among the residues, and what each thing there means."""

import re
from string import ascii_lowercase, ascii_uppercase, digits

MAX_SEQUENCES = 1_000_000
MAX_RESIDUES = 1_000_000  # in one sequence
SHORTEST_DOMAIN = 15  # capitals, for them to be an aligned domain between flanks

UNKNOWN = "X"
LAYOUT = digits + " \t\n\r\v\f\xa0\u2002\u2003\u2007\u2009\u200b\u202f\u3000"
STRAY = re.compile(f"[^A-Za-z*?!.~{LAYOUT}-]")
CAPITALS = ascii_uppercase.encode()

_NO_LAYOUT = str.maketrans("", "", LAYOUT)
_NO_INSERTIONS = str.maketrans("", "", ascii_lowercase)
_PLAIN = str.maketrans("?*!.~", "XXX--")


def stray_character(text: str) -> str | None:
    stray = None if is_clean(text) else STRAY.search(text)
    return stray and stray.group()


def is_clean(text: str) -> bool:
    """Whether it is all capital letters, as most input is."""
    return text.isascii() and not text.encode().translate(None, CAPITALS)


def is_plain(text: str) -> bool:
    """Whether it is all gaps and common capitals, which spell no error message."""
    return text.isascii() and not text.encode().translate(None, b"ACDEFGHIKLMNPQRSTVWXY-.*")


def looks_like_nucleotides(sequences: list[str]) -> bool:
    sample = "".join(sequences[:100]).encode()
    return len(sample.translate(None, b"ACGTUN")) < len(sample) / 20


def without_layout(rows: list[str]) -> list[str]:
    return rows if is_plain("".join(rows)) else [row.translate(_NO_LAYOUT) for row in rows]


def tidy(rows: list[str], keep_case: bool = False) -> list[str]:
    """Leave letters and '-', with X for whatever is unknown. Lower case marks A3M insertions."""
    rows = without_layout(rows)
    # A final stop is no residue, but an aligner may have given it a column.
    equal = len({len(row) for row in rows if row}) == 1 and any("-" in r or "." in r for r in rows)
    rows = [drop_stop(row, "-" if equal else "") if "*" in row else row for row in rows]
    keep_case = keep_case or is_a3m([row for row in rows if row])
    return [(row if keep_case else row.upper()).translate(_PLAIN) for row in rows]


def drop_stop(row: str, filler: str) -> str:
    body = row.rstrip("-.~")
    return body[:-1] + filler + row[len(body) :] if body.endswith("*") else row


def is_a3m(rows: list[str]) -> bool:
    """A3M, or A2M without dots: rows are equally long once their lower case is left out."""
    text = "".join(rows)
    if "." in text or "~" in text or text == text.upper():
        return False
    lengths = {len(row) for row in rows}
    widths = {len(row.translate(_NO_INSERTIONS)) for row in rows}
    # Mostly lower case is a way of typing, as in 'Mkvla', unless it is the flanks of a domain.
    enough = min(widths) > 0.6 * min(lengths) or min(widths) >= SHORTEST_DOMAIN
    return len(widths) == 1 and enough and ("-" in text or len(lengths) > 1)


def width(row: str) -> int:
    """The columns of a tidy row."""
    return len(row) if row.isupper() else len(row.translate(_NO_INSERTIONS))
