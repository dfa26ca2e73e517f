"""The search, for Python."""

import os
import re
from tempfile import TemporaryDirectory

from imlcs.errors import InputError, warn
from imlcs.families.family import Family
from imlcs.families.objects import Sequences, check_rows, take_apart
from imlcs.families.stream import bare
from imlcs.homologues.database import Database
from imlcs.homologues.found import as_family, remark_on
from imlcs.homologues.queries import Query, queries_of, read_queries
from imlcs.homologues.remote import local_query
from imlcs.homologues.rounds import search_all
from imlcs.homologues.settings import E_VALUE, MAX_SEQUENCES, ROUNDS, SearchSettings
from imlcs.scoring.options import check_range


def search(
    query: Sequences | str | os.PathLike[str],
    database: str | os.PathLike[str],
    *,
    rounds: int = ROUNDS,
    e_value: float = E_VALUE,
    max_sequences: int = MAX_SEQUENCES,
    threads: int = 1,
    progress: bool = False,
) -> list[Family]:
    """Find each query's homologues in a FASTA file of any size, and align them to it.

    `query` is a protein's sequence or record, several of them as `scan` takes them, or whatever
    `imlcs search` takes. One that has no homologue is left out, with a warning; if none has any,
    that is an error.
    """
    check_range("threads", threads, 1)
    settings, source = SearchSettings(rounds, e_value, max_sequences), Database(os.fspath(database))
    found = list(search_all(as_queries(query), source, settings, threads, progress))
    for own in found:
        remark = remark_on(own.tally, source.name)
        if not any(other.family for other in found):
            raise InputError(f"{own.query.name}: {remark}")
        if remark:
            warn(f"{own.query.name}: {remark}")
    return [as_family(own) for own in found if own.family]


def as_queries(given: Sequences | str | os.PathLike[str]) -> list[Query]:
    is_sequence = isinstance(given, str) and re.fullmatch(r"[A-Za-z:\s]+\*?\s*", given)
    if isinstance(given, str | os.PathLike) and (not is_sequence or os.path.isfile(given)):
        with TemporaryDirectory() as folder:
            return read_queries(local_query(os.fspath(given), folder))
    if isinstance(given, Family):
        headers, rows = given.headers, given.sequences
    else:
        is_one = is_sequence or hasattr(given, "reverse_complement")
        headers, rows, _ = take_apart([given] if is_one else given)
        check_rows(headers, [row.replace(":", "") for row in rows])
    return queries_of(list(zip(headers, bare(rows), strict=True)), "query", "query")
