"""What a fetch gives, and the record of where it came from."""

import hashlib
import heapq
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

from imlcs.errors import warn
from imlcs.version import __version__

SOURCE_SUFFIX = ".source.json"
SOURCE_FORMAT = 1


@dataclass
class Download:
    service: str
    url: str = ""
    releases: dict[str, str] = field(default_factory=dict)
    headers: list[str] = field(default_factory=list)
    rows: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    accessions: list[dict[str, str]] = field(default_factory=list)  # what became of each

    def note(self, message: str) -> None:
        self.notes.append(message)
        warn(message)

    def provenance(self, query: dict[str, Any], stored: bytes) -> dict[str, Any]:
        return {
            "format": SOURCE_FORMAT,
            "imlcs": __version__,
            "query": query,
            "source": self.service,
            "url": self.url,
            "releases": self.releases,
            "date": datetime.now(UTC).isoformat(timespec="seconds"),
            "sha256": hashlib.sha256(stored).hexdigest(),
            "sequences": len(self.rows),
            "notes": self.notes,
            "accessions": self.accessions,
        }


def sample(names: Iterable[str], size: int, seed: int) -> set[str]:
    """A draw by hash: it depends on neither the order of the names nor the Python version."""
    return set(
        heapq.nsmallest(size, names, key=lambda n: hashlib.sha256(f"{seed} {n}".encode()).digest())
    )
