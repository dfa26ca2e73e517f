"""Keeps two runs from writing into one results folder. The lock ends with its process."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from imlcs.errors import ImlcsError
from imlcs.store.names import LOCK


@contextmanager
def locked(results: Path, shared: bool = False) -> Iterator[None]:
    """Workflows share it, since Snakemake keeps them apart file by file. So may a report."""
    path = results.absolute() / LOCK  # Snakemake changes the working folder
    while True:
        with open(path, "ab+") as file:
            try:
                fcntl.flock(file, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)
                if not os.path.samestat(os.fstat(file.fileno()), os.stat(path)):
                    continue
            except FileNotFoundError:  # its last holder has just removed it
                continue
            except BlockingIOError:
                raise ImlcsError(
                    f"another run of imlcs is writing to {results}; wait for its end, or write to "
                    "another folder"
                ) from None
            except OSError:
                pass  # some clusters' disks have no locks
            try:
                yield
                return
            finally:
                with suppress(OSError):
                    fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    path.unlink()
