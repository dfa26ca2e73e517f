"""Whether long proteins are so plainly unrelated that aligning them, which is slow, would be vain.

Relatives share stretches without gaps, which are far quicker to find than an alignment is.
"""

from math import log

import numpy as np

from imlcs.arrays import Flags
from imlcs.engine.native import kernel
from imlcs.families.similarity import KNOWN, similarities
from imlcs.scoring.motifs.significance import Sample
from imlcs.scoring.motifs.text import END
from imlcs.windows.columns import Letters
from imlcs.windows.outliers import RELATED_SHARE

K = 0.134  # Karlin and Altschul's, for BLOSUM62 without gaps
HIGHEST = 150  # score that the kernel gives
MOST_TRIED = 24  # sequences, each against all the others
# E-values of a stretch: one that may be homology, and one that is more than any short motif.
POSSIBLE, CERTAIN = 0.1, 1e-12


def seem_related(sample: Sample, masked: Flags, e_value: float) -> bool:
    """Whether enough sequences for a family have such a stretch, outside the `masked` places."""
    letters = np.where(masked, np.uint8(ord("X")), sample.letters)[sample.letters != END]
    scores = similarities("protein")[:KNOWN, :KNOWN].astype(np.int8)
    text, lengths = letters.tobytes(), sample.lengths.astype(np.int64)
    best, tried, found = np.empty(sample.count, np.int32), min(sample.count, MOST_TRIED), 0
    nats = lambda_of(letters[letters != ord("X")] - ord("A"))
    for n, own in enumerate(np.split(letters, lengths.cumsum())[:tried]):
        kernel.ungapped(text, lengths, scores[own - ord("A")], best)
        best[n] = 0
        needed = log(K * len(own) * (len(letters) - len(own)) / e_value) / nats
        found += best.max() >= min(needed, HIGHEST)
        if found >= RELATED_SHARE * tried:
            return True
    return False


def lambda_of(letters: Letters) -> float:
    """What a point of score is worth, in nats. Among biased sequences it is worth less."""
    shares = np.bincount(letters, minlength=KNOWN) / max(1, len(letters))
    tried = np.arange(0.1, 0.35, 0.005)
    sums = np.exp(tried[:, None, None] * similarities("protein")[:KNOWN, :KNOWN]) @ shares @ shares
    return float(tried[sums <= 1].max(initial=tried[0]))
