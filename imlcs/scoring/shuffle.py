"""A family in which every sequence but the reference is shuffled, made only as far as needed."""

import numpy as np

from imlcs.engine.slide import Windows
from imlcs.threads import Stop
from imlcs.windows.columns import Letters, lay
from imlcs.windows.mapping import Ints, Mapping, Placement


class Shuffle:
    """The reference stays as it is, so each window is judged against its own composition."""

    def __init__(self, mapping: Mapping, seed: int, number: int, stop: Stop | None) -> None:
        self.mapping, self.stop = mapping, stop
        self.rng = np.random.default_rng([seed, number])
        self.strings = mapping.members.strings[:1]
        self.batches: list[Placement] = []  # each starts with the reference
        self.spans: dict[int, list[Ints]] = {}  # by window size, then by batch

    def take(self, count: int) -> None:
        """Shuffle and place the first `count` sequences, if that is not done yet."""
        family, done = self.mapping.members.family, len(self.strings)
        if count <= done:
            return
        sequences = family.sequences[:1]
        for sequence in family.sequences[done:count]:
            residues = np.frombuffer(bytearray(sequence, "ascii"), np.uint8)
            self.rng.shuffle(residues)
            sequences.append(residues.tobytes().decode())
        self.strings = self.strings + self.mapping.members.alphabet.encode(sequences)[1:]
        members = np.arange(done - 1, count)
        members[0] = 0
        self.batches.append(self.mapping.placement.of_shuffles(sequences, members, self.stop))

    def windows(self, real: Windows, count: int) -> Windows:
        """The first `count` sequences. Each sits out the windows that it does in the family."""
        self.take(count)
        spans = None
        if real.spans is not None:
            parts = self.spans.setdefault(real.size, [real.spans[:, :1]])
            for batch in self.batches[len(parts) - 1 :]:
                placed = batch.spans(np.arange(real.total) * real.step, real.size)
                assert placed is not None
                parts.append(placed[:, 1:])
            absent = real.spans[:, :count] >> 31  # all ones, which is -1, or all zeros
            spans = np.concatenate(parts, axis=1)[:, :count] | absent
        return real._replace(strings=self.strings[:count], spans=spans)

    def columns(self) -> Letters:
        self.take(len(self.mapping.members.strings))
        positions = [batch.positions()[n > 0 :] for n, batch in enumerate(self.batches)]
        return lay(self.strings, np.concatenate(positions))
