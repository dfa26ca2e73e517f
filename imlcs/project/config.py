"""The workflow's settings."""

import os
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from imlcs.errors import InputError, OptionError
from imlcs.families.alphabet import UNSTATED, get_alphabet
from imlcs.families.text import read_lines
from imlcs.output import files
from imlcs.project import schema
from imlcs.project.layout import checksum
from imlcs.windows import SYNCS


def check_config(config: Mapping[str, Any]) -> dict[str, Any]:
    """The settings, with defaults filled in. Every fault is named at once."""
    values = {key: whole_numbers(value) for key, value in config.items()}
    for key in ("windows", "plot_formats", "syncs"):
        if isinstance(values.get(key), int | str):
            values[key] = [values[key]]
    faults = schema.unknown_keys(values, "config", "key") + schema.bad_values(values, "config")
    settings = schema.with_defaults(values, "config")
    if not faults:
        try:
            get_alphabet(settings["alphabet"], settings["groups"])
        except OptionError as error:
            faults.append(str(error))
        if unknown := [sync for sync in settings["syncs"] if sync not in SYNCS]:
            faults.append(f"syncs must be from {', '.join(SYNCS)}, not {unknown[0]!r}")
    if faults:
        raise InputError("\n".join(f"config: {fault}" for fault in faults))
    settings["windows"] = sorted(settings["windows"])
    settings["syncs"] = sorted(settings["syncs"], key=SYNCS.index)
    # Every project's config spells the default out, so here it does not vouch for the data.
    if settings["alphabet"] == UNSTATED:
        settings["alphabet"] = UNSTATED
    return settings


def whole_numbers(value: Any) -> Any:
    """Snakemake's --config gives '[10, 20]' as a list of str, and YAML allows 20.0."""
    if isinstance(value, list):
        return list(map(whole_numbers, value))
    if isinstance(value, str) and value.isascii() and value.isdigit():
        return int(value)
    return int(value) if isinstance(value, float) and value.is_integer() else value


def check_config_file(path: str) -> dict[str, Any]:
    """Its settings. Names the faults that Snakemake would take in silence, or crash on."""
    try:
        text = "\n".join(read_lines(path))
        document = yaml.compose(text, yaml.SafeLoader)
        if not isinstance(document, yaml.MappingNode):
            raise InputError("it must hold at least one line such as 'windows: [20]'")
        for key, count in Counter(str(key.value) for key, _ in document.value).items():
            if count > 1:
                raise InputError(f"the key {key!r} is set {count} times; keep one")
        return dict(yaml.safe_load(text))
    except yaml.MarkedYAMLError as error:
        line = f"line {error.problem_mark.line + 1}: " if error.problem_mark else ""
        raise InputError(f"{path}: {line}this is not YAML ({error.problem})") from None
    except (ValueError, yaml.YAMLError) as error:
        raise InputError(f"{path}: {error}") from None


def in_utf8(path: str, folder: str = ".") -> str:
    """The config as Snakemake can read it: the file itself, or else a copy in UTF-8."""
    with suppress(UnicodeDecodeError):
        if not os.path.isfile(path) or "\0" not in Path(path).read_text("utf-8"):
            return path
    text = "\n".join(read_lines(path))
    copy = Path(folder, ".snakemake", f"imlcs-config-{checksum(text)[:16]}.yaml").absolute()
    if not copy.exists():
        copy.parent.mkdir(exist_ok=True)
        files.write({str(copy): text})
    return str(copy)
