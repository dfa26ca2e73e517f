"""FASTA, a line for each sequence."""

from imlcs.families.build import ALIGNED, ALIGNED_BY_IMLCS
from imlcs.families.family import Family
from imlcs.families.gaps import is_plainly_aligned


def format_fasta(headers: list[str], rows: list[str]) -> str:
    # '>P1;name' would read back as PIR; the space is no part of the name.
    return "".join(
        f">{' ' * (header[2:3] == ';')}{header}\n{row}\n"
        for header, row in zip(headers, rows, strict=True)
    )


def format_family(family: Family) -> str:
    """FASTA that reads back as the same family."""
    rows, mark = family.alignment or family.sequences, ""
    if family.aligned_by_imlcs:
        mark = ALIGNED_BY_IMLCS
    elif family.alignment == family.sequences:
        rows = [row + "-" for row in rows]  # a column of gaps says that the rest is aligned
    elif family.alignment and not is_plainly_aligned(rows):
        mark = ALIGNED
    return format_fasta([family.headers[0] + mark, *family.headers[1:]], rows)
