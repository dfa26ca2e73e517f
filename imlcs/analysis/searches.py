"""Rows that start from one protein, and the families that are found and kept for them."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from imlcs.analysis.row import DOWNLOADS, SEARCHES, Row, folder_name
from imlcs.analysis.settings import Settings
from imlcs.analysis.sheet import read_sheet
from imlcs.errors import InputError, OptionError, collecting
from imlcs.families.folders import family_files
from imlcs.families.stream import read_blocks
from imlcs.fetch.download import SOURCE_SUFFIX
from imlcs.fetch.identifiers import database_name, parse_query
from imlcs.homologues.database import Database
from imlcs.homologues.found import files_of, is_current
from imlcs.homologues.queries import Query, is_structure, read_queries
from imlcs.homologues.remote import local_query
from imlcs.homologues.settings import SearchSettings
from imlcs.output import files
from imlcs.output.facts import file_checksum, stored_record
from imlcs.output.tables import format_table
from imlcs.store.manifest import not_own

BATCH = 50  # queries in one job, which share each reading of the database


def query_files(inputs: tuple[str, ...], downloads: str) -> list[str]:
    """A folder stands for its structures too."""
    paths = []
    for given in inputs:
        if not os.path.isdir(given):
            paths.append(local_query(given, downloads))
            continue
        names = (name for name in sorted(os.listdir(given)) if not name.startswith("."))
        structures = [os.path.join(given, name) for name in names if is_structure(name)]
        paths += family_files(given, may_have_none=bool(structures)) + structures
    return list(dict.fromkeys(paths))


def file_names(queries: list[Query]) -> list[str]:
    names = [f"{folder_name(query.name)}.a3m" for query in queries]
    check_distinct(names, [query.name for query in queries])
    return names


def check_distinct(folders: list[str], names: list[str]) -> None:
    seen = set()
    for folder, name in zip(folders, names, strict=True):
        if folder.casefold() in seen:
            raise InputError(f"two queries would give a family named {name!r}; rename one")
        seen.add(folder.casefold())


def split(row: Row, store: str) -> Iterator[Row]:
    """A row for each protein in this one's file. A structure is its own chains' structure."""
    assert row.path
    queries = read_queries(row.path)
    structure = row.structure or (row.path if is_structure(row.path) else None)
    for query in queries:
        name = query.name
        if row.name:  # of a sheet
            part = query.name.rpartition("_")[2] if is_structure(row.path) else query.name
            name = f"{row.name}_{part}" if len(queries) > 1 else row.name
        yield searched(replace(row, name=name, structure=structure), query, store)


def searched(row: Row, query: Query, store: str) -> Row:
    if row.reference or row.translate:
        raise OptionError(f"{row.name}: a query is its family's reference, and must be a protein")
    folder = folder_name(row.name)
    path = os.path.join(store, f"{folder}.a3m")
    return replace(row, folder=folder, path=path, query=(query.header, query.sequence))


def rows_of_project(settings: Settings) -> list[Row]:
    rows = read_sheet(settings.families)
    return with_queries(rows, SEARCHES) if settings.database else rows


def batches_of(rows: Iterable[Row]) -> dict[int, list[Row]]:
    """Of the workflow's queries, from 1. A batch is one job, and a change redoes only its own."""
    queries = [row for row in rows if row.query]
    return {n // BATCH + 1: queries[n : n + BATCH] for n in range(0, len(queries), BATCH)}


def database_of_project(settings: Settings) -> tuple[str, bool]:
    """Its path, and whether it is to be downloaded."""
    assert settings.database
    path = os.path.expanduser(settings.database)
    name = None if os.path.exists(path) else database_name(path)
    if name:
        return f"{DOWNLOADS}/{name}.fasta.gz", True
    if not os.path.isfile(path) or "{" in path or "}" in path:
        raise InputError(f"config: the database {path!r} is no file, or has braces in its name")
    return os.path.abspath(path), False


def with_queries(rows: list[Row], store: str) -> list[Row]:
    """Where there is a database, a row of one protein, or of a structure, is a query."""
    found = list[Row]()
    for row in rows:
        if row.query or row.fault:
            found.append(row)
        elif row.path and is_lone(row.path):
            found += split(row, store)
        elif not row.path and is_one_accession(row.source):
            found.append(searched(row, Query(row.name, "", ""), store))
        else:
            found.append(row)
    check_distinct([row.folder for row in found], [row.name for row in found])
    return found


def is_lone(path: str) -> bool:
    """A file that cannot be read is left to fail as a family."""
    if is_structure(path) or not os.path.isfile(path):
        return is_structure(path)
    try:
        with collecting():
            return len(next(read_blocks(path)).headers) == 1
    except InputError:
        return False


def is_one_accession(source: str) -> bool:
    kind, ids = parse_query(source)
    return kind == "proteins" and len(ids) == 1


def search_rows(
    rows: list[Row], path: str, settings: SearchSettings, threads: int, progress: bool
) -> None:
    """Writes each query's family, unless that is up to date. One without a hit is written too."""
    from imlcs.homologues.rounds import search_all

    queries = {row.path: Query(row.name, *row.query) for row in rows if row.query and row.path}
    if not queries:
        return
    database = Database(path)
    outdated = {own: q for own, q in queries.items() if not is_current(own, q, database, settings)}
    for own in outdated:
        if os.path.lexists(own) and (stored_record(own) or {}).get("sha256") != file_checksum(own):
            raise not_own(Path(own))
        os.makedirs(os.path.dirname(own), exist_ok=True)
        files.check_targets([own, own + SOURCE_SUFFIX], [path])
    searches = search_all(list(outdated.values()), database, settings, threads, progress)
    for own, search in zip(outdated, searches, strict=True):
        files.write(files_of(search, own, database, settings))


def search_batch(settings: Settings, batch: int, database: str, table: Path, threads: int) -> None:
    """Writes the families beside the `table`, which says how many homologues each has."""
    project, rows = table.parents[1], []
    for row in batches_of(rows_of_project(settings))[batch]:
        if row.query and row.path:
            query = row.query
            if row.download:
                (own,) = read_queries(str(project / DOWNLOADS / f"{row.download}.fasta"))
                query = own.header, own.sequence
            rows.append(replace(row, path=str(project / row.path), query=query))
    search_rows(rows, database, settings.search, threads, progress=False)
    records = [stored_record(row.path or "") or {} for row in rows]
    columns = {
        "family": [row.name for row in rows],
        "homologues": [record["sequences"] - 1 for record in records],
        "rounds": [record["search"]["rounds"] for record in records],
        "sha256": [record["sha256"] for record in records],
    }
    files.write({str(table): format_table([columns])})
