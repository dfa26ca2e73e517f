"""Families whose true alignment is known, because they were made by descent."""

import random

import numpy as np
import pytest
from samples import AMINO_ACIDS, DATA, descendants, random_string

from imlcs import read_families
from imlcs.windows.aligner import ensemble
from imlcs.windows.aligner.family import align_family, alignments_needed
from imlcs.windows.alignment import from_alignment
from imlcs.windows.members import members_of


def aligned(sequences, threads=1, alphabet="protein"):
    """[i, j]: the residue of sequence i on position j of the first, or -1."""
    members = members_of(sequences, aligned=False, alphabet=alphabet)
    positions = np.empty((len(sequences), len(sequences[0])), int)
    for records, row in zip(members.records, align_family(members, threads), strict=True):
        positions[records] = row
    return positions


def share_right(found, truth):
    return np.mean((found == truth)[1:][truth[1:] >= 0])


@pytest.fixture(scope="module")
def family():
    """Sequences about 35% identical, and where their residues truly stand."""
    rows = descendants(random.Random(0), 30, 120, 0.42)
    return [row.replace("-", "") for row in rows], from_alignment(rows).paired


def test_the_family_is_aligned_better_than_its_pairs_are(family):
    sequences, truth = family
    pairs = np.array([aligned([sequences[0], s])[-1] for s in sequences])
    whole = share_right(aligned(sequences), truth)
    assert whole > 0.93
    assert 1 - whole < 0.7 * (1 - share_right(pairs, truth))


@pytest.mark.parametrize(("name", "least"), [("Pkinase.sto", 0.87), ("fn3.sto", 0.72)])
def test_a_curated_alignment_is_found_again(name, least):
    (seed,) = read_families(DATA / name)
    assert share_right(aligned(seed.sequences), from_alignment(seed.alignment).paired) > least


def test_threads_change_nothing(family, cpu_path):
    assert (aligned(family[0], threads=3) == aligned(family[0])).all()


def test_members_beyond_the_sample_are_aligned_as_well(monkeypatch):
    monkeypatch.setattr("imlcs.windows.aligner.family.LARGEST_SAMPLE", 20)
    rows = descendants(random.Random(1), 300, 80, 0.35)
    found = aligned([row.replace("-", "") for row in rows], threads=2)
    assert share_right(found, from_alignment(rows).paired) > 0.93


def test_members_beyond_a_guide_tree_are_aligned_as_well_and_counted(family, monkeypatch):
    monkeypatch.setattr("imlcs.windows.aligner.ensemble.LEAST_LEAVES", 12)
    monkeypatch.setattr("imlcs.windows.aligner.ensemble.TREE_CELLS", 0)
    assert share_right(aligned(family[0]), family[1]) > 0.92
    members, steps = members_of(family[0]), []
    align_family(members, progress=steps.append)
    assert sum(steps) == alignments_needed(members)


@pytest.mark.parametrize(("rate", "trees"), [(0.2, 1), (0.6, 3)])
def test_long_and_close_proteins_need_only_one_guide_tree(rate, trees, monkeypatch):
    calls, learn = [], ensemble.learn
    monkeypatch.setattr(ensemble, "learn", lambda *given: calls.append(1) or learn(*given))
    rows = descendants(random.Random(0), 8, 500, rate)
    sequences, steps = [row.replace("-", "") for row in rows], []
    align_family(members := members_of(sequences), progress=steps.append)
    assert (len(calls), sum(steps)) == (trees, alignments_needed(members))
    assert share_right(aligned(sequences), from_alignment(rows).paired) > [0.95, 0.6][trees > 1]


def test_fragments_find_their_places(family):
    sequences, truth = list(family[0]), family[1].copy()
    for n in range(1, 30, 2):
        start = 4 * n % 70
        sequences[n] = sequences[n][start : start + 45]
        truth[n] = np.where((start <= truth[n]) & (truth[n] < start + 45), truth[n] - start, -1)
    assert share_right(aligned(sequences)[1::2], truth[1::2]) > 0.88


@pytest.mark.parametrize("where", [0, 60, 1000])
def test_another_domain_or_a_long_insertion_is_passed_over(family, where):
    """Even one that is longer than the family's own, and that a third of the members share."""
    sequences, truth = list(family[0]), family[1].copy()
    for n, row in enumerate(descendants(random.Random(2), 10, 200, 0.3)):
        extra, i = row.replace("-", ""), 3 * n + 1
        sequences[i] = sequences[i][:where] + extra + sequences[i][where:]
        truth[i] += len(extra) * (truth[i] >= where)
    assert share_right(aligned(sequences)[1::3], truth[1::3]) > 0.85


def test_a_domain_that_only_the_reference_has_stays_mostly_unaligned(family):
    """The others have unrelated stretches of their own there."""
    rng, (sequences, truth) = random.Random(3), family
    flanks = np.array([150, *(rng.randint(0, 200) for _ in sequences[1:])])
    found = aligned([random_string(rng, n) + s for n, s in zip(flanks, sequences, strict=True)])
    assert np.mean(found[1:, :130] >= 0) < 0.2
    assert share_right(found[:, 150:], np.where(truth >= 0, truth + flanks[:, None], -1)) > 0.9


def test_one_of_a_members_repeats_is_aligned_whole(family):
    sequences, truth = list(family[0]), family[1]
    sequences[5] *= 3
    found = aligned(sequences)[5]
    assert np.mean((found % len(family[0][5]) == truth[5])[truth[5] >= 0]) > 0.85


def test_dna():
    rows = descendants(random.Random(4), 20, 300, 0.2, "ACGT")
    found = aligned([row.replace("-", "") for row in rows], alphabet="dna")
    assert share_right(found, from_alignment(rows).paired) > 0.92


@pytest.mark.parametrize("seed", range(40))
def test_any_sequences_get_a_valid_alignment(seed):
    rng = random.Random(seed)
    letters = rng.choice(["A", "AX", "XXXXW", "QN", AMINO_ACIDS + "BZUX"])
    lengths = rng.choices([1, 2, 3, 9, 40, 200], k=rng.choice([2, 3, 8]))
    sequences = ["M" + random_string(rng, length - 1, letters) for length in lengths]
    for sequence, row in zip(sequences, aligned(sequences), strict=True):
        assert (np.diff(row[row >= 0]) > 0).all()
        assert -1 <= row.min() <= row.max() < len(sequence)
