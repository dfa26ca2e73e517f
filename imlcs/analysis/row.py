"""One family of a project."""

import os
import re
import unicodedata
from dataclasses import dataclass

from imlcs.errors import InputError

# Beside the families' folders, which therefore cannot have these names.
SUMMARY, MOTIFS, REPORT, PAGES = "summary.tsv", "summary.motifs.tsv", "report.html", "report.pages"
# In a project, or among the results of `analyze`.
SEARCHES, DOWNLOADS = "searches", "downloads"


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
    genetic_code: int | None = None
    # The header and the sequence whose homologues `path` is to hold; empty until it is downloaded.
    query: tuple[str, str] | None = None
    structure_id: str | None = None  # if `structure` is to be downloaded
    fault: str = ""  # of a query's file

    @property
    def shown_source(self) -> str:
        """A report may be passed on, so it shows no folders."""
        return os.path.basename(self.source) if self.path else self.source


def folder_name(name: str) -> str:
    folder = re.sub(r"[^\w.+-]|^[.+-]", "_", unicodedata.normalize("NFC", name))
    if not folder or folder.lower() in (SUMMARY, MOTIFS, REPORT, PAGES):
        raise InputError(f"a family cannot be named {name!r}")
    return folder
