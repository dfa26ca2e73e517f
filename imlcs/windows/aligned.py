"""Windows that slide along the reference, and hold what is aligned to it."""

import numpy as np

from imlcs.arrays import Flags, Ints
from imlcs.families.build import ALIGNED, ALIGNED_BY_IMLCS
from imlcs.progress import bar
from imlcs.windows import remarks
from imlcs.windows.aligner.family import align_family, alignments_needed, sample_of
from imlcs.windows.alignment import Alignment, from_alignment, from_pairs, spell_row
from imlcs.windows.mapping import Mapping, Options
from imlcs.windows.members import Members
from imlcs.windows.missing import ignore_ragged_ends, unknown_runs
from imlcs.windows.outliers import CLEAR, Homology, homology_of
from imlcs.windows.segments import find_segments


def map_by_alignment(given: Members, options: Options) -> Mapping:
    family = given.family
    rows = None if options.realign else family.alignment
    ours = rows is None or family.aligned_by_imlcs
    if rows is None:
        paired, homology = aligned_anew(given, options)
        alignment = from_pairs(paired, given.lengths)
        rows = [""] * len(family.sequences)
        for records, row in zip(
            given.records, map(spell_row, given.sequences, paired), strict=True
        ):
            for record in records:
                rows[record] = row
    else:
        alignment = from_alignment([rows[first] for first, *_ in given.records])
        if ours:
            alignment = from_pairs(alignment.paired, given.lengths)
        homology = homology_of(given, alignment.paired, fitted=False, threads=options.threads)

    kept = np.flatnonzero(~homology.outliers)
    members, alignment = given.select(kept), alignment.select(kept)
    # Where an unrelated sequence is aligned tells nothing of where it ends.
    ended, masked = find_missing(members, alignment, homology.related or not ours)
    segments = find_segments(members, alignment.paired, fitted=False)
    found = remarks.on_members(given, members, homology, segments, options)
    found += remarks.on_insertions(members, alignment)
    if not family.alignment and not options.realign:
        found += remarks.on_equal_lengths(given, alignment, homology)

    first, *headers = family.headers
    headers = [first + (ALIGNED_BY_IMLCS if ours else ALIGNED), *headers]
    return Mapping(
        "aligned",
        options,
        members,
        alignment,
        segments,
        ended,
        masked,
        homology.related,
        tuple(given.names(homology.outliers)),
        tuple(zip(headers, rows, strict=True)),
        tuple(found),
    )


def aligned_anew(given: Members, options: Options) -> tuple[Ints, Homology]:
    """The residue of each member on each position. Those that are unrelated have none."""

    def align(members: Members) -> Ints:
        label = f"{members.family.name}: aligning"
        with bar(options.progress, label, alignments_needed(members), "step") as done:
            return align_family(members, options.threads, done)

    paired = align(given)
    homology = homology_of(given, paired, fitted=False, threads=options.threads)
    if homology.outliers[sample_of(given)].any():  # the profiles must not have learned from them
        kept = np.flatnonzero(~homology.outliers)
        paired[kept] = align(given.select(kept))
    paired[homology.outliers if homology.related else homology.bits < CLEAR] = -1
    return paired, homology


def find_missing(members: Members, alignment: Alignment, ends_known: bool) -> tuple[Flags, Flags]:
    """Where each member has ended, and where it has a run of unknown residues."""
    _, opens, closes, first, last = alignment
    along = np.arange(opens.shape[1])
    ended = ((along < first[:, None]) | (along > last[:, None])) & ends_known
    ignore_ragged_ends(ended)
    masked = np.zeros_like(ended)
    for i, start, end in unknown_runs(members.strings):
        # A gap beside the run may be the very residues that it stands for.
        gap = opens[i] == closes[i]
        masked[i] |= (start <= opens[i]) & (opens[i] < end + gap)
    return ended, masked
