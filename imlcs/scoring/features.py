"""What the fitted models know of each residue of a protein."""

import numpy as np

from imlcs.arrays import Floats
from imlcs.families.alphabet import STANDARD_RESIDUES
from imlcs.families.similarity import (
    HYDROPATHY,
    KNOWN,
    replacements,
    similarities,
    standard_letters,
)
from imlcs.scoring.constraint import Variation, ranks
from imlcs.windows.columns import weighed
from imlcs.windows.mapping import Mapping

RESIDUES = STANDARD_RESIDUES["protein"]
NEIGHBOUR_KINDS = "CDGHPS"  # which often stand beside a catalytic residue


def features(
    mapping: Mapping, variation: Variation, relatives: Variation, mlcs: dict[str, Floats]
) -> dict[str, Floats]:
    """By name. `z` and `rank` are within the protein, so that shallow and deep families compare."""
    letters = standard_letters("protein")
    seen, filled = variation.frequencies, variation.filled
    own = np.frombuffer(mapping.members.residues[0], np.uint8)
    is_own = own[:, None] == letters
    blosum = similarities("protein")[:, letters]
    logs = np.log(0.9 * seen + 0.1 * seen @ replacements())
    measures = {
        "divergence": variation.divergence,
        "purity": variation.purity,
        "identity": variation.identity,
        "similarity": ((seen * blosum[own]).sum(axis=1) + 1)
        / (blosum[own].max(axis=1).clip(4) + 1),
        "pair similarity": ((seen @ blosum[letters]) * seen).sum(axis=1) + 1,
        "log odds": (logs * is_own).sum(axis=1) - logs.mean(axis=1),
    }
    purity = ranks(variation.purity * filled)
    coverage = weighed(mapping.evidence, mapping.columns < KNOWN)
    to_end = np.minimum(np.arange(len(own)), np.arange(len(own))[::-1])

    found = {f"z {name}": z_scores(values * filled) for name, values in measures.items()}
    found |= {f"z mlcs {name}": z_scores(values) for name, values in mlcs.items()}
    found |= {
        "rank purity": purity,
        "rank divergence": ranks(variation.divergence * filled),
        "filled": filled,
        "coverage": coverage,
        "z constraint by coverage": z_scores(variation.own * coverage),
        "trust": mapping.trust * mapping.related,
        "purity": variation.purity,
        "identity": variation.identity,
        "identity^8": variation.identity**8,
        "constraint": variation.own,
        "at an end": np.exp(-to_end / 3),
        "near an end": np.exp(-to_end / 20),
        "log length": np.full(len(own), np.log(len(own) / 300)),
        "mean purity": np.full(len(own), variation.purity.mean()),
    }
    found |= {
        "z identity of relatives": z_scores(relatives.identity * relatives.filled),
        "identity^8 of relatives": relatives.identity**8,
        "z constraint of relatives": z_scores(relatives.own),
        "rank constraint of relatives": ranks(relatives.own),
        "z constraint of relatives, 1-4 away": around(z_scores(relatives.own), 1, 4),
    }
    for near, far in (1, 1), (2, 2), (3, 3), (4, 4), (5, 7), (8, 15):
        found[f"z constraint, {near}-{far} away"] = around(z_scores(variation.own), near, far)
    for near, far in (1, 1), (2, 2), (3, 4), (5, 7):
        found[f"hydropathy, {near}-{far} away"] = around(seen @ HYDROPATHY / 3, near, far)
    for n, residue in enumerate(RESIDUES):
        found[f"is {residue}"] = is_own[:, n].astype(np.float64)
        found[f"share of {residue}"] = seen[:, n]
        found[f"kept {residue}"] = seen[:, n] * purity
    for residue in NEIGHBOUR_KINDS:
        for near, far in (1, 1), (2, 3):
            found[f"kept {residue}, {near}-{far} away"] = around(
                found[f"kept {residue}"], near, far
            )
    return found


def z_scores(values: Floats) -> Floats:
    # The constant keeps a family without variety from blowing its noise up.
    scores: Floats = (values - values.mean()) / (values.std() + 0.01)
    return scores


def around(values: Floats, near: int, far: int) -> Floats:
    """The mean at these distances on both sides. Past the ends stands the protein's mean."""
    reach = np.abs(np.arange(-far, far + 1)) >= near
    mean = values.mean()
    means: Floats = mean + np.convolve(values - mean, reach / reach.sum())[far:-far]
    return means
