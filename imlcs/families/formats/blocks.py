"""Alignments that are written in blocks of named rows: Stockholm, Clustal and MSF.

Biopython's readers for them merge rows that share a name, miss truncation, or never return.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from imlcs.errors import InputError
from imlcs.families.formats.records import Records, check_count, check_residues

STOCKHOLM = re.compile(r"#\s*STOCKHOLM\s+\d", re.IGNORECASE)
CLUSTAL = re.compile(
    r"CLUSTAL|MUSCLE|PROBCONS|MSAPROBS|Kalign|T-COFFEE|.{0,80}multiple sequence alignment",
    re.IGNORECASE,
)
MSF = re.compile(r".*\bMSF:\s*\d+.*\.\.")
MSF_NAME = re.compile(r"Name:\s*(\S+).*\bLen:\s*(\d{1,9})")


def parse_stockholm(lines: list[str], start: int) -> Iterator[Records]:
    name = ""
    accessions: dict[str, str] = {}
    rows: list[tuple[int, str]] = []
    is_open = False
    for number, line in enumerate(lines[start:], start + 1):
        if STOCKHOLM.match(line):
            if is_open:
                break
            name, accessions, rows, is_open = "", {}, [], True
        elif line.startswith("#"):
            match line.split(maxsplit=3):
                case ["#=GF", "ID", *words]:
                    name = " ".join(words)
                case ["#=GS", row, "AC", accession]:
                    accessions[row] = accession
        elif line and not is_open:
            raise InputError(f"line {number} follows '//' but is not '# STOCKHOLM 1.0'")
        elif line == "//":
            records = join_blocks(rows)
            records.name = name
            records.headers = [f"{h} {accessions.get(h, '')}".strip() for h in records.headers]
            is_open = False
            yield records
        else:
            rows.append((number, line))
    if is_open:
        raise InputError(
            "it seems to be a truncated Stockholm file: an alignment has no closing '//'; "
            "copy or download it again"
        )


def parse_clustal(lines: list[str], start: int) -> Records:
    numbered = enumerate(lines[start + 1 :], start + 2)
    # The line of conservation marks ends a block, as a blank line does.
    return join_blocks((n, line if line.strip("*:. \t") else "") for n, line in numbered)


def parse_msf(lines: list[str], start: int) -> Records:
    end = next((n for n in range(start, len(lines)) if lines[n].startswith("//")), len(lines))
    listed = [match for line in lines[start:end] if (match := MSF_NAME.match(line))]
    names = {match[1] for match in listed}

    def is_ruler(words: list[str]) -> bool:
        return all(word.isdigit() for word in words) and (len(words) != 1 or words[0] not in names)

    numbered = enumerate(lines[end + 1 :], end + 2)
    records = join_blocks((n, "" if is_ruler(line.split()) else line) for n, line in numbered)
    records.rows = ["".join(row.split()) for row in records.rows]
    if records.headers != [match[1] for match in listed] or any(
        len(row) < int(match[2]) for row, match in zip(records.rows, listed, strict=True)
    ):
        raise InputError(
            "it seems to be a truncated or damaged MSF file: its rows are not those that its "
            "header lists; copy or export it again"
        )
    width = max(map(len, records.rows), default=0)
    records.rows = [row.ljust(width, "-") for row in records.rows]
    return records


def join_blocks(lines: Iterable[tuple[int, str]]) -> Records:
    """Join 'name residues' lines. A name repeated within one block is another record."""
    pieces: dict[tuple[str, int], list[str]] = {}
    in_block: Counter[str] = Counter()
    for number, line in lines:
        if not line:
            in_block.clear()
        elif not line.startswith((";", "#")):
            name, *row = line.split(maxsplit=1)
            check_residues("".join(row), name, number)
            pieces.setdefault((name, in_block[name]), []).extend(row)
            in_block[name] += 1
            check_count(len(pieces))
    return Records([name for name, _ in pieces], list(map("".join, pieces.values())), aligned=True)
