"""The sequences of a structure's proteins."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, groupby
from typing import NamedTuple

from imlcs.structures import mmcif
from imlcs.structures.atoms import letter_of
from imlcs.structures.fragments import residues_before
from imlcs.structures.molecules import LONGEST_LOOP, Molecule, Residue, molecules_of, with_missing
from imlcs.structures.read import Structure

SHORTEST = 20  # residues; a shorter chain is a ligand
LONGEST_TAG = 15  # residues before number 1, which are left out
WORD, SHARED = 8, 0.7  # two chains are one protein if this share of the shorter's words are in both


class Chain(NamedTuple):
    name: str
    ranges: str  # of its residues' numbers, as 1-2,4-248; empty if they do not count up
    sequence: str


def distinct_chains(structure: Structure) -> list[Chain]:
    """Of each protein the most complete copy, in the file's order."""
    molecules = molecules_of(structure.atoms)
    proteins = [own for molecule in molecules for own in proteins_in(molecule)]
    kept: list[tuple[list[Residue], set[str]]] = []
    for residues in sorted(proteins, key=len, reverse=True):
        letters = "".join(residue.letter for residue in residues)
        words = {letters[n : n + WORD] for n in range(len(letters) - WORD + 1)}
        is_new = all(len(words & known) < SHARED * len(words) for _, known in kept)
        if is_new and len(letters) - letters.count("X") >= SHORTEST:
            kept.append((residues, words))
    kept.sort(key=lambda own: own[0][0].atoms[0])
    stated = stated_sequences(structure)
    before = residues_before(structure) if len(kept) == 1 else 0
    return [chain_of(residues, stated, before) for residues, _ in kept]


def proteins_in(molecule: Molecule) -> list[list[Residue]]:
    """Its pieces are one protein where their numbers leave room for a loop."""
    found = [molecule.pieces[0].copy()]
    for piece in molecule.pieces[1:]:
        last, first = found[-1][-1].carbon, piece[0].carbon
        is_marked = (last.part, last.segment) != (first.part, first.segment)
        if is_marked and not 1 < first.number - last.number <= LONGEST_LOOP:
            found.append([])
        found[-1] += piece
    return found


def chain_of(residues: list[Residue], stated: list[str], before: int) -> Chain:
    """Missing loops are filled in from the file's header, or else with X."""
    tag = next((n for n, residue in enumerate(residues) if residue.carbon.number > 0), 0)
    residues = residues[tag:] if tag <= LONGEST_TAG else residues
    filled, first = with_missing(residues), residues[0].carbon
    seen = "".join(residue.letter if residue else "X" for residue in filled)
    whole = re.search(seen.replace("X", "[A-Z]"), " ".join(stated))
    return Chain(
        first.chain or first.segment, ranges_of(filled, before), whole[0] if whole else seen
    )


def ranges_of(filled: list[Residue | None], before: int) -> str:
    ranges, last = list[list[int]](), 0
    for residue in filled:
        if (number := residue.carbon.number if residue else last + 1) <= last:
            return ""
        if number > last + 1 or not ranges:
            ranges.append([number, number])
        ranges[-1][1] = last = number
    return ",".join(f"{before + start}-{before + end}" for start, end in ranges)


def stated_sequences(structure: Structure) -> list[str]:
    return ["".join(letter_of(name) or "X" for name in own) for own in stated_names(structure)]


def stated_names(structure: Structure) -> Iterator[list[str]]:
    if structure.is_mmcif:
        with suppress(RuntimeError, ValueError):  # only the atoms are needed
            _, block = mmcif.parse(structure.lines)
            yield list(block.find_values("_entity_poly_seq.mon_id"))
        return
    lines = (line for line in structure.lines if line.startswith("SEQRES"))
    for _, own in groupby(lines, lambda line: line[11:12]):
        yield list(chain.from_iterable(line[19:70].split() for line in own))
