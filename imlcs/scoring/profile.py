"""Scores for each residue of the reference."""

import os
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Floats
from imlcs.errors import OptionError, counted, warn
from imlcs.families.alphabet import LETTERS, UNKNOWN_IN_REFERENCE, UNSTATED
from imlcs.families.exclude import Exclude
from imlcs.families.family import Family, first_word
from imlcs.families.numbering import protein_positions
from imlcs.families.objects import Sequences
from imlcs.families.similarity import KNOWN
from imlcs.scoring import constraint, models
from imlcs.scoring.conservation import conservation_of
from imlcs.scoring.features import features
from imlcs.scoring.identity import (
    ALIKE,
    COPIES,
    composition_of,
    frequencies_of,
    identity_above_chance,
    mean_identity,
    residues_in_columns,
)
from imlcs.scoring.mlcs_shares import mlcs_shares
from imlcs.scoring.motifs.find import find_motifs
from imlcs.scoring.options import check_range
from imlcs.scoring.profile_result import Profile
from imlcs.scoring.spatial import place_reference
from imlcs.scoring.substitution_features import changes_of, depth_of
from imlcs.scoring.substitutions import Protein
from imlcs.structures.folder import StructureFolder
from imlcs.windows.build import check_family, map_family, options_of
from imlcs.windows.columns import column_counts
from imlcs.windows.depth import SHALLOW
from imlcs.windows.mapping import Mapping
from imlcs.windows.members import members_of
from imlcs.windows.spans import presence_of

if TYPE_CHECKING:
    from imlcs.structures.placed import Placed

CONTEXT_SHARE = 1 / 4  # functional residues come in clusters
PSEUDOCOUNTS = 40  # residues of the whole family's composition, added to the conserved ones
RAREST = 5  # rarity reaches 1 at this many times less than an even share: 1% for proteins
FEW = 10  # distinct homologues, under which a substitution's scores are uncertain
WINDOWS = 5, 10  # the fitted weights were made for these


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
    structure: str | os.PathLike[str] | None = None,
    exclude: Exclude = None,
) -> Profile:
    """Score each residue of the reference, and find the family's motifs.

    `sequences` is as for `scan`, and the options are those of `imlcs profile`.
    """
    check_range("threads", threads, 1)
    if sync == "lockstep":
        raise OptionError(f"a profile cannot be made with --sync {sync}; use aligned or nearest")
    options = options_of(sync, reference, aligned, realign, True, threads, progress)
    members = members_of(
        sequences,
        reference=reference,
        aligned=aligned,
        realign=realign,
        groups=groups,
        alphabet=alphabet,
        exclude=exclude,
    )
    check_family(members.family, sync, 1, options)
    path = structure_for(members.family, structure) if structure else None
    mapping = map_family(members, sync, options)
    if not path:
        return profile_of(mapping)
    from imlcs.structures.read import read_structure

    return profile_of(mapping, place_reference(mapping, read_structure(path)))


def structure_for(family: Family, given: str | os.PathLike[str]) -> str | None:
    if not os.path.isdir(given):
        return os.fspath(given)
    folder = given if isinstance(given, StructureFolder) else StructureFolder(os.fspath(given))
    if not (path := folder.find_for(family)):
        warn(
            f"{family.name}: {folder.path} has no structure named as this family, such as "
            f"{family.name}.pdb; the scores are from the sequences alone"
        )
    return path


def mlcs_features(mapping: Mapping) -> dict[str, Floats]:
    """What the MLCS says of each residue: in the smallest windows, and the mean of larger ones."""
    found = {"shares": mlcs_shares(mapping, mapping.evidence)}
    for wanted in WINDOWS:
        size = min(wanted, len(mapping.members.strings[0]))
        values = conservation_of(mapping, presence_of(mapping, size))
        sums, windows = (np.convolve(x, np.ones(size)) for x in (values, np.ones(len(values))))
        found[f"windows of {wanted}"] = sums / windows
    return found


