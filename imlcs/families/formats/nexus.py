"""NEXUS. Biopython's reader refuses mixed types, sets of states, and the residues U, O and J."""

import re
from collections.abc import Iterator
from itertools import compress

from imlcs.errors import InputError, warn
from imlcs.families.formats.records import Records, checked, like_the_first, without_comments

QUOTED = r"(?<![^\s=,;])'(?:[^'\n]|'')*+'"
COMMAND = re.compile(rf"\s*+(\w*+)((?:{QUOTED}|[^;']++|')*+);")
SETTING = re.compile(r"""(\w+)(?:\s*=\s*("[^"]*"|'[^']*'|\w+\s*\([^)]*\)|\S+))?""")
NAME = re.compile(r"\s*(?:'((?:[^']|'')*)'|(\S+))(.*)")
STATES = re.compile(r"[({]([^(){}]*)[)}]")
NUCLEOTIDES = ("dna", "rna", "nucleotide")


def parse_nexus(lines: list[str], start: int, source: str) -> Records:
    text = without_comments("\n".join(lines[start:])[len("#NEXUS") :], QUOTED)
    settings: dict[str, str] = {}
    matrices, block, is_open = [], "", False
    for command, rest in commands_of(text):
        if command in ("begin", "end", "endblock"):
            block, is_open = rest.strip().lower(), command == "begin"
            settings = {key: value for key, value in settings.items() if key == "ntax"}
        elif block in ("data", "characters", "taxa"):
            if command in ("dimensions", "format"):
                settings |= {k.lower(): v.strip("\"'") for k, v in SETTING.findall(rest)}
            elif command == "matrix":
                matrices.append((settings, rest))
    if is_open and not matrices:
        raise damaged("a block has no end")
    # A matrix that states no type is, by the standard, one of traits. Most mean sequences.
    matrices = [(own, rest) for own, rest in matrices if not is_of_traits(own, rest)]
    if len(matrices) != 1:
        many = "several matrices" if matrices else "no data or characters block"
        raise InputError(f"this NEXUS file has {many} of sequences; export one alignment")
    return read_matrix(*matrices[0], source)


def commands_of(text: str) -> Iterator[tuple[str, str]]:
    at = 0
    while command := COMMAND.match(text, at):
        yield command[1].lower(), command[2]
        at = command.end()


def is_of_traits(settings: dict[str, str], matrix: str) -> bool:
    kind = settings.get("datatype", "standard").lower()
    last_words = "".join("".join(line.split()[1:][-1:]) for line in matrix.split("\n", 100)[:100])
    return kind in ("continuous", "restriction") or (
        kind == "standard"
        and bool(re.search(r"\d", last_words))
        and not re.search("[A-Z]", last_words)
    )


def damaged(cause: str) -> InputError:
    return InputError(
        f"it seems to be a truncated or damaged NEXUS file ({cause}); export it again"
    )


def read_matrix(settings: dict[str, str], matrix: str, source: str) -> Records:
    if layout := {"transpose", "nolabels", "tokens"} & set(settings):
        raise InputError(f"imlcs does not read NEXUS with {min(layout)}; export it without that")
    if not all(re.fullmatch(r"\d{1,9}", settings.get(key, "")) for key in ("ntax", "nchar")):
        raise damaged("it does not state ntax and nchar")
    count, width = int(settings["ntax"]), int(settings["nchar"])
    lines = [line for line in matrix.split("\n") if line.strip()]
    kind, wanted = sequence_columns(settings.get("datatype", "").lower(), min(width, len(matrix)))
    # Not every program that interleaves says so.
    for layout_of in (interleaved, sequential):
        records = layout_of(lines, count, width, kind in NUCLEOTIDES)
        if len(records.rows) == count and all(len(row) == width for row in records.rows):
            break
    else:
        raise damaged(f"it promises {count:,} rows of {width:,} columns, which do not follow")
    if not all(wanted):
        warn(f"{source}: read only the {sum(wanted):,} columns that are {kind}, of {width:,}")
        records.rows = ["".join(compress(row, wanted)) for row in records.rows]
    marks = {settings.get("gap", "")[:1] or "-": "-", settings.get("missing", "")[:1] or "?": "?"}
    rows = like_the_first(records.rows, settings.get("matchchar", "")[:1])
    records.rows = [row.translate(str.maketrans(marks)) for row in rows]
    return checked(records)


def sequence_columns(datatype: str, width: int) -> tuple[str, list[bool]]:
    """MrBayes mixes types, as in mixed(protein:1-30,dna:31-90). Protein comes before the others."""
    parts = re.findall(r"([a-z]+)\s*:\s*(\d{1,9})(?:\s*-\s*(\d{1,9}|\.))?", datatype)
    kinds = [kind for kind, _, _ in parts]
    chosen = next((kind for kind in ("protein", *NUCLEOTIDES) if kind in kinds), datatype)
    wanted = [len(set(kinds)) < 2] * width
    for kind, first, last in parts:
        end = width if last == "." else min(width, int(last or first))
        for column in range(max(0, int(first) - 1), end) if kind == chosen else ():
            wanted[column] = True
    return chosen, wanted


def named(line: str, is_dna: bool) -> tuple[str, str]:
    found = NAME.match(line)
    assert found
    quoted, bare, rest = found.groups()
    return bare or quoted.replace("''", "'"), states(rest, is_dna)


def states(text: str, is_dna: bool) -> str:
    """A set of states is one column: IUPAC's letter for those bases, or an unknown residue."""
    from Bio.Data.IUPACData import ambiguous_dna_values

    def letter(found: re.Match[str]) -> str:
        letters = set(found[1].upper().replace(",", ""))
        if len(letters) == 1:
            return letters.pop()
        bases = {"T" if base == "U" else base for base in letters} if is_dna else None
        return next((c for c in "NRYSWKMBDHV" if set(ambiguous_dna_values[c]) == bases), "?")

    return STATES.sub(letter, "".join(text.split()))


def interleaved(lines: list[str], count: int, width: int, is_dna: bool) -> Records:
    """Each block names every row. They may come in another order, unless names are repeated."""
    pieces: dict[tuple[str, int], list[str]] = {}
    for top in range(0, len(lines), max(1, count)):
        seen: dict[str, int] = {}
        for name, row in (named(line, is_dna) for line in lines[top : top + count]):
            seen[name] = seen.get(name, 0) + 1
            pieces.setdefault((name, seen[name]), []).append(row)
    return Records([name for name, _ in pieces], list(map("".join, pieces.values())), aligned=True)


def sequential(lines: list[str], count: int, width: int, is_dna: bool) -> Records:
    records = Records(aligned=True)
    for line in lines:
        if records.rows and len(records.rows[-1]) < width:
            records.rows[-1] += states(line, is_dna)
        else:
            name, row = named(line, is_dna)
            records.headers.append(name)
            records.rows.append(row)
    return records
