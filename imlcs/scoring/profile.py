"""A conservation score for each residue of the reference."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from imlcs.families.alphabet import LETTERS, UNKNOWN_IN_REFERENCE, Alphabet
from imlcs.families.family import first_word
from imlcs.scoring.options import Sequences, check_range, prepare
from imlcs.scoring.regions import Region, find_regions
from imlcs.scoring.votes import mlcs_shares, sequence_weights
from imlcs.windows.aligned import put_in_register
from imlcs.windows.register import GAP

Floats = NDArray[np.float64]

REACH = 3  # neighbours on each side
CONTEXT_SHARE = 1 / 4
PSEUDOCOUNTS = 40  # residues of the whole family's composition, added to the conserved ones
RAREST = 5  # rarity reaches 1 at this many times less than an even share: 1% for proteins


@dataclass(frozen=True, repr=False, eq=False)
class Profile:
    """Arrays with an entry from 0 to 1 for each residue of the reference, and the regions.

    scores = 3/4 * conservation * rarity + 1/4 * context
    """

    family: str
    reference: str
    residues: str
    scores: Floats
    conservation: Floats
    rarity: Floats
    context: Floats
    coverage: Floats
    regions: list[Region]

    def __len__(self) -> int:
        return len(self.residues)

    def __repr__(self) -> str:
        return f"<Profile {self.family!r}: {len(self)} residues, {len(self.regions)} regions>"

    def columns(self) -> dict[str, list[Any]]:
        """The table that `imlcs profile` writes, as `pandas.DataFrame` takes it."""
        return {
            "family": [self.family] * len(self),
            "position": list(range(1, len(self) + 1)),
            "residue": list(self.residues),
            "score": self.scores.tolist(),
            "conservation": self.conservation.tolist(),
            "rarity": self.rarity.tolist(),
            "context": self.context.tolist(),
            "coverage": self.coverage.tolist(),
        }


def profile(
    sequences: Sequences,
    *,
    reference: str | None = None,
    realign: bool = False,
    groups: str | None = None,
    alphabet: str = "protein",
    threads: int = 1,
    progress: bool = False,
) -> Profile:
    """Score each residue of the reference, and find the stretches that stand out.

    `sequences` is as for `scan`, and the options are those of `imlcs profile`.
    """
    check_range("threads", threads, 1)
    family, letters = prepare(sequences, reference, alphabet, groups)
    registered = put_in_register(family, letters, realign, threads, progress)
    family, register = registered.family, registered.register

    strings = letters.encode(family.sequences)
    columns = register.columns(strings)
    conservation = mlcs_shares(strings, register, sequence_weights(columns))
    rarity = rarity_among_conserved(strings, conservation, letters)
    context = neighbours_mean(conservation * rarity)
    scores = (1 - CONTEXT_SHARE) * conservation * rarity + CONTEXT_SHARE * context
    coverage = np.mean(columns != GAP, axis=0)

    residues = family.sequences[0]
    regions = []
    if registered.related:
        regions = find_regions(residues, scores, conservation, coverage, letters)
    name = first_word(family.headers[0])
    return Profile(
        family.name, name, residues, scores, conservation, rarity, context, coverage, regions
    )


def rarity_among_conserved(
    strings: list[bytes], conservation: Floats, alphabet: Alphabet
) -> Floats:
    """How surprising it is, in this family, that a conserved residue should be of this kind."""
    reference = np.frombuffer(strings[0], np.uint8)
    composition = 1 + np.bincount(np.frombuffer(b"".join(strings), np.uint8), minlength=LETTERS)
    conserved = np.bincount(reference, conservation, LETTERS)
    counts = conserved + PSEUDOCOUNTS * composition / composition.sum()
    bits = np.log2(counts.sum() / counts[reference])
    rarity = np.minimum(bits / np.log2(RAREST * alphabet.size), 1)
    return np.where(reference == UNKNOWN_IN_REFERENCE, 0, rarity)


def neighbours_mean(values: Floats) -> Floats:
    reach = np.ones(2 * REACH + 1)
    reach[REACH] = 0
    totals, counts = (np.convolve(x, reach)[REACH:-REACH] for x in (values, np.ones(len(values))))
    return np.divide(totals, np.maximum(counts, 1), dtype=np.float64)
