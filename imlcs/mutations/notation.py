"""One variant, in any of the notations that people and databases use."""

import re
from typing import NamedTuple

from Bio.Data.IUPACData import protein_letters_3to1_extended

from imlcs.fetch.identifiers import PROTEIN

STOP = "*"
# X for an unknown residue is no variant; older lists mean a stop by it.
LETTERS = {name.upper(): letter for name, letter in protein_letters_3to1_extended.items()}
LETTERS |= {"SEC": "U", "TER": STOP, "STOP": STOP, "X": STOP}

RESIDUE = "|".join([*(name for name in LETTERS if len(name) > 1), r"[A-Z*]"])
CHANGE = re.compile(rf"({RESIDUE})(\d{{1,9}})({RESIDUE}|=)", re.ASCII)
STARTS_AS_CHANGE = re.compile(rf"(?:{RESIDUE})\d", re.ASCII)
INDEL = re.compile(r"\d.*(DEL|INS|DUP)|^(DEL|Δ)[A-Z]*\d|^[A-Z]{1,3}\d+-$")
DNA = re.compile(r"(^|[:\s(])[CGNRM]\.[\d*\[(-]|\d[ACGTU]+>[ACGTU]|^RS\d+$")
WILD_TYPE = re.compile(r"_?(WT|SY)|WILD[ _-]?TYPE|\(?=\)?")
AFTER_PREFIX = re.compile(r"(?:^|[:\s(])P\.\s*")

NOT_UNDERSTOOD = "not understood; write it as R248Q or p.Arg248Gln"
SILENT = "silent: the protein does not change"
IN_DNA = "DNA notation; give the change in the protein, such as R248Q"


class Change(NamedTuple):
    residue: str
    position: int  # in the protein
    new: str

    def __str__(self) -> str:
        return f"{self.residue}{self.position}{self.new}"


class Variant(NamedTuple):
    given: str
    changes: tuple[Change, ...] = ()
    fault: str = ""  # why it has no score, whatever the protein
    protein: str = ""  # if it names one


def parse_variant(given: str) -> Variant:
    text = given.strip().upper()
    if not text:
        return Variant(given, fault="no variant is given")
    # ClinVar puts the protein's change after the DNA's.
    *before, text = AFTER_PREFIX.split(text, maxsplit=1)
    protein = re.split(r"[:\s(]", "".join(before))[0]
    if not before and DNA.search(text):
        return Variant(given, fault=IN_DNA)
    if WILD_TYPE.fullmatch(text):
        return Variant(given, fault=SILENT)
    if re.search(r"\]\s*;\s*\[|\(;\)", text):
        return Variant(given, fault="its changes may be on two alleles; list each on its own")

    parts = [part.removeprefix("P.") for part in re.split(r"[\s:;,/+()\[\]]+", text) if part]
    if len(parts) > 1 and not before and is_name(parts[0]):
        protein, *parts = parts
    if any(re.search(r"\d.*FS", part) for part in parts):
        return Variant(given, fault="a frameshift; only substitutions are scored")
    if any(map(INDEL.search, parts)):
        return Variant(given, fault="an insertion or a deletion; only substitutions are scored")
    if any(re.search(r"\d.*EXT|^(M|MET)1\?$", part) for part in parts):
        return Variant(given, fault="a lost start or stop; only substitutions are scored")
    matches = list(filter(None, map(CHANGE.fullmatch, parts)))
    if not matches or len(matches) < len(parts):
        return Variant(given, fault=NOT_UNDERSTOOD)

    changes = []
    for old, position, new in (match.groups() for match in matches):
        residue = "X" if old == "X" else LETTERS.get(old, old)
        changes.append(Change(residue, int(position), LETTERS.get(new, new).replace("=", residue)))
    return Variant(given, tuple(changes), fault_in(changes), protein)


def is_name(part: str) -> bool:
    """Of a gene or a protein, as in 'TP53 R248Q'."""
    is_word = re.fullmatch(r"[A-Z][\w.-]*", part) and not INDEL.search(part)
    return bool(PROTEIN.fullmatch(part) or (is_word and not STARTS_AS_CHANGE.match(part)))


def fault_in(changes: list[Change]) -> str:
    if len({change.position for change in changes}) < len(changes):
        return "it changes one position twice"
    if all(change.new == change.residue for change in changes):
        return SILENT
    if any(STOP in (change.residue, change.new) for change in changes):
        return "a stop; only substitutions are scored"
    return ""
