"""Motifs are proposed from a family's columns and its common subsequences, and tested alike."""

from functools import reduce
from math import log
from operator import or_

import numpy as np

from imlcs.arrays import Flags
from imlcs.scoring.identity import (
    column_shares,
    frequencies_of,
)
from imlcs.scoring.motifs.candidate import Candidate, as_repeat, from_sites
from imlcs.scoring.motifs.columns import LEAST_SUPPORT, from_columns
from imlcs.scoring.motifs.pool import Pool
from imlcs.scoring.motifs.prosite import Steps
from imlcs.scoring.motifs.repeats import repeat_of, whole_copies
from imlcs.scoring.motifs.significance import MOST_EXPECTED, Sample
from imlcs.scoring.motifs.sites import (
    REPEATED,
    covered_by,
    is_inherited,
    is_repeated,
    overlaps,
)
from imlcs.scoring.motifs.subsequences import Effort, find_subsequences, low_complexity
from imlcs.windows.mapping import Mapping
from imlcs.windows.members import Members

# For unrelated proteins; for what a divergent family's columns miss; and for a subfamily's motifs.
FULL, WIDE, NARROW = Effort(14, 2, 200), Effort(14, 2, 30), Effort(2, 0, 16)
DIVERGENT = 0.5  # mean identity, above which an alignment shows whatever most members share
WELL_KEPT = 0.8  # a column with this much of one residue belongs to no subfamily
MOST_ROUNDS = 4  # of searching, each without what the last has found
# For a subsequence to replace a motif of the columns: the support that it may lack, and the score
# that it needs beside the other's.
WHOLE_FAMILY, SUBFAMILY = (0.05, 1.2), (0.18, 0.5)
LEAST_SCORE = 6  # among relatives: about six residues that half of them have


def chosen(
    members: Members,
    mapping: Mapping | None,
    pool: Pool,
    identity: float,
    barely_related: bool,
    are_strangers: bool,
) -> list[Candidate]:
    """Those that are significant, best first, and of each repeat only one."""
    sample, kept, taken = pool.sample, [], np.zeros(len(pool.sample.letters), bool)
    if mapping and mapping.related:
        candidates = of_relatives(mapping, pool, identity, barely_related)
    else:
        candidates = [from_sites(steps, members, sample) for steps in of_unrelated(members, sample)]
    for candidate in sorted(candidates, key=lambda c: (-round(c.score, 9), c.steps)):
        sites = sample.sites_of(candidate.steps)
        if overlaps(sites, taken, 1 / 4 if is_repeated(sites) else 1 / 2):
            continue
        taken |= covered_by(sites, len(taken))
        if repeat := repeat_of(sample, candidate.rigid):
            candidate = as_repeat(candidate, *repeat, members, sample)
            taken |= whole_copies(sample, *repeat)
        elif are_strangers and is_inherited(sample, candidate.steps):
            # Its holders are relatives, and the reference is none: it would match by chance.
            candidate = candidate._replace(start=None)
        tested = pool.among_homologues(mapping, candidate.columns)
        kept.append(candidate._replace(log_e_value=tested.log_e_value(candidate.steps)))
    return kept


def of_unrelated(members: Members, sample: Sample) -> list[Steps]:
    """A strong motif hides weaker ones from the search, which is then run again without it."""
    masked, found = low_complexity(sample), []
    # Three bases are too few to start from.
    for _ in range(MOST_ROUNDS if members.alphabet.name == "protein" else 0):
        if not (more := find_subsequences(sample, members.alphabet, FULL, masked, bool)):
            break
        found += more
        masked |= covered(sample, more)
    return found


def of_relatives(
    mapping: Mapping, pool: Pool, identity: float, barely_related: bool
) -> list[Candidate]:
    """Columns are the better guide, unless they have cut a motif up, blended two, or missed one."""
    members, sample = mapping.members, pool.sample
    columns = from_columns(mapping, frequencies_of(mapping))
    columns = [
        c
        for c in columns
        if pool.among_homologues(mapping, c.columns).log_e_value(c.steps) <= log(MOST_EXPECTED)
    ]
    if members.alphabet.name != "protein":
        return columns
    theirs = [sample.sites_of(c.steps) for c in columns]

    def rivals(steps: Steps) -> list[int]:
        taken = covered(sample, [steps])
        return [n for n, sites in enumerate(theirs) if overlaps(sites, taken, 1 / 4)]

    def wins(steps: Steps) -> bool:
        share = sample.holding(steps) / sample.count
        score = share**2 * sum(sample.bits(step.letters) for step in steps)
        slack, needed = WHOLE_FAMILY if share >= LEAST_SUPPORT else SUBFAMILY
        return score >= LEAST_SCORE and all(
            share >= columns[n].kept - slack and score >= needed * columns[n].score
            for n in rivals(steps)
        )

    def is_beyond_columns(steps: Steps) -> bool:
        holders, starts = sample.holding(steps), sample.matches(steps)
        is_spaced = (
            any(step.least < step.most for step in steps) and holders >= WELL_KEPT * sample.count
        )
        return (is_spaced or starts >= REPEATED * holders) and wins(steps)

    masked, found, alone = low_complexity(sample), [], []
    if barely_related:
        # A motif alone can make them seem related. The columns then leave out those who lack it.
        alone = [own for own in of_unrelated(members, sample) if not is_inherited(sample, own)]
    if identity < DIVERGENT and not alone:
        found = find_subsequences(sample, members.alphabet, WIDE, masked, is_beyond_columns)
    masked |= covered(sample, found + alone) | well_kept(mapping, pool)
    found += find_subsequences(sample, members.alphabet, NARROW, masked, wins)
    found = alone + list(filter(wins, found))
    replaced = {n for steps in found for n in rivals(steps)}
    return [from_sites(steps, members, sample) for steps in found] + [
        candidate for n, candidate in enumerate(columns) if n not in replaced
    ]


def covered(sample: Sample, found: list[Steps]) -> Flags:
    each = (covered_by(sample.sites_of(steps), len(sample.letters)) for steps in found)
    return reduce(or_, each, np.zeros(len(sample.letters), bool))


def well_kept(mapping: Mapping, pool: Pool) -> Flags:
    """The sample's residues that stand in such columns."""
    kept = column_shares(mapping).max(axis=1) >= WELL_KEPT
    flags = np.zeros(len(pool.sample.letters), bool)
    for member, start, end in zip(pool.members, pool.sample.starts, pool.sample.ends, strict=True):
        if member >= 0:
            at = mapping.positions[member, kept & ~mapping.silent[member]]
            flags[start + at[(at >= 0) & (at < end - start)]] = True
    return flags
