"""Coding DNA into protein, by the standard code and from the first base."""

import re

from imlcs.errors import InputError, counted, some_of, warn
from imlcs.families.family import Family

WHOLE_CODONS = re.compile(r"(?:[A-Z]{3}|---)*")


def translate(family: Family, source: str) -> tuple[list[str], bool]:
    """Rows with '*' for a stop, and whether they are still aligned."""
    from Bio.Seq import translate as by_codons

    for name, sequence in zip(family.ids, family.sequences, strict=True):
        if odd := re.search("[^ACGTUNXRYSWKMBDHV]", sequence):
            raise InputError(f"record {name}: {odd[0]!r} is no base, so it cannot be translated")
    if ragged := [n for n, s in zip(family.ids, family.sequences, strict=True) if len(s) % 3]:
        warn(
            f"{source}: the last codon is not whole in {counted(len(ragged), 'record')} "
            f"({some_of(ragged)}); check that each starts in frame"
        )
    # An alignment is of use only if its gaps keep the codons whole.
    in_frame = bool(family.alignment and all(map(WHOLE_CODONS.fullmatch, family.alignment)))
    rows = family.alignment if family.alignment and in_frame else family.sequences
    bases = (row[: len(row) // 3 * 3].replace("X", "N").replace("U", "T") for row in rows)
    return [str(by_codons(row, gap="-")) for row in bases], in_frame
