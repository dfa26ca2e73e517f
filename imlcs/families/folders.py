"""Which files of a folder are families."""

import os
import re
import warnings
from contextlib import suppress

from imlcs.errors import InputError, counted, some_of, warn
from imlcs.families import formats, text
from imlcs.families.read import stem
from imlcs.families.residues import looks_like_nucleotides

PACKED = f"{text.PACKED}?$"
FAMILY_FILE = re.compile(
    r"(?i)\.(fa|faa|fas|fna|fasta|pep|afa|mfa|a2m|a3m|sto|stk|sth|aln|pir|phy|phylip|nex|nexus|msf"
    r"|meg)" + PACKED
)
COMPANION = re.compile(
    r"(?i)(^(readme|licen[cs]e)(\.\w+)?$|\.(subfamilies\.tsv|md|json|fai|gzi|ssi|pdb\d*|ent|cif|mmcif)"
    + PACKED
    + ")"
)


def family_files(folder: str, may_have_none: bool = False, dna: bool = False) -> list[str]:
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
    return without_twins(found, dna, folder)


def without_twins(paths: list[str], dna: bool, folder: str) -> list[str]:
    """Of files that have one name, such as X.faa and X.fna, only the kind that is wanted."""
    named: dict[str, list[str]] = {}
    for path in paths:
        named.setdefault(os.path.join(os.path.dirname(path), stem(path)), []).append(path)
    unwanted = []
    for twins in (own for own in named.values() if len(own) > 1):
        kinds = list(map(is_nucleotides, twins))
        if dna in kinds:
            unwanted += [path for path, kind in zip(twins, kinds, strict=True) if kind is (not dna)]
    if unwanted:
        kept, other = ("DNA", "proteins") if dna else ("proteins", "DNA")
        names = some_of(list(map(os.path.basename, unwanted)), 3)
        warn(f"{folder}: took the {kept}, and skipped the {other} of the same names: {names}")
    skipped = set(unwanted)
    return [path for path in paths if path not in skipped]


def is_nucleotides(path: str) -> bool | None:
    """None if it cannot be read."""
    from imlcs.families.stream import read_blocks

    with warnings.catch_warnings(action="ignore"), suppress(InputError):
        return looks_like_nucleotides(list(next(read_blocks(path)).sequences[:100]))
    return None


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


def expand(paths: tuple[str, ...] | list[str], dna: bool = False) -> list[str]:
    """`dna` says which of a folder's twin files is wanted."""
    folders = (family_files(path, dna=dna) if os.path.isdir(path) else [path] for path in paths)
    return [file for files in folders for file in files]
