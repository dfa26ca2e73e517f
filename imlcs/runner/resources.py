"""What a family's jobs ask of a machine, from the size and the shape of its input."""

import os
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from imlcs.analysis.parsing import Parsed, parse
from imlcs.analysis.row import Row
from imlcs.analysis.settings import Settings
from imlcs.families.family import Family
from imlcs.families.text import PACKED_ENDINGS
from imlcs.homologues import memory as search_memory
from imlcs.homologues.queries import LONGEST
from imlcs.runner.jobs import located
from imlcs.windows.limits import BYTES_PER_CELL

SMALL_MB = 0.25  # up to about 1,000 domains, whose jobs take seconds
START, FAMILIES_A_MINUTE = 2, 2  # minutes for any job; and what rounds to none still adds up
COMPRESSION = 5  # a generous guess at how far a packed file unpacks
BYTES_PER_POSITION = 100  # of each sequence on the reference, over all kinds and sizes of window
# For each pair of a residue and a position of the reference, with room for a slow machine.
ALIGN_SECONDS, PLACE_SECONDS = 1.5e-8, 1.5e-9
READ_SECONDS, SEARCH_SECONDS = 3e-8, 1e-10  # for a residue of a database; and with one of a query
SAMPLE, SAMPLE_COST = 150, 3  # sequences that the aligner learns from, and what more they cost


class Shape(NamedTuple):
    sequences: int
    reference: int  # its length
    longest: int
    to_align: bool

    @classmethod
    def of(cls, family: Family, realign: bool) -> "Shape":
        lengths = list(map(len, family.sequences))
        own = family.alignment and not (realign or family.aligned_by_imlcs)
        return cls(len(lengths), lengths[0], max(lengths), not own)


class Needs(NamedTuple):
    small: bool
    threads: int
    mem_mb: int
    minutes: int


def estimate(row: Row, path: str, shuffles: int = 0, shape: Shape | None = None) -> Needs:
    """`path` is the family's source. Until that is downloaded and read, its shape is a guess."""
    if os.path.exists(path):
        packed = path.endswith(PACKED_ENDINGS)
        megabytes = os.path.getsize(path) / 1e6 * (COMPRESSION if packed else 1)
    else:
        whole = any(
            a.startswith("--members") and a != "--members=seed" for a in row.fetch_arguments
        )
        megabytes = 50 if whole else SMALL_MB
    count, length, longest, to_align = shape or Shape(round(megabytes * 2000), 500, 2000, True)

    pair = length * longest
    threads = 1 if megabytes <= SMALL_MB else 2 if megabytes < 2 else 4 if megabytes < 20 else 8
    memory = 400 + 150 * threads + 10 * megabytes
    memory += (BYTES_PER_POSITION * count * length + to_align * BYTES_PER_CELL * pair) / 1e6
    # A few shuffles are of the whole family, and the others of its first sequences.
    placed = count * (1 + min(shuffles, 10)) + shuffles * min(count, 100)
    aligned = to_align * (count + SAMPLE_COST * min(count, SAMPLE))
    minutes = START + pair * (aligned * ALIGN_SECONDS + placed * PLACE_SECONDS) / 60
    return Needs(
        threads == 1 and memory < 1000 and minutes < 10, threads, round(memory), round(minutes)
    )


class Survey:
    """Reads each family that is at hand once, and only if it is asked about."""

    def __init__(self, rows: dict[str, Row], project: Path, settings: Settings) -> None:
        self.rows, self.project, self.settings = rows, project, settings
        self.shapes: dict[str, Shape | None] = {}  # None for a bad family

    def shape(self, folder: str) -> Shape | None:
        # What an earlier search found may be about to change.
        if folder not in self.shapes and not self.rows[folder].query:
            row = replace(located(self.rows[folder], self.project), fault="")
            for read in parse(row, self.settings) if os.path.exists(row.path or "") else ():
                realign = self.settings.realigns(row)
                sound = isinstance(read, Parsed) and Shape.of(read.family, realign)
                self.shapes[folder] = sound or None
        return self.shapes.get(folder)

    @cached_property
    def bad(self) -> list[str]:
        return [folder for folder in self.rows if not self.shape(folder) and folder in self.shapes]

    def needs(self, rows: list[Row]) -> Needs:
        """Of a job that scores these, as many at a time as it has threads."""
        small, threads, memory, minutes = zip(*map(self.needs_of_one, rows), strict=True)
        largest = sorted(memory)[-max(threads) :]
        time = START + sum(own - START for own in minutes) + (len(rows) - 1) // FAMILIES_A_MINUTE
        return Needs(all(small), max(threads), sum(largest), time)

    def needs_of_one(self, row: Row) -> Needs:
        shape = self.shape(row.folder)
        if row.query and (length := len(row.query[1])):
            shape = Shape(2 * self.settings.search_sequences, length, 2 * length, False)
        return estimate(row, located(row, self.project).path or "", self.settings.shuffles, shape)

    def megabytes_to_search(self, queries: list[Row], threads: int) -> int:
        """A query that is still to be downloaded may be of any length."""
        longest = max(len(row.query[1]) or LONGEST for row in queries if row.query)
        return search_memory.PROGRAM + search_memory.megabytes_needed(longest, threads)

    def minutes_to_search(self, queries: list[Row], database: str) -> int:
        """On one thread. A database that is still to be downloaded is taken to be UniRef50."""
        path = self.project / database
        size = path.stat().st_size if path.exists() else 10**10
        residues = size * (2 if database.endswith(PACKED_ENDINGS) else 1)
        length = sum(len(row.query[1]) or 1000 for row in queries if row.query)
        seconds = residues * (READ_SECONDS + SEARCH_SECONDS * length)
        return 10 + round(self.settings.search_rounds * seconds / 60)
