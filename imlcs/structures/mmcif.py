"""The mmCIF format. gemmi reads its syntax, and the table of atoms is kept row for row."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import accumulate, pairwise

from gemmi import cif

from imlcs.errors import InputError
from imlcs.structures.atoms import Atom, element_of, letter_of

SITE = "_atom_site."
MARK = re.compile(r"(?i)\s*(data_|(loop_\s+)?_atom_site\.)")
B_FACTOR = "B_iso_or_equiv"
# Some programs leave these out, and others find no atoms without them.
EXPECTED = ("id", "type_symbol", "label_alt_id", "label_asym_id", "label_seq_id")


def parse(lines: list[str]) -> tuple[cif.Document, cif.Block]:
    """The whole, and the first block that has atoms."""
    start = "" if any(line.lstrip()[:5].lower() == "data_" for line in lines) else "data_model "
    try:
        document = cif.read_string(start + "\n".join(lines))
        blocks = [block for block in document if len(block.find_mmcif_category(SITE))]
    except (ValueError, RuntimeError) as error:
        place = re.sub(r"^\w+:(\d+)\S*( in \S+:)?", r"line \1:", str(error))
        raise InputError(f"{place}; it seems to be truncated or damaged") from error
    if not blocks:
        raise InputError("it has no atoms; give a PDB or mmCIF file")
    return document, blocks[0]


def read_atoms(lines: list[str]) -> list[Atom]:
    _, block = parse(lines)

    def column(*names: str, required: bool = False) -> list[str]:
        """The first of them that has a value, for each atom."""
        cells = [""] * len(block.find_mmcif_category(SITE))
        found = [values for name in names if (values := block.find_values(SITE + name))]
        if required and not found:
            raise InputError(f"its atoms lack the column {SITE}{names[-1]}; export it again")
        for values in found:
            cells = [cell or cif.as_string(own) for cell, own in zip(cells, values, strict=True)]
        return cells

    axes = (map(cif.as_number, column(f"Cartn_{axis}", required=True)) for axis in "xyz")
    positions = list(zip(*axes, strict=True))
    for number, position in enumerate(positions, 1):
        if not math.isfinite(sum(position)):
            raise InputError(f"row {number} of its atoms has a coordinate that is no number")
    # Some programs join the insertion code to the number.
    numbers = [re.match(r"(-?\d{1,9})(.*)", cell) for cell in column("auth_seq_id", "label_seq_id")]
    codes = zip(column("pdbx_PDB_ins_code"), numbers, strict=True)
    fields = (
        changes(column("pdbx_PDB_model_num")),
        changes(column("label_asym_id")),
        column("auth_asym_id" if block.find_values(f"{SITE}auth_asym_id") else "label_asym_id"),
        [""] * len(positions),
        [int(number[1]) if number else 0 for number in numbers],
        [code or (number[2] if number else "") for code, number in codes],
        column("auth_comp_id", "label_comp_id", required=True),
        column("auth_atom_id", "label_atom_id", required=True),
        column("label_alt_id"),
        positions,
        [cell == "HETATM" for cell in column("group_PDB")],
        [cell.upper() for cell in column("type_symbol")],
        [cif.as_number(cell, 1) for cell in column("occupancy")],
        [cif.as_number(cell, 0) for cell in column(B_FACTOR)],
    )
    return list(map(Atom._make, zip(*fields, strict=True)))


def changes(cells: Iterable[object]) -> list[int]:
    """For each, how often the value has changed up to it."""
    return list(accumulate((a != b for a, b in pairwise(cells)), initial=0))


def with_b_factors(lines: list[str], values: Iterable[float]) -> str:
    """Anisotropic B-factors are dropped, since they would contradict the new ones."""
    document, block = parse(lines)
    columns = {B_FACTOR: [f"{value:.9g}" for value in values]}
    if absent := [name for name in EXPECTED if not block.find_values(SITE + name)]:
        made = columns_of(read_atoms(lines))
        columns |= {name: made[name] for name in absent}
    stored = block.get_mmcif_category(SITE, raw=True)
    spelled = {name.lower(): name for name in stored}
    stored |= {spelled.get(name.lower(), name): cells for name, cells in columns.items()}
    block.set_mmcif_category(SITE, stored, raw=True)
    with suppress(RuntimeError):  # a table that is damaged holds nothing that a viewer would use
        block.find_mmcif_category("_atom_site_anisotrop.").erase()
    return document.as_string()


def format_atoms(atoms: list[Atom]) -> list[str]:
    document = cif.Document()
    document.add_new_block("painted").set_mmcif_category(SITE, columns_of(atoms), raw=True)
    return document.as_string().split("\n")


def columns_of(atoms: list[Atom]) -> dict[str, list[str]]:
    """Molecules that share a chain id and their numbers are told apart by their labels."""
    parts = changes((a.model, a.part, a.chain, a.segment) for a in atoms)
    residues = changes((a.model, a.part, a.chain, a.number, a.insertion) for a in atoms)
    first_part: dict[int, int] = {}
    first_residue: dict[int, int] = {}
    rows = []
    for serial, (atom, part, residue) in enumerate(zip(atoms, parts, residues, strict=True), 1):
        in_model = 1 + part - first_part.setdefault(atom.model, part)
        in_part = 1 + residue - first_residue.setdefault(part, residue)
        rows.append(
            {
                "group_PDB": "HETATM" if atom.hetero else "ATOM",
                "id": serial,
                "type_symbol": element_of(atom),
                "label_atom_id": atom.name,
                "label_alt_id": atom.conformer,
                "label_comp_id": atom.residue,
                "label_asym_id": label(in_model),
                "label_entity_id": in_model,
                "label_seq_id": in_part if letter_of(atom.residue) or not atom.hetero else "",
                "pdbx_PDB_ins_code": atom.insertion,
                **{f"Cartn_{axis}": x for axis, x in zip("xyz", atom.position, strict=True)},
                "occupancy": atom.occupancy,
                B_FACTOR: 0,
                "auth_seq_id": atom.number,
                "auth_asym_id": atom.chain,
                "pdbx_PDB_model_num": atom.model + 1,
            }
        )
    return {
        name: ["." if row[name] == "" else cif.quote(str(row[name])) for row in rows]
        for name in rows[0]
    }


def label(number: int) -> str:
    """A for 1, Z for 26, then AA."""
    before, last = divmod(number - 1, 26)
    return (label(before) if before else "") + chr(ord("A") + last)
