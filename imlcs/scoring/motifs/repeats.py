"""The copies of a repeat, which have mostly changed too much for one pattern to match them all."""

from math import log2
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Flags
from imlcs.scoring.motifs.prosite import Steps
from imlcs.scoring.motifs.significance import Sample
from imlcs.scoring.motifs.sites import covered_by, is_repeated, letters_at
from imlcs.scoring.motifs.text import END, Sites, Text

LEAST_WIDTH = 24  # residues by which a copy is told: the motif's, and those around it
SOME_TWICE = 1.15  # sites in each holder, from which a motif may be a repeat
PSEUDOCOUNTS = 0.3  # as a share of the counts
MOST_CHANCE = 0.001  # that a sequence has a false copy
TANDEM = 60  # residues from one copy to the next
ROUNDS = 3  # of learning the profile, and finding more copies with it


class Repeat(NamedTuple):
    bits: NDArray[np.float64]  # [column, letter's code]: a copy's log odds
    flank: int  # columns on each side of the motif

    @property
    def width(self) -> int:
        return len(self.bits) - 2 * self.flank

    def scores(self, text: Text) -> NDArray[np.float64]:
        """Of a copy at each place. Beyond its sequence, a flank counts neither way."""
        owners = np.arange(len(text.ends)).repeat(text.ends - text.starts + 1)
        places = np.arange(len(owners)) + (owners + 1) * len(self.bits)
        apart = np.full(places[-1] + len(self.bits), END, np.intp)
        apart[places] = text.letters
        total = np.zeros(len(apart) - len(self.bits) + 1)  # from each first column
        for column, bits in enumerate(self.bits):
            total += bits.take(apart[column : column + len(total)])
        fits = np.arange(len(owners)) + self.width <= text.ends[owners]
        return np.where(fits, total[places - self.flank], -np.inf)

    def copies(self, text: Text, known: Sites) -> Sites:
        """The known sites, and the best others that overlap none. Only their ends are given."""
        scores, taken = self.scores(text), covered_by(known, len(text.letters))
        lengths = text.ends - text.starts + 1
        good = np.flatnonzero(scores > (np.log2(lengths) - log2(MOST_CHANCE)).repeat(lengths))
        found = known.places[:, [0, -1]].tolist()
        for at in good[np.argsort(-scores[good], kind="stable")].tolist():
            if not taken[at : at + self.width].any():
                taken[at : at + self.width] = True
                found.append([at, at + self.width])
        places = np.array(sorted(found), np.intp).reshape(-1, 2)
        return Sites(np.searchsorted(text.ends, places[:, 0]), places)


def repeat_of(sample: Sample, rigid: Steps) -> tuple[Repeat, Sites] | None:
    """A profile of the motif and its flanks, learnt from its copies, if members have several."""
    copies = exact = sample.sites_of(rigid)
    if not len(exact.sequences) or not is_repeated(exact, SOME_TWICE):
        return None
    width = int(exact.places[0, -1] - exact.places[0, 0])
    flank = max(0, LEAST_WIDTH - width + 1) // 2
    usual = sample.counts.sum(axis=0) / len(sample.letters)
    for _ in range(ROUNDS):
        places = copies.places[:, :1] + np.arange(-flank, width + flank)
        columns = letters_at(sample, copies, places).T
        shares = np.array([np.bincount(own, minlength=256) for own in columns]) / len(places)
        odds = (1 - PSEUDOCOUNTS) * shares / usual.clip(1e-9) + PSEUDOCOUNTS
        odds[:, [END, ord("X")]] = 1
        repeat = Repeat(np.log2(odds), flank)
        copies = repeat.copies(sample, exact)
    return (repeat, copies) if is_repeated(copies) else None


def whole_copies(sample: Sample, repeat: Repeat, copies: Sites) -> Flags:
    """With their flanks, and with what lies between those in tandem."""
    starts, ends, owners = copies.places[:, 0], copies.places[:, -1].copy(), copies.sequences
    in_tandem = (np.diff(starts) <= TANDEM) & (np.diff(owners) == 0)
    ends[:-1][in_tandem] = starts[1:][in_tandem]
    starts = np.maximum(starts - repeat.flank, sample.starts[owners])
    ends = np.minimum(ends + repeat.flank, sample.ends[owners])
    return covered_by(Sites(owners, np.column_stack([starts, ends])), len(sample.letters))
