"""The config file, read with care."""

import os
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from imlcs.errors import InputError
from imlcs.families.text import read_lines
from imlcs.output import files
from imlcs.store.checksums import checksum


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
