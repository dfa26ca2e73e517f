"""A profile HMM of what has been found so far, and its hits in a block of the database."""

import re
from collections.abc import Iterator
from math import ceil, log, log2
from queue import Queue
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from pyhmmer import easel, plan7

from imlcs.engine.native import kernel
from imlcs.homologues.database import Targets
from imlcs.homologues.hits import Domain, Hit, chained
from imlcs.homologues.memory import LARGE, LONGEST_TARGET, SMALL

Pipeline: TypeAlias = "plan7.Pipeline[Any]"

AMINO = easel.Alphabet.amino()
AT_ONCE = 150  # sequences
UNITS = 3  # of the kernel's scores in a bit
PASSING = 0.025  # of unrelated sequences, by their best ungapped score; HMMER's own filter has 0.02
WEAKEST_DOMAIN = 1e-4  # its P-value, for any but a hit's best
LONGEST_INSERTION = 3  # that a model learns from


class Model:
    def __init__(self, query: str, hits: list[Hit], skipped: NDArray[np.intp]) -> None:
        """`skipped` are sequences of the database, by their sorted numbers."""
        self.skipped = skipped
        builder, usual = plan7.Builder(AMINO, architecture="hand"), plan7.Background(AMINO)
        if hits:
            self.hmm = builder.build_msa(alignment_of(query, hits), usual)[0]
        else:
            self.hmm = builder.build(digital("query", query), usual)[0]
        self.length = len(query)
        shares = np.array(usual.residue_frequencies)
        fitted: Any = self.hmm  # pyhmmer's stubs lack some of it, and its `m_mu` fails
        location, slope, *_ = fitted.evalue_parameters.as_vector()  # of Gumbel's distribution
        self.least_bits = location - log(-log(1 - PASSING)) / slope
        bits = np.log2(np.array(fitted.match_emissions)[1:].clip(1e-9) / shares)
        table = np.repeat((bits @ shares)[:, None], 26, axis=1)  # for what is unknown
        table[:, [ord(c) - ord("A") for c in AMINO.symbols[: AMINO.K]]] = bits
        self.scores = (UNITS * table).round().clip(-64, 40).astype(np.int8)

    def promising(self, targets: Targets) -> NDArray[np.intp]:
        """Those that may pass HMMER's first filter. Reading all into HMMER would take longer."""
        best = np.empty(len(targets.lengths), np.int32)
        kernel.ungapped(targets.text, targets.lengths, self.scores, best)
        # Eddy 2011: the costs of entering and leaving one segment, less the null model's.
        lengths, states = targets.lengths.clip(1), self.length * (self.length + 1) / 2
        costs = log2(2 * states) + 2 * np.log2(1 + lengths / 3) - np.log2(lengths + 1) + 2 / log(2)
        return np.flatnonzero(best / UNITS - costs >= self.least_bits)

    def hits(
        self, targets: Targets, most_p: float, own: Pipeline, shared: Queue[Pipeline]
    ) -> Iterator[list[Hit]]:
        """A few at a time, since HMMER cannot be interrupted. The `shared` are for long targets."""
        span = np.searchsorted(
            self.skipped, [targets.before, targets.before + len(targets.lengths)]
        )
        new = np.setdiff1d(self.promising(targets), self.skipped[slice(*span)] - targets.before)
        chosen = [n for n in new.tolist() if 0 < targets.lengths[n] <= LONGEST_TARGET]
        short = [n for n in chosen if self.length * targets.lengths[n] <= SMALL]
        for start in range(0, max(1, len(short)), AT_ONCE):
            yield self.hits_among(short[start : start + AT_ONCE], targets, most_p, own)
        for n in sorted(set(chosen) - set(short)):
            pipeline = shared.get()
            try:
                found = self.hits_among([n], targets, most_p, pipeline)
            finally:
                shared.put(pipeline)
            yield found

    def pieces(self, length: int) -> range:
        """Where those of a target start. There are as few as fit in a table."""
        return range(0, length, ceil(length / ceil(length * self.length / LARGE)))

    def hits_among(
        self, chosen: list[int], targets: Targets, most_p: float, pipeline: Pipeline
    ) -> list[Hit]:
        block = easel.DigitalSequenceBlock(AMINO)
        for n in chosen:
            starts = self.pieces(len(sequence := targets.sequences[n]))
            block.extend(digital(f"{n} {at}", sequence[at : at + starts.step]) for at in starts)
        pipeline.clear()
        p_values, domains = dict[int, float](), dict[int, list[Domain]]()
        for hit in pipeline.search_hmm(self.hmm, block) if len(block) else ():
            n, at = map(int, hit.name.split())
            # The best of several pieces is that many times as likely by chance.
            p_value = hit.pvalue * len(self.pieces(targets.lengths[n]))
            p_values[n] = min(p_value, p_values.get(n, p_value))
            domains.setdefault(n, []).extend(domain_of(own, at) for own in hit.domains)
        found = []
        for n, p_value in p_values.items():
            if p_value <= most_p and domains[n]:
                weakest = max(min(own.p_value for own in domains[n]), WEAKEST_DOMAIN)
                strong, number = [d for d in domains[n] if d.p_value <= weakest], targets.before + n
                header = targets.headers[n] or str(number + 1)
                found.append(chained(strong, p_value, header, targets.sequences[n], number))
        return found


def domain_of(found: plan7.Domain, piece_start: int) -> Domain:
    own = found.alignment
    on_target = piece_start + own.target_from, piece_start + own.target_to
    return Domain(
        found.score, found.pvalue, own.hmm_from, own.hmm_to, *on_target, own.target_sequence
    )


def new_pipeline() -> Pipeline:
    """It reports whatever passes its filters: the database's size is known only at the end."""
    return plan7.Pipeline(AMINO, Z=1, domZ=1)


def digital(name: str, sequence: str) -> "easel.DigitalSequence[Any]":
    return easel.TextSequence(name=name, sequence=sequence).digitize(AMINO)


def alignment_of(query: str, hits: list[Hit]) -> "easel.DigitalMSA[Any]":
    """With a match state for each residue of the query."""
    rows = [query, *(hit.row(len(query)) for hit in hits)]
    cells = [re.findall("[A-Z-][a-z]*", row) for row in rows]
    widths = [min(max(map(len, own)), 1 + LONGEST_INSERTION) for own in zip(*cells, strict=True)]
    padded = (
        "".join(cell[:width].ljust(width, "-") for cell, width in zip(own, widths, strict=True))
        for own in cells
    )
    sequences = [easel.TextSequence(name=str(n), sequence=row) for n, row in enumerate(padded)]
    alignment = easel.TextMSA(name="query", sequences=sequences)
    alignment.reference = "".join("x".ljust(width, ".") for width in widths)
    return alignment.digitize(AMINO)
