"""What the fitted models learn of each residue from a structure: its burial and its neighbours."""

from typing import TYPE_CHECKING

import numpy as np

from imlcs.arrays import Floats
from imlcs.errors import OptionError, warn
from imlcs.families.family import first_word
from imlcs.scoring.constraint import shares_of, varieties_of
from imlcs.scoring.features import z_scores
from imlcs.scoring.models import log_odds
from imlcs.scoring.substitution_features import Changes, Terms, crossed
from imlcs.windows.mapping import Mapping

if TYPE_CHECKING:
    from imlcs.structures.placed import Placed
    from imlcs.structures.read import Structure


SHELLS = 5, 8, 12  # ångströms from a tip, within which atoms are counted
BURIAL = 10  # the same, for substitutions
HALF_SPHERE = 13  # ångströms: the radius of Hamelryck's (2005) half-sphere exposure
REACHES = 4, 6, 10  # at which a neighbour counts for 1/e
FRAYED = 0.1  # of a protein's residues
AT_ONCE = 200  # rows of a table of distances
GROUPS = {"aliphatic or aromatic": "FILMVWY", "charged": "DEKR", "G": "G", "P": "P"}


def place_reference(mapping: Mapping, structure: "Structure") -> "Placed":
    """Warns if the structure can speak for no residue."""
    from imlcs.structures.placed import place

    members = mapping.members
    if members.alphabet.name != "protein":
        raise OptionError("a structure is of use only for proteins")
    consensus = "".join(variety[:1] or "X" for variety in varieties_of(shares_of(mapping)))
    name = first_word(members.family.headers[0])
    placed = place(structure, members.sequences[0], name, consensus)
    if not placed.usable.any():
        warn(
            f"{members.family.name}: {placed.name} has too few residues with a side chain and, if "
            "it is a model, with confidence; the scores are from the sequences alone"
        )
    return placed


def spatial_terms(
    placed: "Placed",
    features: dict[str, Floats],
    changes: Changes,
    odds: Floats,
    scores: dict[str, Floats],
) -> Terms:
    """Of the usable residues' substitutions.

    `odds` are those of being catalytic, and `scores` are from the sequences alone.
    """
    usable, (phi, psi) = placed.usable, placed.angles.T
    is_helix = (phi < 0) & (psi > -100) & (psi < 30)
    moderators = {
        # Unlike the other counts this is not relative to the protein, since ddg has a unit.
        "burial": (atoms_near(placed) - 110) / 45,
        "helix": 1.0 * is_helix,
        "strand": 1.0 * ((phi < 0) & ~is_helix),
        "positive phi": 1.0 * (phi > 0),
        "proline's phi": 1.0 * ((phi > -90) & (phi < -45)),
    }
    relative = {name: values - values.mean() for name, values in features.items()}
    of_position = moderators | relative | {"catalytic in space": (odds - odds.mean()) / 2}
    shape = changes.is_change.shape
    of_change = {name: np.broadcast_to(x, shape)[usable] for name, x in changes.terms.items()}
    of_change |= {"effect": 5 * scores["effect"][usable], "ddg": scores["ddg"][usable]}
    return crossed(of_change, of_position, moderators)


def disorder_of(placed: "Placed") -> Terms:
    """Where a predictor doubts much of a protein, mutations in the folded rest stand out.

    A part that is merely missing tells nothing, and nor do frayed ends.
    """
    share = placed.doubted / len(placed.usable)
    yield "doubted elsewhere", np.array(np.clip(share / FRAYED - 1, 0, 1))


def atoms_near(placed: "Placed") -> Floats:
    parts = (placed.tips[start : start + AT_ONCE] for start in range(0, len(placed.tips), AT_ONCE))
    return np.concatenate([(squared(tips, placed.atoms) < BURIAL**2).sum(axis=1) for tips in parts])


def spatial_features(
    placed: "Placed", reference: str, catalytic: Floats, intolerance: Floats
) -> dict[str, Floats]:
    """Of the usable residues. `catalytic` and `intolerance` are from the sequences alone."""
    letters = np.array(list(reference))[placed.usable]
    catalytic, intolerance = catalytic[placed.usable], z_scores(intolerance[placed.usable])
    parts = [
        sums_around(placed, slice(start, start + AT_ONCE), catalytic, intolerance)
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
        "intolerance": intolerance,
    }


def sums_around(
    placed: "Placed", rows: slice, catalytic: Floats, intolerance: Floats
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
        found[f"intolerance, {reach} away"] = nearness @ intolerance / (nearness.sum(axis=1) + 0.1)
    return found


def squared(points: Floats, others: Floats) -> Floats:
    """The distances between them, squared."""
    lengths = (points**2).sum(axis=1)[:, None] + (others**2).sum(axis=1)
    distances: Floats = lengths - 2 * points @ others.T
    return distances
