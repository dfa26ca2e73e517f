"""Aligns each sequence to the reference, in process.

HMMER's maximum expected accuracy alignment, to a model of the reference alone, puts the conserved
residues of distant sequences in register more often than the best-scoring alignment does.
"""

from contextlib import nullcontext
from itertools import chain, starmap
from string import ascii_uppercase
from threading import Lock
from typing import Any

import numpy as np
from pyhmmer import easel, plan7

from imlcs.errors import LimitError
from imlcs.families.alphabet import STANDARD_RESIDUES
from imlcs.progress import Progress
from imlcs.threads import Stop, in_threads
from imlcs.windows.limits import BYTES_PER_CELL

BATCH_CELLS = 5_000_000  # a fraction of a second, which bounds the wait after Ctrl-C
LARGE_PAIR = Lock()  # larger pairs take turns, so that memory does not grow with the threads

# As probabilities, close to the customary costs of 11 and 1 for BLOSUM62.
GAP_OPEN = 0.01
GAP_EXTEND = 0.7


class Aligner:
    def __init__(self, reference: str, alphabet: str) -> None:
        self.length = len(reference)
        self.alphabet: Any = easel.Alphabet.dna() if alphabet == "dna" else easel.Alphabet.amino()
        # Odd residues are masked for the aligner, and put back afterwards.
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

    def rows(
        self,
        sequences: list[str],
        threads: int = 1,
        stop: Stop | None = None,
        progress: Progress | None = None,
    ) -> list[str]:
        """An A3M row for each sequence."""
        cells = self.length * max(map(len, sequences))

        def align(batch: list[str], stop: Stop | None) -> list[str]:
            if stop:
                stop()
            with LARGE_PAIR if cells > BATCH_CELLS else nullcontext():
                check_memory(cells)
                block = easel.DigitalSequenceBlock(
                    self.alphabet, starmap(self.digitize, enumerate(batch))
                )
                aligner = plan7.TraceAligner()
                traces = aligner.compute_traces(self.model, block)
                alignment: Any = aligner.align_traces(
                    self.model, block, traces, all_consensus_cols=True
                )
            if progress:
                progress(len(batch))
            pairs = zip(batch, alignment.alignment, strict=True)
            return [unmask(row.replace(".", ""), sequence) for sequence, row in pairs]

        size = max(1, min(200, BATCH_CELLS // cells))
        batches = [sequences[n : n + size] for n in range(0, len(sequences), size)]
        return list(chain.from_iterable(in_threads(align, batches, threads, stop)))


def unmask(row: str, sequence: str) -> str:
    if row.replace("-", "").upper() == sequence:
        return row
    residues = iter(sequence)
    return "".join(
        c if c == "-" else next(residues) if c.isupper() else next(residues).lower() for c in row
    )


def check_memory(cells: int) -> None:
    """HMMER crashes when it gets no memory, so NumPy asks first."""
    needed = BYTES_PER_CELL * cells + 2**25
    try:
        np.empty(needed, np.uint8)
    except MemoryError:
        raise LimitError(
            f"aligning sequences this long takes {needed / 1e6:,.0f} MB, which this process cannot "
            "get; allow it more memory, give an alignment, or use --sync nearest"
        ) from None
