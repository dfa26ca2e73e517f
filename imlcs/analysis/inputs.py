"""The rows that `imlcs analyze` works on, from its arguments or from a sheet."""

import os
from dataclasses import replace
from pathlib import Path

from imlcs.analysis import searches
from imlcs.analysis.row import Row, own_files
from imlcs.analysis.settings import Settings
from imlcs.analysis.sheet import read_sheet
from imlcs.errors import InputError, OptionError, collecting
from imlcs.families.folders import expand
from imlcs.families.read import stem
from imlcs.families.text import read_lines
from imlcs.fetch.identifiers import structure_id
from imlcs.homologues.remote import local_structure
from imlcs.mutations.lists import is_file, read_variants
from imlcs.store.folder import refuse_overlap
from imlcs.store.names import DOWNLOADS, SEARCHES
from imlcs.structures.folder import check_structure


def rows_of_files(inputs: tuple[str, ...], common: Row, settings: Settings) -> list[Row]:
    """`common` has what the options say of every family. Its structure may be a folder of them."""
    dna = bool(common.translate or common.genetic_code or settings.alphabet == "dna")
    paths = list(dict.fromkeys(expand(inputs, dna)))
    check_structure(common.structure, len(paths))
    return [replace(common, source=path, path=path) for path in paths]


def rows_of_queries(inputs: tuple[str, ...], common: Row, results: Path) -> list[Row]:
    if common.reference or common.translate or common.genetic_code:
        raise OptionError(
            "a query is its family's reference, and must be a protein; --database takes no "
            "--reference, --translate or --genetic-code"
        )
    paths = searches.query_files(inputs, str(results / DOWNLOADS))
    check_structure(common.structure, len(paths))
    rows = list[Row]()
    for whole in (replace(common, source=path, path=path) for path in paths):
        try:
            rows += searches.split(whole)
        except InputError as error:
            rows.append(replace(whole, name=stem(whole.source), fault=str(error)))
    return rows


def rows_of_sheet(settings: Settings) -> list[Row]:
    rows = read_sheet(settings.families, settings.alphabet)
    if remote := next((row for row in rows if not row.path), None):
        raise InputError(
            f"{settings.families}: {remote.name} must be downloaded, which 'imlcs run' does"
        )
    return rows


def refuse_pipe(given: str, option: str) -> None:
    if is_file(given) and not os.path.isfile(given):
        raise OptionError(f"each family reads {option} anew, so give a file and not a pipe")


def check_variants(given: str) -> None:
    refuse_pipe(given, "--variants")
    with collecting():
        read_variants(given)


def check_subfamilies(given: str) -> None:
    refuse_pipe(given, "--subfamilies")
    try:
        read_lines(given)
    except InputError as error:
        raise InputError(f"{given}: {error}") from error


def downloaded(rows: list[Row], results: Path) -> list[Row]:
    """With a file for each structure that an id names."""

    def local(row: Row) -> Row:
        given = row.structure_id or row.structure
        if not (given and structure_id(given)):
            return row
        return replace(row, structure=local_structure(given, str(results / DOWNLOADS)))

    return list(map(local, rows))


def with_families(rows: list[Row], results: Path, settings: Settings, threads: int) -> list[Row]:
    """Searches for the family of each query."""
    assert settings.database
    rows = searches.with_queries(rows, str(results / SEARCHES))
    refuse_overlap(
        [settings.database, *own_files(rows)], {results / SEARCHES: searches.names_of(rows)}
    )
    searches.search_rows(rows, settings.database, settings.search, threads, progress=True)
    return rows
