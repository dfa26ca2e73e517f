"""Lets a run follow one that was killed, without a manual --unlock."""

import fcntl
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def clearing_stale_locks(folder: Path) -> Iterator[None]:
    """Snakemake's locks are files, and outlive a kill. The system's lock on our marker does not."""
    state = folder / ".snakemake"
    state.mkdir(parents=True, exist_ok=True)
    with open(state / "imlcs-running", "ab+", buffering=0) as marker:
        try:
            fcntl.flock(marker, fcntl.LOCK_EX | fcntl.LOCK_NB)
            ours = True
        except OSError:  # another run is alive, or this disk cannot tell: Snakemake decides
            ours = False
        if ours and marker.tell():
            shutil.rmtree(state / "locks", ignore_errors=True)
        elif ours:
            marker.write(b"running\n")
        try:
            yield
        finally:
            if ours:
                marker.truncate(0)
