"""The workflow's settings."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import yaml

from imlcs.errors import InputError, OptionError
from imlcs.families.alphabet import get_alphabet
from imlcs.project import schema


def check_config(config: Mapping[str, Any]) -> dict[str, Any]:
    """The settings, with defaults filled in. Every fault is named at once."""
    values = {key: whole_numbers(value) for key, value in config.items()}
    for key in ("windows", "plot_formats"):
        if isinstance(values.get(key), int | str):
            values[key] = [values[key]]
    faults = schema.unknown_keys(values, "config", "key") + schema.bad_values(values, "config")
    settings = schema.with_defaults(values, "config")
    if not faults:
        try:
            get_alphabet(settings["alphabet"], settings["groups"])
        except OptionError as error:
            faults.append(str(error))
    if faults:
        raise InputError("\n".join(f"config: {fault}" for fault in faults))
    return settings | {"windows": sorted(settings["windows"])}


def whole_numbers(value: Any) -> Any:
    """Snakemake's --config gives '[10, 20]' as a list of str, and YAML allows 20.0."""
    if isinstance(value, list):
        return list(map(whole_numbers, value))
    if isinstance(value, str) and value.isascii() and value.isdigit():
        return int(value)
    return int(value) if isinstance(value, float) and value.is_integer() else value


def check_config_file(path: str) -> None:
    """Name the faults that Snakemake would take in silence, or meet with a traceback."""
    try:
        with open(path, encoding="utf-8") as file:
            document = yaml.compose(file, yaml.SafeLoader)
    except (UnicodeDecodeError, yaml.reader.ReaderError):
        raise InputError(f"{path}: it is not UTF-8 text; save it again as UTF-8") from None
    except yaml.MarkedYAMLError as error:
        line = f"line {error.problem_mark.line + 1}: " if error.problem_mark else ""
        raise InputError(f"{path}: {line}this is not YAML ({error.problem})") from None
    if not isinstance(document, yaml.MappingNode):
        raise InputError(f"{path}: it must hold at least one line such as 'windows: [20]'")
    for key, count in Counter(str(key.value) for key, _ in document.value).items():
        if count > 1:
            raise InputError(f"{path}: the key {key!r} is set {count} times; keep one")
