"""Windows that need no alignment: each sequence gives its most similar stretch, from anywhere."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from imlcs.families.alphabet import UNKNOWN_IN_OTHERS, get_alphabet
from imlcs.families.family import Family
from imlcs.families.similarity import BITS
from imlcs.progress import Progress, bar
from imlcs.threads import Stop
from imlcs.windows import limits
from imlcs.windows.anchored import Anchored, Flags, forgive_ragged_ends
from imlcs.windows.columns import GAP, batches, column_counts, lay
from imlcs.windows.stretches import MAX_WINDOW, as_spans, nearest_stretches
from imlcs.windows.sync import Ints, Placement

if TYPE_CHECKING:
    from imlcs.windows.prepared import Prepared

CONTEXT = 15
PROBE = 10  # the window that lays a residue on each position, and finds anchors
# Short motifs move about in disordered regions, so single residues are placed with less around.
RESIDUE_WINDOW, RESIDUE_CONTEXT = 5, 3
ANCHOR, AKIN, CLEARLY_AKIN = -2, 2, 15  # bits above chance
RELATED_SHARE = 1 / 4


class Nearest:
    def __init__(
        self,
        residues: list[bytes],
        alphabet: str,
        threads: int = 1,
        stop: Stop | None = None,
    ) -> None:
        self.residues, self.alphabet, self.threads, self.stop = residues, alphabet, threads, stop
        self.length = len(residues[0])
        self.probe = min(PROBE, self.length)
        self.probed: Ints | None = None

    def search(
        self, size: int, context: int = CONTEXT, progress: Progress | None = None
    ) -> tuple[Ints, NDArray[np.int16]]:
        return nearest_stretches(
            self.residues, self.alphabet, size, context, self.threads, self.stop, progress
        )

    def offsets(self, size: int) -> Ints:
        if size > MAX_WINDOW:  # placed by its middle
            shift = (size - MAX_WINDOW) // 2
            return self.offsets(MAX_WINDOW)[:, shift : shift + self.length - size + 1] - shift
        if size != self.probe:
            return self.search(size)[0]
        if self.probed is None:
            self.probed = self.search(size)[0]
        return self.probed

    def around(self) -> NDArray[np.intp]:
        """For each position, the start of the probe that has it in the middle."""
        return np.clip(np.arange(self.length) - self.probe // 2, 0, self.length - self.probe)

    def positions(self) -> Ints:
        starts = self.around()
        positions = self.offsets(self.probe).take(starts, axis=1)
        positions += np.arange(self.length) - starts
        return positions

    def spans(self, starts: NDArray[np.intp], size: int) -> Ints:
        offsets = self.offsets(size).take(starts, axis=1)
        return as_spans(offsets, offsets + size, self.residues)


class Kind(Anchored):
    def __init__(self, prepared: "Prepared") -> None:
        super().__init__(prepared)
        name, residues = self.alphabet.name, prepared.residues
        self.placement = self.nearest = nearest = Nearest(residues, name, prepared.threads)
        with bar(prepared.progress, f"{self.family.name}: placing", len(residues), "seq") as done:
            offsets, scores = nearest.search(nearest.probe, progress=done)

        # By Karlin and Altschul's statistics, chance seldom gives a pair over log2(m * n) bits.
        chance = np.log2([len(string) * nearest.length for string in residues])
        anchors = scores >= ((chance + ANCHOR) / BITS[name])[:, None]
        bits = BITS[name] * scores.max(axis=1) - chance
        akin = bits >= AKIN
        akin[0] = True
        self.related = bool(akin[1:].mean() >= RELATED_SHARE)
        # Without gaps, distant members look like chance too. That marks a stranger only where
        # nearly all the others stand well clear of it.
        if not self.related:
            self.warn_of_no_kinship()
        elif np.quantile(bits[1:][akin[1:]], 0.1) >= CLEARLY_AKIN and not akin.all():
            kept = self.leave_out(~akin, "use --sync aligned or a more typical reference")
            offsets, anchors, nearest.residues = offsets[kept], anchors[kept], self.residues
        nearest.probed = offsets
        self.find_missing(offsets, anchors & self.related)
        self.positions[self.missing] = -1
        self.account_for_fragments()

    @staticmethod
    def check(family: Family, size: int, *, wrap: bool, realign: bool) -> None:
        limits.check_register(family, size)

    def place(
        self, sequences: list[str], members: NDArray[np.intp], stop: Stop | None
    ) -> Placement:
        name = self.alphabet.name
        return Nearest(get_alphabet(name, None).encode(sequences), name, stop=stop)

    def ballots(self, starts: NDArray[np.intp], size: int) -> Ints:
        length = self.nearest.length
        firsts, ends = np.maximum(starts, 0), np.minimum(starts + size, length)
        middles = (firsts + ends - 1) // 2
        diagonals = self.nearest.positions().take(middles, axis=1) - middles.astype(np.int32)
        spans = as_spans(diagonals + firsts, diagonals + ends, self.strings)
        spans[self.missing.T[middles]] = -1
        return spans

    def tallies(self) -> NDArray[np.float64]:
        """Every short window over a position lays a letter on it."""
        size = min(RESIDUE_WINDOW, self.nearest.length)
        offsets = self.nearest.search(size, RESIDUE_CONTEXT)[0]
        counts, layers = np.zeros((self.nearest.length, GAP + 1)), np.zeros(self.nearest.length)
        # A short motif may lie anywhere in a whole protein, whatever its anchors say of its ends.
        silent = self.masked | (self.missing & self.fragments[:, None])
        for shift in range(size):
            held = slice(shift, shift + offsets.shape[1])
            columns = lay(self.residues, offsets + shift)
            columns[silent[:, held]] = UNKNOWN_IN_OTHERS
            counts[held] += column_counts(columns, self.weights)
            layers[held] += 1
        return counts / layers[:, None]

    def find_missing(self, offsets: Ints, anchors: Flags) -> None:
        """An anchor is a stretch that chance cannot explain. A position is missing if the nearest
        anchors on either side point past the sequence's end, or at a run of unknown residues."""
        along, count = np.arange(self.nearest.length, dtype=np.int32), offsets.shape[1]
        starts, around = along[:count], self.nearest.around()
        lengths = np.fromiter(map(len, self.strings), np.int32)[:, None]
        runs: dict[int, list[tuple[int, int]]] = {}
        for i, start, end in self.unknown_runs():
            runs.setdefault(i, []).append((start, end))

        self.missing, self.masked = np.zeros((2, len(offsets), len(along)), bool)
        for rows in batches(len(offsets)):
            held, diagonals = anchors[rows], offsets[rows] - starts
            before = np.maximum.accumulate(np.where(held, starts, -1), axis=1)
            after = np.minimum.accumulate(np.where(held, starts, count)[:, ::-1], axis=1)[:, ::-1]
            sides = np.where(before < 0, after, before), np.where(after == count, before, after)
            rowwise = count * np.arange(len(held))[:, None]
            left, right = (
                diagonals.take(rowwise + side.take(around, axis=1), mode="clip") + along
                for side in sides
            )
            ended = (left < 0) | (left >= lengths[rows])
            ended &= (right < 0) | (right >= lengths[rows])
            ended &= held.any(axis=1, keepdims=True)
            forgive_ragged_ends(ended)
            for n in np.flatnonzero(held.any(axis=1)).tolist() if runs else []:
                for start, end in runs.get(rows.start + n, []):
                    for side in left, right:
                        self.masked[rows.start + n] |= (start <= side[n]) & (side[n] < end)
            self.missing[rows] = ended | self.masked[rows]
