"""Models of a part of a protein, which predictors number from 1 wherever the part starts."""

import re
from contextlib import suppress

from imlcs.errors import InputError
from imlcs.structures import mmcif
from imlcs.structures.confidence import PREDICTED
from imlcs.structures.molecules import molecules_of
from imlcs.structures.read import Structure, read_structure

WORD = 5  # residues
DBREF = re.compile(r"DBREF .{8} *1 .{7} *UNP +\S+ +\S+ +(\d+)|DBREF2 .{38} *(\d+)")


def residues_before(structure: Structure) -> int:
    """Those of the protein that come before a model's first, as far as its header says."""
    if structure.atoms[0].number != 1 or not any(map(PREDICTED.match, structure.lines)):
        return 0
    if structure.is_mmcif:
        _, block = mmcif.parse(structure.lines)
        tags = "_ma_target_ref_db_details.seq_db_align_begin", "_struct_ref_seq.db_align_beg"
        starts = next(filter(None, (list(block.find_values(tag)) for tag in tags)), [])
    else:
        starts = [found[1] or found[2] for found in map(DBREF.match, structure.lines) if found]
    return int(starts[0]) - 1 if len(starts) == 1 and starts[0].isdigit() else 0


def best_fragment(paths: list[str], sequence: str) -> str:
    """The first of those that have the most of the sequence."""
    wanted = words_of(sequence)

    def shared(path: str) -> int:
        with suppress(InputError):
            pieces = (p for own in molecules_of(read_structure(path).atoms) for p in own.pieces)
            return len(wanted & words_of("".join(r.letter for piece in pieces for r in piece)))
        return -1

    return max(paths, key=shared)


def words_of(sequence: str) -> set[str]:
    return {sequence[n : n + WORD] for n in range(len(sequence) - WORD + 1)}
