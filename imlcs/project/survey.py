"""What the workflow knows of its families before any job starts."""

import os
from functools import cached_property

from imlcs.errors import ImlcsError
from imlcs.output.facts import file_checksum
from imlcs.project.parsing import read_row
from imlcs.project.resources import Needs, Shape, estimate
from imlcs.project.row import Row
from imlcs.project.settings import Settings


class Survey:
    """Reads each family that is at hand once, and only if it is asked about."""

    def __init__(self, rows: dict[str, Row], settings: Settings, downloads: str) -> None:
        self.rows, self.settings, self.downloads = rows, settings, downloads
        self.shapes: dict[str, Shape | None] = {}  # None for a bad family

    def source(self, folder: str) -> str:
        row = self.rows[folder]
        return row.path or f"{self.downloads}/{row.download}.fasta"

    def shape(self, folder: str) -> Shape | None:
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
        asked = self.rows[folder], self.source(folder), self.settings.shuffles
        return estimate(*asked, self.shape(folder))

    def checksums(self, folder: str) -> list[str | None]:
        """Of the user's own files, which may be replaced by older ones."""
        row = self.rows[folder]
        return [file_checksum(path) for path in (row.path, row.structure) if path]
