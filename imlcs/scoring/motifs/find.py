"""A family's motifs: proposed from its columns and its common subsequences, and tested alike."""

from collections import Counter
from functools import reduce
from math import exp, log
from operator import or_
from typing import NamedTuple

import numpy as np

from imlcs.errors import LimitError, collecting
from imlcs.families.alphabet import STANDARD_RESIDUES, UNSTATED
from imlcs.families.copies import clusters_of, order_of
from imlcs.families.numbering import protein_positions
from imlcs.families.objects import Sequences
from imlcs.families.similarity import KNOWN
from imlcs.scoring.identity import (
    ALIKE,
    COPIES,
    frequencies_of,
    identity_above_chance,
    mean_identity,
)
from imlcs.scoring.motifs.candidate import Candidate, as_repeat, from_sites
from imlcs.scoring.motifs.columns import LEAST_SUPPORT, from_columns
from imlcs.scoring.motifs.prosite import Steps, pattern_of, signature_of, written_out
from imlcs.scoring.motifs.repeats import repeat_of, whole_copies
from imlcs.scoring.motifs.result import Motif, Motifs
from imlcs.scoring.motifs.significance import LEAST_E_VALUE, MOST_EXPECTED, Sample
from imlcs.scoring.motifs.sites import (
    REPEATED,
    covered_by,
    is_inherited,
    is_repeated,
    overlaps,
)
from imlcs.scoring.motifs.subsequences import Effort, find_subsequences, low_complexity
from imlcs.scoring.motifs.text import Flags, text_of
from imlcs.scoring.options import check_range
from imlcs.windows.build import check_family, map_family, options_of
from imlcs.windows.columns import column_counts
from imlcs.windows.mapping import Mapping
from imlcs.windows.members import Members, members_of

MOST_SAMPLED, MOST_RESIDUES = 200, 400_000  # for E-values; supports are of all sequences
# For unrelated proteins; for what a divergent family's columns miss; and for a subfamily's motifs.
FULL, WIDE, NARROW = Effort(14, 2, 200), Effort(14, 2, 30), Effort(2, 0, 16)
DIVERGENT = 0.5  # mean identity, above which an alignment shows whatever most members share
BARELY_RELATED = 0.05  # identity above chance
WELL_KEPT = 0.8  # a column with this much of one residue belongs to no subfamily
MOST_ROUNDS = 4  # of searching, each without what the last has found
FEW = 4  # sequences, among which only a long motif can be significant
# For a subsequence to replace a motif of the columns: the support that it may lack, and the score
# that it needs beside the other's.
WHOLE_FAMILY, SUBFAMILY = (0.05, 1.2), (0.18, 0.5)
LEAST_SCORE = 6  # among relatives: about six residues that half of them have


class Pool(NamedTuple):
    """The sequences that motifs are tested on, and each one's member of the mapping, or -1."""

    sample: Sample
    members: list[int]


def motifs(
    sequences: Sequences,
    *,
    reference: str | None = None,
    realign: bool = False,
    groups: str | None = None,
    alphabet: str = UNSTATED,
    threads: int = 1,
    progress: bool = False,
    aligned: bool | None = None,
) -> Motifs:
    """Find the motifs that sequences share, whether or not they are related.

    `sequences` is as for `scan`, and the options are those of `imlcs motifs`.
    """
    check_range("threads", threads, 1)
    options = options_of("aligned", reference, aligned, realign, True, threads, progress)
    members = members_of(
        sequences,
        reference=reference,
        aligned=aligned,
        realign=realign,
        groups=groups,
        alphabet=alphabet,
    )
    try:
        check_family(members.family, "aligned", 1, options)
    except LimitError:
        return find_motifs(members, None)
    with collecting():  # that some are unrelated, or fragments, does not bear on a motif
        mapping = map_family(members, "aligned", options)
    return find_motifs(mapping.members, mapping)


def find_motifs(members: Members, mapping: Mapping | None) -> Motifs:
    """Sequences of the family that are not among the `members` count too."""
    family, pool = members.family, pool_of(members)
    identity = mean_identity(mapping) if mapping and mapping.related else 0
    found = []
    if pool.sample.count > 1 and identity < COPIES:
        found = described(chosen(members, mapping, pool, identity), members, pool.sample)
    with collecting():  # a profile warns of a wrong range itself
        numbers = protein_positions(family.ids[0], len(family.sequences[0]))
    reason = "" if found else why_none(pool.sample.count, len(family.sequences), identity)
    return Motifs(
        family.name,
        family.ids[0],
        found,
        reason,
        members.alphabet.name,
        family.ids,
        family.sequences,
        numbers,
    )


def why_none(distinct: int, count: int, identity: float) -> str:
    if distinct == 1 or identity >= ALIKE:
        return (
            "the sequences are so alike that they share nearly everything, and no stretch stands "
            "out; add more distant ones"
        )
    if distinct <= FEW:
        copies = ", with near copies counting once" * (distinct < count)
        return f"{distinct} sequences{copies} are too few to tell a motif from chance; add more"
    return "the sequences share no pattern that unrelated ones would not share by chance"


