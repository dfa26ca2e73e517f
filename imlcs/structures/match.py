"""Finds every copy of the reference, or of a homologue of it, among a structure's molecules."""

import os
from collections.abc import Iterator
from functools import cache
from itertools import chain, pairwise
from math import log
from typing import NamedTuple

import numpy as np
from Bio.Align import PairwiseAligner, substitution_matrices

from imlcs.errors import InputError, counted, warn
from imlcs.structures.molecules import MISSING, Molecule, Residue, molecules_of, with_missing
from imlcs.structures.read import Structure

# Karlin and Altschul's parameters for BLOSUM62 with gap costs of 11 and 1.
LAMBDA, K = 0.267, 0.041
# Matches as good by chance, over all the molecules. The second counts only if the first finds none.
SURE, DOUBTFUL = 0.0001, 0.01
LONGEST_END = 3  # changed residues that stop a local alignment, but belong with the rest
KNOWN = str.maketrans("UOJ", "CKX")


class Match(NamedTuple):
    """One copy. A molecule of repeated domains has several."""

    molecule: int  # from 0, in the file's order
    residues: list[Residue]
    positions: list[int]  # of each on the reference, from 0


class Hit(NamedTuple):
    score: float
    pairs: list[tuple[int, int]]  # a position of the reference, and one of the sequence


def match_molecules(
    structure: Structure, reference: str, name: str, consensus: str = ""
) -> list[Match]:
    """A distant homologue is often nearer to the `consensus`, which has the same positions."""
    molecules = molecules_of(structure.atoms)
    sequences = {spell(list(chain(*molecule.pieces))) for molecule in molecules}

    def at_most(expected: float) -> list[Match]:
        search = Search([reference, consensus or reference], sum(map(len, sequences)), expected)
        return [
            Match(number, [residue for _, residue in copy], [position for position, _ in copy])
            for number, molecule in enumerate(molecules)
            for copy in copies_in(molecule, search)
        ]

    if not (matches := at_most(SURE)) and (matches := at_most(DOUBTFUL)):
        warn(
            f"{os.path.basename(structure.path)} matches {name} so weakly that about 1 in 50 "
            "unrelated proteins would; check that it is of this family"
        )
    if not matches:
        raise InputError(
            f"{structure.path}: it has {counted(len(molecules), 'protein chain')}, and none "
            f"matches {name} better than chance; give a structure of this family, or choose a "
            "closer --reference"
        )
    return matches


def spell(residues: list[Residue]) -> str:
    return "".join(residue.letter if residue else MISSING for residue in with_missing(residues))


def copies_in(molecule: Molecule, search: "Search") -> list[list[tuple[int, Residue]]]:
    """The pieces are taken as one protein or as several, whichever matches better."""
    ways = []
    for groups in ([[piece] for piece in molecule.pieces], [molecule.pieces]):
        total, copies = 0.0, []
        for pieces in groups:
            residues = list(chain(*pieces))
            filled = with_missing(residues)
            for hit in search.hits(spell(residues)):
                copy = [(p, residue) for p, q in hit.pairs if (residue := filled[q])]
                if copy := without_strays(copy, pieces, search):
                    total += search.ungapped(copy)
                    copies.append(copy)
        ways.append((total, copies))
    return max(ways, key=lambda way: way[0])[1]


def without_strays(
    copy: list[tuple[int, Residue]], pieces: list[list[Residue]], search: "Search"
) -> list[tuple[int, Residue]]:
    """An alignment may run on by chance into the first few residues of the next molecule."""
    for piece in pieces if len(pieces) > 1 else []:
        own = {residue.atoms[0] for residue in piece}
        inside = [pair for pair in copy if pair[1].atoms[0] in own]
        at_an_end = inside and (inside[0] == copy[0] or inside[-1] == copy[-1])
        if at_an_end and 2 * len(inside) < len(piece) and search.ungapped(inside) < search.least:
            copy = [pair for pair in copy if pair[1].atoms[0] not in own]
    return copy


class Search:
    """Local alignments to either guide. `letters` is the size of what will be searched."""

    def __init__(self, guides: list[str], letters: int, expected: float) -> None:
        self.blosum = substitution_matrices.load("BLOSUM62")
        self.blosum[MISSING, :] = self.blosum[:, MISSING] = 0
        self.aligner = PairwiseAligner(
            mode="local", substitution_matrix=self.blosum, open_gap_score=-12, extend_gap_score=-1
        )
        self.guides = list(dict.fromkeys(guide.translate(KNOWN) for guide in guides))
        self.least = log(K * len(guides[0]) * max(1, letters) / expected) / LAMBDA
        self.hits = cache(self.find)  # the models of an ensemble and the subunits are alike

    def ungapped(self, pairs: list[tuple[int, Residue]]) -> float:
        letters = [(p, residue.letter.translate(KNOWN)) for p, residue in pairs]
        return max(float(sum(self.blosum[g[p], c] for p, c in letters)) for g in self.guides)

    def find(self, sequence: str) -> list[Hit]:
        """The best alignment, then the best in each stretch that it leaves, and so on."""
        sequence, found = sequence.translate(KNOWN), []
        stretches = [(0, len(sequence))]
        while stretches:
            start, end = stretches.pop()
            if hit := self.best(sequence[start:end]):
                pairs = [(p, start + q) for p, q in hit.pairs]
                taken = pairwise([start - 1, *(q for _, q in pairs), end])
                stretches += [(before + 1, after) for before, after in taken if after > before + 1]
                if not self.is_by_composition(hit.score, pairs, sequence):
                    found.append(Hit(hit.score, pairs))
        return sorted(found, key=lambda hit: hit.pairs[0][1])

    def best(self, sequence: str) -> Hit | None:
        score, guide = max((self.aligner.score(guide, sequence), guide) for guide in self.guides)
        if score < self.least:
            return None
        columns = self.aligner.align(guide, sequence)[0].indices.T.tolist()
        pairs = [(p, q) for p, q in columns if min(p, q) >= 0]
        return Hit(score, list(with_ends(pairs, len(guide), len(sequence))))

    def is_by_composition(self, score: float, pairs: list[tuple[int, int]], sequence: str) -> bool:
        """Histidine tags, and other stretches of few kinds of residue, match in any order."""
        index = self.blosum.alphabet.index
        ours = [index(self.guides[0][p]) for p, _ in pairs]
        theirs = [index(sequence[q]) for _, q in pairs]
        in_any_order = len(pairs) * np.asarray(self.blosum)[ours].mean(axis=0)[theirs].mean()
        return bool(score - in_any_order < self.least)


def with_ends(pairs: list[tuple[int, int]], one: int, other: int) -> Iterator[tuple[int, int]]:
    """`one` and `other` are the sequences' lengths."""
    (first, start), (last, end) = pairs[0], pairs[-1]
    if (head := min(first, start)) <= LONGEST_END:
        yield from ((first - n, start - n) for n in range(head, 0, -1))
    yield from pairs
    if (tail := min(one - last, other - end) - 1) <= LONGEST_END:
        yield from ((last + n, end + n) for n in range(1, tail + 1))
