"""PHYLIP, in each of its layouts and of PAML's.

Biopython must be told which it is, and reads some of them wrongly without a word if told amiss.
Here the header's counts decide.
"""

import re
from collections.abc import Callable, Iterator
from itertools import dropwhile, islice, product

from imlcs.errors import InputError
from imlcs.families.formats.records import Records, check_count, checked, like_the_first

HEADER = re.compile(r"\s*(\d{1,9})\s+(\d{1,9})((?:\s+[A-Za-z]{1,3})*)\s*$")
OPTION_LINE = re.compile(r"\s*[A-Z]?[\s\d]+$")  # PAML's genes and PHYLIP's weights
NUMBERS = re.compile(r"[\s\d]+")
RESIDUES = re.compile(
    r"\S*\s*([A-Z*?.~-]{10}|[a-z*?.~-]{20}|([A-Z*?.~-]{3} ){3})[A-Za-z*?.~\s\d-]*"
)
PROSE = re.compile(r"[A-Z]{10}.* [A-Z]?[a-z]{2}")  # after a long word in capitals

Lines = Iterator[tuple[int, str]]  # those that are not blank, with their indices
Split = Callable[[str], tuple[str, str]]  # a line into its name and its residues
Read = tuple[Records, int]  # and the index of its last line


def parse_phylip(lines: list[str], start: int) -> Iterator[Records]:
    """A file may hold one alignment after another, and notes or trees after each."""
    follows_notes, at = False, start
    while at < len(lines):
        if not HEADER.match(lines[at]):
            follows_notes |= bool(lines[at].strip())
        elif found := read_alignment(lines, at):
            records, at = found
            follows_notes = False
            yield checked(records)
        elif not follows_notes or has_residues(lines, at):
            count, width = lines[at].split()[:2]
            raise InputError(
                f"it seems to be a truncated or damaged PHYLIP file: line {at + 1} promises "
                f"{count} rows of {width} columns, which do not follow; export it again"
            )
        at += 1


def filled(lines: list[str], after: int) -> Lines:
    return ((n, lines[n]) for n in range(after + 1, len(lines)) if lines[n].strip())


def has_residues(lines: list[str], after: int) -> bool:
    """Whether the next two lines look like another row, and not like notes."""
    for _, line in islice(filled(lines, after), 2):
        if HEADER.match(line) or line.startswith("//"):
            break
        if RESIDUES.fullmatch(line[:200]) and not PROSE.search(line[:200]):
            return True
    return False


def read_alignment(lines: list[str], top: int) -> Read | None:
    header = HEADER.match(lines[top])
    assert header
    count, width, options = int(header[1]), int(header[2]), set(header[3].upper()) - set(" \t")
    check_count(count)
    if "P" in options:
        raise InputError("this PAML file holds counts of site patterns; give the alignment itself")
    with_notes = None
    # A line of digits is PAML's position number, unless it is a row's name.
    ways = product((False, True), (interleaved, sequential), (relaxed, strict, two_spaces))
    for skips_numbers, layout, split in ways:
        body = filled(lines, top)
        if options - {"I", "S"}:
            body = dropwhile(lambda numbered: OPTION_LINE.match(numbered[1]), body)
        if skips_numbers:
            body = (numbered for numbered in body if not NUMBERS.fullmatch(numbered[1]))
        records, last = layout(body, count, width, split)
        if count and len(records.rows) == count and {len(row) for row in records.rows} == {width}:
            if options:  # PAML's dots; without its options they may be gaps, which are told later
                records.rows = like_the_first(records.rows, ".")
            following = next(filled(lines, last), None)
            if not following or HEADER.match(following[1]):
                return records, last
            if not (with_notes or has_residues(lines, last)):
                with_notes = records, last
    return with_notes


def relaxed(line: str) -> tuple[str, str]:
    name, *rest = line.split()
    return name, squeezed("".join(rest))


def strict(line: str) -> tuple[str, str]:
    return line[:10].strip(), squeezed(line[10:])


def two_spaces(line: str) -> tuple[str, str]:
    """PAML's names may hold single spaces."""
    name, *rest = re.split(r"\s\s|\t", line.strip(), maxsplit=1)
    is_row = re.search(r" [A-Z*?.~-]{10}", name)  # a name and its residues, one space apart
    return relaxed(line) if is_row else (name, squeezed("".join(rest)))


def squeezed(text: str) -> str:
    return NUMBERS.sub("", text)


def interleaved(body: Lines, count: int, width: int, split: Split) -> Read:
    records, last = Records(aligned=True), 0
    # The rows of a block are equally long. Without that, a sequential file could pass for this.
    while not records.rows or len(records.rows[0]) < width:
        block = list(islice(body, count))
        if not block or len(block) < count:
            return Records(), 0
        named, last = [split(line) for _, line in block], block[-1][0]
        if not records.rows:
            records.headers, records.rows = [name for name, _ in named], [""] * count
        elif [name for name, _ in named] != records.headers:  # some programs repeat them
            named = [("", squeezed(line)) for _, line in block]
        if len({len(piece) for _, piece in named}) > 1:
            return Records(), 0
        records.rows = [row + piece for row, (_, piece) in zip(records.rows, named, strict=True)]
    return records, last


def sequential(body: Lines, count: int, width: int, split: Split) -> Read:
    records, last = Records(aligned=True), 0
    for number, line in body:
        last = number
        if records.rows and len(records.rows[-1]) < width:
            records.rows[-1] += squeezed(line)
        else:
            name, row = split(line)
            records.headers.append(name)
            records.rows.append(row)
        if len(records.rows[-1]) > width or (len(records.rows), len(records.rows[-1])) == (
            count,
            width,
        ):
            break
    return records, last
