"""What the report says of a family's input."""

import hashlib
import json
import os
from statistics import median_low
from typing import Any

from imlcs.errors import warn
from imlcs.families.family import Family, first_word
from imlcs.fetch.download import SOURCE_SUFFIX

FACTS_FORMAT = 1


def format_facts(family: Family, path: str) -> str:
    lengths = list(map(len, family.sequences))
    checksum = file_checksum(path)
    facts = {
        "format": FACTS_FORMAT,
        "reference": first_word(family.headers[0]),
        "sequences": len(lengths),
        "lengths": [min(lengths), median_low(lengths), max(lengths)],
        "aligned": family.alignment is not None,
        "sha256": checksum,
        "download": provenance(path, checksum),
    }
    return json.dumps(facts, indent=2) + "\n"


def file_checksum(path: str) -> str | None:
    if not os.path.isfile(path):
        return None
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def provenance(path: str, checksum: str | None) -> dict[str, Any] | None:
    """The record that `imlcs fetch` left beside the file, if it still describes it."""
    try:
        with open(path + SOURCE_SUFFIX, "rb") as file:
            record: dict[str, Any] = json.load(file)
        check_record(record)
        if record["sha256"] == checksum:
            return record
        warn(f"{path}: the file has changed since it was downloaded")
    except FileNotFoundError:
        pass
    except (ValueError, LookupError, TypeError):
        warn(f"{path}: the {SOURCE_SUFFIX} file beside it is damaged, and was ignored")
    return None


def check_record(record: dict[str, Any]) -> None:
    """It must have all that the report shows."""
    kinds = {"source": str, "date": str, "releases": dict, "notes": list}
    texts = record["notes"]
    if not all(isinstance(record[key], kind) for key, kind in kinds.items()) or not all(
        isinstance(text, str) for text in texts
    ):
        raise TypeError
