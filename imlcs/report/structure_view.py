"""What the report draws of a structure: the backbone of one model, and its ligands."""

from itertools import chain
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from imlcs.structures.molecules import Residue
    from imlcs.structures.placed import Placed

MOST_RESIDUES = 4000  # beyond this, only the reference's own molecule is drawn
MOST_LIGAND_ATOMS = 1000
WATER = {"HOH", "WAT", "DOD", "SOL", "TIP", "TIP3"}


def structure_track(placed: "Placed") -> dict[str, Any]:
    """In tenths of an ångström, turned so that the reference's widest side faces the viewer."""
    from imlcs.structures.atoms import element_of
    from imlcs.structures.molecules import is_bonded, molecules_of
    from imlcs.structures.placed import heavy_atoms, tip_of

    structure, own = placed.structure, list(filter(None, placed.residues))
    model, firsts = own[0].carbon.model, {residue.atoms[0] for residue in own}
    molecules = [list(chain(*molecule.pieces)) for molecule in molecules_of(structure.atoms)]
    in_chains = {n for residues in molecules for residue in residues for n in residue.atoms}
    molecules = [residues for residues in molecules if residues[0].carbon.model == model]
    if is_large := sum(map(len, molecules)) > MOST_RESIDUES:
        molecules = [m for m in molecules if any(residue.atoms[0] in firsts for residue in m)]
    residues = list(chain(*molecules))
    ligands = [
        atom.position
        for n, atom in enumerate(structure.atoms)
        if atom.hetero and atom.model == model and not is_large and n not in in_chains
        if atom.residue not in WATER and element_of(atom) != "H"
    ]

    points = np.array([residue.carbon.position for residue in own])
    centre = points.mean(axis=0)
    axes = np.linalg.eigh(np.cov((points - centre).T))[1][:, ::-1]
    axes *= np.where(axes[np.abs(axes).argmax(axis=0), range(3)] < 0, -1, 1)
    axes[:, 2] = np.cross(axes[:, 0], axes[:, 1])  # or it might be the mirror image

    def turned(positions: list[Any]) -> list[list[int]]:
        moved = (np.reshape(positions, (-1, 3)) - centre) @ axes
        rows: list[list[int]] = (10 * moved).round().astype(int).tolist()
        return rows

    tips = (tip_of(residue, heavy_atoms(structure, residue)) for residue in residues)
    positions = {
        residue.atoms[0]: position
        for match in placed.copies
        for residue, position in zip(match.residues, match.positions, strict=True)
    }
    return {
        "carbons": turned([residue.carbon.position for residue in residues]),
        "tips": turned(
            [r.carbon.position if t is None else t for r, t in zip(residues, tips, strict=True)]
        ),
        "indices": [positions.get(residue.atoms[0], -1) for residue in residues],
        "breaks": [
            n
            for n, residue in enumerate(residues)
            if not (n and is_bonded(residues[n - 1].carbon, residue.carbon))
        ],
        "ligands": turned(ligands[:MOST_LIGAND_ATOMS]),
        "numbers": [
            f"{r.carbon.chain} {number_of(r)}".strip() if r else "" for r in placed.residues
        ],
        "names": [name_of(residue) for residue in residues],
        "related": related_chains(placed),
        "used": "".join("01"[used] for used in placed.usable.tolist()),
    }


def number_of(residue: "Residue") -> str:
    return f"{residue.carbon.number}{residue.carbon.insertion}"


def name_of(residue: "Residue") -> str:
    chain = residue.carbon.chain
    return f"{residue.letter}{number_of(residue)}" + f" of chain {chain}" * bool(chain)


def related_chains(placed: "Placed") -> list[str]:
    """The copies that are painted although they differ from the one that was scored."""
    found = []
    for match in placed.copies:
        pairs = zip(match.residues, (placed.residues[p] for p in match.positions), strict=True)
        same = [one.letter == other.letter for one, other in pairs if other]
        if same and not all(same):
            found.append(f"{match.residues[0].carbon.chain or '?'} ({np.mean(same):.0%} identical)")
    return list(dict.fromkeys(found))


def note_on(placed: "Placed") -> str:
    used, count = int(placed.usable.sum()), len(placed.usable)
    reasons = {
        "not in it": placed.residues.count(None),
        "predicted with low confidence": placed.doubted,
    }
    reasons["too incomplete there"] = count - used - sum(reasons.values())
    rest = ", ".join(f"{n:,} {reason}" for reason, n in reasons.items() if n)
    return (
        f"The fitted scores use the structure {placed.name} for {used:,} of the {count:,} "
        "residues." + f" The others ({rest}) are scored from the sequences alone." * bool(rest)
    )
