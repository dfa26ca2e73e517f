"""PHYLIP, in each of its layouts.

Biopython must be told which it is, and reads some of them wrongly without a word if told amiss.
Here the header's counts decide.
"""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise, product

from imlcs.errors import InputError
from imlcs.families.formats.records import Records, check_count, check_residues

HEADER = re.compile(r"\s*(\d{1,9})\s+(\d{1,9})(\s+[A-Za-z]{1,2})*\s*$")

Split = Callable[[str], tuple[str, str]]  # a line into its name and its residues


def parse_phylip(lines: list[str], start: int) -> Iterator[Records]:
    """A file may hold one alignment after another."""
    tops = [n for n in range(start, len(lines)) if HEADER.match(lines[n])]
    for top, end in pairwise([*tops, len(lines)]):
        count, width = map(int, lines[top].split()[:2])
        check_count(count)
        body = [line for line in lines[top + 1 : end] if line.strip()]
        for layout, split in product((interleaved, sequential), (relaxed, strict)):
            records = layout(body, count, width, split)
            if len(records.rows) == count and all(len(row) == width for row in records.rows):
                break
        else:
            raise InputError(
                f"it seems to be a truncated or damaged PHYLIP file: line {top + 1} promises "
                f"{count} rows of {width} columns, which do not follow; export it again"
            )
        for name, row in zip(records.headers, records.rows, strict=True):
            check_residues(row, name, None)
        yield records


def relaxed(line: str) -> tuple[str, str]:
    name, *rest = line.split()
    return name, squeezed("".join(rest))


def strict(line: str) -> tuple[str, str]:
    return line[:10].strip(), squeezed(line[10:])


def squeezed(text: str) -> str:
    return re.sub(r"[\s\d]+", "", text)


def interleaved(body: list[str], count: int, width: int, split: Split) -> Records:
    if not count or len(body) % count:
        return Records()
    named = [split(line) for line in body[:count]]
    # The rows of a block are equally long. Without that, a sequential file could pass for this.
    if len({len(row) for _, row in named}) > 1:
        return Records()
    rows = [row + squeezed("".join(body[count + n :: count])) for n, (_, row) in enumerate(named)]
    return Records([name for name, _ in named], rows, aligned=True)


def sequential(body: list[str], count: int, width: int, split: Split) -> Records:
    records = Records(aligned=True)
    for line in body:
        if records.rows and len(records.rows[-1]) < width:
            records.rows[-1] += squeezed(line)
        else:
            name, row = split(line)
            records.headers.append(name)
            records.rows.append(row)
    return records
