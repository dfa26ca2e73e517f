"""GenBank's, EMBL's and UniProt's flat files, which Biopython reads soundly."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from imlcs.errors import InputError
from imlcs.families.formats.records import Coding, Records, checked

FLAT_FILE = re.compile(r"LOCUS\s{2,}\S|ID\s{3}\S")
UNIPROT = re.compile(r"ID\s+\S+\s+(Reviewed|Unreviewed|(STANDARD|PRELIMINARY);\s+PRT);\s+\d+ AA")


@contextmanager
def reading(kind: str) -> Iterator[None]:
    """Biopython's parsers fail in many ways, and warn of what does not matter here."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (MemoryError, InputError):
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:200] or type(error).__name__
        raise InputError(
            f"it seems to be a truncated or damaged {kind} file ({cause}); export it again"
        ) from error


def parse_flat_file(lines: list[str], start: int) -> Records:
    from Bio import SeqIO

    first = lines[start].strip()
    kind, name = "genbank", "GenBank"
    if first.startswith("ID"):
        kind, name = ("swiss", "UniProt flat") if UNIPROT.match(first) else ("embl", "EMBL")
    body = [line.replace("\xa0", " ") for line in lines[start:] if line.strip()]
    tops = [line for line in body if FLAT_FILE.match(line)]
    if kind == "embl":
        body = list(map(as_current_embl, body))
    records = Records()
    with reading(name):
        if body[-1].strip() != "//" or sum(line.strip() == "//" for line in lines) != len(tops):
            raise ValueError("a record lacks its first line or its closing '//'")
        parsed = SeqIO.parse(io.StringIO("\n".join(body) + "\n"), kind)
        for record, top in zip(parsed, tops, strict=True):
            stated = re.search(r"(?i)\s(\d+) (aa|bp)\b", top)
            if stated and int(stated[1]) != len(record):
                raise ValueError(f"{record.id} has {len(record)} residues, not {stated[1]}")
            if not record.seq.defined:
                raise InputError(
                    f"record {record.id} only points to other records; download it with its "
                    "sequence, as 'GenBank (full)' has it"
                )
            label = record.id
            if kind == "swiss":  # as UniProt's FASTA has it
                label = f"{'tr' if 'Unreviewed' in top else 'sp'}|{record.id}|{record.name}"
            records.headers.append(f"{label} {record.description}".strip())
            records.rows.append(str(record.seq))
            is_dna = bool(stated and stated[2].lower() == "bp")
            records.coding.append(coding_of(record) if is_dna else [])
    return checked(records)


def as_current_embl(line: str) -> str:
    """Other programs' ID lines have other fields, of which only the name and the length matter."""
    found = re.match(r"ID\s{3}([^\s;]+).*\s(\d+ (?:AA|BP))\.?\s*$", line)
    if not found or line.count(";") == 6:
        return line
    return f"ID   {found[1]}; ; linear; ; ; ; {found[2]}."


def coding_of(record: Any) -> list[Coding]:
    """Its CDS features. Those of pseudogenes count only if there is no other."""
    from Bio.SeqFeature import AfterPosition, BeforePosition

    features = [f for f in record.features if f.type == "CDS" and f.location is not None]
    sound = [f for f in features if not {"pseudo", "pseudogene"} & set(f.qualifiers)]
    genes = []
    for feature in sound or features:
        qualifiers = {key: values[0] for key, values in feature.qualifiers.items()}
        parts = feature.location.parts
        skipped = {"2": 1, "3": 2}.get(qualifiers.get("codon_start", ""), 0)
        is_cut = isinstance(
            parts[0].end if parts[0].strand == -1 else parts[0].start,
            AfterPosition | BeforePosition,
        )
        is_remote = any(part.ref for part in parts)
        # A stated protein may be another strain's, if the annotation was copied from that. It is
        # needed only for a selenocysteine, for edited RNA, or for exons in other records.
        is_needed = is_remote or {"transl_except", "exception"} & set(qualifiers)
        if is_remote and "translation" not in qualifiers:
            continue
        genes.append(
            Coding(
                bases="" if is_remote else str(feature.extract(record.seq))[skipped:].upper(),
                code=int(code)
                if (code := qualifiers.get("transl_table", "")).isdecimal()
                else None,
                has_start=not (skipped or is_cut),
                annotated=True,
                name=qualifiers.get("gene") or qualifiers.get("product") or str(feature.location),
                protein=qualifiers.get("translation", "") if is_needed else "",
            )
        )
    return genes
