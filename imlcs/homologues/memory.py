"""How much memory a search takes, and how much there is.

HMMER's tables grow as the query's length times the target's, and where it is refused them it
crashes. So a long target is searched in pieces, and only two large tables are held at a time.
"""

import re
import resource
from contextlib import suppress
from pathlib import Path

from imlcs.errors import LimitError

BYTES_PER_CELL = 24
LONGEST_TARGET = 100_000  # HMMER's limit
SMALL, LARGE = 2_000_000, 12_000_000  # cells of each thread's own table, and of a shared one
LARGE_TABLES = 2
FAMILY_CELLS = 20_000_000  # rows times positions, past which a family takes no more rows
# Megabytes: the program; each thread's stack, heap and block; hits and models, for each residue.
PROGRAM, THREAD, RESIDUE = 150, 80, 0.01
CONTROL_GROUP = Path("/sys/fs/cgroup")


def megabytes_needed(longest: int, threads: int) -> int:
    """Beside the program, at the most, for queries up to this long."""
    small, large = (min(cells, longest * LONGEST_TARGET) for cells in (SMALL, LARGE))
    cells = threads * small + min(threads, LARGE_TABLES) * large
    return round(BYTES_PER_CELL * cells / 1e6 + THREAD * threads + RESIDUE * longest)


def threads_that_fit(longest: int, threads: int) -> int:
    """Refuses at once a search that may not fit even on one."""
    free = free_megabytes()
    while threads > 1 and megabytes_needed(longest, threads) > free:
        threads -= 1
    # Few targets that are far longer than a query are related to it all along.
    usual = BYTES_PER_CELL * min(LARGE, 4 * longest**2) / 1e6 + THREAD + RESIDUE * longest
    if usual > free:
        raise LimitError(
            f"a search with a query of {longest:,} residues needs about {usual:,.0f} MB more, and "
            f"only {max(free, 0):,.0f} MB are left; ask for more, or search with one domain"
        )
    return threads


def free_megabytes() -> float:
    """Under the limits that a shell, a container or a cluster has set. They are read on Linux."""
    free = [float("inf")]
    with suppress(OSError, LookupError, ValueError):
        used = dict(re.findall(r"(\w+):\s+(\d+) kB", Path("/proc/self/status").read_text()))
        for limit, name in (resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData"):
            if (most := resource.getrlimit(limit)[0]) != resource.RLIM_INFINITY:
                free.append(most - 1024 * int(used[name]))
        own = re.findall("^0::/(.*)", Path("/proc/self/cgroup").read_text(), re.MULTILINE)[0]
        for group in Path(own), *Path(own).parents:
            with suppress(OSError, ValueError):  # it has no limit
                most = int((CONTROL_GROUP / group / "memory.max").read_text())
                free.append(most - 1024 * int(used["VmRSS"]))
    return min(free) / 1e6
