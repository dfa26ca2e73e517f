"""The sequences that motifs are sought in and tested on."""

from dataclasses import dataclass, field

import numpy as np

from imlcs.families.alphabet import STANDARD_RESIDUES
from imlcs.families.copies import clusters_of, order_of
from imlcs.scoring.motifs.columns import silent_in
from imlcs.scoring.motifs.significance import Sample
from imlcs.windows.mapping import Mapping
from imlcs.windows.members import Members

MOST_SAMPLED, MOST_RESIDUES = 200, 400_000  # for E-values; supports are of all sequences
FEW = 4  # sequences, among which only a long motif can be significant


@dataclass(frozen=True)
class Pool:
    """One of each group of near copies, in an order that does not depend on the input's."""

    sample: Sample
    members: list[int]  # of the mapping, or -1, for each sequence of the sample
    subsamples: dict[bytes, Sample] = field(default_factory=dict)

    def among_homologues(self, mapping: Mapping | None, columns: range | None) -> Sample:
        """The chance matches of those that lack a domain would drown the motifs that it has."""
        if mapping is None or columns is None:
            return self.sample
        members = mapping.members
        silent = silent_in(mapping, columns)[members.representatives]
        if silent.all() or not silent.any():
            return self.sample
        if (key := silent.tobytes()) not in self.subsamples:
            sequences = [members.sequences[n] for n in members.representatives[~silent]]
            self.subsamples[key] = sample_of(drawn_from(sequences), members.alphabet.name)
        return self.subsamples[key]


def pool_of(members: Members, sequences: list[str]) -> Pool:
    """`sequences` are the members, and any others that count."""
    numbers = {members.sequences[n]: n for n in members.representatives.tolist()}
    rest = sorted(set(sequences) - set(members.sequences))
    others = [rest[n] for n in np.unique(clusters_of(rest))] if len(rest) > 1 else rest
    drawn = drawn_from([*numbers, *others])
    return Pool(sample_of(drawn, members.alphabet.name), [numbers.get(s, -1) for s in drawn])


def drawn_from(sequences: list[str]) -> list[str]:
    drawn = sorted(sequences, key=order_of)[:MOST_SAMPLED]
    fitting = np.searchsorted(np.cumsum(list(map(len, drawn))), MOST_RESIDUES)
    return drawn[: max(2 * FEW, int(fitting))]


def sample_of(sequences: list[str], alphabet: str) -> Sample:
    spelled = [s.replace("U", "T") for s in sequences] if alphabet == "dna" else sequences
    return Sample(spelled, len(STANDARD_RESIDUES[alphabet]))
