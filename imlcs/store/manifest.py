"""Which files imlcs wrote in a folder, and from what."""

import json
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any

from imlcs.errors import ImlcsError
from imlcs.output.facts import file_checksum
from imlcs.version import __version__

FORMAT = 2
# Format 1 held what the report shows under these keys; version 0.1 wrote no `result`.
SHOWN = "notes", "logos", "result"


@dataclass(frozen=True)
class Manifest:
    files: dict[str, str] = field(default_factory=dict)  # their checksums
    family: str = ""
    version: str = ""  # which format 1 lacks, as it does the family
    made_from: str = ""  # a checksum of the inputs, the settings and the program
    settings: dict[str, Any] | None = None  # as a config
    shown: dict[str, Any] = field(default_factory=dict)  # only ever read

    @classmethod
    def read(cls, path: Path) -> "Manifest":
        """Empty if there is none, or it is damaged. Keys that it does not know are passed over."""
        with suppress(OSError, ValueError, TypeError, LookupError):
            stored = dict(json.loads(path.read_bytes()))
            if stored["format"] > FORMAT:
                raise ImlcsError(
                    f"{path} has format {stored['format']}, of a newer imlcs than this one "
                    f"({__version__}); upgrade, or write to another folder"
                )
            return cls(
                {name: str(own) for name, own in dict(stored["files"]).items() if is_inside(name)},
                str(stored.get("family", "")),
                str(stored.get("version", "")),
                str(stored.get("made_from", "")),
                dict(stored.get("settings") or {}) or None,
                {key: stored[key] for key in SHOWN if key in stored},
            )
        return cls()

    def format(self) -> str:
        stated = {key: value for key, value in vars(self).items() if value or key == "files"}
        return json.dumps({"format": FORMAT} | stated, indent=1) + "\n"

    def is_complete(self, folder: Path) -> bool:
        return all((folder / name).exists() for name in self.files)

    def is_intact(self, folder: Path) -> bool:
        return all(file_checksum(str(folder / name)) == own for name, own in self.files.items())


def is_inside(name: str) -> bool:
    path = PurePosixPath(name)
    return not path.is_absolute() and ".." not in path.parts
