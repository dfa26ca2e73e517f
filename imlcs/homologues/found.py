"""A finished search as a family, as A3M, and as the record that is kept beside that."""

import hashlib
import json
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from imlcs.errors import counted
from imlcs.families.build import ALIGNED
from imlcs.families.family import Family
from imlcs.families.gaps import is_plainly_aligned
from imlcs.fetch.download import SOURCE_SUFFIX, Download
from imlcs.homologues.database import Database
from imlcs.homologues.queries import Query
from imlcs.homologues.settings import SearchSettings
from imlcs.output.facts import file_checksum, stored_record
from imlcs.output.fasta import format_fasta
from imlcs.output.files import STDOUT, as_stored, is_stream

if TYPE_CHECKING:
    from imlcs.homologues.rounds import Search

FEW = 10  # homologues
ADVICE = (
    "try a larger database, such as UniRef50, or a higher E-value, or search with one domain alone"
)


def rows_of(search: "Search") -> tuple[list[str], list[str]]:
    _, header, sequence = search.query
    headers = [header, *(hit.header for hit in search.family)]
    return headers, [sequence, *(hit.row(len(sequence)) for hit in search.family)]


def as_family(search: "Search") -> Family:
    headers, rows = rows_of(search)
    sequences = [row.replace("-", "").upper() for row in rows]
    return Family(search.query.name, headers, sequences, rows)


def remark_on(count: int, database: str) -> str:
    """Empty if that many homologues are enough."""
    if not count:
        return f"found no homologue in {database}, other than near copies; {ADVICE}"
    few = f"found only {counted(count, 'homologue')} in {database}, so scores will be uncertain"
    return f"{few}; {ADVICE}" * (count < FEW)


def format_a3m(search: "Search") -> str:
    (first, *headers), rows = rows_of(search)
    is_plain = len(rows) == 1 or (is_plainly_aligned(rows) and not "".join(rows).isupper())
    return format_fasta([first + ALIGNED * (not is_plain), *headers], rows)


def files_of(
    search: "Search", path: str, database: Database, settings: SearchSettings
) -> dict[str, str]:
    """The record has the form of a download's."""
    a3m, (headers, rows) = format_a3m(search), rows_of(search)
    if path == STDOUT or is_stream(path):
        return {path: a3m}
    notes = list(filter(None, [remark_on(len(search.family), database.name)]))
    found = Download(database.name, "", database.releases, headers, rows, notes)
    record = found.provenance(asked(search.query, database, settings), as_stored(path, a3m))
    record["search"] = {"rounds": search.rounds, "sequences": search.searched}
    return {path + SOURCE_SUFFIX: json.dumps(record, indent=2) + "\n", path: a3m}


def asked(query: Query, database: Database, settings: SearchSettings) -> dict[str, Any]:
    digest = hashlib.sha256(query.sequence.encode()).hexdigest()
    checksums = {"sequence_sha256": digest, "database_sha256": database.checksum}
    return {"header": query.header, **checksums, **asdict(settings)}


def is_current(path: str, query: Query, database: Database, settings: SearchSettings) -> bool:
    """Whether the file is what this search would write."""
    record = stored_record(path) or {}
    same = record.get("query") == asked(query, database, settings)
    return same and record["sha256"] == file_checksum(path)


def lack_in(path: str) -> str:
    """Empty unless the file is a search's that found nothing."""
    record = stored_record(path) or {}
    is_alone = "search" in record and record.get("sequences") == 1
    return remark_on(0, record["source"]) if is_alone else ""
