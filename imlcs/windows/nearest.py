"""Windows that need no alignment: each sequence gives its most similar stretch, from anywhere."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from imlcs.families.alphabet import UNKNOWN_IN_OTHERS, get_alphabet
from imlcs.families.similarity import BITS
from imlcs.progress import bar
from imlcs.threads import Stop
from imlcs.windows import remarks
from imlcs.windows.columns import GAP, batches, column_counts, lay, nearest_flagged
from imlcs.windows.mapping import Flags, Ints, Mapping, Options
from imlcs.windows.members import Members
from imlcs.windows.missing import ignore_ragged_ends, unknown_runs
from imlcs.windows.outliers import homology_of
from imlcs.windows.stretches import MAX_WINDOW, as_spans, nearest_stretches

CONTEXT = 15  # residues on each side; a window alone is too short to be told from chance
PROBE = 10  # the window that lays a residue on each position, and finds anchors
# Short motifs move about in disordered regions, so single residues are placed with less around.
RESIDUE_WINDOW, RESIDUE_CONTEXT = 5, 3
# A member of this share of the reference's length has not ended anywhere: where its anchors point
# past its end, it may be a circular permutant.
FULL_LENGTH = 0.9
ANCHOR = -2  # bits above log2(m * n), which is the chance level of a whole sequence, not a window


@dataclass(frozen=True, eq=False)
class Nearest:
    residues: list[bytes]
    alphabet: str
    probed: Ints  # the offsets for windows of PROBE
    threads: int = 1
    stop: Stop | None = None

    @property
    def length(self) -> int:
        return len(self.residues[0])

    def offsets(self, size: int, context: int = CONTEXT) -> Ints:
        """[i, t]: where the stretch for the window at t starts in sequence i."""
        if size > MAX_WINDOW:  # placed by its middle
            shift = (size - MAX_WINDOW) // 2
            return self.offsets(MAX_WINDOW)[:, shift : shift + self.length - size + 1] - shift
        if (size, context) == (probe_size(self.residues), CONTEXT):
            return self.probed
        asked = self.residues, self.alphabet, size, context, self.threads, self.stop
        return nearest_stretches(*asked)[0]

    def around(self) -> NDArray[np.intp]:
        """For each position, the start of the probe that has it in the middle."""
        probe = probe_size(self.residues)
        return np.clip(np.arange(self.length) - probe // 2, 0, self.length - probe)

    def positions(self) -> Ints:
        starts = self.around()
        positions = self.probed.take(starts, axis=1)
        positions += np.arange(self.length) - starts
        return positions

    def spans(self, starts: NDArray[np.intp], size: int) -> Ints:
        offsets = self.offsets(size).take(starts, axis=1)
        return as_spans(offsets, offsets + size, self.residues)

    def of_shuffles(
        self, sequences: list[str], members: NDArray[np.intp], stop: Stop | None
    ) -> "Nearest":
        residues = get_alphabet(self.alphabet, None).encode(sequences)
        probed = nearest_stretches(residues, self.alphabet, probe_size(residues), CONTEXT, 1, stop)
        return Nearest(residues, self.alphabet, probed[0], stop=stop)

    def short_spans(self, starts: NDArray[np.intp], size: int, missing: Flags) -> Ints:
        firsts, ends = np.maximum(starts, 0), np.minimum(starts + size, self.length)
        middles = (firsts + ends - 1) // 2
        diagonals = self.positions().take(middles, axis=1) - middles.astype(np.int32)
        spans = as_spans(diagonals + firsts, diagonals + ends, self.residues)
        spans[missing.T[middles]] = -1
        return spans


def probe_size(residues: list[bytes]) -> int:
    return min(PROBE, len(residues[0]))


def map_by_nearest(given: Members, options: Options) -> Mapping:
    name, residues = given.alphabet.name, given.residues
    with bar(options.progress, f"{given.family.name}: placing", len(residues), "seq") as done:
        offsets, scores = nearest_stretches(
            residues, name, probe_size(residues), CONTEXT, options.threads, progress=done
        )

    everyone = Nearest(residues, name, offsets)
    homology = homology_of(given, everyone.positions(), fitted=True, threads=options.threads)
    kept = np.flatnonzero(~homology.outliers)
    members = given.select(kept)
    placement = Nearest(members.residues, name, offsets[kept], options.threads)

    # By Karlin and Altschul's statistics, chance seldom gives a pair over log2(m * n) bits.
    chance = np.log2(members.lengths * float(placement.length))
    anchors = scores[kept] >= ((chance + ANCHOR) / BITS[name])[:, None]
    missing, masked = find_missing(placement, anchors & homology.related)
    return Mapping(
        "nearest",
        options,
        members,
        placement,
        missing,
        masked,
        homology.related,
        tuple(given.names(homology.outliers)),
        remarks=tuple(remarks.on_members(given, members, homology, options)),
    )


def nearest_counts(
    mapping: Mapping, placement: Nearest, weightings: list[NDArray[np.float64]]
) -> list[NDArray[np.float64]]:
    """Column counts for which every short window over a position lays a letter on it."""
    size, residues = min(RESIDUE_WINDOW, placement.length), placement.residues
    offsets = placement.offsets(size, RESIDUE_CONTEXT)
    counts, layers = (
        np.zeros((len(weightings), placement.length, GAP + 1)),
        np.zeros(placement.length),
    )
    # A short motif may lie anywhere in a whole protein, whatever its anchors say of its ends.
    unknown = mapping.unknown
    for shift in range(size):
        held = slice(shift, shift + offsets.shape[1])
        columns = lay(residues, offsets + shift)
        columns[unknown[:, held]] = UNKNOWN_IN_OTHERS
        counts[:, held] += [column_counts(columns, weights) for weights in weightings]
        layers[held] += 1
    return list(counts / layers[:, None])


def find_missing(placement: Nearest, anchors: Flags) -> tuple[Flags, Flags]:
    """An anchor is a stretch that chance cannot explain. A position is missing if the nearest
    anchors on either side point past the sequence's end, or at a run of unknown residues."""
    offsets = placement.probed
    along, count = np.arange(placement.length, dtype=np.int32), offsets.shape[1]
    starts, around = along[:count], placement.around()
    lengths = np.fromiter(map(len, placement.residues), np.int32)[:, None]
    runs: dict[int, list[tuple[int, int]]] = {}
    for i, start, end in unknown_runs(placement.residues):
        runs.setdefault(i, []).append((start, end))

    missing, masked = np.zeros((2, len(offsets), len(along)), bool)
    for rows in batches(offsets):
        held, diagonals = anchors[rows], offsets[rows] - starts
        # Where one side has no anchor, the other side's stands for it.
        before, after = nearest_flagged(held)
        sides = np.where(before < 0, after, before), np.where(after == count, before, after)
        # The residue that each side's anchor would put on each position, along its diagonal.
        rowwise = count * np.arange(len(held))[:, None]
        left, right = (
            diagonals.take(rowwise + side.take(around, axis=1), mode="clip") + along
            for side in sides
        )
        ended = (left < 0) | (left >= lengths[rows])
        ended &= (right < 0) | (right >= lengths[rows])
        ended &= held.any(axis=1, keepdims=True)
        ended &= lengths[rows] < FULL_LENGTH * len(along)
        ignore_ragged_ends(ended)
        for n in np.flatnonzero(held.any(axis=1)).tolist() if runs else []:
            for start, end in runs.get(rows.start + n, []):
                for side in left, right:
                    masked[rows.start + n] |= (start <= side[n]) & (side[n] < end)
        missing[rows] = ended | masked[rows]
    return missing, masked
