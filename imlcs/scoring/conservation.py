"""One number for a window's support curve."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.quorum import FLOOR, Quorums, slide_quorum
from imlcs.engine.slide import Windows
from imlcs.families.alphabet import UNKNOWN_IN_REFERENCE
from imlcs.families.similarity import background, similarities, standard_letters
from imlcs.progress import Progress
from imlcs.windows.columns import batches
from imlcs.windows.mapping import Mapping
from imlcs.windows.members import Members
from imlcs.windows.spans import presence
from imlcs.windows.weights import in_bytes

Floats = NDArray[np.float64]

NEARLY_ALL = 0.95  # of the weight, so that a stray short member lowers no window


class Conservation(NamedTuple):
    agreement: Floats  # of the sequences that are there
    reach: Floats | float  # a tail that only close relatives have is not conserved

    @property
    def values(self) -> Floats:
        return self.agreement * self.reach


def conserve(
    mapping: Mapping, windows: Windows, share: float, budget: int, progress: Progress | None = None
) -> tuple[Quorums, Conservation]:
    """The quorum MLCS and the conservation of each window."""
    found = slide_quorum(
        windows,
        in_bytes(mapping.evidence),
        share,
        budget,
        copies=mapping.members.copies,
        unmatched=UNKNOWN_IN_REFERENCE,
        threads=mapping.options.threads,
        progress=progress,
    )
    self_score = mean_self_score(mapping.members, windows, mapping.kept)
    reach = np.minimum(presence(mapping, windows) / NEARLY_ALL, 1) ** 2
    return found, Conservation(agreement(found.curves, self_score), reach)


def agreement(curves: Floats, self_score: Floats) -> Floats:
    """k * b / (k * b + 1 - k), where k is the mean support above FLOOR and b the self-score."""
    kept = np.concatenate([np.maximum(curves[t] - FLOOR, 0).mean(axis=1) for t in batches(curves)])
    kept /= 1 - FLOOR
    shares: Floats = kept * self_score / (kept * self_score + np.maximum(1 - kept, 0))
    return shares


def mean_self_score(members: Members, windows: Windows, kept: Floats) -> Floats:
    """Each window's mean BLOSUM62 score of a residue with itself, where 1 is an average residue's.

    A conserved W says more than a conserved L. Residues count by the square of the share that has
    `kept` them.
    """
    name = members.alphabet.name
    own = np.maximum(similarities(name).diagonal(), 1)
    self_score = own[np.frombuffer(members.residues[0], np.uint8)] / (
        own[standard_letters(name)] @ background(name)
    )
    # Lockstep columns may end early.
    kept = np.pad(kept, (0, len(self_score) - len(kept))) ** 2 + 1e-4
    starts = windows.step * np.arange(windows.total) % len(kept)

    def sums(values: Floats) -> Floats:
        wrapped = np.resize(values, len(values) + windows.size)
        return np.convolve(wrapped, np.ones(windows.size), "valid").take(starts)

    return sums(self_score * kept) / sums(kept)
