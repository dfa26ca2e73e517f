"""The names in a results folder that are not those of a family's products."""

import hashlib
import os
import re
import unicodedata

from imlcs.errors import InputError

# Beside the families' folders, which therefore cannot have these names.
SUMMARY, MOTIFS, REPORT, PAGES = "summary.tsv", "summary.motifs.tsv", "report.html", "report.pages"
REPORT_FILES = SUMMARY, MOTIFS, REPORT
# No family's folder starts with a dot.
REPORT_RECORD, LOCK = ".report.json", ".imlcs.lock"
# In a family's folder. The record stands in for the manifest while the workflow has removed that.
MANIFEST, RECORD, FACTS, VIEW = "account.json", ".account.json", "facts.json", "report.json"
# In a project; the last two also among the results of `analyze`.
RESULTS, LOGS, SEARCHES, DOWNLOADS = "results", "logs", "searches", "downloads"


def folder_name(name: str) -> str:
    """Safe for paths, and for the job names of a cluster."""
    folder = re.sub(r"[^\w.+-]|^[.+-]", "_", unicodedata.normalize("NFC", name))
    if not folder or folder.lower() in (*REPORT_FILES, PAGES):
        raise InputError(f"a family cannot be named {name!r}")
    try:
        os.fsencode(folder)
    except UnicodeEncodeError:
        raise InputError(f"this locale has no file named {name!a}; set PYTHONUTF8=1") from None
    return folder


def distinct_folder(name: str) -> str:
    """For a family whose usual folder is another's."""
    digest = hashlib.sha256(name.encode(errors="replace")).hexdigest()
    return f"{folder_name(name)}-{digest[:6]}"


class FolderNames:
    """Gives each family a folder of its own. Case is ignored, as by the disks of most laptops."""

    def __init__(self) -> None:
        self.names: dict[str, tuple[str, str]] = {}
        self.folders: set[str] = set()

    def take(self, name: str, place: str, wanted: str = "") -> str:
        """`place` is where the family stands, for the error if its name comes again."""
        key, folder = unicodedata.normalize("NFC", name).casefold(), wanted or folder_name(name)
        if key in self.names:
            first, there = self.names[key]
            raise InputError(
                f"the family {name!r} repeats {first!r} of {there}, and they would share a folder; "
                "rename one"
            )
        if folder.casefold() in self.folders:
            folder = distinct_folder(name)
        self.names[key] = name, place
        self.folders.add(folder.casefold())
        return folder
