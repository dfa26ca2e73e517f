"""What each window holds."""

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.engines import MAX_LENGTH
from imlcs.engine.slide import Windows
from imlcs.errors import LimitError
from imlcs.windows.columns import batches
from imlcs.windows.lockstep import lockstep_windows
from imlcs.windows.mapping import Mapping
from imlcs.windows.missing import any_within, fragments

LEAST_PRESENT = 1 / 4  # of the weight; see `windows_of`


def windows_of(mapping: Mapping, size: int, step: int = 1) -> Windows:
    strings = mapping.members.strings
    if mapping.method == "lockstep":
        return lockstep_windows(mapping, size, step)
    starts = np.arange(0, len(strings[0]) - size + 1, step)
    spans = mapping.placement.spans(starts, size)
    assert spans is not None
    if max(map(len, strings)) > MAX_LENGTH and np.diff(spans).max() > MAX_LENGTH:
        raise LimitError(
            f"{mapping.members.family.name}: an insertion takes a window past {MAX_LENGTH:,} "
            "residues"
        )

    # A sequence is absent from the windows that it does not span. But an MLCS of the last few would
    # look like high conservation, so if too few are left all count, with what little they have.
    absent = np.ascontiguousarray(any_within(mapping.missing, size)[:, ::step].T)
    present = sum(~absent[:, rows] @ mapping.evidence[rows] for rows in batches(absent.T))
    absent[present < LEAST_PRESENT] = False
    np.copyto(spans, -1, where=absent[..., None])
    return Windows(strings, len(starts), size, step, spans)


def presence(mapping: Mapping, windows: Windows) -> NDArray[np.float64] | float:
    """In each window, the share of the family that is there, of those that should be.

    Fragments and unknown residues are missing data. A whole protein that has ended counts against.
    """
    if windows.spans is None:
        return 1
    there, expected = np.zeros((2, windows.total))
    weights = mapping.evidence * ~fragments(mapping.members.strings)
    for rows in batches(mapping.missing):
        there += (
            weights[rows] @ ~any_within(mapping.missing[rows], windows.size)[:, :: windows.step]
        )
        expected += (
            weights[rows] @ ~any_within(mapping.masked[rows], windows.size)[:, :: windows.step]
        )
    return np.divide(there, expected, out=np.ones(len(expected)), where=expected > 0)
