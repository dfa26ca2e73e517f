"""What the report says of a family's input."""

import hashlib
import json
import os
from contextlib import suppress
from statistics import median_low
from typing import Any

from imlcs.errors import warn
from imlcs.families.family import Family, first_word
from imlcs.fetch.download import SOURCE_SUFFIX

FACTS_FORMAT = 1


def facts_of(family: Family, path: str, checksum: str | None) -> dict[str, Any]:
    lengths = list(map(len, family.sequences))
    return {
        "format": FACTS_FORMAT,
        "reference": first_word(family.headers[0]),
        "sequences": len(lengths),
        "lengths": [min(lengths), median_low(lengths), max(lengths)],
        "aligned": family.alignment is not None,
        "sha256": checksum,
        "download": provenance(path, checksum),
    }


def format_facts(facts: dict[str, Any]) -> str:
    return json.dumps(facts, indent=2) + "\n"


def file_checksum(path: str) -> str | None:
    if not os.path.isfile(path):
        return None
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def provenance(path: str, checksum: str | None) -> dict[str, Any] | None:
    """The record that a fetch or a search left beside the file, if it still describes it."""
    if record := stored_record(path):
        if record["sha256"] == checksum:
            return record
        made = "written" if "search" in record else "downloaded"
        warn(f"{path}: the file has changed since it was {made}")
    elif os.path.exists(path + SOURCE_SUFFIX):
        warn(f"{path}: the {SOURCE_SUFFIX} file beside it is damaged, and was ignored")
    return None


def stored_record(path: str) -> dict[str, Any] | None:
    """None if it is missing or damaged."""
    with suppress(OSError, ValueError, LookupError, TypeError):
        with open(path + SOURCE_SUFFIX, "rb") as file:
            record: dict[str, Any] = json.load(file)
        check_record(record)
        return record
    return None


def check_record(record: dict[str, Any]) -> None:
    """It must have all that the report shows."""
    kinds = {"source": str, "date": str, "releases": dict, "notes": list, "sha256": object}
    texts = record["notes"]
    if not all(isinstance(record[key], kind) for key, kind in kinds.items()) or not all(
        isinstance(text, str) for text in texts
    ):
        raise TypeError
    if "search" in record:
        counts = (record["search"][key] for key in ("rounds", "sequences"))
        if not all(isinstance(count, int) for count in counts):
            raise TypeError
