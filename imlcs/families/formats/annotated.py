"""What Biopython reads soundly: NEXUS, and GenBank's, EMBL's and UniProt's flat files."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from string import ascii_letters

from imlcs.errors import InputError
from imlcs.families.formats.records import Records, check_count, check_residues

FLAT_FILE = re.compile(r"LOCUS\s{2,}\S|ID\s{3}\S")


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


def checked(records: Records) -> Records:
    check_count(len(records.rows))
    for header, row in zip(records.headers, records.rows, strict=True):
        check_residues(row, header, None)
    return records


def parse_nexus(lines: list[str], start: int) -> Records:
    from Bio.Nexus.Nexus import Nexus

    class AnyLetter(Nexus):
        """Biopython would refuse U, O and J."""

        def _format(self, options: str) -> None:
            super()._format(options)  # type: ignore[no-untyped-call]
            self.valid_characters = ascii_letters + "*!"

    # Trees and other blocks are of no use here.
    text = "\n".join(lines[start:])
    text = re.sub(
        r"(?is)\bbegin\s+(?!data\b|characters\b|taxa\b)\w+\s*;.*?\bend(block)?\s*;", "", text
    )
    text = re.sub(r"(?i)\bdatatype\s*=\s*\w+", "datatype=protein", text)
    with reading("NEXUS"):
        if len(re.findall(r"(?im)^\s*matrix\b", text)) > 1:
            raise InputError("this NEXUS file has several matrices; export one of them")
        nexus: Nexus = AnyLetter()  # type: ignore[no-untyped-call]
        nexus.read(io.StringIO(text))
        if not nexus.matrix:
            raise ValueError("it has no matrix")
        marks = str.maketrans({nexus.gap or "-": "-", nexus.missing or "?": "?"})
        rows = [str(nexus.matrix[name]).translate(marks) for name in nexus.taxlabels]
        return checked(Records(list(nexus.taxlabels), rows, aligned=True))


def parse_flat_file(lines: list[str], start: int) -> Records:
    from Bio import SeqIO

    first = lines[start].strip()
    kind, name = "genbank", "GenBank"
    if first.startswith("ID"):
        kind, name = ("embl", "EMBL") if first.endswith("BP.") else ("swiss", "UniProt flat")
    body = [line.replace("\xa0", " ") for line in lines[start:] if line.strip()]
    tops = [line for line in body if FLAT_FILE.match(line)]
    records = Records()
    with reading(name):
        if body[-1].strip() != "//" or sum(line.strip() == "//" for line in lines) != len(tops):
            raise ValueError("a record lacks its first line or its closing '//'")
        parsed = SeqIO.parse(io.StringIO("\n".join(body) + "\n"), kind)
        for record, top in zip(parsed, tops, strict=True):
            stated = re.search(r"(?i)\s(\d+) (aa|bp)\b", top)
            if stated and int(stated[1]) != len(record):
                raise ValueError(f"{record.id} has {len(record)} residues, not {stated[1]}")
            label = record.id
            if kind == "swiss":  # as UniProt's FASTA has it
                label = f"{'tr' if 'Unreviewed' in top else 'sp'}|{record.id}|{record.name}"
            records.headers.append(f"{label} {record.description}".strip())
            records.rows.append(str(record.seq))
    return checked(records)
