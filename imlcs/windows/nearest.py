"""Windows that need no alignment: each sequence gives its most similar stretch, from anywhere."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Flags, Ints
from imlcs.families.alphabet import UNKNOWN_IN_OTHERS, get_alphabet
from imlcs.progress import bar
from imlcs.threads import Stop
from imlcs.windows import remarks
from imlcs.windows.columns import GAP, batches, column_counts, lay, nearest_flagged
from imlcs.windows.mapping import Mapping, Options
from imlcs.windows.members import Members
from imlcs.windows.missing import ignore_ragged_ends, unknown_runs
from imlcs.windows.outliers import homology_of
from imlcs.windows.segments import find_segments
from imlcs.windows.stretches import MAX_WINDOW, as_spans, nearest_stretches

CONTEXT = 15  # residues on each side; a window alone is too short to be told from chance
PROBE = 10  # the window that lays a residue on each position
# Short motifs move about in disordered regions, so single residues are placed with less around.
RESIDUE_WINDOW, RESIDUE_CONTEXT = 5, 3
# A member of this share of the reference's length has not ended anywhere: where its segments point
# past its end, it may be a circular permutant.
FULL_LENGTH = 0.9


@dataclass(frozen=True, eq=False)
class Nearest:
    residues: list[bytes]
    alphabet: str
    probed: Ints  # the offsets for windows of PROBE
    threads: int = 1
    stop: Stop | None = None
    # By size. A scan asks for them for the MLCS, for conservation and for its chance level.
    placed: dict[int, Ints] = field(default_factory=dict)

    @property
    def length(self) -> int:
        return len(self.residues[0])

    def offsets(self, size: int, context: int = CONTEXT) -> Ints:
        """[i, t]: where the stretch for the window at t starts in sequence i."""
        if size > MAX_WINDOW:  # placed by its middle
            shift = (size - MAX_WINDOW) // 2
            return self.offsets(MAX_WINDOW)[:, shift : shift + self.length - size + 1] - shift
        asked = self.residues, self.alphabet, size, context, self.threads, self.stop
        if context != CONTEXT:
            return nearest_stretches(*asked)[0]
        if size not in self.placed:
            is_probe = size == probe_size(self.residues)
            self.placed[size] = self.probed if is_probe else nearest_stretches(*asked)[0]
        return self.placed[size]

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

    def short_spans(self, starts: NDArray[np.intp], size: int) -> Ints:
        firsts, ends = np.maximum(starts, 0), np.minimum(starts + size, self.length)
        middles = (firsts + ends - 1) // 2
        diagonals = self.positions().take(middles, axis=1) - middles.astype(np.int32)
        return as_spans(diagonals + firsts, diagonals + ends, self.residues)


def probe_size(residues: list[bytes]) -> int:
    return min(PROBE, len(residues[0]))


def map_by_nearest(given: Members, options: Options) -> Mapping:
    name, residues = given.alphabet.name, given.residues
    with bar(options.progress, f"{given.family.name}: placing", len(residues), "seq") as done:
        offsets, _ = nearest_stretches(
            residues, name, probe_size(residues), CONTEXT, options.threads, progress=done
        )

    everyone = Nearest(residues, name, offsets)
    homology = homology_of(given, everyone.positions(), fitted=True, threads=options.threads)
    if options.keep_outliers:
        homology = homology._replace(outliers=np.zeros(len(given), bool))
    kept = np.flatnonzero(~homology.outliers)
    members = given.select(kept)
    placement = Nearest(members.residues, name, offsets[kept], options.threads)

    positions = placement.positions()
    segments = find_segments(members, positions, fitted=True)
    ended, masked = find_missing(members, positions, segments.matching)
    return Mapping(
        "nearest",
        options,
        members,
        placement,
        segments,
        ended,
        masked,
        homology.related,
        tuple(given.names(homology.outliers)),
        remarks=tuple(remarks.on_members(given, members, homology, segments, options)),
    )


def nearest_counts(
    placement: Nearest, weightings: list[NDArray[np.float64]], silences: list[Flags]
) -> NDArray[np.float64]:
    """[silence, weighting]: column counts for which every short window over a position lays a
    letter on it. A short motif may lie anywhere in a member, even past where it seems to end."""
    size, residues = min(RESIDUE_WINDOW, placement.length), placement.residues
    offsets = placement.offsets(size, RESIDUE_CONTEXT)
    counts = np.zeros((len(silences), len(weightings), placement.length, GAP + 1))
    layers = np.zeros(placement.length)
    for shift in range(size):
        held, letters = slice(shift, shift + offsets.shape[1]), lay(residues, offsets + shift)
        for own, silent in zip(counts, silences, strict=True):
            columns = np.where(silent[:, held], np.uint8(UNKNOWN_IN_OTHERS), letters)
            own[:, held] += [column_counts(columns, weights) for weights in weightings]
        layers[held] += 1
    return counts / layers[:, None]


def find_missing(members: Members, positions: Ints, matching: Flags) -> tuple[Flags, Flags]:
    """A member has ended at a position if the segments on both sides would put it past the member's
    end. It is masked if either would put it in a run of unknown residues."""
    along, lengths = np.arange(positions.shape[1], dtype=np.int32), members.lengths[:, None]
    runs: dict[int, list[tuple[int, int]]] = {}
    for i, start, end in unknown_runs(members.residues):
        runs.setdefault(i, []).append((start, end))

    ended, masked = np.zeros((2, *positions.shape), bool)
    for rows in batches(positions):
        held, diagonals = matching[rows], positions[rows] - along
        # Where one side has no segment, the other side's stands for it.
        before, after = nearest_flagged(held)
        sides = np.where(before < 0, after, before), np.where(after == len(along), before, after)
        # The residue that each side would put on each position, along its diagonal.
        rowwise = len(along) * np.arange(len(held))[:, None]
        left, right = (diagonals.take(rowwise + side, mode="clip") + along for side in sides)
        ended[rows] = (left < 0) | (left >= lengths[rows])
        ended[rows] &= (right < 0) | (right >= lengths[rows])
        ended[rows] &= lengths[rows] < FULL_LENGTH * len(along)
        ended[rows] &= held.any(axis=1, keepdims=True)
        for n in np.flatnonzero(held.any(axis=1)).tolist() if runs else []:
            for start, end in runs.get(rows.start + n, []):
                for side in left, right:
                    masked[rows.start + n] |= (start <= side[n]) & (side[n] < end)
    ignore_ragged_ends(ended)
    return ended, masked
