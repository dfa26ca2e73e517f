"""Rows that start from one protein, and the families that are found and kept for them."""

import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from imlcs.analysis.row import Row
from imlcs.analysis.settings import Settings
from imlcs.analysis.sheet import read_sheet
from imlcs.errors import InputError, OptionError, collecting
from imlcs.families.folders import family_files
from imlcs.families.read import stem
from imlcs.families.stream import read_blocks
from imlcs.families.text import read_lines
from imlcs.fetch.download import SOURCE_SUFFIX
from imlcs.fetch.identifiers import parse_query
from imlcs.homologues.database import Database
from imlcs.homologues.found import files_of, is_current
from imlcs.homologues.queries import Query, complexes_in, is_structure, read_queries
from imlcs.homologues.remote import local_query
from imlcs.homologues.settings import SearchSettings
from imlcs.store.folder import Folder
from imlcs.store.names import SEARCHES, FolderNames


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


def split(row: Row) -> list[Row]:
    """A row for each protein in this one's file. A structure is its own chains' structure."""
    assert row.path
    queries, rows = read_queries(row.path), []
    structure = row.structure or (row.path if is_structure(row.path) else None)
    for query in queries:
        name = query.name
        if row.name:  # of a sheet
            is_chain = is_structure(row.path) or query.name.startswith(f"{stem(row.path)}_")
            part = query.name.rpartition("_")[2] if is_chain else query.name
            name = f"{row.name}_{part}" if len(queries) > 1 else row.name
        rows.append(replace(row, name=name, structure=structure, query=query[1:]))
    return rows


def rows_of_project(settings: Settings) -> list[Row]:
    rows = read_sheet(settings.families, settings.alphabet)
    return with_queries(rows, SEARCHES) if settings.database else rows


def with_queries(rows: list[Row], store: str) -> list[Row]:
    """Where there is a database, a row of one protein, or of a structure, is a query.

    Its family is to be kept in the folder `store`.
    """
    folders = FolderNames()

    def parts(row: Row) -> list[Row]:
        if row.query or row.fault:
            return [row]
        if row.path:
            return split(row) if is_lone(row.path) else [row]
        return [replace(row, query=("", ""))] if is_one_accession(row.source) else [row]

    def placed(row: Row) -> Row:
        row = replace(row, folder=folders.take(row.name, row.source)) if row.name else row
        if not row.query:
            return row
        if row.reference or row.translate:
            raise OptionError(
                f"{row.name}: a query is its family's reference, and must be a protein"
            )
        return replace(row, query_file=row.path, path=os.path.join(store, f"{row.folder}.a3m"))

    return [placed(part) for row in rows for part in parts(row)]


def names_of(rows: Iterable[Row]) -> list[str]:
    """Of the files that the searches for these rows write."""
    return [f"{row.folder}.a3m{end}" for row in rows if row.query for end in ("", SOURCE_SUFFIX)]


def is_lone(path: str) -> bool:
    """A file that cannot be read is left to fail as a family."""
    if is_structure(path) or not os.path.isfile(path):
        return is_structure(path)
    try:
        with collecting():
            return len(next(read_blocks(path)).headers) == 1
    except InputError:
        with suppress(InputError):
            return len(complexes_in(read_lines(path))) == 1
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
    outdated = {
        path: query
        for path, query in queries.items()
        if not is_current(path, query, database, settings)
    }
    searches = search_all(list(outdated.values()), database, settings, threads, progress)
    for target, search in zip(outdated, searches, strict=True):
        contents = files_of(search, target, database, settings)
        by_name = {os.path.basename(path): text for path, text in contents.items()}
        Folder.of_downloads(Path(target).parent, by_name).write(by_name)
