"""Scores for each residue of the reference."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.engines import WINDOW_BUDGET
from imlcs.errors import OptionError, warn
from imlcs.families.alphabet import LETTERS, UNKNOWN_IN_REFERENCE, UNSTATED, Alphabet
from imlcs.families.family import first_word
from imlcs.families.numbering import protein_positions
from imlcs.families.objects import Sequences
from imlcs.families.similarity import KNOWN
from imlcs.scoring import constraint, models
from imlcs.scoring.conservation import conserve
from imlcs.scoring.features import features
from imlcs.scoring.options import check_range
from imlcs.scoring.profile_result import Profile
from imlcs.scoring.regions import find_regions
from imlcs.scoring.votes import mlcs_shares
from imlcs.windows.build import check_family, map_family, options_of
from imlcs.windows.columns import column_counts, lay
from imlcs.windows.mapping import Mapping
from imlcs.windows.members import members_of
from imlcs.windows.spans import windows_of

Floats = NDArray[np.float64]

CONTEXT_SHARE = 1 / 4
PSEUDOCOUNTS = 40  # residues of the whole family's composition, added to the conserved ones
RAREST = 5  # rarity reaches 1 at this many times less than an even share: 1% for proteins
MOTIF_WINDOW, QUORUM = 10, 0.8
ALIKE, COPIES = 0.9, 0.95  # mean identity, from which scores tell little, and regions nothing


def profile(
    sequences: Sequences,
    *,
    reference: str | None = None,
    realign: bool = False,
    groups: str | None = None,
    alphabet: str = UNSTATED,
    threads: int = 1,
    progress: bool = False,
    sync: str = "aligned",
    aligned: bool | None = None,
) -> Profile:
    """Score each residue of the reference, and find the family's motifs.

    `sequences` is as for `scan`, and the options are those of `imlcs profile`.
    """
    check_range("threads", threads, 1)
    if sync == "lockstep":
        raise OptionError(f"a profile cannot be made with --sync {sync}; use aligned or nearest")
    options = options_of(sync, aligned, realign, True, threads, progress)
    members = members_of(
        sequences, reference=reference, aligned=aligned, groups=groups, alphabet=alphabet
    )
    check_family(members.family, sync, 1, options)
    return profile_of(map_family(members, sync, options))


class Evidence(NamedTuple):
    variation: constraint.Variation
    mlcs: dict[str, Floats]  # by residue
    size: int  # of the windows in which motifs are sought
    conservation: Floats
    witnesses: list[bytes]


def gather_evidence(mapping: Mapping) -> Evidence:
    mlcs = {"shares": mlcs_shares(mapping, mapping.weights)}
    for wanted in (MOTIF_WINDOW // 2, MOTIF_WINDOW):
        size = min(wanted, len(mapping.members.strings[0]))
        asked = mapping, windows_of(mapping, size), QUORUM, WINDOW_BUDGET
        found, conservation = conserve(*asked, threads=mapping.options.threads)
        sums, windows = (
            np.convolve(x, np.ones(size)) for x in (conservation, 0 * conservation + 1)
        )
        mlcs[f"windows of {wanted}"] = sums / windows
    return Evidence(constraint.variation_of(mapping), mlcs, size, conservation, found.witnesses)


def profile_of(mapping: Mapping) -> Profile:
    family, (variation, mlcs, size, peaks, witnesses) = (
        mapping.members.family,
        gather_evidence(mapping),
    )

    conservation = mlcs["shares"]
    rarity = rarity_among_conserved(mapping.members.strings, conservation, mapping.members.alphabet)
    context = constraint.neighbours_mean(conservation * rarity)
    columns = (
        lay(mapping.members.residues, mapping.positions)
        if mapping.members.alphabet.merges
        else mapping.columns
    )
    counts, weighted = column_counts(columns), column_counts(columns, mapping.weights)[:, :KNOWN]
    variety = constraint.variety_of(counts)
    identity = warn_of_little_variety(mapping, counts)
    catalytic = sensitivity = None
    if mapping.members.alphabet.name == "protein":
        catalytic, sensitivity = models.predict(
            features(mapping.members.residues[0], variation, mlcs)
        )

    name, residues = first_word(family.headers[0]), family.sequences[0]
    varied = mapping.related and identity < COPIES
    tightness = constraint.constraint_of(variation)
    return Profile(
        family=family.name,
        reference=name,
        residues=residues,
        scores=(1 - CONTEXT_SHARE) * conservation * rarity + CONTEXT_SHARE * context,
        conservation=conservation,
        rarity=rarity,
        context=context,
        coverage=counts[:, :KNOWN].sum(axis=1) / len(columns),
        regions=find_regions(mapping, size, peaks, witnesses) if varied else [],
        constraint=tightness,
        grades=constraint.grades_of(tightness),
        catalytic=catalytic,
        sensitivity=sensitivity,
        variety=variety,
        protein_positions=np.array(protein_positions(name, len(residues))),
        uncertain=constraint.uncertain_grades(mapping, variation) | (identity >= COPIES),
        frequencies=weighted / weighted.sum(axis=1, keepdims=True).clip(1),
        alignment=list(mapping.alignment),
    )


def warn_of_little_variety(mapping: Mapping, counts: Floats) -> float:
    """Returns the others' mean identity with the reference, by weight."""
    columns, known = mapping.columns, mapping.counts[:, :KNOWN].sum()
    own = float(mapping.weights[0]) * np.count_nonzero(columns[0] < KNOWN)
    same = mapping.counts[np.arange(len(counts)), columns[0]][columns[0] < KNOWN].sum()
    identity = float((same - own) / max(known - own, 1))
    shared = counts[:, :KNOWN].sum(axis=1) > 1
    unchanged = np.count_nonzero(shared & (np.count_nonzero(counts[:, :KNOWN], axis=1) == 1))
    if identity >= ALIKE or 2 * unchanged > len(counts):
        warn(
            f"{mapping.members.family.name}: there is too little variety to tell which residues "
            f"matter: {unchanged:,} of {len(counts):,} positions never change, and the sequences "
            f"are {identity:.0%} identical to the reference; add more distant homologues"
        )
    return identity


def rarity_among_conserved(
    strings: list[bytes], conservation: Floats, alphabet: Alphabet
) -> Floats:
    """How surprising it is, in this family, that a conserved residue should be of this kind."""
    reference = np.frombuffer(strings[0], np.uint8)
    composition = 1 + np.bincount(np.frombuffer(b"".join(strings), np.uint8), minlength=LETTERS)
    conserved = np.bincount(reference, conservation, LETTERS)
    counts = conserved + PSEUDOCOUNTS * composition / composition.sum()
    bits = np.log2(counts.sum() / counts[reference])
    rarity = np.minimum(bits / np.log2(RAREST * alphabet.size), 1)
    return np.where(reference == UNKNOWN_IN_REFERENCE, 0, rarity)
