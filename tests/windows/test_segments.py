import random
from itertools import pairwise, product

import numpy as np
import pytest
from samples import random_string, relatives

from imlcs.engine.native import load
from imlcs.windows.build import map_family
from imlcs.windows.mapping import Options
from imlcs.windows.members import members_of


def total(inside, gains, costs, edges):
    """Of one choice of segments."""
    found = 0
    for j, (before, here) in enumerate(pairwise([False, *inside, False])):
        found -= edges[j] if before != here else costs[j] if here else 0
        found += gains[j] if here else 0
    return found


@pytest.mark.parametrize("seed", range(10))
def test_the_kernels_margins_against_every_choice_of_segments(seed, cpu_path):
    rng, length = np.random.default_rng(seed), 1 + seed % 8
    gains = rng.integers(-6, 7, (3, length)).astype(np.float32)
    costs, edges = (rng.integers(0, 5, (3, length + more)).astype(np.float32) for more in (0, 1))
    found = np.empty_like(gains)
    load(cpu_path)[1].margins(gains, costs, edges, found)
    for row, own in zip(found, zip(gains, costs, edges, strict=True), strict=True):
        totals = {inside: total(inside, *own) for inside in product([False, True], repeat=length)}
        for j, margin in enumerate(row):
            without, with_ = (max(t for x, t in totals.items() if x[j] == on) for on in (0, 1))
            assert margin == with_ - without


def test_the_kernel_charges_each_change_of_diagonal(cpu_path):
    positions = np.array([[0, 1, -1, -1, 2, 3, 30, 31, 40]] * 2, np.int32)
    costs, caps = np.empty((2, 9), np.float32), np.array([np.inf, 4], np.float32)
    load(cpu_path)[1].gap_costs(positions, np.array([35, 35], np.int32), 5, 0.5, caps, costs)
    assert costs.tolist() == [[0, 0, 0, 0, 6, 0, 18, 0, 0], [0, 0, 0, 0, 6, 0, 9, 0, 0]]


@pytest.mark.parametrize("sync", ["aligned", "nearest"])
@pytest.mark.parametrize(
    ("change", "silent"),
    [
        pytest.param(lambda s, new: s[:100] + s[120:], None, id="a deleted loop"),
        pytest.param(lambda s, new: s[:100] + s[160:], (100, 160), id="a deleted domain"),
        pytest.param(lambda s, new: s[:100] + new[:45] + s[145:], None, id="a diverged loop"),
        pytest.param(lambda s, new: s[:60] + new[:180] + s[240:], (60, 240), id="another domain"),
        pytest.param(lambda s, new: s[20:], None, id="a ragged end"),
        pytest.param(lambda s, new: s[60:], (0, 60), id="a missing first domain"),
        pytest.param(lambda s, new: s[:200] + new[:100], (200, 300), id="another last domain"),
        pytest.param(lambda s, new: s[240:280], (0, 300), id="a fragment"),
    ],
)
def test_where_a_member_is_silent(change, silent, sync):
    rng = random.Random(0)
    reference = random_string(rng, 300)
    family = [
        "".join(c if rng.random() < 0.7 else random_string(rng, 1) for c in reference)
        for _ in range(12)
    ]
    changed = change(family.pop(), random_string(rng, 200))
    mapping = map_family(members_of([reference, changed, *family]), sync, Options())
    row = mapping.members.sequences.index(changed)
    assert np.flatnonzero(mapping.silent.any(axis=1)).tolist() == [row] * bool(silent)
    if silent:
        start, end = np.flatnonzero(mapping.silent[row])[[0, -1]]
        assert (start, end + 1) == pytest.approx(silent, abs=10)


def test_unrelated_sequences_are_seldom_homologues_anywhere():
    rng = random.Random(0)
    families = ([random_string(rng, 200), *relatives(rng, 15, 200, 0.2)] for _ in range(40))
    mappings = [map_family(members_of(family), "nearest", Options()) for family in families]
    assert sum(mapping.segments.certain.any() for mapping in mappings) <= 2
