"""A family's motifs, with what is reported of each."""

from collections import Counter
from dataclasses import replace
from math import exp

import numpy as np
from numpy.typing import NDArray

from imlcs.errors import LimitError, collecting, warn
from imlcs.families.alphabet import UNSTATED
from imlcs.families.exclude import Exclude
from imlcs.families.family import select
from imlcs.families.numbering import protein_positions
from imlcs.families.objects import Sequences
from imlcs.scoring.constraint import own_constraint, variations_of
from imlcs.scoring.identity import (
    ALIKE,
    COPIES,
    identity_above_chance,
    mean_identity,
)
from imlcs.scoring.motifs.candidate import Candidate
from imlcs.scoring.motifs.choose import chosen
from imlcs.scoring.motifs.columns import LEAST_SUPPORT, silent_in
from imlcs.scoring.motifs.pool import FEW, pool_of
from imlcs.scoring.motifs.prominence import is_prominent
from imlcs.scoring.motifs.prosite import Steps, parse_pattern, pattern_of, signature_of, written_out
from imlcs.scoring.motifs.result import Motif, Motifs
from imlcs.scoring.motifs.significance import LEAST_E_VALUE
from imlcs.scoring.motifs.sites import covered_by
from imlcs.scoring.motifs.strangers import CERTAIN, POSSIBLE, seem_related
from imlcs.scoring.motifs.subsequences import low_complexity
from imlcs.scoring.motifs.text import text_of
from imlcs.scoring.options import check_range
from imlcs.windows.build import check_family, map_family, options_of
from imlcs.windows.mapping import Mapping
from imlcs.windows.members import Members, members_of
from imlcs.windows.segments import LONGEST_LOOP

BARELY_RELATED = 0.05  # identity above chance
LONG = 800  # residues, from which aligning strangers takes most of the time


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
    exclude: Exclude = None,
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
        exclude=exclude,
    )
    try:
        check_family(members.family, "aligned", 1, options)
    except LimitError:
        return find_motifs(members, None, None)
    if (options.realign or not members.family.alignment) and is_slow_to_align(members):
        found = without_aligning(members)
        if found is not None:
            return found
    with collecting():  # that some are unrelated, or fragments, does not bear on a motif
        mapping = map_family(members, "aligned", options)
    found = find_motifs(mapping.members, mapping, own_constraint(*variations_of(mapping)))
    if len(found.names) < len(members.family.sequences):
        _, text, advice = next(remark for remark in mapping.remarks if remark.topic == "outliers")
        warn(f"{found.family}: {text}{advice}")
    return found


def is_slow_to_align(members: Members) -> bool:
    is_long = np.median(members.lengths[members.representatives]) >= LONG
    return (
        bool(is_long) and members.alphabet.name == "protein" and len(members.representatives) > FEW
    )


def without_aligning(members: Members) -> Motifs | None:
    """None unless the sequences plainly share nothing but these motifs."""
    sample = pool_of(members, members.family.sequences).sample
    masked = low_complexity(sample)
    if seem_related(sample, masked, CERTAIN):
        return None
    found = find_motifs(members, None, None, are_strangers=True)
    for motif in found:
        masked |= covered_by(sample.sites(parse_pattern(motif.signature)), len(masked))
    return None if seem_related(sample, masked, POSSIBLE) else found


def find_motifs(
    members: Members,
    mapping: Mapping | None,
    constraint: NDArray[np.float64] | None,
    are_strangers: bool = False,
) -> Motifs:
    """`constraint` is each position's own, if there is a mapping."""
    are_strangers = not mapping.related if mapping else are_strangers
    family, records = members.family, list(range(len(members.family.sequences)))
    barely_related = not mapping or identity_above_chance(mapping) < BARELY_RELATED
    # If a motif is all that the members share, the outliers are those that lack it, and must count.
    if mapping and not barely_related and mapping.segments.certain.sum() > LONGEST_LOOP:
        records = sorted(n for own in members.records for n in own)
        family = select(family, records)

    pool, candidates = pool_of(members, family.sequences), []
    identity = mean_identity(mapping) if mapping and mapping.related else 0
    if pool.sample.count > 1 and identity < COPIES:
        candidates = chosen(members, mapping, pool, identity, barely_related, are_strangers)
    found = described(candidates, family.sequences, members.alphabet.name)
    if mapping and constraint is not None:
        for n, candidate in enumerate(candidates):
            if candidate.columns:
                found[n] = in_its_protein(found[n], candidate.columns, mapping, constraint, records)
            elif not barely_related:
                found[n] = among_relatives(found[n], mapping, constraint)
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


def in_its_protein(
    motif: Motif,
    columns: range,
    mapping: Mapping,
    constraint: NDArray[np.float64],
    records: list[int],
) -> Motif:
    """For one that was read off these columns. `records` are those of the family that count."""
    silent, members = np.zeros(len(mapping.members.family.sequences), bool), mapping.members
    for member in np.flatnonzero(silent_in(mapping, columns)):
        silent[members.records[member]] = True
    prominent = is_prominent(columns, constraint, mapping.trust)
    return replace(motif, prominent=prominent, homologues=~silent[records])


def among_relatives(motif: Motif, mapping: Mapping, constraint: NDArray[np.float64]) -> Motif:
    """For a subsequence. Relatives share long ones of any kind, and each branch has its own, so
    those must stand out as a pattern of the columns does."""
    is_short = len(motif.frequencies) <= LONGEST_LOOP
    if motif.repeat or (is_short and motif.signature_support >= LEAST_SUPPORT):
        return motif
    place = range(motif.start - 1, motif.end) if motif.start and motif.end else None
    return replace(motif, prominent=bool(place and is_prominent(place, constraint, mapping.trust)))


def described(candidates: list[Candidate], sequences: list[str], alphabet: str) -> list[Motif]:
    copies = Counter(sequences if candidates else [""])
    text, weights = text_of(list(copies), alphabet), np.array(list(copies.values()))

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
            e_value=float(f"{max(LEAST_E_VALUE, exp(c.log_e_value)):.2g}"),
            rank=rank,
            frequencies=c.frequencies,
            repeat=c.repeat,
            prominent=True,  # a subsequence is found only if it stands out from its flanks
        )
        for rank, c in enumerate(candidates, 1)
    ]
