"""How a project's families are divided among jobs, and what a job is told of them."""

import json
import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, TypeVar

from imlcs.analysis.row import Row
from imlcs.analysis.settings import Settings
from imlcs.errors import InputError
from imlcs.fetch.identifiers import database_name
from imlcs.homologues.database import refuse_index
from imlcs.homologues.queries import read_queries
from imlcs.store.names import DOWNLOADS

Item = TypeVar("Item")

QUERIES_PER_JOB = 50  # which share each reading of the database
LONGEST_ARGUMENT = 100_000  # characters; Linux allows a shell's whole command 128 KB


class Download(NamedTuple):
    path: str  # in the project
    log: str
    arguments: tuple[str, ...]  # of `imlcs fetch`


def downloads_of(row: Row) -> list[Download]:
    wanted = [(row.download, "fasta", row.fetch_arguments)]
    wanted += [(row.structure_id, "cif", ("--structure", row.structure_id or ""))]
    return [
        Download(f"{DOWNLOADS}/{name}.{suffix}", f"{name}.fetch.log", arguments)
        for name, suffix, arguments in wanted
        if name
    ]


def in_batches(
    items: Iterable[Item], most: int, text: Callable[[Item], str] = lambda _: ""
) -> dict[int, list[Item]]:
    """Numbered from 1, in order, so that an item at the end changes only the last."""
    batches, length = list[list[Item]](), 0
    for item in items:
        size = len(text(item)) + 2
        if not batches or len(batches[-1]) == most or length + size > LONGEST_ARGUMENT:
            batches.append([])
            length = 0
        batches[-1].append(item)
        length += size
    return dict(enumerate(batches, 1))


def searches_of(rows: Iterable[Row]) -> dict[int, list[Row]]:
    return in_batches((row for row in rows if row.query), QUERIES_PER_JOB)


def format_row(row: Row) -> str:
    """As JSON, with only what scoring needs."""
    query = row.query and ("", "")
    short = replace(row, source=row.shown_source, fetch_arguments=(), query=query, query_file=None)
    return json.dumps({key: cell for key, cell in vars(short).items() if cell != getattr(Row, key)})


def located(row: Row, project: Path) -> Row:
    """With the paths of what the workflow makes for it. As a module, it has a prefix."""
    downloads = [project / download.path for download in downloads_of(row)]
    missing = [f"{path} has not been downloaded" for path in downloads if not path.exists()]
    return replace(
        row,
        path=str(project / row.path if row.path else downloads[0]),
        structure=str(downloads[-1]) if row.structure_id else row.structure,
        fault="".join(missing[:1]),
    )


def queries_at_hand(rows: list[Row], project: Path) -> list[Row]:
    """Located, and with their sequences. One that could not be downloaded is left out."""
    queries = []
    for row in (located(row, project) for row in rows):
        if not row.download:
            queries.append(row)
        elif (path := project / downloads_of(row)[0].path).exists():
            queries.append(replace(row, query=read_queries(str(path))[0][1:]))
    return queries


def database_of(settings: Settings) -> str:
    """The absolute path of the user's own, or else that of its download in the project."""
    assert settings.database
    path = os.path.expanduser(settings.database)
    refuse_index(path)
    if not os.path.exists(path) and (name := database_name(path)):
        return f"{DOWNLOADS}/{name}.fasta.gz"
    if not os.path.isfile(path) or "{" in path or "}" in path:
        raise InputError(f"config: the database {path!r} is no file, or has braces in its name")
    return os.path.abspath(path)
