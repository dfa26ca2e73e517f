"""The one rule for every file: imlcs replaces or removes only what it wrote and nobody has changed.

Any other file that is in the way is set aside, and an input that is in the way is refused.
"""

import os
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path

from imlcs.errors import ImlcsError, some_of, warn
from imlcs.fetch.download import SOURCE_SUFFIX
from imlcs.output import files
from imlcs.output.facts import file_checksum, stored_record
from imlcs.store.manifest import Manifest
from imlcs.store.names import MANIFEST, RECORD, REPORT_RECORD

Files = dict[str, str | bytes]  # by their names in a folder


class Folder:
    """It knows imlcs's own files by the checksums in its `records`, and keeps up the first."""

    def __init__(self, path: Path, *records: str) -> None:
        self.path, self.records = path, records
        self.own = defaultdict[str, set[str | None]](set)
        for record in records:
            if listed := Manifest.read(path / record).files:
                for name, checksum in [*listed.items(), (record, self.checksum(record))]:
                    self.own[name].add(checksum)

    @classmethod
    def of_family(cls, path: Path) -> "Folder":
        return cls(path, RECORD, MANIFEST)

    @classmethod
    def of_report(cls, results: Path) -> "Folder":
        return cls(results, REPORT_RECORD)

    @classmethod
    def of_downloads(cls, path: Path, names: Collection[str]) -> "Folder":
        """Or of searches. Each of these files has its own record beside it."""
        folder = cls(path, *(f".{name}.json" for name in names))
        for name in {name.removesuffix(SOURCE_SUFFIX) for name in names}:
            if record := stored_record(str(path / name)):
                folder.own[name].add(str(record["sha256"]))
                folder.own[name + SOURCE_SUFFIX].add(folder.checksum(name + SOURCE_SUFFIX))
        return folder

    def checksum(self, name: str) -> str | None:
        return file_checksum(str(self.path / name)) if is_as_written(self.path / name) else None

    def owns(self, name: str) -> bool:
        return name in self.own and self.checksum(name) in self.own[name] - {None}

    def make_room(self, names: Iterable[str]) -> None:
        moved = []
        for name in names:
            if os.path.lexists(self.path / name) and not self.owns(name):
                # The ending keeps it out of a command that is given *.tsv.
                others = (f"{name}.kept-{n}" for n in count(1))
                moved.append(next(new for new in others if not os.path.lexists(self.path / new)))
                os.rename(self.path / name, self.path / moved[-1])
        if moved:
            warn(
                f"{self.path}: set aside what was in the way, since it has been changed or imlcs "
                f"has no record of writing it: {some_of(moved)}"
            )

    def write(self, contents: Mapping[str, bytes | Iterable[str]]) -> None:
        """A file that is there already, to the byte, is not in the way."""

        def admit(finished: Mapping[str, str]) -> None:
            for name, temporary in zip(contents, finished, strict=True):
                self.own[name].add(file_checksum(temporary))
            self.make_room(contents)

        self.make_room(name for name in contents if not is_as_written(self.path / name))
        for parent in {(self.path / name).parent for name in contents}:
            parent.mkdir(parents=True, exist_ok=True)
        files.write({str(self.path / name): text for name, text in contents.items()}, admit)

    def remove(self, names: Iterable[str]) -> None:
        for name in filter(self.owns, list(names)):
            (self.path / name).unlink(missing_ok=True)

    def record(self) -> None:
        """Notes which files are imlcs's now."""
        found = {name: self.checksum(name) for name in sorted(self.own.keys() - {*self.records})}
        if listed := {name: now for name, now in found.items() if now and now in self.own[name]}:
            self.write({self.records[0]: Manifest(listed).format()})
        else:
            self.remove(self.records[:1])


def is_as_written(path: Path) -> bool:
    """A link, a folder or a file that was made read-only is the user's doing."""
    with suppress(OSError):
        return not path.is_symlink() and path.is_file() and bool(path.stat().st_mode & 0o222)
    return False


def refuse_overlap(inputs: Iterable[str | None], outputs: Mapping[Path, Collection[str]]) -> None:
    """Under any of its names, no input may be among the files to write, or lie within one.

    `outputs` has their names by folder. Those that an earlier run left there count too.
    """
    taken: dict[object, str] = {}
    for given in filter(None, dict.fromkeys(inputs)):
        folder, name = os.path.split(given)
        for path in os.path.realpath(given), os.path.join(os.path.realpath(folder), name):
            while (key := identity(path)) and key not in taken:
                taken[key], path = given, os.path.dirname(path)
    for parent, names in outputs.items():
        if identity(f"{parent}/") in taken:
            for name in (*names, *Folder.of_family(parent).own):
                if lost := taken.get(identity(str(parent / name))):
                    raise ImlcsError(
                        f"the input {lost} would be lost, as imlcs writes {parent / name}; "
                        "move it, or write to another folder"
                    )


def identity(path: str) -> tuple[int, int] | None:
    """Of a link itself, unless the path ends in a slash."""
    with suppress(OSError):
        found = os.lstat(path)
        return found.st_dev, found.st_ino
    return None
