"""One family to analyse, and where it comes from."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Row:
    name: str = ""  # as the sheet has it; without one, the row stands for all that its file holds
    folder: str = ""  # under the results
    source: str = ""  # as it was given
    reference: str = ""
    exclude: tuple[str, ...] = ()  # names, and files of them
    aligned: bool | None = None
    translate: bool = False
    genetic_code: int | None = None
    path: str | None = None  # of the family's file; None if that is a download of the workflow
    download: str | None = None  # a name for what is fetched, which changes only if that does
    fetch_arguments: tuple[str, ...] = ()
    # The header and the sequence whose homologues `path` is to hold; empty until it is downloaded.
    query: tuple[str, str] | None = None
    query_file: str | None = None
    structure: str | None = None
    structure_id: str | None = None  # if `structure` is to be downloaded
    variants: str | None = None  # to score: a file, a list, or "all"
    subfamilies: str | None = None  # to compare: a table
    fault: str = ""  # if it is known to fail
    warning: str = ""

    @property
    def shown_source(self) -> str:
        """A report may be passed on, so it shows no folders."""
        return os.path.basename(self.source)


def own_files(rows: Iterable[Row]) -> Iterator[str | None]:
    """The user's files that they are made from."""
    for row in rows:
        yield row.query_file if row.query else None if row.download else row.path
        yield None if row.structure_id else row.structure
        yield row.variants  # which is passed over if it names no file
        yield row.subfamilies
        yield from row.exclude
