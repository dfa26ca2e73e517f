"""A finished search as a family, as A3M, and as the record that is kept beside that."""

import hashlib
import json
from dataclasses import asdict
from typing import TYPE_CHECKING, Any, NamedTuple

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


class Tally(NamedTuple):
    """What became of a query's homologues."""

    found: int
    near_copies: int  # of the query, or of one that was kept
    kept: int

    @property
    def surplus(self) -> int:
        return self.found - self.near_copies - self.kept

    def spell(self, database: str) -> str:
        reasons = {"as near copies": self.near_copies, "over the limit": self.surplus}
        dropped = " and ".join(f"{count:,} {why}" for why, count in reasons.items() if count)
        rest = f", dropped {dropped}, and kept {self.kept:,}" if dropped else ", and kept all"
        return f"found {counted(self.found, 'homologue')} in {database}{rest}"


def rows_of(search: "Search") -> tuple[list[str], list[str]]:
    _, header, sequence = search.query
    headers = [header, *(hit.header for hit in search.family)]
    return headers, [sequence, *(hit.row(len(sequence)) for hit in search.family)]


def as_family(search: "Search") -> Family:
    headers, rows = rows_of(search)
    sequences = [row.replace("-", "").upper() for row in rows]
    return Family(search.query.name, headers, sequences, rows)


def remark_on(tally: Tally, database: str) -> str:
    """Empty if enough homologues were kept."""
    if not tally.kept:
        but = f", other than {tally.found:,} near cop{'y' if tally.found == 1 else 'ies'}"
        return f"found no homologue in {database}{but * bool(tally.found)}; {ADVICE}"
    advice = "raise --max-sequences, or search_sequences in a config" if tally.surplus else ADVICE
    return f"{tally.spell(database)}, so scores will be uncertain; {advice}" * (tally.kept < FEW)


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
    notes = list(filter(None, [remark_on(search.tally, database.name)]))
    found = Download(database.name, "", database.releases, headers, rows, notes)
    record = found.provenance(asked(search.query, database, settings), as_stored(path, a3m))
    record["search"] = {"rounds": search.rounds, "sequences": search.searched}
    record["search"] |= {"found": search.tally.found, "near_copies": search.near_copies}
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
    return ("; ".join(record["notes"]) or "it has no homologue") if is_alone else ""
