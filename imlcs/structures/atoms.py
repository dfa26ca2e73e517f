"""An atom as either format has it, and what its names mean."""

from functools import cache
from typing import NamedTuple

import gemmi
from Bio.Data.IUPACData import protein_letters_3to1

STANDARD = {name.upper(): letter for name, letter in protein_letters_3to1.items()}
# Amber's and CHARMM's names for other states of protonation, and for a bridged cysteine.
FORCE_FIELD_NAMES = {
    name: letter
    for letter, names in {
        "C": "CYX CYM",
        "D": "ASH",
        "E": "GLH",
        "H": "HID HIE HIP HSD HSE HSP",
        "K": "LYN LSN",
        "R": "ARN",
    }.items()
    for name in names.split()
}
# No atom of an organic molecule has such a name, as it may have CA, CD, NA or HG.
TWO_LETTER_ELEMENTS = {"BR", "CL", "CU", "FE", "MG", "MN", "NI", "SE", "ZN"}

Point = tuple[float, float, float]


class Atom(NamedTuple):
    model: int  # from 0
    part: int  # changes where the file marks an end: at TER, or with mmCIF's label_asym_id
    chain: str
    segment: str
    number: int
    insertion: str
    residue: str
    name: str
    conformer: str  # the alternative location, if it has several
    position: Point
    hetero: bool
    element: str  # empty if the file does not say
    occupancy: float
    b_factor: float = 0  # or a predictor's confidence


@cache
def letter_of(residue: str) -> str:
    """An amino acid's letter; empty for any other name."""
    name, known = residue.upper(), STANDARD | FORCE_FIELD_NAMES
    # A fourth letter is the protonation, as in LYSH, or the terminus, as in NALA.
    if letter := known.get(name[:3]) or (name[:1] in "NC" and known.get(name[1:])):
        return letter
    modified = gemmi.find_tabulated_residue(name)
    if not (modified and modified.is_amino_acid()):
        return ""
    return modified.one_letter_code.upper().strip() or "X"


def element_of(atom: Atom) -> str:
    letters = "".join(filter(str.isalpha, atom.name.upper()))
    is_ion = len(letters) == 2 and letters == atom.residue.upper().strip("+-0123456789")
    return atom.element or (letters if is_ion or letters in TWO_LETTER_ELEMENTS else letters[:1])
