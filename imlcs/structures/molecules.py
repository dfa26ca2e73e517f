"""Which atoms form a residue, and which residues a protein.

Programs mark molecules by chain, by segment, by TER, by model or not at all, and number them as
they please. So a residue is known by its place in the file, and never by its chain and number.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import dist
from typing import NamedTuple

from imlcs.structures.atoms import Atom, letter_of

LONGEST_BOND = 4.3  # ångströms, from one alpha carbon to the next
LONGEST_REACH = 10  # from an alpha carbon to the last atom of its side chain
LONGEST_LOOP = 200  # residues; a larger jump in the numbers is a convention
MISSING = "*"


class Residue(NamedTuple):
    letter: str
    carbon: Atom  # the alpha carbon, or else its first atom
    atoms: list[int]  # their places in the file


@dataclass(frozen=True)
class Molecule:
    """Pieces that may be one protein with breaks, or several proteins: only a match can tell."""

    pieces: list[list[Residue]]


def molecules_of(atoms: list[Atom]) -> list[Molecule]:
    molecules: list[Molecule] = []
    residues = residues_of(atoms)
    for last, residue in zip([None, *residues], residues, strict=False):
        if not last or is_other_molecule(last.carbon, residue.carbon):
            molecules.append(Molecule([[]]))
        elif may_be_other_molecule(last.carbon, residue.carbon):
            molecules[-1].pieces.append([])
        molecules[-1].pieces[-1].append(residue)
    return molecules


def is_bonded(one: Atom, other: Atom) -> bool:
    reach = LONGEST_BOND if one.name == other.name == "CA" else LONGEST_REACH
    return one.model == other.model and 0 < dist(one.position, other.position) <= reach


def is_other_molecule(last: Atom, atom: Atom) -> bool:
    restarts = atom.number < last.number and not is_bonded(last, atom)
    return restarts or (last.model, last.chain) != (atom.model, atom.chain)


def may_be_other_molecule(last: Atom, atom: Atom) -> bool:
    """Tools also put TER at a missing loop, or number straight through it."""
    is_marked = (last.part, last.segment) != (atom.part, atom.segment)
    is_loop = 1 < atom.number - last.number <= LONGEST_LOOP
    return is_marked or not (is_bonded(last, atom) or is_loop)


def with_missing(residues: list[Residue]) -> list[Residue | None]:
    """With None for each residue of a missing loop."""
    filled: list[Residue | None] = [residues[0]]
    for (_, last, _), residue in pairwise(residues):
        # Numbers jump by convention too, so only a broken chain marks a missing loop.
        if not is_bonded(last, residue.carbon):
            filled += [None] * min(residue.carbon.number - last.number - 1, LONGEST_LOOP)
        filled.append(residue)
    return filled


def residues_of(atoms: list[Atom]) -> list[Residue]:
    """The amino acids that are part of a chain, in its order."""
    residues: list[Residue] = []
    by_name: dict[tuple[object, ...], list[Residue]] = defaultdict(list)
    for run in runs_of(atoms):
        named = {atoms[n].name: atoms[n] for n in reversed(run)}
        carbon = named.get("CA", atoms[run[0]])
        letter = letter_of(carbon.residue) or "X" * (named.keys() >= {"N", "CA", "C"})
        if not letter:
            continue
        earlier = by_name[name_of(carbon)]
        # Hydrogens, or a second conformer, may have been added at the end of the file.
        if earlier and ("CA" not in named or carbon.conformer):
            nearest = min(earlier, key=lambda r: dist(r.carbon.position, carbon.position))
            is_near = dist(nearest.carbon.position, carbon.position) < LONGEST_REACH
            if is_near and ("CA" not in named or carbon.conformer != nearest.carbon.conformer):
                nearest.atoms.extend(run)
                continue
        residues.append(Residue(letter, carbon, run))
        earlier.append(residues[-1])
    return with_hetero_in_place(residues)


def name_of(atom: Atom) -> tuple[object, ...]:
    return atom.model, atom.chain, atom.segment, atom.number, atom.insertion


def runs_of(atoms: list[Atom]) -> Iterator[list[int]]:
    """The atoms of one residue that stand together in the file."""
    run: list[int] = []
    seen: set[tuple[str, str]] = set()
    for n, atom in enumerate(atoms):
        last = atoms[n - 1]
        if run and (
            (name_of(atom), atom.part) != (name_of(last), last.part)
            or (atom.residue != last.residue and not (atom.conformer or last.conformer))
            or (atom.name in ("N", "CA") and (atom.name, atom.conformer) in seen)
        ):
            yield run
            run, seen = [], set()
        run.append(n)
        seen.add((atom.name, atom.conformer))
    yield run


def with_hetero_in_place(residues: list[Residue]) -> list[Residue]:
    """A HETATM residue may stand after all the chains. One that is bonded to none is a ligand."""
    by_number: dict[tuple[str, int], list[int]] = defaultdict(list)
    for n, (_, carbon, _) in enumerate(residues):
        by_number[carbon.chain, carbon.number].append(n)
    # Each follows an anchor, by its place in the list, at the distance of their numbers.
    places = {n: (n, 0) for n, residue in enumerate(residues) if not residue.carbon.hetero}
    hetero = [n for n in range(len(residues)) if n not in places]
    for step, order in ((1, hetero), (-1, hetero[::-1])):
        for n in (n for n in order if n not in places):
            carbon = residues[n].carbon
            for other in by_number[carbon.chain, carbon.number - step]:
                if other in places and is_bonded(residues[other].carbon, carbon):
                    places[n] = places[other][0], places[other][1] + step
    # Some tools write whole chains as HETATM.
    for n in (n for n in hetero if n not in places):
        beside = residues[max(0, n - 1) : n + 2]
        if any(is_bonded(other.carbon, residues[n].carbon) for other in beside):
            places[n] = n, 0
    return [residues[n] for n in sorted(places, key=places.__getitem__)]
