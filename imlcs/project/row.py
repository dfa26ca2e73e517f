"""One family of a project."""

import re
import unicodedata
from dataclasses import dataclass

from imlcs.errors import InputError

RESERVED = ("summary.tsv", "report.html")  # beside the families' folders


@dataclass(frozen=True)
class Row:
    name: str  # as the sheet has it
    folder: str  # the same, made safe for paths and for the job names of a cluster
    source: str = ""
    reference: str = ""
    path: str | None = None  # of a local file
    download: str | None = (
        None  # or else a name for what is fetched, which changes only if that does
    )
    fetch_arguments: tuple[str, ...] = ()
    aligned: bool | None = None
    translate: bool = False
    structure: str | None = None


def folder_name(name: str) -> str:
    folder = re.sub(r"[^\w.+-]|^[.+-]", "_", unicodedata.normalize("NFC", name))
    if not folder or folder.lower() in RESERVED:
        raise InputError(f"a family cannot be named {name!r}")
    return folder
