"""Windows that slide along the reference, with the other sequences kept in register."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from imlcs.errors import warn
from imlcs.families.alphabet import UNKNOWN_IN_OTHERS
from imlcs.families.build import ALIGNED, ALIGNED_BY_IMLCS
from imlcs.families.family import Family
from imlcs.progress import bar
from imlcs.threads import Stop
from imlcs.windows import limits
from imlcs.windows.anchored import SMALL_FAMILY, Anchored, forgive_ragged_ends
from imlcs.windows.columns import column_counts, lay
from imlcs.windows.kinship import bits_above_chance
from imlcs.windows.register import from_alignment, from_local_alignments
from imlcs.windows.sync import Ints, Placement

if TYPE_CHECKING:
    from imlcs.windows.align import Aligner
    from imlcs.windows.prepared import Prepared

CLEARLY_RELATED = 7  # bits above chance
RELATED_SHARE = 1 / 3
LONG_INSERTION = 20


class Kind(Anchored):
    def __init__(self, prepared: "Prepared") -> None:
        super().__init__(prepared)
        family = self.family
        self.aligner: Aligner | None = None  # stays None if the family's own alignment is used
        rows = None if prepared.realign else family.alignment
        if rows is None or family.aligned_by_imlcs:
            from imlcs.windows import align

            self.aligner = align.Aligner(family.sequences[0], self.alphabet.name)
            if rows is None:
                reference, *others = family.sequences
                with bar(prepared.progress, f"{family.name}: aligning", len(others), "seq") as done:
                    rows = [reference, *self.aligner.rows(others, prepared.threads, progress=done)]
        self.rows = rows  # of every sequence, those left out included
        register = from_local_alignments(rows) if self.aligner else from_alignment(rows)

        fitted = self.aligner is not None
        bits = bits_above_chance(prepared.residues, register, self.alphabet.name, fitted)
        akin = bits >= CLEARLY_RELATED
        self.related = bool(akin[0] and akin[1:].mean() >= RELATED_SHARE)
        if not self.related:
            self.warn_of_no_kinship()
        elif (bits < 0).any():
            remedy = "give a curated alignment or a more typical reference"
            register = register.select(self.leave_out(bits < 0, remedy))
        self.placement = self.register = register

        self.find_missing()
        self.account_for_fragments()
        self.account_for_insertions()
        if not family.alignment and not prepared.realign:
            self.warn_if_it_may_have_been_aligned()

    @staticmethod
    def check(family: Family, size: int, *, wrap: bool, realign: bool) -> None:
        limits.check_register(family, size)
        if realign or not family.alignment:
            limits.check_alignable(family)

    def place(
        self, sequences: list[str], members: NDArray[np.intp], stop: Stop | None
    ) -> Placement:
        # An aligner finds matches even in noise, so it must get the same chance on the shuffles.
        # An alignment that came with the family cannot be made again; its gaps stay where they are.
        if not self.aligner:
            return self.register.select(members)
        return from_local_alignments([sequences[0], *self.aligner.rows(sequences[1:], stop=stop)])

    def ballots(self, starts: NDArray[np.intp], size: int) -> Ints:
        """A sequence that has ended has no say. One that goes on, unaligned, votes against."""
        opens, closes, first, last = self.register
        spans = self.register.spans(starts, size)
        length = opens.shape[1]
        lengths = np.array([len(string) for string in self.strings])
        present = closes.T[np.maximum(starts, 0)] > 0
        present &= opens.T[np.minimum(starts + size, length) - 1] < lengths
        members = np.arange(len(lengths))
        lowest = opens[members, np.minimum(first, length - 1)]
        highest = np.maximum(lowest, closes[members, np.maximum(last, 0)])
        np.clip(spans, lowest[:, None], highest[:, None], out=spans)
        spans[~present] = -1
        return spans

    def tallies(self) -> NDArray[np.float64]:
        columns = lay(self.residues, self.positions)
        columns[self.masked] = UNKNOWN_IN_OTHERS
        return column_counts(columns, self.weights)

    def alignment(self) -> list[tuple[str, str]]:
        first, *others = self.prepared.family.headers
        mark = ALIGNED_BY_IMLCS if self.aligner else ALIGNED
        return list(zip([first + mark, *others], self.rows, strict=True))

    def find_missing(self) -> None:
        opens, closes, first, last = self.register
        along = np.arange(opens.shape[1])
        self.missing = (along < first[:, None]) | (along > last[:, None])
        if self.aligner and not self.related:
            # A local alignment of unrelated sequences is short, and tells nothing of fragments.
            self.missing[:] = False
        forgive_ragged_ends(self.missing)
        self.masked = np.zeros_like(self.missing)
        for i, start, end in self.unknown_runs():
            # A gap beside the run may be the very residues that it stands for.
            gap = opens[i] == closes[i]
            self.masked[i] |= (start <= opens[i]) & (opens[i] < end + gap)
        self.missing |= self.masked

    def account_for_insertions(self) -> None:
        opens, closes, _, _ = self.register
        longest = (opens[:, 1:] - closes[:, :-1]).max(axis=1, initial=0)
        if not (inserting := longest >= LONG_INSERTION).any():
            return
        fact = (
            f"insertions of {LONG_INSERTION} to {longest.max()} residues in "
            f"{self.named(inserting)}; windows across an insertion hold it whole, and so match "
            "more easily"
        )
        if len(self.strings) > SMALL_FAMILY or 2 * longest.max() < len(self.strings[0]):
            self.notes.append(fact)
        else:
            warn(f"{self.family.name}: {fact}. Check for an intron or a fusion")

    def warn_if_it_may_have_been_aligned(self) -> None:
        if len(set(map(len, self.prepared.strings))) > 1:
            return
        along = np.arange(len(self.strings[0]))
        moved = (self.register.opens != along).any(axis=1)
        if not self.related or self.members or moved.mean() > 0.1:
            warn(
                f"{self.family.name}: the sequences are equally long but have no gaps, so they "
                "were aligned anew; say --aligned to keep them as they stand, or --unaligned"
            )
