"""From records to a Family, by the rules for residues."""

from imlcs.errors import InputError, LimitError, counted, some_of, warn
from imlcs.families import gaps, residues
from imlcs.families.family import Family, first_word

# At the end of the first header, these say what FASTA has no other way of saying.
ALIGNED = " [aligned]"
ALIGNED_BY_IMLCS = " [aligned by imlcs]"


def make_family(
    name: str,
    headers: list[str],
    rows: list[str],
    source: str,
    *,
    declared: bool = False,
    stated: bool | None = None,
) -> Family:
    """`rows` have no stray characters. `source` is for warnings; `gaps` explains the rest."""
    headers = [header or str(number) for number, header in enumerate(headers, 1)]
    mark = next((m for m in (ALIGNED, ALIGNED_BY_IMLCS) if headers and headers[0].endswith(m)), "")
    if mark:
        headers[0] = headers[0].removesuffix(mark)
        stated = stated is not False

    sequences = rows
    if clean := residues.is_clean(text := "".join(rows)):
        written = unknown = text.count(residues.UNKNOWN)
    else:
        rows = gaps.read_dots(residues.without_layout(rows), declared, source)
        written = sum(row.count("X") + row.count("x") for row in rows)
        rows = residues.tidy(rows, keep_case=bool(mark))
        sequences = [row.replace("-", "").upper() for row in rows]
        unknown = sum(sequence.count(residues.UNKNOWN) for sequence in sequences)

    if not all(sequences):
        empty = [first_word(h) for h, s in zip(headers, sequences, strict=True) if not s]
        warn(
            f"{source}: skipped {counted(len(empty), 'record')} with no residues: {some_of(empty)}"
        )
        kept = [n for n, sequence in enumerate(sequences) if sequence]
        headers, rows, sequences = ([x[n] for n in kept] for x in (headers, rows, sequences))
    check_size(headers, sequences)
    # A few X are routine. A stop or a frameshift within a protein is not.
    if unknown > written or (unknown and unknown > sum(map(len, sequences)) / 100):
        warn(
            f"{source}: {counted(unknown, 'unknown residue')} (X, ?, ! or a stop) will match "
            "nothing; check for pseudogenes, a wrong frame or poor reads"
        )

    family = Family(name, headers, sequences)
    if (not clean or declared or stated) and gaps.is_alignment(
        family.ids, rows, declared, stated, source
    ):
        family.alignment = rows
        family.aligned_by_imlcs = mark == ALIGNED_BY_IMLCS and rows[0] == sequences[0]
    return family


def check_size(headers: list[str], sequences: list[str]) -> None:
    if len(sequences) < 2:
        found = "only one sequence" if sequences else "no sequences"
        remedy = "; imlcs search and analyze --database find its homologues" * bool(sequences)
        raise InputError(f"it has {found}, and a family needs at least two{remedy}")
    if len(sequences) > residues.MAX_SEQUENCES:
        raise LimitError(f"it has over {residues.MAX_SEQUENCES:,} sequences, the limit")
    if len(longest := max(sequences, key=len)) > residues.MAX_RESIDUES:
        raise LimitError(
            f"record {first_word(headers[sequences.index(longest)])} has {len(longest):,} "
            f"residues; the limit is {residues.MAX_RESIDUES:,}"
        )
