"""Which files imlcs made in a family's folder, and from what. Only those may be replaced."""

import hashlib
import json
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any

from imlcs.analysis.products import MANIFEST
from imlcs.errors import ImlcsError
from imlcs.output import files
from imlcs.report.view import FamilyResult

Files = dict[str, str | bytes]  # by their names in the family's folder

FORMAT = 1


@dataclass(frozen=True)
class Manifest:
    """Version 0.1 wrote only the files, the notes and the logos."""

    files: dict[str, str] = field(default_factory=dict)  # their checksums
    notes: list[str] = field(default_factory=list)
    logos: list[list[dict[str, int]]] = field(default_factory=list)
    made_from: str = ""  # a checksum of the input, the settings and the version
    settings: dict[str, Any] | None = None  # as a config
    result: FamilyResult | None = None

    @classmethod
    def read(cls, path: Path) -> "Manifest":
        """Empty where there is none, as in the first release's results, or it is damaged."""
        with suppress(OSError, ValueError, TypeError, LookupError):
            stored = dict(json.loads(path.read_bytes()))
            result, rest = stored.get("result"), (stored["notes"], stored["logos"])
            return cls(
                {name: own for name, own in dict(stored["files"]).items() if is_inside(name)},
                *rest,
                stored.get("made_from", ""),
                stored.get("settings"),
                FamilyResult(**result) if result else None,
            )
        return cls()

    def format(self) -> str:
        return (
            json.dumps({"format": FORMAT} | vars(self), separators=(",", ":"), default=vars) + "\n"
        )

    def has_checksum_of(self, folder: Path, name: str) -> bool:
        return name in self.files and stored_checksum(folder / name) == self.files[name]

    def is_intact(self, folder: Path) -> bool:
        return all(self.has_checksum_of(folder, name) for name in self.files)

    def remove_all_but(self, folder: Path, kept: Iterable[str]) -> None:
        """A file that has changed since it was made is the user's, and stays."""
        for name in self.files.keys() - set(kept):
            if self.has_checksum_of(folder, name):
                (folder / name).unlink()


def is_inside(name: str) -> bool:
    path = PurePosixPath(name)
    return not path.is_absolute() and ".." not in path.parts


def checksum(content: str | bytes) -> str:
    data = content.encode(errors="replace") if isinstance(content, str) else content
    return hashlib.sha256(data).hexdigest()


def stored_checksum(path: Path) -> str | None:
    return checksum(path.read_bytes()) if path.is_file() and not path.is_symlink() else None


def replace_own(folder: Path, made: Files, inputs: list[str]) -> None:
    """Writes a family's files, and removes those of an earlier run that are not among them."""
    earlier = Manifest.read(folder / MANIFEST)
    for name, content in made.items():
        path = folder / name
        if os.path.lexists(path) and not (
            stored_checksum(path) in (earlier.files.get(name, ""), checksum(content))
            or (name == MANIFEST and earlier.files and not path.is_symlink())
        ):
            raise not_own(path)
    (folder / "warnings").mkdir(parents=True, exist_ok=True)
    files.check_targets([str(folder / name) for name in made], inputs)
    read = {os.path.realpath(path) for path in inputs}
    needed = [name for name in earlier.files if os.path.realpath(folder / name) in read]
    earlier.remove_all_but(folder, [*made, *needed])
    write(folder, made)


def write(folder: Path, made: Mapping[str, str | bytes]) -> None:
    (folder / "warnings").mkdir(parents=True, exist_ok=True)
    for part in list(folder.rglob(files.PARTS)):  # of a run that was killed
        part.unlink(missing_ok=True)
    files.write({str(folder / name): content for name, content in made.items()})


def renew_record(record: Path, folder: Path) -> None:
    """Removes what the record lists and the folder's new manifest does not."""
    made = Manifest.read(folder / MANIFEST).files
    Manifest.read(record).remove_all_but(folder, made)
    files.write({str(record): Manifest(made).format()})


def not_own(path: Path) -> ImlcsError:
    return ImlcsError(
        f"{path} is in the way, and imlcs did not write it as it is; move it, or write to another "
        "folder"
    )
