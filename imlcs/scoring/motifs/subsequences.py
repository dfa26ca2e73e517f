"""Motifs as common subsequences of a quorum, with bounded gaps. They need no alignment."""

from collections.abc import Callable
from math import log
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from imlcs.arrays import Flags
from imlcs.engine.native import kernel
from imlcs.families.alphabet import Alphabet
from imlcs.scoring.motifs.prosite import Step, Steps
from imlcs.scoring.motifs.refine import filled, refined
from imlcs.scoring.motifs.significance import (
    MOST_EXPECTED,
    Sample,
    class_cost,
    gap_cost,
    width_cost,
)
from imlcs.scoring.motifs.sites import covered_by, overlaps, stands_out

SEARCHED = 64  # sequences, a bit for each in the kernel
# Of the triples of residues, each step passes on only the best: ranked, grown, and tested here.
SEEDS, MOST_GROWN, MOST_TRIED = 3000, 150, 30
LONGEST_REFINED = 12  # steps; a longer proposal has little to gain, and takes long
LEAST_SCORE = -4  # nats: a proposal that scores less is not worth refining
# Wootton and Federhen's window and limit for low complexity, in bits.
COMPLEXITY_WINDOW, LEAST_COMPLEXITY = 12, 2.2


class Effort(NamedTuple):
    longest_gap: int  # that the kernel tries between two residues
    widest_gap: int  # from its least to its most
    most_refined: int  # steps, of all the proposals that are refined


def find_subsequences(
    sample: Sample,
    alphabet: Alphabet,
    effort: Effort,
    masked: Flags,
    is_wanted: Callable[[Steps], bool],
) -> list[Steps]:
    """Those that are significant and do not overlap, best first. `masked` places start none."""
    letters = np.where(masked, np.uint8(ord("X")), sample.letters).tobytes()
    spans = zip(sample.starts[:SEARCHED].tolist(), sample.ends.tolist(), strict=False)
    proposals = kernel.spaced(
        [letters[start:end].translate(alphabet.for_others) for start, end in spans],
        class_cost(1),
        [gap_cost(gap) for gap in range(effort.longest_gap + 1)],
        [width_cost(width) for width in range(effort.widest_gap + 1)],
        SEEDS,
        MOST_GROWN,
    )
    found, taken, left = [], np.zeros(len(letters), bool), effort.most_refined

    def is_new(steps: Steps) -> bool:
        sites = sample.sites_of(steps)
        is_clear = masked[sites.places[:, 1::2]].mean() < 1 / 2
        return is_clear and not overlaps(sites, taken) and stands_out(sample, steps, sites)

    for score, proposal in proposals[:MOST_TRIED]:
        steps = tuple(Step(alphabet.group(ascii_uppercase[c]), *gap) for c, *gap in proposal)
        if score < LEAST_SCORE:
            break
        if not (is_wanted(steps := filled(sample, alphabet, steps)) and is_new(steps)):
            continue
        if len(steps) <= min(left, LONGEST_REFINED):
            left -= len(steps)
            steps = refined(sample, alphabet, steps)
        if sample.log_e_value(steps) <= log(MOST_EXPECTED) and is_new(steps):
            found.append(steps)
            taken |= covered_by(sample.sites_of(steps), len(taken))
    return found


def low_complexity(sample: Sample) -> Flags:
    """Runs of few kinds of residue, which unrelated proteins often share."""
    size = COMPLEXITY_WINDOW
    padded = np.append(sample.letters, np.arange(size, dtype=np.uint8) + 100)
    windows = sliding_window_view(padded, size)[: len(sample.letters)].T
    # Each residue of a window adds -log2(its share there) / size to the entropy.
    surprises = np.log2(size / np.arange(size + 1).clip(1))
    alike = (sum((row == other).view(np.uint8) for other in windows) for row in windows)
    is_low = np.less(sum(surprises[counts] for counts in alike), size * LEAST_COMPLEXITY)
    flags: Flags = np.convolve(is_low, np.ones(size))[: len(sample.letters)] > 0
    return flags
