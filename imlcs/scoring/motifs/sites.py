"""What a motif's sites say of it."""

from math import log, sqrt

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Flags
from imlcs.scoring.motifs.prosite import Steps
from imlcs.scoring.motifs.significance import MOST_EXPECTED, Sample
from imlcs.scoring.motifs.text import END, Ints, Sites

FLANK = 12  # residues on each side of a site, which show whether its holders are relatives
RELATED = 0.35  # of the flanks kept: more than unrelated proteins show by their composition
REPEATED = 1.5  # sites in each holder


def covered_by(sites: Sites, length: int) -> Flags:
    opened, closed = (np.bincount(sites.places[:, k], minlength=length) for k in (0, -1))
    return np.cumsum(opened - closed) > 0


def overlaps(sites: Sites, taken: Flags, share: float = 1 / 2) -> bool:
    """Whether this share of the sites have a residue or more of theirs on what is taken."""
    return int(taken[sites.places[:, 1::2]].any(axis=1).sum()) >= share * len(sites.places)


def is_repeated(sites: Sites, times: float = REPEATED) -> bool:
    return len(sites.sequences) >= times * len(set(sites.sequences.tolist()))


def letters_at(sample: Sample, sites: Sites, places: Ints) -> NDArray[np.uint8]:
    """For each site a row, with END beyond its sequence."""
    low, high = sample.starts[sites.sequences, None], sample.ends[sites.sequences, None]
    return sample.letters[np.where(places < low, high, np.minimum(places, high))]


def first_in_each(sites: Sites) -> Sites:
    firsts = np.unique(sites.sequences, return_index=True)[1]
    return Sites(sites.sequences[firsts], sites.places[firsts])


def kept_around(sample: Sample, sites: Sites) -> float:
    """The share of their ancestor's residues that the holders have kept, as the flanks show."""
    sites, along = first_in_each(sites), np.arange(FLANK)
    around = np.hstack([sites.places[:, :1] - 1 - along, sites.places[:, -1:] + along])
    cells = letters_at(sample, sites, around) + 256 * np.arange(2 * FLANK)
    counts = np.bincount(cells.ravel(), minlength=512 * FLANK).reshape(-1, 256)
    counts[:, END] = 0
    present, shares = counts.sum(axis=1), sample.counts.sum(axis=0) / len(sample.letters)
    identity = (counts * (counts - 1)).sum() / max(1, present @ (present - 1))
    chance = float(shares @ shares)
    # Two holders agree above chance where both have kept the residue.
    return sqrt(max(0, identity - chance) / (1 - chance))


def is_inherited(sample: Sample, steps: Steps) -> bool:
    """Whether its holders are relatives, who share what lies around it too."""
    return kept_around(sample, sample.sites_of(steps)) > RELATED


def stands_out(sample: Sample, steps: Steps, sites: Sites) -> bool:
    """Relatives share any stretch at all. A motif is better kept than its flanks, or repeated."""
    inherited = sample.log_inherited(steps, kept_around(sample, sites))
    # One holder is given: it has named the residues.
    tail = sample.log_tail(len(first_in_each(sites).places) - 1, inherited)
    return is_repeated(sites) or tail + log(sample.lengths.sum()) < log(MOST_EXPECTED)
