"""What a family's folder holds, and which of its files imlcs may replace."""

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from imlcs.errors import ImlcsError

MANIFEST, MANIFEST_FORMAT = "account.json", 1
OUTLIERS = "outliers.tsv"
PAINTED = ("structure.cif", "structure.pml", "structure.cxc")
# How the files beside the families' folders start, in this release and in all before it.
OWN_STARTS = {
    "summary.tsv": b"family\tsequences\treference\tlength\tmean_conservation\tregions\t",
    "report.html": b"<title>imlcs report</title>",
}


def scan_names(settings: dict[str, Any]) -> list[str]:
    return [f"{sync}.w{size}" for sync in settings["syncs"] for size in settings["windows"]]


def scored_names(settings: dict[str, Any]) -> list[str]:
    """What scoring writes. The report always needs a PNG."""
    steps = ("profile", *scan_names(settings))
    plots = [f"plot.{suffix}" for suffix in dict.fromkeys(["png", *settings["plot_formats"]])]
    exports = ["regions.tsv", "regions.bed", "profile.jalview.txt", "alignment.a3m", OUTLIERS]
    warnings = [f"warnings/{step}.txt" for step in steps]
    return [*(f"{step}.tsv" for step in steps), *exports, *plots, *warnings, MANIFEST]


def checksum(content: str | bytes) -> str:
    data = content.encode(errors="replace") if isinstance(content, str) else content
    return hashlib.sha256(data).hexdigest()


def read_manifest(folder: Path) -> dict[str, Any]:
    """Empty for the results of format 1, which have none."""
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads((folder / MANIFEST).read_bytes()))
    return {}


def format_manifest(manifest: dict[str, Any]) -> str:
    return json.dumps({"format": MANIFEST_FORMAT} | manifest, separators=(",", ":")) + "\n"


def check_own(folder: Path, contents: Mapping[str, str | bytes]) -> None:
    """Refuse to replace a file, unless the manifest vouches for it or nothing would change."""
    vouched = read_manifest(folder).get("files", {})
    for name, content in contents.items():
        path = folder / name
        if path.is_file() and not path.is_symlink():
            known = checksum(path.read_bytes()) in (vouched.get(name), checksum(content))
            if known or (name == MANIFEST and vouched):
                continue
        if path.is_symlink() or path.exists():
            raise not_own(path)


def check_own_report(results: Path) -> None:
    for name, start in OWN_STARTS.items():
        path = results / name
        if path.is_symlink() or path.exists():
            with suppress(OSError), open(path, "rb") as file:
                if start in file.read(1000) and not path.is_symlink():
                    continue
            raise not_own(path)


def not_own(path: Path) -> ImlcsError:
    return ImlcsError(
        f"{path} is in the way, and imlcs analyze did not write it as it is; move it, or choose "
        "another folder with -o"
    )
