"""MEGA's .meg, interleaved or not."""

import re

from imlcs.errors import InputError
from imlcs.families.formats.records import Records, checked, like_the_first, without_comments

MEGA = re.compile(r"(?i)#\s?mega\s*$")
STATEMENT = re.compile(r"(?im)^!(\w*)([^;]*);|^title\s*:.*")
ROW = re.compile(r"(?m)^#(\S*)")


def parse_mega(lines: list[str], start: int) -> Records:
    # Early versions put comments in quotation marks.
    text = re.sub(r'"[^"\n]*"', "", without_comments("\n".join(lines[start + 1 :])))
    settings = {
        key.lower(): value
        for command, rest in STATEMENT.findall(text)
        if command.lower() == "format"
        for key, value in re.findall(r"(\w+)\s*=\s*(\S+)", rest)
    }
    if settings.get("datatype", "").lower() == "distance":
        raise InputError("this MEGA file holds distances; export the alignment that they are of")

    pieces: dict[str, list[str]] = {}
    _, *cells = ROW.split(STATEMENT.sub("", text))
    for name, piece in zip(cells[::2], cells[1::2], strict=True):
        # A name may end in its group, as in Human_{Mammals}.
        pieces.setdefault(re.sub(r"_?\{.*\}$", "", name), []).extend(piece.split())
    rows = list(map("".join, pieces.values()))
    counts = {"nseqs": len(rows), "ntaxa": len(rows), "nsites": len(rows[0]) if rows else 0}
    for key, count in counts.items():
        if settings.get(key, str(count)) != str(count):
            raise InputError(
                f"it seems to be a truncated or damaged MEGA file: it states "
                f"{key}={settings[key]}, but has {count}; export it again"
            )
    rows = like_the_first(rows, settings.get("identical", settings.get("matchchar", "."))[0])
    marks = {settings.get("indel", "-")[0]: "-", settings.get("missing", "?")[0]: "?"}
    rows = [row.translate(str.maketrans(marks)) for row in rows]
    return checked(Records(list(pieces), rows, aligned=True))
