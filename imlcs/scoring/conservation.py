"""One number for a window's support curve."""

import numpy as np

from imlcs.arrays import Floats
from imlcs.engine.quorum import FLOOR, slide_quorum
from imlcs.engine.slide import Windows
from imlcs.families.alphabet import UNKNOWN_IN_REFERENCE
from imlcs.families.similarity import background, similarities, standard_letters
from imlcs.progress import Progress
from imlcs.threads import Stop
from imlcs.windows.columns import batches
from imlcs.windows.mapping import Mapping
from imlcs.windows.members import Members
from imlcs.windows.spans import Presence, trimmed_windows
from imlcs.windows.weights import in_bytes


def conservation_of(
    mapping: Mapping, presence: Presence, progress: Progress | None = None
) -> Floats:
    windows = trimmed_windows(mapping, presence)
    self_score = mean_self_score(mapping.members, windows, mapping.kept)
    parts = agreements(
        windows, presence, mapping.evidence, self_score, mapping.options.threads, None, progress
    )
    return presence.blend(parts)


def agreements(
    windows: Windows,
    presence: Presence,
    weights: Floats,
    self_score: Floats,
    threads: int = 1,
    stop: Stop | None = None,
    progress: Progress | None = None,
) -> Floats:
    """[0]: of each window's homologues. [1]: of all members. Either is 0 where it has no share."""
    found, trust = np.zeros((2, windows.total)), presence.trust
    for own, needed, absent in zip(
        found, (trust > 0, trust < 1), (~presence.homologous, presence.masked), strict=True
    ):
        if not needed.any():
            continue
        some = windows
        if windows.spans is not None:
            spans = windows.spans[needed]
            pairs = spans.view(np.int64)[..., 0]  # both ends at once, which is far quicker
            pairs[presence.ended[needed]], pairs[absent[needed]] = 0, -1
            some = windows._replace(total=len(spans), spans=spans)
        curves = slide_quorum(
            some,
            in_bytes(weights),
            0,
            0,
            unmatched=UNKNOWN_IN_REFERENCE,
            threads=threads,
            stop=stop,
            progress=progress,
        ).curves
        own[needed] = agreement(curves, self_score[needed])
    return found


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
