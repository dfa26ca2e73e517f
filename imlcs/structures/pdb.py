"""The PDB format, by its columns.

Libraries regroup atoms by chain and number, and read shifted columns as other coordinates. Here
each line is checked, and painting changes six columns of it.
"""

import re
from collections.abc import Iterable, Iterator

from imlcs.errors import InputError
from imlcs.structures.atoms import Atom, element_of

RECORD = re.compile(r"HETATM|ATOM\b|ATOM\d|\s+(ATOM|HETATM)\s*\d+\s")
DECIMAL = re.compile(r" *-?\d*\.\d+")
LOOSE_NUMBER = re.compile(r" *(-?\d+(\.\d*)?|-?\.\d+|nan|\*+)? *")
OVERFLOW = re.compile(r"\d+")
# No force field has a four-letter name that starts like one of these.
NEVER_EXTENDED = {"ALA", "GLY", "ILE", "LEU", "PHE", "VAL"}


def read_atoms(lines: list[str]) -> list[Atom]:
    # Column 21 is the end of a long residue name, or else the start of a long chain id.
    wide = any(line[17:20] in NEVER_EXTENDED and line[20:21].strip() for line in records(lines))
    atoms: list[Atom] = []
    model = part = 0
    for number, line in enumerate(lines, 1):
        if RECORD.match(line):
            if not is_in_columns(line):
                raise InputError(
                    f"line {number}: its numbers are not in the PDB format's columns, so programs "
                    f"would read other coordinates ({line[:70].rstrip()!r}); if a name or a number "
                    "is too long for its columns, save the structure as mmCIF"
                )
            atoms.append(read_atom(line, model, part, 20 if wide else 21))
        elif line.startswith("TER"):
            part += 1
        elif line[:6].rstrip() in ("MODEL", "ENDMDL", "END") and atoms:
            model = atoms[-1].model + 1
    return atoms


def records(lines: list[str]) -> Iterator[str]:
    return filter(RECORD.match, lines)


def without_line_numbers(lines: list[str]) -> list[str]:
    """Old entries have them where the element and the charge now stand."""
    is_old = all(line[76:80].strip().isdigit() for line in records(lines))
    return [line[:72] for line in lines] if is_old else lines


def is_in_columns(line: str) -> bool:
    return (
        len(line) >= 54
        and line[0] != " "
        and not line[28:30].strip()
        and all(DECIMAL.fullmatch(line, start, start + 8) for start in (30, 38, 46))
        and all(LOOSE_NUMBER.fullmatch(line[start : start + 6]) for start in (54, 60))
        and not (line[54:55].isdigit() and "." not in line[54:60])
    )


def read_atom(line: str, model: int, part: int, chain_start: int) -> Atom:
    # Past 9,999, some programs go on into the column of the insertion code.
    end = 27 if line[26].isdigit() else 26
    segment, element = line[72:76].strip(), line[76:78].strip().upper()
    is_docked = "." in line[66:76]  # PDBQT has a charge there, and then a type of its own
    return Atom(
        model,
        part,
        line[chain_start:22].strip(),
        "" if is_docked else segment,
        residue_number(line[22:end]),
        line[end:27].strip(),
        line[17:chain_start].strip(),
        line[12:16].strip(),
        line[16].strip(),
        (float(line[30:38]), float(line[38:46]), float(line[46:54])),
        line[0] == "H",
        element if element.isalpha() and not is_docked else "",
        float(line[54:60].strip(" *") or 1),
        float(b_factor[0]) if (b_factor := re.search(r"-?[0-9]+(\.[0-9]+)?", line[60:66])) else 0,
    )


def residue_number(text: str) -> int:
    """Past 9,999, others write hybrid-36 or hexadecimal. 0 where there is no number."""
    if re.fullmatch(r" *-?\d+ *", text):
        return int(text)
    if re.fullmatch("[A-Z][0-9A-Z]{3}", text):
        return int(text, 36) - int("A000", 36) + 10_000
    return int(text, 16) if re.fullmatch("[0-9a-f]{4}", text) else 0


def with_b_factors(lines: list[str], values: Iterable[float]) -> str:
    """Anisotropic B-factors are dropped, since they would contradict the new ones."""
    each, painted = iter(values), []
    for line in lines:
        if RECORD.match(line):
            occupancy = line[54:60].ljust(6) if line[54:].strip() else "  1.00"
            rest = line[66:]
            if line[65:66].strip() and (digits := OVERFLOW.match(rest)):
                rest = " " * digits.end() + rest[digits.end() :]
            painted.append(f"{line[:54]}{occupancy}{next(each):6.2f}{rest}")
        elif not line.startswith(("ANISOU", "SIGUIJ")):
            painted.append(line)
    return "\n".join(painted).rstrip("\n") + "\n"


def format_atoms(atoms: list[Atom]) -> list[str]:
    """Whatever is too long for its columns overflows them, and is caught by reading it back."""
    lines, has_models = [], atoms[-1].model > 0
    for serial, (last, atom) in enumerate(zip([None, *atoms], atoms, strict=False), 1):
        if last and (last.model, last.part) != (atom.model, atom.part):
            lines += ["TER"] if last.model == atom.model else ["TER", "ENDMDL"]
        if has_models and (not last or last.model != atom.model):
            lines.append(f"MODEL {atom.model + 1:8}")
        element = element_of(atom)
        name = atom.name if len(element) > 1 or len(atom.name) > 3 else f" {atom.name}"
        lines.append(
            f"{'HETATM' if atom.hetero else 'ATOM':6}{serial % 100_000:5} {name:4}"
            f"{atom.conformer:1}{atom.residue.rjust(3):4}{atom.chain:1}{atom.number:4}"
            f"{atom.insertion:4}{''.join(f'{x:8.3f}' for x in atom.position)}"
            f"{atom.occupancy:6.2f}{0:6.2f}{element:>12}"
        )
    return [*lines, *["ENDMDL"] * has_models, "END"]
