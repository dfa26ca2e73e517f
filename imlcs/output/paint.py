"""Writes a column of a profile into a structure's B-factors."""

import os
import re
from collections import Counter
from contextlib import suppress
from hashlib import sha256
from itertools import compress, groupby
from typing import NamedTuple

import numpy as np

from imlcs.arrays import Floats
from imlcs.errors import InputError, OptionError, some_of
from imlcs.output import paint_scripts as scripts
from imlcs.output.tracks import Table
from imlcs.structures import ENDING
from imlcs.structures.match import Match, match_molecules
from imlcs.structures.read import Structure, format_structure


class Painting(NamedTuple):
    files: dict[str, str]  # by path: the structure and its two scripts
    notes: list[str]  # what was painted


def script_paths(output: str) -> tuple[str, str]:
    if not ENDING.search(output):
        raise OptionError(f"the output, {output}, must end in .pdb or .cif, with or without .gz")
    name = os.path.basename(output)
    if not name.isprintable() or {"'", '"'} <= set(name):
        raise OptionError(f"ChimeraX could not open a file named {name!r}; choose a plainer name")
    base = ENDING.sub("", output)
    return f"{base}.pml", f"{base}.cxc"


def paint(profile: Table, column: str, structure: Structure, output: str) -> Painting:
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
    matches = match_molecules(structure, reference, name, consensus)

    as_mmcif = "cif" in os.path.splitext(output.lower().removesuffix(".gz"))[1]
    if not as_mmcif and not -99.99 <= values.min() <= values.max() <= 999.99:
        raise InputError(f"{column} does not fit a PDB file's B-factors; write a .cif file")
    b_factors, zeros = np.full(len(structure.atoms), np.nan), []
    for match in matches:
        for residue, value in zip(match.residues, values[match.positions].tolist(), strict=True):
            b_factors[residue.atoms] = value
            if not (value if as_mmcif else round(value, 2)):
                zeros.append(residue.carbon)

    low, high = (1, 9) if column == "grade" else (values.min(), values.max())
    unscored = list(compress(structure.atoms, np.isnan(b_factors)))
    text = format_structure(structure, np.nan_to_num(b_factors).tolist(), as_mmcif)
    checksum = sha256(text.encode(errors="replace")).hexdigest()
    scene = scripts.Scene(
        os.path.basename(output), checksum, column, float(low), float(high), zeros, unscored
    )
    pymol, chimerax = script_paths(output)
    files = {
        output: text,
        pymol: scripts.for_pymol(scene),
        chimerax: scripts.for_chimerax(scene),
    }
    return Painting(files, describe(matches, reference))


def values_of(profile: Table, column: str) -> Floats:
    if "residue" not in profile.columns:
        raise InputError(f"{profile.path}: it is no table from imlcs profile")
    if column not in profile.columns or not has_values(profile, column):
        fault = f"has no column {column!r}"
        if column in profile.columns:
            fault = f"has no number in some row of the column {column!r}"
        choices = [n for n in profile.columns if has_values(profile, n)]
        choices = [n for n in choices if n not in ("family", "reference")]
        raise InputError(
            f"{profile.path}: it {fault}; choose with --column from {some_of(choices, 20)}"
        )
    if is_flag(profile, column):
        return profile.flags(column).astype(np.float64)
    return profile.numbers(column)


def is_flag(profile: Table, column: str) -> bool:
    return {cell.lower() for cell in profile.text(column)} <= {"true", "false"}


def has_values(profile: Table, column: str) -> bool:
    with suppress(InputError):
        return is_flag(profile, column) or bool(len(profile.numbers(column)))
    return False


def describe(matches: list[Match], reference: str) -> list[str]:
    """A line for each molecule, or for several that would have the same one."""
    lines: Counter[tuple[str, str]] = Counter()
    for _, own in groupby(matches, lambda m: (m.molecule, m.residues[0].carbon.part)):
        copies = list(own)
        pairs = [pair for m in copies for pair in zip(m.residues, m.positions, strict=True)]
        share = sum(residue.letter == reference[p] for residue, p in pairs) / len(pairs)
        first = pairs[0][0].carbon
        name = f"chain {first.chain}" if first.chain else "the chain without a name"
        name += f", segment {first.segment}" * (first.segment not in ("", first.chain))
        stretches = f" in {len(copies)} stretches" * (len(copies) > 1)
        lines[name, f"painted {len(pairs):,} residues{stretches}, {share:.0%} identical"] += 1
    return [
        f"{name}: {done}" + f" (in each of {count:,} molecules)" * (count > 1)
        for (name, done), count in lines.items()
    ]
