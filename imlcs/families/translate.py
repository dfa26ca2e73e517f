"""Coding DNA into protein: by its annotation where it has one, or else from the first base."""

import re
import warnings
from collections.abc import Iterator
from statistics import median
from typing import Any

from Bio.Data.CodonTable import unambiguous_dna_by_id as TABLES
from Bio.Seq import translate as by_codons

from imlcs.errors import InputError, OptionError, counted, some_of, warn
from imlcs.families.family import Family, first_word
from imlcs.families.formats.records import Coding, Records
from imlcs.families.frames import codons_of, inner_stops

STANDARD = 1
# Bacteria share the standard code, and their genes often start with GTG.
STANDARD_STARTS = ("ATG", "GTG", "TTG", "CTG")
SHORTEST_GENE = 0.8  # of the median length; a shorter one is a fragment, whatever its first codon
# NCBI's FASTA of coding sequences, and its submissions, have these in the header.
STATED_CODE = re.compile(r"\[(?:transl_table|gcode)=(\d{1,2})\]")
STATED_FRAME = re.compile(r"\[(?:frame|codon_start)=([123])\]")


def check_genetic_code(code: object) -> None:
    if isinstance(code, bool) or not isinstance(code, int) or code not in TABLES:
        raise OptionError(
            f"there is no genetic code {code!r}; NCBI's tables are {some_of(sorted(TABLES), 40)}"
        )


def translate(
    family: Family, records: Records, code: int | None, source: str
) -> tuple[list[str], bool]:
    """Rows with '*' for a stop, and whether they are still aligned. `code` is the user's."""
    for name, sequence in zip(family.ids, family.sequences, strict=True):
        if odd := re.search("[^ACGTUNXRYSWKMBDHV]", sequence):
            raise InputError(f"record {name}: {odd[0]!r} is no base, so it cannot be translated")
    genes = list(genes_of(family, records, source))
    codes = [gene.code or code or STANDARD for gene in genes]
    if unknown := set(codes) - set(TABLES):
        raise InputError(f"a record states the genetic code {min(unknown)}, which NCBI lacks")

    rows, aligned = [as_dna(gene.bases) for gene in genes], False
    if family.alignment and all(map(str.isupper, family.alignment)):
        stops = set.intersection(*(set(TABLES[own].stop_codons) for own in set(codes)))
        rows, aligned, shifted = codons_of(list(map(as_dna, family.alignment)), stops)
        fault, advice = "a gap shifts the frame", "the alignment's frame was followed"
    else:
        shifted = [n for n, row in enumerate(rows) if len(row) % 3 and not genes[n].annotated]
        fault, advice = "the last codon is not whole", "check that each starts in frame"
    if shifted:
        names = some_of([family.ids[n] for n in shifted])
        warn(f"{source}: {fault} in {counted(len(shifted), 'record')} ({names}); {advice}")

    proteins = list(map(translate_row, rows, codes))
    shortest = SHORTEST_GENE * median(len(gene.bases) for gene in genes)
    for n, (gene, row, own) in enumerate(zip(genes, rows, codes, strict=True)):
        bare = proteins[n].replace("-", "")
        is_whole = bare.find("*") == len(bare) - 1 and len(gene.bases) >= shortest
        starts = STANDARD_STARTS if own == STANDARD else TABLES[own].start_codons
        if (gene.annotated or is_whole) and gene.has_start and row.lstrip("-")[:3] in starts:
            proteins[n] = re.sub("[A-Z]", "M", proteins[n], count=1)
        proteins[n] = gene.protein or proteins[n]
    suggest_a_code([gene.bases for gene in genes], proteins, source)
    return proteins, aligned


def as_dna(bases: str) -> str:
    return re.sub("[^ACGTRYSWKMBDHV-]", "N", bases.replace("U", "T"))


def genes_of(family: Family, records: Records, source: str) -> Iterator[Coding]:
    """Of each member, which are the records that have bases."""
    annotations = [own for own, row in zip(records.coding, records.rows, strict=False) if row]
    if any(annotations) and not all(annotations):
        lacking = [name for name, own in zip(family.ids, annotations, strict=True) if not own]
        warn(f"{source}: translated from the first base, for lack of a CDS: {some_of(lacking)}")
    for n, (header, bases) in enumerate(zip(family.headers, family.sequences, strict=True)):
        if len(found := annotations[n] if annotations else []) > 1:
            raise InputError(
                f"record {first_word(header)} has {len(found):,} coding sequences "
                f"({some_of([gene.name for gene in found])}); export only the one that you mean"
            )
        code, frame = STATED_CODE.search(header), STATED_FRAME.search(header)
        skipped = int(frame[1]) - 1 if frame else 0
        has_start = not (skipped or "[partial=5'" in header)
        yield found[0] if found else Coding(bases[skipped:], code and int(code[1]), has_start)


def translate_row(row: str, code: int) -> str:
    table: Any = code
    # In some codes a codon is a residue or a stop, of which Biopython warns. Only the last stops.
    with warnings.catch_warnings(action="ignore"):
        protein = str(by_codons(row[: len(row) // 3 * 3], table, gap="-"))
    last = len(protein.rstrip("-")) - 1
    if row[3 * last : 3 * last + 3] in TABLES[code].stop_codons:
        return protein[:last] + "*" + protein[last + 1 :]
    return protein


def suggest_a_code(genes: list[str], proteins: list[str], source: str) -> None:
    """Stops in the middle of many genes, which other codes would read through."""
    stopped = [as_dna(g) for g, p in zip(genes, proteins, strict=True) if "*" in p.rstrip("-")[:-1]]
    if 4 * len(stopped) <= len(genes):
        return
    fitting = [
        f"{number} ({table.names[0]})"
        for number, table in sorted(TABLES.items())
        if not any(inner_stops(gene, 0, table.stop_codons) for gene in stopped[:100])
    ]
    if fitting:
        warn(
            f"{source}: {counted(len(stopped), 'gene')} would stop in the middle, but not with "
            f"--genetic-code {some_of(fitting, 4)}. These differ in other codons too, so choose "
            "that of your organism"
        )
