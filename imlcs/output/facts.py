"""What the report says of a family's input."""

import hashlib
import json
import os
from statistics import median_low
from typing import Any

from imlcs.errors import warn
from imlcs.families.family import Family
from imlcs.fetch.download import SOURCE_SUFFIX

FACTS_FORMAT = 1


def format_facts(family: Family, path: str) -> str:
    lengths = list(map(len, family.sequences))
    checksum = None
    if os.path.isfile(path):
        with open(path, "rb") as file:
            checksum = hashlib.file_digest(file, "sha256").hexdigest()
    facts = {
        "format": FACTS_FORMAT,
        "reference": family.ids[0],
        "sequences": len(lengths),
        "lengths": [min(lengths), median_low(lengths), max(lengths)],
        "aligned": family.alignment is not None,
        "sha256": checksum,
        "download": provenance(path, checksum),
    }
    return json.dumps(facts, indent=2) + "\n"


def provenance(path: str, checksum: str | None) -> dict[str, Any] | None:
    """The record that `imlcs fetch` left beside the file, if it still describes it."""
    try:
        with open(path + SOURCE_SUFFIX, "rb") as file:
            record: dict[str, Any] = json.load(file)
        if record["sha256"] == checksum:
            return record
        warn(f"{path} has changed since it was downloaded")
    except FileNotFoundError:
        pass
    except (ValueError, LookupError, TypeError):
        warn(f"{path}{SOURCE_SUFFIX} is damaged, and was ignored")
    return None
