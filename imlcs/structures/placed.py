"""Where each residue of the reference lies in a structure."""

import os
from dataclasses import dataclass
from itertools import chain, compress

import numpy as np
from numpy.typing import NDArray

from imlcs.structures.atoms import Atom, element_of
from imlcs.structures.confidence import plddts_of
from imlcs.structures.match import Match, match_molecules
from imlcs.structures.molecules import Residue, molecules_of
from imlcs.structures.read import Structure

Points = NDArray[np.float64]

BACKBONE = {"N", "CA", "C", "O", "OXT", "OT1", "OT2", "OC1", "OC2"}
CONFIDENT = 70  # pLDDT, as AlphaFold DB has it
MOSTLY_NEW = 0.8  # of a further copy's positions, for it to be used too
LONGEST_BOND = 2  # ångströms, of a peptide bond
FEWEST = 20  # residues, among which burial can be told


@dataclass(frozen=True, eq=False)
class Placed:
    structure: Structure
    residues: list[Residue | None]  # for each position of the reference
    usable: NDArray[np.bool_]  # it is there, with its side chain, and is not doubted
    carbons: Points  # alpha carbons, of the usable ones
    tips: Points  # the working ends of their side chains
    angles: Points  # their backbones' phi and psi, in degrees; NaN at the end of a chain
    atoms: Points  # all that can bury them: their own molecule's, without hydrogens
    copies: list[Match]  # all that the structure has
    doubted: int  # residues that a predictor was unsure of

    @property
    def name(self) -> str:
        return os.path.basename(self.structure.path)


def place(structure: Structure, reference: str, name: str, consensus: str = "") -> Placed:
    """On the copy that is most like the reference, and on others only where that leaves off."""
    copies = match_molecules(structure, reference, name, consensus)
    matches = best_copies(copies, reference)
    residues: list[Residue | None] = [None] * len(reference)
    for match in reversed(matches):
        for position, residue in zip(match.positions, match.residues, strict=True):
            residues[position] = residue

    molecules = molecules_of(structure.atoms)
    own = [r for n in sorted({m.molecule for m in matches}) for r in chain(*molecules[n].pieces)]
    plddts = plddts_of(structure, own)
    heavy = {
        residue.atoms[0]: heavy_atoms(structure, residue)
        for n, residue in enumerate(own)
        if plddts is None or plddts[n] >= CONFIDENT
    }
    tips = [tip_of(r, heavy[r.atoms[0]]) if r and r.atoms[0] in heavy else None for r in residues]
    usable = np.array([tip is not None for tip in tips])
    usable &= usable.sum() >= FEWEST
    carbons = [r.carbon.position for r, used in zip(residues, usable, strict=True) if r and used]
    angles = dict(zip(heavy, backbone_angles(list(heavy.values())), strict=True))
    return Placed(
        structure,
        residues,
        usable,
        np.reshape(carbons, (-1, 3)),
        np.reshape([tip for tip, used in zip(tips, usable, strict=True) if used], (-1, 3)),
        np.reshape([angles[r.atoms[0]] for r in compress(residues, usable) if r], (-1, 2)),
        np.reshape([atom.position for atoms in heavy.values() for atom in atoms], (-1, 3)),
        copies,
        sum(residue.atoms[0] not in heavy for residue in residues if residue),
    )


def best_copies(matches: list[Match], reference: str) -> list[Match]:
    def identical(match: Match) -> int:
        pairs = zip(match.residues, match.positions, strict=True)
        return sum(residue.letter == reference[position] for residue, position in pairs)

    kept, covered = list[Match](), set[int]()
    for match in sorted(matches, key=identical, reverse=True):
        in_model = not kept or match.residues[0].carbon.model == kept[0].residues[0].carbon.model
        if in_model and len(set(match.positions) - covered) >= MOSTLY_NEW * len(match.positions):
            kept.append(match)
            covered.update(match.positions)
    return kept


def heavy_atoms(structure: Structure, residue: Residue) -> list[Atom]:
    """Of several conformers, the first."""
    atoms = {structure.atoms[n].name: structure.atoms[n] for n in reversed(residue.atoms)}
    return [atom for atom in atoms.values() if element_of(atom) not in ("H", "D")]


def backbone_angles(residues: list[list[Atom]]) -> Points:
    """[residue, phi or psi]. NaN where an atom is missing, or a neighbour is not bonded."""
    named = ({atom.name: atom.position for atom in atoms} for atoms in residues)
    points = [[atoms.get(name, (np.nan,) * 3) for name in ("N", "CA", "C")] for atoms in named]
    n, alpha, c = np.reshape(points, (-1, 3, 3)).transpose(1, 0, 2)
    is_bonded = np.linalg.norm(n[1:] - c[:-1], axis=1) < LONGEST_BOND
    angles = np.full((len(residues), 2), np.nan)
    angles[1:, 0] = np.where(is_bonded, dihedrals(c[:-1], n[1:], alpha[1:], c[1:]), np.nan)
    angles[:-1, 1] = np.where(is_bonded, dihedrals(n[:-1], alpha[:-1], c[:-1], n[1:]), np.nan)
    return angles


def dihedrals(a: Points, b: Points, c: Points, d: Points) -> Points:
    before, after = np.cross(b - a, c - b), np.cross(c - b, d - c)
    sines = np.linalg.norm(c - b, axis=1) * ((b - a) * after).sum(axis=1)
    degrees: Points = np.degrees(np.arctan2(sines, (before * after).sum(axis=1)))
    return degrees


def tip_of(residue: Residue, atoms: list[Atom]) -> Points | None:
    """The mean of the side chain's N, O and S atoms, or else of all of it."""
    side = [atom for atom in atoms if atom.name not in BACKBONE]
    if residue.letter == "G" and len(atoms) > 1:
        side = [residue.carbon]
    polar = [atom for atom in side if element_of(atom) != "C"]
    return np.mean([atom.position for atom in polar or side], axis=0) if side else None
