"""Reads PDB and mmCIF files, and turns one into the other with every atom as it was."""

import os
from contextlib import suppress
from dataclasses import dataclass
from math import dist

import gemmi

from imlcs.errors import InputError
from imlcs.families.text import read_lines, to_lines
from imlcs.fetch import TIMEOUT
from imlcs.fetch.identifiers import structure_id
from imlcs.structures import mmcif, pdb
from imlcs.structures.atoms import Atom, element_of

ROUNDING = 0.001  # ångströms: a PDB file has three decimals


@dataclass(frozen=True, repr=False)
class Structure:
    path: str
    is_mmcif: bool
    lines: list[str]
    atoms: list[Atom]  # in the file's order


def read_structure(path: str) -> Structure:
    """A PDB id or an accession that is no file is downloaded."""
    try:
        if not os.path.exists(path) and (wanted := structure_id(path)):
            from imlcs.fetch.structures import fetch_structure

            lines = to_lines(fetch_structure(wanted, TIMEOUT, progress=True)[1].encode())
        else:
            lines = read_lines(path)
        is_mmcif = any(map(mmcif.MARK.match, lines))
        lines = lines if is_mmcif else pdb.without_line_numbers(lines)
        if not (atoms := (mmcif if is_mmcif else pdb).read_atoms(lines)):
            raise InputError("it has no atoms; give a PDB or mmCIF file")
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    return Structure(path, is_mmcif, lines, atoms)


def format_structure(structure: Structure, b_factors: list[float], as_mmcif: bool) -> str:
    lines = structure.lines if structure.is_mmcif == as_mmcif else converted(structure)
    return (mmcif.with_b_factors if as_mmcif else pdb.with_b_factors)(lines, b_factors)


def converted(structure: Structure) -> list[str]:
    """gemmi carries the header over too, but may regroup or rename atoms. Then only they go."""
    target = pdb if structure.is_mmcif else mmcif
    fits = all(len(atom.chain) < 2 for atom in structure.atoms) or not structure.is_mmcif
    for convert in (by_gemmi, lambda own: target.format_atoms(own.atoms)) if fits else ():
        with suppress(ValueError, RuntimeError, IndexError):
            atoms = target.read_atoms(lines := convert(structure))
            if len(atoms) == len(structure.atoms) and all(map(is_same, atoms, structure.atoms)):
                return lines
    raise InputError(
        f"{structure.path}: its names or numbers do not fit the other format; write a "
        f"{'.cif' if structure.is_mmcif else '.pdb'} file"
    )


def by_gemmi(structure: Structure) -> list[str]:
    if len(set(map(names_of, structure.atoms))) < len(structure.atoms):
        raise ValueError("it would take molecules with the same names for one")
    if structure.is_mmcif:
        _, block = mmcif.parse(structure.lines)
        read = gemmi.make_structure_from_block(block)
        read.setup_entities()
        return read.make_pdb_string().split("\n")
    read = gemmi.read_pdb_string("\n".join(structure.lines))
    read.name = "painted"
    read.setup_entities()
    read.assign_label_seq_id(force=True)
    return read.make_mmcif_document().as_string().split("\n")


def names_of(atom: Atom) -> tuple[object, ...]:
    return atom.model, atom.chain, atom.number, atom.insertion, atom.name, atom.conformer


def is_same(one: Atom, other: Atom) -> bool:
    return (
        (names_of(one), one.residue) == (names_of(other), other.residue)
        and element_of(one) == element_of(other)
        and dist(one.position, other.position) < ROUNDING
    )
