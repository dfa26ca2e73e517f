"""What the fitted models learn of each residue from a structure: its burial and its neighbours."""

from typing import TYPE_CHECKING

import numpy as np

from imlcs.arrays import Floats
from imlcs.errors import OptionError, warn
from imlcs.families.family import first_word
from imlcs.scoring.constraint import varieties_of
from imlcs.scoring.features import z_scores
from imlcs.scoring.models import log_odds, predict_in_space
from imlcs.windows.mapping import Mapping

if TYPE_CHECKING:
    from imlcs.structures.placed import Placed
    from imlcs.structures.read import Structure


SHELLS = 5, 8, 12  # ångströms from a tip, within which atoms are counted
HALF_SPHERE = 13  # ångströms: the radius of Hamelryck's (2005) half-sphere exposure
REACHES = 4, 6, 10  # at which a neighbour counts for 1/e
AT_ONCE = 200  # rows of a table of distances
GROUPS = {"aliphatic or aromatic": "FILMVWY", "charged": "DEKR", "G": "G", "P": "P"}


def place_reference(mapping: Mapping, structure: "Structure") -> "Placed":
    """Warns if the structure can speak for no residue."""
    from imlcs.structures.placed import place

    members = mapping.members
    if members.alphabet.name != "protein":
        raise OptionError("a structure is of use only for proteins")
    consensus = "".join(variety[:1] or "X" for variety in varieties_of(mapping))
    name = first_word(members.family.headers[0])
    placed = place(structure, members.sequences[0], name, consensus)
    if not placed.usable.any():
        warn(
            f"{members.family.name}: {placed.name} has too few residues with a side chain and, if "
            "it is a model, with confidence; the scores are from the sequences alone"
        )
    return placed


def refined_in_space(
    placed: "Placed", reference: str, catalytic: Floats, sensitivity: Floats
) -> tuple[Floats, Floats]:
    """Residues that the structure cannot speak for keep their scores."""
    catalytic, sensitivity, usable = catalytic.copy(), sensitivity.copy(), placed.usable
    if usable.any():
        found = spatial_features(placed, reference, catalytic, sensitivity)
        catalytic[usable], sensitivity[usable] = predict_in_space(found, sensitivity[usable])
    return catalytic, sensitivity


def spatial_features(
    placed: "Placed", reference: str, catalytic: Floats, sensitivity: Floats
) -> dict[str, Floats]:
    """Of the usable residues. `catalytic` and `sensitivity` are those from the sequences alone."""
    letters = np.array(list(reference))[placed.usable]
    catalytic, sensitivity = catalytic[placed.usable], z_scores(sensitivity[placed.usable])
    parts = [
        sums_around(placed, slice(start, start + AT_ONCE), catalytic, sensitivity)
        for start in range(0, len(letters), AT_ONCE)
    ]
    sums = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    sums["from the centre"] = np.linalg.norm(placed.tips - placed.carbons.mean(axis=0), axis=1)
    found = {name: own if "catalytic" in name else z_scores(own) for name, own in sums.items()}
    found["atoms within 12, squared"] = found["atoms within 12"] ** 2
    for name, group in GROUPS.items():
        found[name] = np.isin(letters, list(group)).astype(np.float64)
        found[f"buried {name}"] = found[name] * found["atoms within 8"]
    return found | {
        "catalytic": log_odds(catalytic),
        "sensitivity": sensitivity,
    }


def sums_around(
    placed: "Placed", rows: slice, catalytic: Floats, sensitivity: Floats
) -> dict[str, Floats]:
    tips, carbons = placed.tips[rows], placed.carbons[rows]
    to_atoms, to_tips = squared(tips, placed.atoms), squared(tips, placed.tips)
    np.fill_diagonal(to_tips[:, rows], np.inf)
    found = {f"atoms within {r}": (to_atoms < r**2).sum(axis=1) * 1.0 for r in SHELLS}
    # Hamelryck 2005: the alpha carbons on the side that the side chain points to.
    outward = tips - carbons
    ahead = outward @ placed.carbons.T > (outward * carbons).sum(axis=1, keepdims=True) + 1e-6
    near = squared(carbons, placed.carbons) < HALF_SPHERE**2
    found["half sphere"] = (near & ahead).sum(axis=1)
    found["other half sphere"] = (near & ~ahead).sum(axis=1)
    for reach in REACHES:
        nearness = np.exp(-to_tips / reach**2)
        found[f"catalytic, {reach} away"] = np.log(0.01 + nearness @ catalytic)
        found[f"sensitivity, {reach} away"] = nearness @ sensitivity / (nearness.sum(axis=1) + 0.1)
    return found


def squared(points: Floats, others: Floats) -> Floats:
    """The distances between them, squared."""
    lengths = (points**2).sum(axis=1)[:, None] + (others**2).sum(axis=1)
    distances: Floats = lengths - 2 * points @ others.T
    return distances