def pool_of(members: Members) -> Pool:
    """One of each group of near copies, in an order that does not depend on the input's."""
    numbers = {members.sequences[n]: n for n in members.representatives.tolist()}
    rest = sorted(set(members.family.sequences) - set(members.sequences))
    others = [rest[n] for n in np.unique(clusters_of(rest))] if len(rest) > 1 else rest
    sequences = sorted([*numbers, *others], key=order_of)[:MOST_SAMPLED]
    fitting = np.searchsorted(np.cumsum(list(map(len, sequences))), MOST_RESIDUES)
    sequences = sequences[: max(2 * FEW, int(fitting))]
    name = members.alphabet.name
    spelled = [s.replace("U", "T") for s in sequences] if name == "dna" else sequences
    return Pool(
        Sample(spelled, len(STANDARD_RESIDUES[name])), [numbers.get(s, -1) for s in sequences]
    )


def chosen(
    members: Members, mapping: Mapping | None, pool: Pool, identity: float
) -> list[Candidate]:
    """Those that are significant, best first, and of each repeat only one."""
    sample, kept, taken = pool.sample, [], np.zeros(len(pool.sample.letters), bool)
    if mapping and mapping.related:
        candidates = of_relatives(mapping, pool, identity)
    else:
        candidates = [from_sites(steps, members, sample) for steps in of_unrelated(members, sample)]
    for candidate in sorted(candidates, key=lambda c: (-round(c.score, 9), c.steps)):
        sites = sample.sites(pattern_of(candidate.steps))
        if overlaps(sites, taken, 1 / 4 if is_repeated(sites) else 1 / 2):
            continue
        taken |= covered_by(sites, len(taken))
        if repeat := repeat_of(sample, candidate.rigid):
            candidate = as_repeat(candidate, *repeat, members, sample)
            taken |= whole_copies(sample, *repeat)
        elif mapping and not mapping.related and is_inherited(sample, candidate.steps):
            # Its holders are relatives, and the reference is none: it would match by chance.
            candidate = candidate._replace(start=None)
        kept.append(candidate)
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


def of_relatives(mapping: Mapping, pool: Pool, identity: float) -> list[Candidate]:
    """Columns are the better guide, unless they have cut a motif up, blended two, or missed one."""
    members, sample = mapping.members, pool.sample
    columns = from_columns(mapping, frequencies_of(mapping))
    columns = [c for c in columns if sample.log_e_value(c.steps) <= log(MOST_EXPECTED)]
    if members.alphabet.name != "protein":
        return columns
    theirs = [sample.sites(pattern_of(c.steps)) for c in columns]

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
        holders, starts = sample.holding(steps), sample.feasible(pattern_of(steps))[0].bit_count()
        is_spaced = (
            any(step.least < step.most for step in steps) and holders >= WELL_KEPT * sample.count
        )
        return (is_spaced or starts >= REPEATED * holders) and wins(steps)

    masked, found, alone = low_complexity(sample), [], []
    if identity_above_chance(mapping) < BARELY_RELATED:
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
    each = (covered_by(sample.sites(pattern_of(steps)), len(sample.letters)) for steps in found)
    return reduce(or_, each, np.zeros(len(sample.letters), bool))


def well_kept(mapping: Mapping, pool: Pool) -> Flags:
    """The sample's residues that stand in such columns."""
    kept = column_counts(mapping.columns, mapping.weights)[:, :KNOWN].max(axis=1) >= WELL_KEPT
    flags = np.zeros(len(pool.sample.letters), bool)
    for member, start, end in zip(pool.members, pool.sample.starts, pool.sample.ends, strict=True):
        if member >= 0:
            at = mapping.positions[member, kept]
            flags[start + at[(at >= 0) & (at < end - start)]] = True
    return flags


def described(candidates: list[Candidate], members: Members, sample: Sample) -> list[Motif]:
    copies = Counter(members.family.sequences if candidates else [""])
    text, weights = text_of(list(copies), members.alphabet.name), np.array(list(copies.values()))

    def support(steps: Steps) -> float:
        return float(weights @ text.holders(pattern_of(steps)) / weights.sum())

    return [
        Motif(
            start=c.start,
            end=c.start and c.start + len(c.frequencies) - 1,
            score=c.score,
            pattern=written_out(c.rigid),
            support=(rigid := support(c.rigid)),
            signature=signature_of(c.steps),
            signature_support=rigid if c.steps == c.rigid else support(c.steps),
            e_value=float(f"{max(LEAST_E_VALUE, exp(sample.log_e_value(c.steps))):.2g}"),
            rank=rank,
            frequencies=c.frequencies,
            repeat=c.repeat,
        )
        for rank, c in enumerate(candidates, 1)
    ]