def profile_of(mapping: Mapping, placed: "Placed | None" = None) -> Profile:
    members = mapping.members
    (variation, relatives), mlcs = constraint.variations_of(mapping), mlcs_features(mapping)
    columns = residues_in_columns(mapping)
    weighted = column_counts(columns, mapping.weights)[:, :KNOWN]
    present = column_counts(columns, members.copies)[:, :KNOWN].sum(axis=1)
    if mapping.method == "nearest" and mapping.segments.shared.any():
        present *= mapping.segments.shared  # elsewhere any member has some nearest stretch
    unchanged = (np.count_nonzero(weighted, axis=1) == 1) & (variation.filled > 0)
    identity = mean_identity(mapping)
    warn_of_little_variety(members.family.name, identity, unchanged)

    conservation = mlcs["shares"]
    rarity = rarity_among_conserved(mapping, conservation)
    context = constraint.neighbours_mean(conservation * rarity)
    name, residues = first_word(members.family.headers[0]), members.sequences[0]
    catalytic = changes = None
    if members.alphabet.name == "protein":
        of_positions = features(mapping, variation, relatives, mlcs)
        protein = Protein(residues, of_positions, changes_of(mapping, variation, relatives), placed)
        catalytic, changes = protein.scores(models.shipped())

    shares = constraint.shares_of(mapping)
    tightness = constraint.constraint_of(variation, relatives)
    grades = constraint.grades_of(tightness)
    uncertain = constraint.uncertain_grades(mapping, variation, grades, unchanged)
    motifs = find_motifs(members, mapping, constraint.own_constraint(variation, relatives))
    return Profile(
        family=members.family.name,
        reference=name,
        residues=residues,
        scores=(1 - CONTEXT_SHARE) * conservation * rarity + CONTEXT_SHARE * context,
        conservation=conservation,
        rarity=rarity,
        context=context,
        coverage=present / members.copies.sum(),
        regions=motifs.regions,
        constraint=tightness,
        grades=grades,
        catalytic=catalytic,
        sensitivity=changes.mean(changes.effect) if changes else None,
        variety=constraint.varieties_of(shares),
        protein_positions=np.array(protein_positions(name, len(residues))),
        uncertain=uncertain | (identity >= COPIES) | (not mapping.related),
        frequencies=frequencies_of(mapping),
        alignment=list(mapping.alignment),
        identity_above_chance=identity_above_chance(mapping),
        outliers=list(mapping.outliers),
        motifs=motifs,
        structure_used=placed.usable if placed else np.zeros(len(residues), bool),
        placed=placed,
        mean_ddg=changes.mean(changes.ddg) if changes else None,
        substitutions=changes,
        shares=shares,
        doubts=doubts_of(mapping, has_little_variety(identity, unchanged)),
    )


def doubts_of(mapping: Mapping, is_alike: bool) -> list[str]:
    """For each position, why the scores of its substitutions are uncertain, if they are."""
    depths, count = depth_of(mapping).tolist(), len(mapping.members.representatives) - 1
    if not mapping.related:
        return ["the sequences are not clearly related"] * len(depths)
    reasons = [f"the family has only {counted(count, 'distinct homologue')}"] * (count < FEW)
    if reasons := reasons + ["the sequences are too alike"] * is_alike:
        return [", and ".join(reasons)] * len(depths)
    is_reached = mapping.trust >= SHALLOW
    return [
        "few homologues reach this position" * (depth < FEW or not reached)
        for depth, reached in zip(depths, is_reached.tolist(), strict=True)
    ]


def has_little_variety(identity: float, unchanged: NDArray[np.bool_]) -> bool:
    return bool(identity >= ALIKE or unchanged.mean() > 1 / 2)


def warn_of_little_variety(family: str, identity: float, unchanged: NDArray[np.bool_]) -> None:
    if has_little_variety(identity, unchanged):
        warn(
            f"{family}: there is too little variety to tell which residues matter: "
            f"{unchanged.sum():,} of {len(unchanged):,} positions never change, and the sequences "
            f"are {identity:.0%} identical to the reference; add more distant homologues"
        )


def rarity_among_conserved(mapping: Mapping, conservation: Floats) -> Floats:
    """How surprising it is, in this family, that a conserved residue should be of this kind."""
    reference = np.frombuffer(mapping.members.strings[0], np.uint8)
    conserved = np.bincount(reference, conservation, LETTERS)
    counts = conserved + PSEUDOCOUNTS * composition_of(mapping)
    bits = np.log2(counts.sum() / counts[reference])
    rarity = np.minimum(bits / np.log2(RAREST * mapping.members.alphabet.size), 1)
    return np.where(reference == UNKNOWN_IN_REFERENCE, 0, rarity)
