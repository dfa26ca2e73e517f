"""Writes a column of a profile into a structure's B-factors."""

import os
import re
from typing import NamedTuple

import gemmi
import numpy as np

from imlcs.errors import InputError, OptionError, some_of
from imlcs.output.tracks import Floats, Table
from imlcs.structures import ENDING, scripts
from imlcs.structures.read import Match, Model, match_chains


class Painting(NamedTuple):
    files: dict[str, str]  # by path: the structure and its two scripts
    matches: list[Match]


def script_paths(output: str) -> tuple[str, str]:
    if not ENDING.search(output):
        raise OptionError(f"the output, {output}, must end in .pdb or .cif, with or without .gz")
    base = ENDING.sub("", output)
    return f"{base}.pml", f"{base}.cxc"


def paint(profile: Table, column: str, model: Model, output: str) -> Painting:
    """`profile` holds one family. The ending of `output` chooses the format."""
    values, residues = values_of(profile, column), profile.text("residue")
    positions = profile.numbers("position")
    # A spreadsheet may have sorted the rows.
    order = np.argsort(positions)
    if (positions[order] != 1 + np.arange(len(order))).any() or not re.fullmatch(
        "([A-Z],)+", ",".join(residues) + ","
    ):
        raise InputError(f"{profile.path}: it must have a row for every residue of one reference")
    values, reference = values[order], "".join(residues[n] for n in order)
    name = str(profile.columns.get("reference", ["the reference"])[0])
    variety = profile.columns.get("variety", residues)
    consensus = "".join(re.sub("[^A-Z]", "", variety[n])[:1] or "X" for n in order)
    matches = match_chains(model, reference, name, consensus)

    by_chain = {match.chain: match.positions for match in matches}
    for conformation in model.structure:
        for chain in conformation:
            for residue in chain:
                at = by_chain.get(chain.name, {}).get(
                    (residue.seqid.num or 0, residue.seqid.icode.strip())
                )
                in_chain = residue.entity_type == gemmi.EntityType.Polymer
                for atom in residue:
                    atom.b_iso = values[at] if at is not None and in_chain else 0
                    atom.aniso = gemmi.SMat33f(0, 0, 0, 0, 0, 0)

    as_cif = "cif" in os.path.splitext(output.lower().removesuffix(".gz"))[1]
    if not as_cif and not -99.99 <= values.min() <= values.max() <= 999.99:
        raise InputError(f"{column} does not fit a PDB file's B-factors; write a .cif file")
    low, high = (1, 9) if column == "grade" else (values.min(), values.max())
    scene = scripts.Scene(os.path.basename(output), column, float(low), float(high), matches)
    pymol, chimerax = script_paths(output)
    files = {output: as_mmcif(model) if as_cif else as_pdb(model)}
    return Painting(
        files | {pymol: scripts.for_pymol(scene), chimerax: scripts.for_chimerax(scene)}, matches
    )


def values_of(profile: Table, column: str) -> Floats:
    if "residue" not in profile.columns:
        raise InputError(f"{profile.path}: it is no table from imlcs profile")
    if column not in profile.columns:
        raise InputError(
            f"{profile.path}: it has no column {column!r}; choose with --column from "
            f"{some_of(list(profile.columns)[3:], 20)}"
        )
    if {cell.lower() for cell in profile.text(column)} <= {"true", "false"}:
        return profile.flags(column).astype(np.float64)
    return profile.numbers(column)


def as_mmcif(model: Model) -> str:
    if model.document is None:
        model.structure.name = "painted"
        model.structure.assign_label_seq_id(force=True)
        return model.structure.make_mmcif_document().as_string()
    # All else that the file holds stays as it is.
    groups = gemmi.MmcifOutputGroups(False, atoms=True, group_pdb=True, auth_all=True)
    model.structure.update_mmcif_block(model.document[0], groups)
    return model.document.as_string()


def as_pdb(model: Model) -> str:
    if any(
        len(chain.name) > 1 or any(len(r.name) > 3 for r in chain) for chain in model.structure[0]
    ):
        raise InputError(f"{model.path}: its names are too long for a PDB file; write a .cif file")
    options = gemmi.PdbWriteOptions(
        preserve_serial=model.document is None, conect_records=model.document is None
    )
    return model.structure.make_pdb_string(options)
