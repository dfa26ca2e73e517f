import random
from collections import Counter

import numpy as np
import pytest
from samples import random_string

from imlcs.windows.columns import GAP
from imlcs.windows.weights import PRIOR_RESIDUES, henikoff, in_bytes, sequence_weights


def columns_of(rows):
    return np.array([[GAP if c == "-" else ord(c) - 65 for c in row] for row in rows], np.uint8)


@pytest.mark.parametrize("seed", range(10))
def test_henikoffs_weights_by_their_definition(seed):
    rng = random.Random(seed)
    rows = [random_string(rng, 12, "AACD--") for _ in range(rng.randint(2, 9))]
    earned, due = np.full((2, len(rows)), float(PRIOR_RESIDUES))
    for column in zip(*rows, strict=True):
        counts = Counter(c for c in column if c != "-")
        filled = counts.total() / len(rows)
        for i, c in enumerate(column):
            if c != "-":
                earned[i] += filled * counts.total() / (len(counts) * counts[c])
                due[i] += filled
    assert henikoff(columns_of(rows)) == pytest.approx(earned / due / sum(earned / due))


def test_near_copies_share_the_weight_of_their_representative():
    rows = ["ACDEF", "ACDKL", "MNDEL"]
    alone = sequence_weights(columns_of(rows), np.arange(3))
    shared = sequence_weights(columns_of([*rows, "ACDKW"]), np.array([0, 1, 2, 1]))
    assert shared == pytest.approx([alone[0], alone[1] / 2, alone[2], alone[1] / 2])


def test_a_thousand_light_members_keep_their_weight_in_bytes():
    assert in_bytes(np.array([0.5, *[0.0005] * 1000]))[1:].sum() == 254
