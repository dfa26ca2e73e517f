"""Aligns each sequence to the reference, in process.

HMMER's maximum expected accuracy alignment, to a model of the reference alone, puts the conserved
residues of distant sequences in register more often than the best-scoring alignment does.
"""

from string import ascii_uppercase
from typing import Any

import numpy as np
from pyhmmer import easel, plan7

from imlcs.errors import LimitError
from imlcs.families.alphabet import STANDARD_RESIDUES
from imlcs.progress import Progress
from imlcs.threads import Stop, in_threads
from imlcs.windows.register import Register, empty_register, residue_columns

MAX_CELLS = 40_000_000  # for one pair; a cell takes 24 bytes
BATCH_CELLS = 5_000_000  # a fraction of a second, which bounds the wait after Ctrl-C

# As probabilities, close to the customary costs of 11 and 1 for BLOSUM62.
GAP_OPEN = 0.01
GAP_EXTEND = 0.7


class Aligner:
    def __init__(self, reference: str, alphabet: str) -> None:
        self.length = len(reference)
        self.alphabet: Any = easel.Alphabet.dna() if alphabet == "dna" else easel.Alphabet.amino()
        # Only positions come back from the aligner, so masking odd residues rewrites nothing.
        known, unknown = STANDARD_RESIDUES[alphabet], "N" if alphabet == "dna" else "X"
        self.mask = {ord(c): c if c in known else unknown for c in ascii_uppercase}
        if alphabet == "dna":
            self.mask[ord("U")] = "T"
        # E-values are never used, so their calibration is cut short.
        builder = plan7.Builder(
            self.alphabet, popen=GAP_OPEN, pextend=GAP_EXTEND, EmN=10, EvN=10, EfN=10, Eft=0.5
        )
        self.model = builder.build(self.digitize(0, reference), plan7.Background(self.alphabet))[0]

    def digitize(self, number: int, sequence: str) -> "easel.DigitalSequence[Any]":
        masked = easel.TextSequence(name=str(number), sequence=sequence.translate(self.mask))
        return masked.digitize(self.alphabet)

    def register(
        self,
        sequences: list[str],
        threads: int = 1,
        stop: Stop | None = None,
        progress: Progress | None = None,
    ) -> Register:
        """`sequences` start with the reference."""
        register = empty_register(len(sequences), self.length)
        place(register, 0, sequences[0])

        def align(batch: range, stop: Stop | None) -> None:
            if stop:
                stop()
            block = easel.DigitalSequenceBlock(
                self.alphabet, [self.digitize(i, sequences[i]) for i in batch]
            )
            aligner = plan7.TraceAligner()
            traces = aligner.compute_traces(self.model, block)
            alignment: Any = aligner.align_traces(
                self.model, block, traces, all_consensus_cols=True
            )
            for i, row in zip(batch, alignment.alignment, strict=True):
                place(register, i, row.replace(".", ""))
            if progress:
                progress(len(batch))

        size = max(1, min(200, BATCH_CELLS // (self.length * max(map(len, sequences)))))
        others = range(1, len(sequences))
        in_threads(
            align, [others[n : n + size] for n in range(0, len(others), size)], threads, stop
        )
        return register


def place(register: Register, i: int, row: str) -> None:
    """Enter a local alignment. Its unaligned ends are laid along the reference without gaps."""
    columns = residue_columns(row)
    matched = np.flatnonzero(columns % 2 == 0)
    head, tail = (matched[0], matched[-1]) if len(matched) else (0, 0)
    if not len(matched):
        columns[0] = 2
    columns[:head] = columns[head] - 2 * np.arange(head, 0, -1)
    columns[tail:] = columns[tail] + 2 * np.arange(len(columns) - tail)

    reference = 2 * np.arange(1, register.opens.shape[1] + 1)
    register.opens[i] = columns.searchsorted(reference, "left")
    register.closes[i] = columns.searchsorted(reference, "right")
    register.first[i], register.last[i] = columns[head] // 2 - 1, columns[tail] // 2 - 1


def check_size(name: str, sequences: list[str]) -> None:
    length, longest = len(sequences[0]), max(map(len, sequences[1:]))
    if length * longest > MAX_CELLS:
        raise LimitError(
            f"{name}: sequences of {length:,} and {longest:,} residues are too long to align here "
            f"(the limit for their product is {MAX_CELLS:,}); give an alignment, or cut them to "
            "a domain"
        )
