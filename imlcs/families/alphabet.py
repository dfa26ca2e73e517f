"""Which residues match: letters for the engine, in which equal means matching."""

import re
from functools import lru_cache
from string import ascii_uppercase

from imlcs.errors import OptionError, warn
from imlcs.families.family import Family
from imlcs.families.residues import CAPITALS, UNKNOWN, looks_like_nucleotides

STANDARD_RESIDUES = {"protein": "ACDEFGHIKLMNPQRSTVWY", "dna": "ACGT"}
ALPHABETS = tuple(STANDARD_RESIDUES)
GROUPS = {
    "dayhoff6": "AGPST,C,DENQ,FWY,HKR,ILMV",
    "murphy10": "A,C,DENQ,FWY,G,H,ILMV,KR,P,ST",
}

# The reference's unknown residues get a letter of their own, so they match no other's. As the
# reference takes part in every MLCS, no unknown residue is ever in one.
UNKNOWN_IN_OTHERS = 26
UNKNOWN_IN_REFERENCE = 27
LETTERS = 28  # in all
TO_CAPITALS = bytes.maketrans(bytes(range(26)), CAPITALS)


class Unstated(str):
    """The default alphabet, as against the same one asked for by name."""

    def __reduce__(self) -> str:
        return "UNSTATED"


UNSTATED = Unstated("protein")


class Alphabet:
    def __init__(self, name: str, groups: str | None) -> None:
        if name not in ALPHABETS:
            raise OptionError(f"there is no alphabet {name!r}; choose protein or dna")
        if name == "dna" and groups and groups.lower() in GROUPS:
            raise OptionError(f"the groups {groups} are for proteins, not for the dna alphabet")
        self.name = name
        unknown = UNKNOWN + "N" if name == "dna" else UNKNOWN
        codes = {letter: code for code, letter in enumerate(ascii_uppercase)}
        for group in parse_groups(groups, unknown) if groups is not None else []:
            codes.update(dict.fromkeys(group, codes[group[0]]))
        if name == "dna":
            codes = {c: codes["T"] if code == codes["U"] else code for c, code in codes.items()}
        standard = STANDARD_RESIDUES[name]
        self.size = len({codes[letter] for letter in standard})
        self.codes = codes
        self.merges = len(set(codes.values())) < len(codes)
        self.for_others, self.for_reference = (
            bytes.maketrans(CAPITALS, bytes(code if c in unknown else codes[c] for c in codes))
            for code in (UNKNOWN_IN_OTHERS, UNKNOWN_IN_REFERENCE)
        )

    def encode(self, sequences: list[str]) -> list[bytes]:
        """The first sequence is the reference."""
        strings = [sequence.encode().translate(self.for_others) for sequence in sequences]
        strings[0] = sequences[0].encode().translate(self.for_reference)
        return strings

    def group(self, residue: str) -> str:
        """The standard residues that match this one; itself, if none does."""
        if not self.merges:
            return residue
        alike = [c for c in STANDARD_RESIDUES[self.name] if self.codes[c] == self.codes[residue]]
        return "".join(alike) if len(alike) > 1 else residue

    def spell(self, witness: bytes, window: str) -> str:
        """A witness as residues. Where several residues match, those of the reference's window."""
        if not self.merges:
            return witness.translate(TO_CAPITALS).decode()
        letters, position, residues = window.encode().translate(self.for_reference), -1, []
        for letter in witness:
            position = letters.index(letter, position + 1)
            residues.append(window[position])
        return "".join(residues)


@lru_cache
def get_alphabet(name: str, groups: str | None) -> Alphabet:
    return Alphabet(name, groups)


def parse_groups(groups: str, unknown: str) -> list[str]:
    spelled = GROUPS.get(groups.lower(), groups)
    # One word in lower case is a misspelt name far more often than a group.
    if not re.fullmatch(r"[A-Z]+|[A-Za-z]+(\s*,\s*[A-Za-z]+)+", spelled):
        raise OptionError(
            f"groups must be {' or '.join(GROUPS)}, or your own such as ILV,DE,KR; not {groups!r}"
        )
    spelled = spelled.upper()
    for letter in filter(str.isalpha, spelled):
        if letter in unknown:
            raise OptionError(f"{letter} is the unknown residue, and cannot be in a group")
        if spelled.count(letter) > 1:
            raise OptionError(f"{letter} stands twice in the groups {groups!r}")
    return [group.strip() for group in spelled.split(",")]


def warn_if_nucleotides(family: Family) -> None:
    if looks_like_nucleotides(family.sequences):
        warn(
            f"{family.name}: this looks like DNA or RNA, but is scanned as protein; use "
            "--translate if it is coding DNA, --alphabet dna to score the bases, or "
            "--alphabet protein if it is one"
        )
