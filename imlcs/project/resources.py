"""What a family's jobs ask of a machine, guessed from the size of its input."""

import os
from typing import NamedTuple

from imlcs.project.sheet import Row

SMALL_MB = 0.25  # up to about 1,000 domains, whose jobs take seconds
COMPRESSION = 5


class Needs(NamedTuple):
    small: bool
    threads: int
    mem_mb: int
    minutes: int


def estimate(row: Row, path: str, shuffles: int = 0) -> Needs:
    """`path` is the family's source, which may not have been downloaded yet."""
    if os.path.exists(path):
        packed = path.endswith((".gz", ".bz2", ".xz"))
        megabytes = os.path.getsize(path) / 1e6 * (COMPRESSION if packed else 1)
    else:
        whole = any(
            a.startswith("--members") and a != "--members=seed" for a in row.fetch_arguments
        )
        megabytes = 50 if whole else SMALL_MB
    small = megabytes <= SMALL_MB
    threads = 1 if small else 2 if megabytes < 2 else 4 if megabytes < 20 else 8
    # Aligning a megabyte to a reference of 1,000 takes about 10 s, and each shuffle does it again.
    minutes = 2 + megabytes * (1 + shuffles) / 6 / threads
    return Needs(small, threads, round(500 * threads + 40 * megabytes * threads), round(minutes))
