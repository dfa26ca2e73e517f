"""Reads PDB and mmCIF files, and matches their chains to a reference."""

from dataclasses import dataclass
from functools import partial
from math import log
from typing import NamedTuple

import gemmi

from imlcs.errors import InputError
from imlcs.families.text import read_lines

LONGEST_BOND = 4.3  # ångströms, from one alpha carbon to the next
LONGEST_LOOP = 200
# Karlin and Altschul's parameters for BLOSUM62 with gap costs of 11 and 1.
LAMBDA, K = 0.267, 0.041
MOST_EXPECTED = 0.01  # matches as good by chance, over all the chains

FORCE_FIELD_NAMES = dict.fromkeys(["HID", "HIE", "HIP", "HSD", "HSE", "HSP"], "H") | {"CYX": "C"}

Number = tuple[int, str]  # a residue's number and insertion code


class Match(NamedTuple):
    chain: str
    positions: dict[Number, int]  # on the reference, from 0
    identical: int


@dataclass
class Model:
    path: str
    structure: gemmi.Structure
    document: "gemmi.cif.Document | None"  # if it is mmCIF


def read_structure(path: str) -> Model:
    try:
        lines = read_lines(path)
        text, document = "\n".join(lines), None
        if any(line.startswith("_atom_site.") for line in lines):
            document = gemmi.cif.read_string(text)
            structure = gemmi.make_structure_from_block(document[0])
        else:
            # Old entries number their lines where the element and the charge now stand.
            old = any(line[:4] == "ATOM" and line[78:80].isdigit() for line in lines)
            structure = gemmi.read_pdb_string(text, max_line_length=72 if old else 0)
        if not len(structure) or not structure[0].count_atom_sites():
            raise InputError("it has no atoms; give a PDB or mmCIF file")
        structure.setup_entities()
    except (ValueError, RuntimeError, IndexError) as error:
        raise InputError(f"{path}: {error}") from error
    return Model(path, structure, document)


def match_chains(model: Model, reference: str, name: str, consensus: str = "") -> list[Match]:
    """The best local alignment of each chain that is related to the reference.

    A distant homologue is often nearer to the `consensus`, which has the same positions.
    """
    from Bio.Align import PairwiseAligner, substitution_matrices

    blosum = substitution_matrices.load("BLOSUM62")
    blosum["*", :] = blosum[:, "*"] = 0  # stands for a residue that the structure lacks
    aligner = PairwiseAligner(
        mode="local", substitution_matrix=blosum, open_gap_score=-12, extend_gap_score=-1
    )
    known = str.maketrans("UOJ", "CKX")
    chains = sequences_of(model.structure[0])
    letters = sum(map(len, {sequence for sequence, _ in chains.values()}))
    matches = []
    for chain, (sequence, numbers) in chains.items():
        guides = [guide.translate(known) for guide in (reference, consensus) if guide]
        guide = max(guides, key=partial(aligner.score, seqB=sequence.translate(known)))
        best = next(iter(aligner.align(guide, sequence.translate(known))), None)
        if best is None or LAMBDA * best.score < log(K * len(reference) * letters / MOST_EXPECTED):
            continue
        pairs = [(p, q) for p, q in best.indices.T.tolist() if min(p, q) >= 0]
        # A changed residue near an end stops a local alignment, but belongs with the rest.
        (first, start), (last, end) = pairs[0], pairs[-1]
        if max(first, start) and (head := min(first, start)) <= 3:
            pairs += [(first - n, start - n) for n in range(1, head + 1)]
        if (tail := min(len(reference) - last, len(sequence) - end) - 1) <= 3:
            pairs += [(last + n, end + n) for n in range(1, tail + 1)]
        positions = {number: p for p, q in pairs if (number := numbers[q])}
        matches.append(Match(chain, positions, sum(reference[p] == sequence[q] for p, q in pairs)))
    if not matches:
        raise InputError(
            f"{model.path}: none of its {len(chains)} protein chains matches {name} better than "
            "chance; give a structure of this family, or choose a closer --reference"
        )
    return matches


def sequences_of(model: gemmi.Model) -> dict[str, tuple[str, list[Number | None]]]:
    """Each protein chain's residues and their numbers, with '*' for those of a missing loop."""
    chains = {}
    for name in dict.fromkeys(chain.name for chain in model):
        letters: list[str] = []
        numbers: list[Number | None] = []
        last = None
        for residue in (
            r for chain in model if chain.name == name for r in chain.first_conformer()
        ):
            carbon = residue.find_atom("CA", "*", gemmi.Element("C"))
            if not carbon or residue.entity_type != gemmi.EntityType.Polymer:
                continue
            number = residue.seqid.num or 0
            # Numbers jump by convention too, so only a broken chain marks a missing loop.
            if last and carbon.pos.dist(last[1]) > LONGEST_BOND:
                missing = min(max(0, number - last[0] - 1), LONGEST_LOOP)
                letters += "*" * missing
                numbers += [None] * missing
            known = gemmi.find_tabulated_residue(residue.name)
            letter = known.one_letter_code.upper() if known and known.is_amino_acid() else ""
            letters.append(letter if letter.isalpha() else FORCE_FIELD_NAMES.get(residue.name, "X"))
            numbers.append((number, residue.seqid.icode.strip()))
            last = number, carbon.pos
        if letters:
            chains[name] = "".join(letters), numbers
    return chains
