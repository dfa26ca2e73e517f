"""What the fitted models know of each substitution.

A *term* is an array that broadcasts to [position, new residue]. Terms are made one at a time, since
all those of a long protein would fill the memory.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Flags, Floats
from imlcs.families.similarity import (
    HYDROPATHY,
    KNOWN,
    background,
    replacements,
    similarities,
    standard_letters,
)
from imlcs.scoring.constraint import Variation
from imlcs.scoring.features import RESIDUES, around
from imlcs.scoring.identity import identities_in, residues_in_columns
from imlcs.windows.columns import Letters
from imlcs.windows.mapping import Mapping

Terms = Iterator[tuple[str, Floats]]

# In the order of RESIDUES. Zamyatnin's (1972) volumes, in cubic ångströms.
VOLUME = np.array([
    88.6, 108.5, 111.1, 138.4, 189.9, 60.1, 153.2, 166.7, 168.6, 166.7,
    162.9, 114.1, 112.7, 143.8, 173.4, 89.0, 116.1, 140.0, 227.8, 193.6,
])  # fmt: skip
# Fauchère and Pliska's (1983) partition between octanol and water.
PARTITION = np.array([
    0.31, 1.54, -0.77, -0.64, 1.79, 0.0, 0.13, 1.8, -0.99, 1.7,
    1.23, -0.6, 0.72, -0.22, -1.01, -0.04, 0.26, 1.22, 2.25, 0.96,
])  # fmt: skip
# Pace and Scholtz's (1998) cost in a helix, in kcal/mol. Proline has a term of its own.
HELIX_COST = np.array([
    0.0, 0.68, 0.69, 0.4, 0.54, 1.0, 0.61, 0.41, 0.26, 0.21,
    0.24, 0.65, 1.0, 0.39, 0.21, 0.5, 0.66, 0.61, 0.49, 0.53,
])  # fmt: skip
# One penalty holds all weights down, so terms are scaled to vary by about 1.
PROPERTIES = {"hydropathy": HYDROPATHY / 3, "volume": VOLUME / 40, "partition": PARTITION}
KINDS = "P", "G", "DE", "KR", "ITV", "FWY"
OF_POSITION = (
    *("z constraint by coverage", "z constraint of relatives", "coverage", "at an end"),
    *("z constraint of relatives, 1-4 away", "z constraint, 8-15 away", "is G", "is P"),
    *("z mlcs shares", "z mlcs windows of 5", "z mlcs windows of 10"),
)


class Changes(NamedTuple):
    """What the family says of each new residue at each position."""

    terms: dict[str, Floats]
    is_change: Flags  # it is not the reference's own


def depth_of(mapping: Mapping) -> NDArray[np.intp]:
    """How many distinct homologues have a residue at each position, the reference aside."""
    others = mapping.members.representatives[1:]
    depth: NDArray[np.intp] = np.count_nonzero(mapping.columns[others] < KNOWN, axis=0)
    return depth


def changes_of(mapping: Mapping, family: Variation, relatives: Variation) -> Changes:
    columns, clusters = residues_in_columns(mapping), mapping.members.clusters
    letters, usual, seen = standard_letters("protein"), background("protein"), family.frequencies
    blosum = similarities("protein")[np.ix_(letters, letters)]
    is_own = columns[0][:, None] == letters
    # A residue that is none of the twenty is taken to be as the others are there.
    wild = np.where(is_own.any(axis=1, keepdims=True), is_own, seen)
    prior = (0.04 + 5 / (depth_of(mapping) + 11))[:, None]  # the share of pseudocounts

    terms = {}
    for name, shares in ("family", seen), ("relatives", relatives.frequencies):
        logs = np.log((1 - prior) * shares + prior * shares @ replacements())
        terms[f"log odds in the {name}"] = ((logs * wild).sum(axis=1, keepdims=True) - logs) / 3
        terms[f"enrichment in the {name}"] = (logs - np.log(usual)) / 2
    # The reference's near copies may be the very variants in question, or errors of sequencing.
    closest = closest_carriers(columns, clusters != clusters[0])[:, letters]
    terms |= {"closest carrier": 2 * closest, "seen": np.sign(closest), "share": 3 * np.sqrt(seen)}
    for name, shares in ("column", seen), ("wild type", wild):
        terms[f"similarity to the {name}"] = shares @ blosum / 2
        for label, values in PROPERTIES.items():
            excess = values - (shares @ values)[:, None]
            terms[f"{label} above the {name}"] = excess.clip(0)
            terms[f"{label} below the {name}"] = (-excess).clip(0)
    terms |= {f"to {kind}": among(kind) for kind in KINDS}
    charge = among("KR") - among("DE")
    terms |= {"helix cost": HELIX_COST, "charge": np.abs(charge - (seen @ charge)[:, None])}
    return Changes(terms, ~is_own)


def among(residues: str) -> Floats:
    return np.isin(list(RESIDUES), list(residues)).astype(np.float64)


def closest_carriers(columns: Letters, counted: Flags) -> Floats:
    """[position, letter]: the identity with the reference of the closest member that has it."""
    identities = identities_in(columns)
    closest, positions = np.zeros((columns.shape[1], 256)), np.arange(columns.shape[1])
    for member in np.argsort(identities):
        if counted[member]:
            closest[positions, columns[member]] = identities[member]
    return closest


def family_terms(
    changes: Changes, positions: dict[str, Floats], catalytic: Floats, intolerance: Floats
) -> Terms:
    """From the `features` of the positions, and the two scores that are fitted to those."""
    intolerance = 5 * intolerance
    moderators = {
        "intolerance": intolerance,
        "constraint": 3 * positions["constraint"],
        "coverage": positions["coverage"],
    }
    shares = np.column_stack([positions[f"share of {residue}"] for residue in RESIDUES])
    of_position = moderators | {name: positions[name] for name in OF_POSITION}
    of_position["catalytic"] = (catalytic - catalytic.mean()) / 2
    of_position["hydropathy of the column"] = shares @ PROPERTIES["hydropathy"]
    for near, far in (1, 4), (5, 15), (16, 50):
        of_position[f"intolerance, {near}-{far} away"] = around(intolerance, near, far)
    return crossed(changes.terms, of_position, moderators)


def crossed(
    of_change: dict[str, Floats], of_position: dict[str, Floats], moderators: dict[str, Floats]
) -> Terms:
    """A change matters more, or in another way, at some positions."""
    yield from ((name, values[:, None]) for name, values in of_position.items())
    for name, values in of_change.items():
        yield name, values
        for label, moderator in moderators.items():
            yield f"{name}, by {label}", values * moderator[:, None]
