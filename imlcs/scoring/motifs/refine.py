"""Reads a motif off its sites again, and changes it one step at a time while that improves it."""

from collections.abc import Iterator
from functools import cache, partial
from math import log2
from string import ascii_uppercase

import numpy as np

from imlcs.families.alphabet import Alphabet
from imlcs.scoring.motifs.columns import LOSS
from imlcs.scoring.motifs.prosite import Step, Steps
from imlcs.scoring.motifs.significance import Sample, class_cost, gap_cost, width_cost
from imlcs.scoring.motifs.sites import is_inherited, is_repeated, letters_at
from imlcs.scoring.motifs.text import END

# These bound the search. A zinc finger, C-x(2,4)-C-x(12)-H-x(3,5)-H, fits with room to spare.
LONGEST_GAP, WIDEST_GAP, MOST_STEPS, LARGEST_CLASS = 20, 8, 24, 4
AGREEING, LEAST_AGREEING = 0.9, 8  # sites, as a share and a count
HOLDERS_KEPT = 0.92  # among relatives, where each further step would cost a few
REACH = 3  # residues from an end, within which a class may be added
SPECIFIC = 0.002  # the chance that a shuffled sequence matches
NEEDED_BITS, FURTHER_BITS = 2.0, 0.6  # what a bit is worth, until then and after


def refined(sample: Sample, alphabet: Alphabet, steps: Steps) -> Steps:
    objective, needed = cache(sample.log_e_value), 0.0
    if (repeated := is_repeated(sample.sites_of(steps))) or is_inherited(sample, steps):
        objective = cache(partial(among_relatives, sample, repeated))
        needed = HOLDERS_KEPT * sample.holding(steps)
    while True:
        more = (own for own in longer(sample, alphabet, steps) if sample.holding(own) >= needed)
        near = sorted({*looser(sample, alphabet, steps), *more})
        if objective(changed := min([steps, *near], key=objective)) > objective(steps) - 1e-6:
            return steps
        steps = changed


def filled(sample: Sample, alphabet: Alphabet, steps: Steps) -> Steps:
    """With what nearly all sites have within fixed gaps: the kernel grows only the ends."""
    places = sample.sites_of(steps).places
    for n in range(len(steps) - 1, 0, -1):
        if 0 < (gap := steps[n].least) == steps[n].most and len(places) >= LEAST_AGREEING:
            letters = np.sort(sample.letters[places[:, 2 * n, None] + np.arange(gap)], axis=0)
            middle = letters[len(letters) // 2]  # which is the majority's, if there is one
            agreed = ((letters == middle).mean(axis=0) >= AGREEING) & (middle != ord("X"))
            for k in np.flatnonzero(agreed)[::-1].tolist():
                steps = with_step(steps, n - 1, k + 1, alphabet.group(chr(middle[k])))
    return steps


def among_relatives(sample: Sample, repeated: bool, steps: Steps) -> float:
    """Lower is better. The E-value would take in whatever relatives or repeats happen to have kept.

    So bits count in full only until the motif is specific, and are set against the sites they cost.
    """
    count = sample.matches(steps) if repeated else sample.holding(steps)
    bits = sum(sample.bits(letters) - log2(most - least + 1) for letters, least, most in steps)
    needed = log2(sample.lengths.mean() / SPECIFIC)
    gain = NEEDED_BITS * min(bits, needed) + FURTHER_BITS * max(0, bits - needed)
    plainest = len(steps) * (class_cost(1) + gap_cost(0) + width_cost(0))
    return sample.cost(steps) - plainest - gain - LOSS * log2(max(1, count))


def looser(sample: Sample, alphabet: Alphabet, steps: Steps) -> Iterator[Steps]:
    """With one gap changed, one step or one end left out, or one class larger."""
    holders = sample.holding(steps)
    for n, (letters, least, most) in enumerate(steps):
        head, tail = steps[:n], steps[n + 1 :]

        def with_gap(low: int, high: int) -> Steps:
            return (*head, Step(letters, max(0, low), high), *tail)  # noqa: B023

        if n and (least < most or sample.holding(with_gap(least - 3, most + 3)) > holders):
            for low, high in ((-1, 0), (-2, 0), (0, 1), (0, 2), (0, 3), (-1, 1), (1, 0), (0, -1)):
                if 0 <= least + low <= most + high <= min(LONGEST_GAP, least + low + WIDEST_GAP):
                    yield with_gap(least + low, most + high)
        if n and (least < most or most > REACH):
            yield from (own for own in (head, (Step(letters), *tail)) if len(own) > 2)
        if tail:
            joined = (tail[0].least + least + 1, tail[0].most + most + 1) if n else (0, 0)
            tail = (Step(tail[0].letters, *joined), *tail[1:])
        if len(steps) > 3 and (not tail or tail[0].most <= LONGEST_GAP):
            yield (*head, *tail)
        if len(letters) < LARGEST_CLASS and not alphabet.merges:
            others = (*head, Step(others_than(letters), least, most), *steps[n + 1 :])
            if sample.holding(others) > 1:
                found = sample.letters[sample.sites_of(others).places[:, 2 * n + 1]]
                larger = "".join(sorted(letters + chr(np.bincount(found).argmax())))
                yield (*head, Step(larger, least, most), *steps[n + 1 :])


def others_than(letters: str) -> str:
    return "".join(c for c in ascii_uppercase if c not in letters + "X")


def longer(sample: Sample, alphabet: Alphabet, steps: Steps) -> Iterator[Steps]:
    """With one more step, at a fixed distance from another, of what most sites have there."""
    if len(steps) >= MOST_STEPS:
        return
    sites = sample.sites_of(steps)
    options: list[tuple[int, int]] = []  # a step, and an offset from it
    for n, step in enumerate(steps):
        options += [(n, -k) for k in range(1, 1 + (step.least if n else REACH))]
        after = steps[n + 1] if n + 1 < len(steps) else Step("", REACH, REACH + 1)
        options += [(n, k) for k in range(1, 1 + after.least) if after.least < after.most]
    anchors, offsets = np.array(options).T
    columns = letters_at(sample, sites, sites.places[:, 2 * anchors + 1] + offsets).T
    cells = columns + 256 * np.arange(len(options))[:, None]
    counts = np.bincount(cells.ravel(), minlength=256 * len(options)).reshape(-1, 256)
    counts[:, [END, ord("X")]] = 0
    orders = np.argsort(-counts, kind="stable")[:, : 1 if alphabet.merges else LARGEST_CLASS]
    counts = np.take_along_axis(counts, orders, axis=1)
    for k, last in np.argwhere((counts.cumsum(axis=1) > 0.7 * columns.shape[1]) & (counts > 1)):
        letters = "".join(sorted(alphabet.group(chr(c)) for c in orders[k, : last + 1].tolist()))
        n, offset = options[k]
        yield with_step(steps, n, offset, letters)


def with_step(steps: Steps, n: int, offset: int, letters: str) -> Steps:
    distance = abs(offset)
    if offset < 0:
        own, least, most = steps[n]
        new = Step(letters, least - distance, most - distance) if n else Step(letters)
        return (*steps[:n], new, Step(own, distance - 1, distance - 1), *steps[n + 1 :])
    after = [Step(own, a - distance, b - distance) for own, a, b in steps[n + 1 : n + 2]]
    return (*steps[: n + 1], Step(letters, distance - 1, distance - 1), *after, *steps[n + 2 :])
