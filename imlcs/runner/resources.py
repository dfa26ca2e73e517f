"""What a family's jobs ask of a machine, from the size and the shape of its input."""

import os
from typing import NamedTuple

from imlcs.analysis.row import Row
from imlcs.families.family import Family
from imlcs.windows.limits import BYTES_PER_CELL

SMALL_MB = 0.25  # up to about 1,000 domains, whose jobs take seconds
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
        packed = path.endswith((".gz", ".bz2", ".xz"))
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
    minutes = 2 + pair * (aligned * ALIGN_SECONDS + placed * PLACE_SECONDS) / 60
    return Needs(
        threads == 1 and memory < 1000 and minutes < 10, threads, round(memory), round(minutes)
    )


def minutes_to_search(database: str, lengths: list[int], rounds: int) -> int:
    """On one thread. A database that is still to be downloaded is taken to be UniRef50."""
    size = os.path.getsize(database) if os.path.exists(database) else 10**10
    residues = size * (2 if database.endswith((".gz", ".bz2", ".xz")) else 1)
    return 10 + round(rounds * residues * (READ_SECONDS + SEARCH_SECONDS * sum(lengths)) / 60)
