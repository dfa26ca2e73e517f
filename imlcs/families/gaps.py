"""Whether rows are an alignment, and what their dots mean. Nothing else guesses at either."""

from operator import eq

from imlcs.errors import InputError, warn
from imlcs.families.residues import is_a3m, width

SAMPLE = 200  # rows that a guess looks at


def is_alignment(
    names: list[str], rows: list[str], declared: bool, stated: bool | None, source: str
) -> bool:
    """`rows` are tidy. The file's format may have `declared` an alignment; the user has the last
    word. A close call gets a warning that says how to overrule it."""
    if stated is False:
        return False
    if not (stated or declared or any("-" in row or not row.isupper() for row in rows)):
        return False

    widths = list(map(width, rows))
    odd = next((n for n, columns in enumerate(widths) if columns != widths[0]), None)
    if odd is not None:
        fault = f"row {names[odd]} has {widths[odd]} columns, but {names[0]} has {widths[0]}"
        if stated:
            raise InputError(f"{fault}, so this cannot be taken as aligned")
        if declared:
            raise InputError(f"{fault}; the alignment seems to be truncated or damaged")
        warn(f"{source}: {fault}, so this is no alignment, and its gaps were dropped")
        return False
    if not stated and is_only_padded(rows):
        warn(
            f"{source}: all its gaps are at one end, as when an editor pads sequences to one "
            "length, so it is taken as unaligned; say --aligned if it is an alignment, or "
            "--unaligned to confirm"
        )
        return False
    if not (stated or declared) and "-" not in "".join(rows) and 2 * widths[0] < len(rows[0]):
        warn(
            f"{source}: every row has {widths[0]} capitals, so they are taken as an A2M "
            "alignment, and the lower case as insertions; say --unaligned or --aligned"
        )
    return True


def is_plainly_aligned(rows: list[str]) -> bool:
    """Whether an alignment would be taken for one as bare FASTA."""
    return not is_only_padded(rows) if all(map(str.isupper, rows)) else is_a3m(rows)


def is_only_padded(rows: list[str]) -> bool:
    """Whether the gaps only even out the lengths, and the rows may have drifted apart."""
    if not all(row.isupper() for row in rows):
        return False
    if any("-" in row.rstrip("-") for row in rows):
        if any("-" in row.lstrip("-") for row in rows):
            return False
        rows = [row[::-1] for row in rows]
    bodies = [row.rstrip("-") for row in rows]
    if len(set(map(len, bodies))) == 1:
        return False
    # An insertion or a deletion anywhere shifts the end of a row.
    longest = max(bodies, key=len)
    ends = (slice(max(0, len(body) - 12), len(body)) for body in bodies)
    return any(
        2 * sum(map(eq, body[end], longest[end])) < len(body[end])
        for body, end in zip(bodies, ends, strict=True)
    )


def read_dots(rows: list[str], declared: bool, source: str) -> list[str]:
    """Most dots are gaps, and stay. Others stand for a stop, or for the top row's residue."""
    filled = [row for row in rows if row]
    if not any("." in row for row in filled):
        return rows
    equal = len(set(map(len, filled))) == 1
    if equal and (top := next((row for row in filled if "." not in row), None)):
        others = [row for row in filled[:SAMPLE] if row is not top]
        dots = sum(row.count(".") for row in others)
        repeats = sum(c == t != "-" for row in others for c, t in zip(row, top, strict=True))
        if 3 * dots > len(others) * len(top.replace("-", "")) and repeats <= dots / 200:
            warn(f"{source}: a '.' was read as the same residue as in the row that has none")
            return [
                "".join(t if c == "." else c for c, t in zip(row, top, strict=False))
                for row in rows
            ]

    if declared or any("-" in row or "~" in row or "..." in row for row in filled):
        return rows
    closed = sum(row.endswith(".") and not row.endswith("..") for row in filled)
    if not equal or (closed > 1 and closed >= 0.8 * len(filled)):
        return [row.replace(".", "*") for row in rows]
    return rows
