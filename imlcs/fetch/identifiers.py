"""What the words of a query name."""

import re
from typing import Literal, NamedTuple

from imlcs.errors import OptionError, some_of

MEMBERS = ("seed", "full", "reviewed", "all")

# A Pfam version is accepted and dropped. That of a UniProt sequence is kept.
ENTRY = re.compile(r"(PF\d{5}|IPR\d{6})(?:\.\d+)?", re.IGNORECASE | re.ASCII)
PROTEIN = re.compile(
    r"((?:[OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d(?:[A-Z][A-Z\d]{2}\d){1,2})(?:-\d+)?)(?:\.\d+)?",
    re.IGNORECASE | re.ASCII,
)
SHORT_NAME = re.compile(r"\w[\w.+-]{0,59}", re.ASCII)
PDB_ID = re.compile(r"(?:pdb_0000)?([1-9][a-z\d]{3})|pdb_[a-z\d]{8}", re.IGNORECASE | re.ASCII)
# AlphaFold DB keeps only the newest version, so one that is asked for is dropped.
ALPHAFOLD_ID = re.compile(
    r"(?:AF-(?P<number>\d{16})|(?:AF-)?(?P<protein>.+?)(?:-F(?P<fragment>\d+))?)"
    r"(?:[-_](?:model_)?v\d+)?",
    re.IGNORECASE | re.ASCII,
)
# Their places among UniProt's downloads.
DATABASES = {
    "swissprot": "current_release/knowledgebase/complete/uniprot_sprot.fasta.gz",
    "uniref50": "uniref/uniref50/uniref50.fasta.gz",
    "uniref90": "uniref/uniref90/uniref90.fasta.gz",
}


class Query(NamedTuple):
    kind: Literal["entry", "short name", "proteins"]
    ids: list[str]


def structure_id(text: str) -> str | None:
    """A PDB id in lower case, or AF- and an accession or a number; None if the text is none."""
    if entry := PDB_ID.fullmatch(text):
        return (entry[1] or text).lower()
    if (model := ALPHAFOLD_ID.fullmatch(text)) and model["number"]:
        return f"AF-{model['number']}"
    if not (model and (accession := PROTEIN.fullmatch(model["protein"]))):
        return None
    fragment = model["fragment"] or "1"
    return f"AF-{accession[1].upper()}" + f"-F{fragment}" * (fragment != "1")


def database_name(text: str) -> str | None:
    name = re.sub("[-_ ]", "", text.lower())
    return name if name in DATABASES else None


def parse_query(text: str) -> Query:
    words = [word for word in re.split(r"[\s,;]+", text) if word]
    proteins = [PROTEIN.fullmatch(word) for word in words]
    if words and all(proteins):
        return Query("proteins", [word.upper() for word in words])
    if len(words) > 1:
        others = [repr(word) for word, match in zip(words, proteins, strict=True) if not match]
        raise OptionError(
            f"several IDs must all be UniProt accessions, unlike {some_of(others)}; "
            "fetch Pfam and InterPro families one at a time"
        )
    if entry := ENTRY.fullmatch("".join(words)):
        return Query("entry", [entry[1].upper()])
    if SHORT_NAME.fullmatch("".join(words)):
        return Query("short name", words)
    raise OptionError(
        f"{text!r} is no Pfam or InterPro accession, Pfam short name or UniProt accession"
    )
