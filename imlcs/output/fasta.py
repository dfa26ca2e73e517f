"""FASTA, a line for each sequence."""

from imlcs.families.family import Family


def format_fasta(headers: list[str], rows: list[str]) -> str:
    # '>P1;name' would read back as PIR; the space is no part of the name.
    return "".join(
        f">{' ' * (header[2:3] == ';')}{header}\n{row}\n"
        for header, row in zip(headers, rows, strict=True)
    )


def format_family(family: Family) -> str:
    """FASTA that reads back as the same family."""
    rows = family.alignment or family.sequences
    if family.alignment and family.alignment == family.sequences:
        # FASTA has no other way to say that rows without gaps are aligned.
        rows = [row + "-" for row in rows]
    return format_fasta(family.headers, rows)
