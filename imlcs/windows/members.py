"""The sequences that are scored, encoded once for all that is then asked of them."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from imlcs.errors import counted, some_of
from imlcs.families.alphabet import UNSTATED, Alphabet, get_alphabet, warn_if_nucleotides
from imlcs.families.family import Family, reference_first, select
from imlcs.families.objects import Sequences, as_family


@dataclass(frozen=True, eq=False)
class Members:
    """The reference comes first."""

    family: Family
    alphabet: Alphabet
    strings: list[bytes]  # in which equal letters are residues that match
    residues: list[bytes]  # the same without groups

    def __len__(self) -> int:
        return len(self.strings)

    def select(self, kept: NDArray[np.intp]) -> "Members":
        strings, residues = ([x[n] for n in kept] for x in (self.strings, self.residues))
        return replace(
            self, family=select(self.family, kept.tolist()), strings=strings, residues=residues
        )

    def named(self, chosen: NDArray[np.bool_]) -> str:
        ids = self.family.ids
        names = [ids[n] for n in np.flatnonzero(chosen)]
        return f"{counted(len(names), 'sequence')} ({some_of(names, 3)})"


def members_of(
    sequences: Sequences,
    *,
    reference: str | None = None,
    aligned: bool | None = None,
    groups: str | None = None,
    alphabet: str = UNSTATED,
) -> Members:
    letters, plain = get_alphabet(str(alphabet), groups), get_alphabet(str(alphabet), None)
    family = reference_first(as_family(sequences, aligned), reference)
    if alphabet is UNSTATED:
        warn_if_nucleotides(family)
    strings = letters.encode(family.sequences)
    residues = strings if plain is letters else plain.encode(family.sequences)
    return Members(family, letters, strings, residues)
