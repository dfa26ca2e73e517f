"""Windows that slide along the reference, with the other sequences kept in register."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from imlcs.engine.engines import MAX_LENGTH
from imlcs.engine.slide import Windows
from imlcs.errors import InputError, LimitError, counted, some_of, warn
from imlcs.families.alphabet import Alphabet
from imlcs.families.family import Family, select
from imlcs.progress import bar
from imlcs.windows.kinship import bits_above_chance
from imlcs.windows.register import Register, from_alignment

if TYPE_CHECKING:
    from imlcs.windows.align import Aligner

MAX_REGISTER = 100_000_000  # sequences times reference positions
CLEARLY_RELATED = 7  # bits above chance
RELATED_SHARE = 1 / 3
RAGGED_END = 3  # a sequence that misses no more of the reference's end is no fragment
LONG_INSERTION = 20
QUORUM = 1 / 4


@dataclass
class Registered:
    """A family, the reference first, without the sequences that do not belong."""

    family: Family
    register: Register
    related: bool  # whether enough of the sequences are clearly akin
    aligner: "Aligner | None"  # None if the alignment came with the family

    def present(self) -> tuple[np.ndarray, np.ndarray]:
        """The first and last position at which each sequence has a say."""
        end = len(self.family.sequences[0]) - 1
        first, last = self.register.first, self.register.last
        if self.aligner and not self.related:
            # A local alignment of unrelated sequences is short, and tells nothing of fragments.
            return np.zeros_like(first), np.full_like(last, end)
        return np.where(first <= RAGGED_END, 0, first), np.where(
            last >= end - RAGGED_END, end, last
        )


def put_in_register(
    family: Family, alphabet: Alphabet, realign: bool, threads: int, progress: bool
) -> Registered:
    sequences = family.sequences
    if len(sequences) * len(sequences[0]) > MAX_REGISTER:
        raise LimitError(
            f"{family.name}: {len(sequences):,} sequences times {len(sequences[0]):,} reference "
            f"positions is over the limit of {MAX_REGISTER:,}; take a sample"
        )
    aligner = None
    if family.alignment and not realign:
        register = from_alignment(family.alignment)
    else:
        from imlcs.windows import align

        align.check_size(family.name, sequences)
        aligner = align.Aligner(sequences[0], alphabet.name)
        with bar(progress, f"{family.name}: aligning", len(sequences) - 1, "seq") as done:
            register = aligner.register(sequences, threads, progress=done)

    bits = bits_above_chance(sequences, register, alphabet.name, fitted=aligner is not None)
    akin = bits >= CLEARLY_RELATED
    related = bool(akin[0] and akin[1:].mean() >= RELATED_SHARE)
    if not related:
        warn(
            f"{family.name}: most sequences show no clear kinship to the reference, "
            f"{family.ids[0]}; check the family, or choose another with --reference"
        )
    elif len(strangers := np.flatnonzero(bits < 0)):
        warn(
            f"{family.name}: left out {named(family, strangers)}, which matched the rest no "
            "better than chance: unrelated, or too distant or short to align"
        )
        kept = np.flatnonzero(bits >= 0)
        family, register = select(family, kept.tolist()), register.select(kept)

    registered = Registered(family, register, related, aligner)
    warn_of_odd_shapes(registered)
    return registered


def warn_of_odd_shapes(registered: Registered) -> None:
    family, register = registered.family, registered.register
    first, last = registered.present()
    if len(partial := np.flatnonzero(last - first + 1 < len(family.sequences[0]))):
        warn(
            f"{family.name}: fragments, or aligned only in part: {named(family, partial)}; "
            "coverage is thinner beyond their ends"
        )
    longest = (register.opens[:, 1:] - register.closes[:, :-1]).max(axis=1, initial=0)
    if len(inserting := np.flatnonzero(longest >= LONG_INSERTION)):
        warn(
            f"{family.name}: insertions of {LONG_INSERTION} to {longest.max()} residues in "
            f"{named(family, inserting)}; windows across an insertion hold it whole, and so "
            "match more easily"
        )


def named(family: Family, members: np.ndarray) -> str:
    ids = family.ids
    return f"{counted(len(members), 'sequence')} ({some_of([ids[n] for n in members])})"


def check_window(family: Family, size: int) -> None:
    if (length := len(family.sequences[0])) < size:
        raise InputError(
            f"{family.name}: the window of {size} is longer than the reference, {family.ids[0]}, "
            f"and aligned windows do not wrap; it can be {length} at most"
        )


def aligned_windows(registered: Registered, alphabet: Alphabet, size: int, step: int) -> Windows:
    family = registered.family
    starts = np.arange(0, len(family.sequences[0]) - size + 1, step)
    ends = starts + size - 1
    spans = registered.register.spans(starts, ends)
    if (spans[..., 1] - spans[..., 0]).max() > MAX_LENGTH:
        raise LimitError(f"{family.name}: an insertion takes a window past {MAX_LENGTH:,} residues")

    # A sequence sits out the windows that it does not span. But an MLCS of the last few would
    # look like high conservation, so below a quorum all count, with what little they have.
    first, last = registered.present()
    absent = (starts[:, None] < first) | (ends[:, None] > last)
    absent[(~absent).sum(axis=1) < max(2, QUORUM * len(first))] = False
    spans[absent] = -1
    return Windows(alphabet.encode(family.sequences), len(starts), size, step, spans)
