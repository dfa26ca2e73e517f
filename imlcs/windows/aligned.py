"""Windows that slide along the reference, and hold what is aligned to it."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.families.build import ALIGNED, ALIGNED_BY_IMLCS
from imlcs.progress import bar
from imlcs.threads import Stop
from imlcs.windows import remarks
from imlcs.windows.alignment import Alignment, from_alignment, from_local_alignments
from imlcs.windows.mapping import Flags, Ints, Mapping, Options
from imlcs.windows.members import Members
from imlcs.windows.missing import forgive_ragged_ends, unknown_runs
from imlcs.windows.outliers import bits_above_chance

if TYPE_CHECKING:
    from imlcs.windows.aligner import Aligner

CLEARLY_RELATED = 7  # bits above chance
RELATED_SHARE = 1 / 3


class Aligned(NamedTuple):
    alignment: Alignment
    aligner: "Aligner | None"  # None if the family's own alignment is used

    def positions(self) -> Ints:
        return self.alignment.positions()

    def spans(self, starts: NDArray[np.intp], size: int) -> Ints:
        return self.alignment.spans(starts, size)

    def of_shuffles(
        self, sequences: list[str], members: NDArray[np.intp], stop: Stop | None
    ) -> "Aligned":
        # An aligner finds matches even in noise, so it must get the same chance on the shuffles.
        # An alignment that came with the family cannot be made again; its gaps stay where they are.
        if not self.aligner:
            return Aligned(self.alignment.select(members), None)
        rows = [sequences[0], *self.aligner.rows(sequences[1:], stop=stop)]
        return Aligned(from_local_alignments(rows), self.aligner)

    def short_spans(self, starts: NDArray[np.intp], size: int, strings: list[bytes]) -> Ints:
        """A sequence that has ended has no say. One that goes on, unaligned, counts against."""
        opens, closes, first, last = self.alignment
        spans = self.spans(starts, size)
        length = opens.shape[1]
        lengths = np.array([len(string) for string in strings])
        present = closes.T[np.maximum(starts, 0)] > 0
        present &= opens.T[np.minimum(starts + size, length) - 1] < lengths
        members = np.arange(len(lengths))
        lowest = opens[members, np.minimum(first, length - 1)]
        highest = np.maximum(lowest, closes[members, np.maximum(last, 0)])
        np.clip(spans, lowest[:, None], highest[:, None], out=spans)
        spans[~present] = -1
        return spans


def map_by_alignment(given: Members, options: Options) -> Mapping:
    family, aligner = given.family, None
    rows = None if options.realign else family.alignment
    if rows is None or family.aligned_by_imlcs:
        from imlcs.windows.aligner import Aligner

        aligner = Aligner(family.sequences[0], given.alphabet.name)
        if rows is None:
            reference, *others = family.sequences
            with bar(options.progress, f"{family.name}: aligning", len(others), "seq") as done:
                rows = [reference, *aligner.rows(others, options.threads, progress=done)]
    alignment = from_local_alignments(rows) if aligner else from_alignment(rows)

    bits = bits_above_chance(given.residues, alignment, given.alphabet.name, aligner is not None)
    clear = bits >= CLEARLY_RELATED
    related = bool(clear[0] and clear[1:].mean() >= RELATED_SHARE)
    outliers = (bits < 0) & related
    kept = np.flatnonzero(~outliers)
    members, alignment = given.select(kept), alignment.select(kept)

    said = [] if related else remarks.on_an_unrelated_reference(given)
    remedy = "give a curated alignment or a more typical reference"
    said += remarks.on_outliers(given, outliers, remedy)
    said += remarks.on_fragments(members) + remarks.on_insertions(members, alignment)
    if not family.alignment and not options.realign and len(set(map(len, given.strings))) == 1:
        moved = (alignment.opens != np.arange(len(given.strings[0]))).any(axis=1)
        if not related or outliers.any() or moved.mean() > 0.1:
            fact = "the sequences are equally long but have no gaps, so they were aligned anew"
            advice = "; say --aligned to keep them as they stand, or --unaligned"
            said.append(remarks.Remark(fact, advice))

    # A local alignment of unrelated sequences is short, and tells nothing of fragments.
    ended, masked = find_missing(members, alignment, related or not aligner)
    first, *headers = family.headers
    headers = [first + (ALIGNED_BY_IMLCS if aligner else ALIGNED), *headers]
    return Mapping(
        "aligned",
        options,
        given,
        members,
        Aligned(alignment, aligner),
        ended | masked,
        masked,
        related,
        tuple(zip(headers, rows, strict=True)),
        remarks.notes(said),
        remarks.warnings(said),
    )


def find_missing(members: Members, alignment: Alignment, ends_known: bool) -> tuple[Flags, Flags]:
    """Where each member has ended, and where it has a run of unknown residues."""
    opens, closes, first, last = alignment
    along = np.arange(opens.shape[1])
    ended = ((along < first[:, None]) | (along > last[:, None])) & ends_known
    forgive_ragged_ends(ended)
    masked = np.zeros_like(ended)
    for i, start, end in unknown_runs(members.strings):
        # A gap beside the run may be the very residues that it stands for.
        gap = opens[i] == closes[i]
        masked[i] |= (start <= opens[i]) & (opens[i] < end + gap)
    return ended, masked
