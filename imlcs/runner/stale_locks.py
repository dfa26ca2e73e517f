"""Lets a run follow one that was killed, without a manual --unlock.

Snakemake's locks are files, and outlive a kill. The system's lock on our marker does not. The
marker lists the very files that its run made, so that no other Snakemake's lock is ever taken.
"""

import fcntl
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

_markers: list[IO[bytes]] = []  # the one that this process holds, if any


@contextmanager
def clearing_stale_locks(folder: Path) -> Iterator[None]:
    state = folder.absolute() / ".snakemake"
    state.mkdir(parents=True, exist_ok=True)
    with open(state / "imlcs-running", "ab+", buffering=0) as marker:
        # It fails if another run is alive, or this disk cannot tell. Snakemake then decides.
        with suppress(OSError):
            fcntl.flock(marker, fcntl.LOCK_EX | fcntl.LOCK_NB)
            _markers.append(marker)
            marker.seek(0)
            stale = marker.read().splitlines()
            for lock in list(state.glob("locks/*")):
                if fingerprint(lock) in stale:
                    lock.unlink()
            marker.truncate(0)
        try:
            yield
        finally:
            _markers.clear()


def claim_locks(*lists: Iterable[object]) -> None:
    """A run's own locks are those that list just its inputs, or just its outputs."""
    for marker in _markers:
        own = [set(map(str, paths)) for paths in lists]
        for lock in Path(marker.name).parent.glob("locks/*"):
            if set(lock.read_text().splitlines()) in own:
                marker.write(fingerprint(lock) + b"\n")


def fingerprint(lock: Path) -> bytes:
    found = os.stat(lock)
    return f"{lock.name} {found.st_ino} {found.st_size} {found.st_ctime_ns}".encode()
