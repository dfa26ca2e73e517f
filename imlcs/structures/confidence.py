"""Whether a structure is a prediction, and how sure that is of each residue."""

import re

import numpy as np
from numpy.typing import NDArray

from imlcs.structures.molecules import Residue
from imlcs.structures.read import Structure

PREDICTED = re.compile(r"_ma_qa_metric|(TITLE|REMARK).*(ALPHAFOLD|ESMFOLD).*PREDICTION|.*\bpLDDT\b")
MEASURED = re.compile(r"(EXPDTA|_exptl\.method) .*(DIFFRACTION|NMR|MICROSCOPY|CRYSTALLOGRAPHY)")
LOWEST_BEST = 40  # the pLDDT of a model's best residue; painted grades and scores are lower
ROUGHEST = 0.35  # one less the correlation of neighbours in the chain
NEAR, CLEARLY = 10, 0.2  # ångströms; a correlation


def plddts_of(structure: Structure, residues: list[Residue]) -> NDArray[np.float64] | None:
    """From 0 to 100, though some predictors write 0 to 1. None if the B-factors are none."""
    values = np.array([residue.carbon.b_factor for residue in residues])
    header = [line for line in structure.lines if not line.startswith(("ATOM", "HETATM"))]
    if any(map(MEASURED.match, header)) or values.min() < 0 or values.max() > 100:
        return None
    if values.min() == values.max():
        return None
    if values.max() <= 1:
        # Painted scores have this range too, but jump from one residue to the next.
        is_smooth = np.mean(np.diff(values) ** 2) / 2 < ROUGHEST * values.var()
        if not (is_smooth or any("ESMFOLD" in line for line in header)) or values.min() == 0:
            return None
        values = 100 * values
    if values.max() < LOWEST_BEST:
        return None
    # Without a header: a residue's atoms share one value, or the core has the highest, where
    # true B-factors are lowest.
    shared = (len({structure.atoms[n].b_factor for n in own.atoms}) == 1 for own in residues)
    points = np.array([residue.carbon.position for residue in residues])
    crowding = np.array([(np.linalg.norm(points - at, axis=1) < NEAR).sum() for at in points])
    trend = np.corrcoef(values, crowding)[0, 1] if crowding.std() else 0
    if any(map(PREDICTED.match, header)) or trend > (-CLEARLY if all(shared) else CLEARLY):
        return values
    return None
