"""A motif that has been proposed, with what its sites say of it."""

from collections import Counter
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Floats
from imlcs.families.similarity import KNOWN
from imlcs.scoring.motifs.prosite import Step, Steps, pattern_of
from imlcs.scoring.motifs.repeats import Repeat
from imlcs.scoring.motifs.significance import Sample
from imlcs.scoring.motifs.text import END, Sites, text_of
from imlcs.windows.columns import column_counts
from imlcs.windows.members import Members


class Candidate(NamedTuple):
    steps: Steps
    rigid: Steps  # with one spacing: the reference's, if it has the motif
    start: int | None  # there, from 1
    score: float
    kept: float  # the share of the family that has its commonest residues, on average
    frequencies: Floats  # for each residue of `rigid`
    repeat: Repeat | None = None
    columns: range | None = None  # the reference's positions, if it was read off those
    log_e_value: float = 0  # once it is chosen


def from_sites(steps: Steps, members: Members, sample: Sample) -> Candidate:
    """With the spacing of the reference's first site, or else the commonest."""
    sites = sample.sites_of(steps)
    own = text_of(members.sequences[:1], "protein").sites(pattern_of(steps))
    spacings = np.diff(own.places[:1] if len(own.places) else sites.places)[:, ::2]
    ((gaps, _),) = Counter(sorted(map(tuple, spacings.tolist()))).most_common(1)
    rigid = tuple(Step(step.letters, gap, gap) for step, gap in zip(steps, gaps, strict=True))

    # A gap's residues are counted from the step before it, and only where a site has as many.
    columns = []
    for n, gap in enumerate(gaps):
        for element, offset in [*((2 * n, k) for k in range(gap)), (2 * n + 1, 0)]:
            at, limit = sites.places[:, element] + offset, sites.places[:, element + 1]
            columns.append(np.where(at < limit, sample.letters.take(at, mode="clip"), END))
    frequencies = frequencies_in(np.column_stack(columns))

    share = len(set(sites.sequences.tolist())) / sample.count
    named = frequencies[offsets_of(rigid)]
    kept = share * (np.ones(len(steps)) if members.alphabet.merges else named.max(axis=1))
    score = float(kept**2 @ [sample.bits(step.letters) for step in steps])
    start = int(own.places[0, 0]) + 1 if len(own.places) else None
    return Candidate(steps, rigid, start, score, share, frequencies)


def as_repeat(
    candidate: Candidate, repeat: Repeat, copies: Sites, members: Members, sample: Sample
) -> Candidate:
    """Its logo is of all copies. If the reference has none that matches, it takes in the best."""
    letters = sample.letters.take(copies.places[:, :1] + np.arange(repeat.width), mode="clip")
    candidate = candidate._replace(frequencies=frequencies_in(letters), repeat=repeat)
    text = text_of(members.sequences[:1], members.alphabet.name)
    own = repeat.copies(text, text.sites(pattern_of(candidate.rigid))).places[:, 0]
    if candidate.start or not len(own):
        return candidate
    start = int(own[repeat.scores(text)[own].argmax()])
    residues = text.letters[start + offsets_of(candidate.rigid)].tobytes().decode()
    if "X" in residues:
        return candidate

    def widened(steps: Steps) -> Steps:
        return tuple(
            step._replace(letters="".join(sorted({*step.letters, *members.alphabet.group(c)})))
            for step, c in zip(steps, residues, strict=True)
        )

    return candidate._replace(
        steps=widened(candidate.steps), rigid=widened(candidate.rigid), start=start + 1
    )


def offsets_of(rigid: Steps) -> NDArray[np.intp]:
    return np.fromiter(accumulate(step.most + 1 for step in rigid), np.intp) - 1


def frequencies_in(letters: NDArray[np.uint8]) -> Floats:
    """Of each column's known residues."""
    counts = column_counts(np.where(letters == END, ord("X"), letters).astype(np.uint8) - ord("A"))
    counts[:, ord("X") - ord("A")] = 0
    shares: Floats = counts[:, :KNOWN] / counts.sum(axis=1, keepdims=True).clip(1)
    return shares
