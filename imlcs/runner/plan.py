"""What the workflow knows of its families before any job starts."""

import os
from functools import cached_property

from imlcs.analysis.parsing import read_row
from imlcs.analysis.row import Row
from imlcs.analysis.searches import database_of_project
from imlcs.analysis.settings import Settings
from imlcs.errors import ImlcsError
from imlcs.homologues.database import fingerprint
from imlcs.output.facts import file_checksum
from imlcs.runner.resources import Needs, Shape, estimate, minutes_to_search
from imlcs.store.manifest import checksum


class Survey:
    """Reads each family that is at hand once, and only if it is asked about."""

    def __init__(self, rows: dict[str, Row], settings: Settings, downloads: str) -> None:
        self.rows, self.settings, self.downloads = rows, settings, downloads
        self.shapes: dict[str, Shape | None] = {}  # None for a bad family

    def source(self, folder: str) -> str:
        row = self.rows[folder]
        return row.path or f"{self.downloads}/{row.download}.fasta"

    def shape(self, folder: str) -> Shape | None:
        if self.rows[folder].query:  # what an earlier search found may be about to change
            return None
        if folder not in self.shapes and os.path.exists(self.source(folder)):
            try:
                row = self.rows[folder]
                family, _ = read_row(row, self.source(folder), self.settings)
                self.shapes[folder] = Shape.of(family, self.settings.for_family(row).realign)
            except ImlcsError:
                self.shapes[folder] = None
        return self.shapes.get(folder)

    @cached_property
    def bad(self) -> list[str]:
        return [f for f in self.rows if not self.shape(f) and f in self.shapes]

    def needs(self, folder: str) -> Needs:
        row, shape = self.rows[folder], self.shape(folder)
        if row.query and (length := len(row.query[1])):
            shape = Shape(2 * self.settings.search_sequences, length, 2 * length, False)
        return estimate(row, self.source(folder), self.settings.shuffles, shape)

    def minutes_to_search(self, queries: list[Row]) -> int:
        path, _ = database_of_project(self.settings)
        lengths = [len(row.query[1]) or 1000 for row in queries if row.query]
        return minutes_to_search(path, lengths, self.settings.search_rounds)

    def checksums(self, folder: str) -> list[str | None]:
        """Of the user's own files, which may be replaced by older ones."""
        row = self.rows[folder]
        own = [row.path if not row.query else None, None if row.structure_id else row.structure]
        return [file_checksum(path) for path in own if path]

    def search_checksum(self, queries: list[Row]) -> str:
        return checksum(repr([self.database, [(row.folder, row.query) for row in queries]]))

    @cached_property
    def database(self) -> str | None:
        """The fingerprint of the user's own, which may be replaced by an older one."""
        path, is_fetched = database_of_project(self.settings)
        return None if is_fetched else fingerprint(path)
