"""Which files of a folder are families."""

import os
import re
import warnings

from imlcs.errors import InputError, counted, some_of, warn
from imlcs.families import formats, text

PACKED = r"(\.(gz|bgz|bz2|xz))?$"
FAMILY_FILE = re.compile(
    r"(?i)\.(fa|faa|fas|fna|fasta|pep|afa|mfa|a2m|a3m|sto|stk|sth|aln|pir|phy|phylip|nex|nexus|msf"
    r"|meg)" + PACKED
)
COMPANION = re.compile(
    r"(?i)(^(readme|licen[cs]e)(\.\w+)?$|\.(subfamilies\.tsv|md|json|fai|gzi|ssi|pdb\d*|ent|cif|mmcif)"
    + PACKED
    + ")"
)


def family_files(folder: str, may_have_none: bool = False) -> list[str]:
    """By name, without subfolders. A file with another ending counts if it holds sequences."""
    found: list[str] = []
    skipped: list[str] = []
    for name in sorted(os.listdir(folder)):
        path = os.path.join(folder, name)
        if name.startswith(".") or os.path.isdir(path):
            continue
        if FAMILY_FILE.search(name):
            found.append(path)
        elif not COMPANION.search(name):
            (found if holds_sequences(path) else skipped).append(path)
    if skipped:
        warn(
            f"{folder}: skipped {counted(len(skipped), 'file')} with no sequences: "
            f"{some_of(list(map(os.path.basename, skipped)))}"
        )
    if not (found or may_have_none):
        raise InputError(f"{folder}: this folder has no file of sequences")
    return found


def holds_sequences(path: str) -> bool:
    if not os.path.isfile(path):
        return False
    try:
        with warnings.catch_warnings(action="ignore"):
            lines = text.read_lines(path)
            # A damaged FASTA file is a family with a fault, which must not pass unseen.
            return lines[0].startswith(">") or bool(formats.parse(lines, path))
    except InputError:
        return False


def expand(paths: tuple[str, ...] | list[str]) -> list[str]:
    return [
        file for path in paths for file in (family_files(path) if os.path.isdir(path) else [path])
    ]
