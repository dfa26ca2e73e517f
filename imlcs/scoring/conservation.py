"""One number for a window's support curve."""

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.quorum import FLOOR, Quorums, slide_quorum
from imlcs.engine.slide import Windows
from imlcs.families.similarity import background, similarities, standard_letters
from imlcs.progress import Progress
from imlcs.threads import Stop
from imlcs.windows.columns import Letters, column_counts, window_weights
from imlcs.windows.mapping import Mapping
from imlcs.windows.spans import presence

Floats = NDArray[np.float64]

NEARLY_ALL = 0.95


def conserve(
    mapping: Mapping,
    windows: Windows,
    share: float,
    budget: int,
    *,
    shuffled: Letters | None = None,
    threads: int = 1,
    stop: Stop | None = None,
    progress: Progress | None = None,
) -> tuple[Quorums, Floats]:
    """The quorum MLCS and the conservation of each window. A shuffle brings its own columns."""
    columns = mapping.columns if shuffled is None else shuffled
    weights = mapping.window_weights if shuffled is None else window_weights(shuffled)
    found = slide_quorum(
        windows, weights, share, budget, threads=threads, stop=stop, progress=progress
    )
    kept = np.maximum(found.curves - FLOOR, 0).mean(axis=1) / (1 - FLOOR)
    worth = kept * mean_worth(mapping, windows, column_counts(columns, weights))
    # A tail that only close relatives have is not conserved, however well they agree.
    reach = np.minimum(presence(mapping, windows) / NEARLY_ALL, 1) ** 2
    return found, reach * worth / (worth + np.maximum(1 - kept, 0))


def mean_worth(mapping: Mapping, windows: Windows, counts: Floats) -> Floats:
    """How telling each window's conserved residues are: a kept W says more than a kept L.

    A residue is worth its similarity to itself, and 1 is typical.
    """
    name = mapping.members.alphabet.name
    own = np.maximum(similarities(name).diagonal(), 1)
    worth = own[np.frombuffer(mapping.members.residues[0], np.uint8)] / (
        own[standard_letters(name)] @ background(name)
    )
    reference = np.frombuffer(mapping.members.strings[0], np.uint8)
    kept = (counts[np.arange(len(reference)), reference] / counts.sum(axis=1).clip(1)) ** 2 + 1e-9
    held = (windows.step * np.arange(windows.total)[:, None] + np.arange(windows.size)) % len(kept)
    means: Floats = (worth * kept)[held].sum(axis=1) / kept[held].sum(axis=1)
    return means
