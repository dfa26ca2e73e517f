"""Checksums of all that a result is made from."""

import hashlib
import json
import os
from functools import cache, lru_cache
from pathlib import Path

from imlcs.output import files
from imlcs.output.facts import file_checksum
from imlcs.version import __version__

PACKAGE = Path(__file__).resolve().parents[1]
LARGE = 2**20  # bytes


def checksum(content: str | bytes) -> str:
    data = content.encode(errors="replace") if isinstance(content, str) else content
    return hashlib.sha256(data).hexdigest()


def checksum_of_values(*values: object) -> str:
    return checksum(json.dumps(values))


@cache
def program_checksum() -> str:
    """Of this imlcs. Its code and its weights may change while its version does not."""
    paths = sorted(path for kind in ("py", "tsv") for path in PACKAGE.rglob(f"*.{kind}"))
    code = (path for path in paths if path.relative_to(PACKAGE).parts[0] != "bundle")
    return checksum_of_values(__version__, *(checksum(path.read_bytes()) for path in code))


def input_checksum(path: str | None) -> str | None:
    """A large file, which may hold many families, is read only once while it stays as it is."""
    if not (path and os.path.isfile(path)):
        return None
    return (
        remembered(path, state_of(path)) if os.path.getsize(path) > LARGE else file_checksum(path)
    )


@lru_cache
def remembered(path: str, state: str) -> str | None:
    return file_checksum(path)


def lasting_checksum(path: str, folder: Path) -> str | None:
    """Of a file so large that its checksum is kept in the `folder` from one run to the next."""
    if not os.path.isfile(path):
        return None
    note = folder / f"imlcs-checksum-{checksum(path + state_of(path))[:16]}"
    if not note.exists():
        folder.mkdir(exist_ok=True)
        files.write({str(note): file_checksum(path) or ""})
    return note.read_text()


def state_of(path: str) -> str:
    """Any edit changes it: a file's date can be set back, but not the time of its last change."""
    found = os.stat(path)
    return f"{found.st_ino}-{found.st_size}-{found.st_mtime_ns}-{found.st_ctime_ns}"
