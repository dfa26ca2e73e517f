"""Checks a config or a row of the sheet against the workflow's schemas, in plain words."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import cache
from typing import Any

import yaml
from jsonschema import Draft202012Validator

from imlcs.analysis.bundle import BUNDLE


@cache
def load_schema(name: str) -> dict[str, Any]:
    schema: dict[str, Any] = yaml.safe_load(
        (BUNDLE / f"workflow/schemas/{name}.schema.yaml").read_bytes()
    )
    return schema


def unknown_keys(keys: Iterable[object], schema: str, noun: str) -> list[str]:
    known = list(load_schema(schema)["properties"])
    faults = []
    for key in keys:
        if key not in known:
            close = get_close_matches(str(key).lower(), known, n=1)
            hint = f"did you mean {close[0]!r}?" if close else f"there are {', '.join(known)}"
            faults.append(f"there is no {noun} {key!r}; {hint}")
    return faults


def near_misses(keys: list[str], schema: str, noun: str) -> list[str]:
    """Other names are the user's own business, but these may be meant for one that is missing."""
    # A sheet that is older than these columns may well have a 'gene' or a 'variant'.
    exempt = [*keys, "notes", "genetic_code", "variants", "subfamilies", "exclude"]
    missing = [key for key in load_schema(schema)["properties"] if key not in exempt]
    faults = []
    for key in keys:
        close = get_close_matches(key, missing, n=1, cutoff=0.8)
        close += [known for known in missing if len(key) > 2 and known.startswith(key)]
        if close and key not in load_schema(schema)["properties"]:
            faults.append(
                f"there is no {noun} {key!r}; did you mean {close[0]!r}? If not, rename it"
            )
    return faults


def bad_values(values: Mapping[str, Any], schema: str) -> list[str]:
    rules = load_schema(schema)
    return [
        f"{key} must be {rule['description']}, not {values[key]!r}"
        for key, rule in rules["properties"].items()
        if key in values and not Draft202012Validator(rule).is_valid(values[key])
    ] + [f"{key} is missing" for key in rules.get("required", []) if key not in values]


def with_defaults(values: Mapping[str, Any], schema: str) -> dict[str, Any]:
    rules = load_schema(schema)["properties"]
    return {key: values.get(key, rule.get("default")) for key, rule in rules.items()}
