import random

import numpy as np
import pytest
from samples import DATA, mutate, random_string, relatives, shuffled

from imlcs import ImlcsWarning, profile, read_families, scan
from imlcs.families.alphabet import get_alphabet
from imlcs.families.similarity import UNRELATED, similarities
from imlcs.windows.stretches import nearest_stretches


def plain_nearest(reference, string, alphabet, size, context):
    """Each window's score at each offset, summed afresh. The first of the best wins."""
    table = similarities(alphabet).astype(int)
    pairs = table[np.ix_(list(reference), list(string))]
    margin = size + context
    pairs = np.pad(pairs, ((0, 0), (margin, margin)), constant_values=UNRELATED)
    offsets = np.arange(1 - size, len(string))
    for start in range(len(reference) - size + 1):
        around = range(max(0, start - context), min(len(reference), start + size + context))
        scores = sum(pairs[j, margin + offsets + j - start] for j in around)
        yield offsets[scores.argmax()], scores.max()


@pytest.mark.parametrize("alphabet", ["protein", "dna"])
@pytest.mark.parametrize("seed", range(15))
def test_the_kernel_equals_its_twin(seed, alphabet, cpu_path):
    rng = random.Random(seed)
    size, context = rng.randint(1, 20), rng.choice([0, 3, 15])
    letters = rng.choice(["AC", "ACGTNX", "ACDEFGHIKLMNPQRSTVWYBUX"])
    lengths = rng.randint(size, 70), 1, rng.randint(2, 90), 70_000 if seed == 0 else 40
    strings = get_alphabet(alphabet, None).encode([random_string(rng, n, letters) for n in lengths])
    offsets, scores = nearest_stretches(strings, alphabet, size, context)
    assert offsets[0].tolist() == list(range(lengths[0] - size + 1))
    for i in (1, 2, 3):
        expected = list(plain_nearest(strings[0], strings[i], alphabet, size, context))
        assert list(zip(offsets[i], scores[i], strict=True)) == expected


def nearest(sequences, window=10, **options):
    return scan(sequences, window, sync="nearest", quorum=0.8, **options)


def test_the_kinases_peak_at_their_textbook_motifs():
    result = nearest(read_families(DATA / "Pkinase.sto")[0].sequences)
    assert result.quorum_subsequences[result.conservation.argmax()] == "RDKN"
    assert {"DFG", "DWG", "GGV"} <= set(result.quorum_subsequences)
    assert result.conservation.min() > 0


def test_circular_permutants_keep_their_scores():
    rng = random.Random(0)
    reference, *others = read_families(DATA / "globins45.fa")[0].sequences
    turned = [s[(cut := rng.randrange(len(s))) :] + s[:cut] for s in others]
    before, after = (nearest([reference, *rest]).conservation for rest in (others, turned))
    assert np.corrcoef(before, after)[0, 1] > 0.9
    assert after.mean() == pytest.approx(before.mean(), rel=0.15)


def test_proteins_too_long_to_align():
    rng = random.Random(0)
    protein = random_string(rng, 7000)
    result = scan([protein, random_string(rng, 33_000) + protein], 10, sync="nearest")
    assert result.scores.min() == 1


def test_a_window_too_long_for_the_kernels_scores():
    protein = "W" * 1500 + random_string(random.Random(0), 1600)
    assert scan([protein, "MK" + protein], 3000, sync="nearest", step=50).scores.min() == 1


def test_dna():
    rng = random.Random(0)
    gene = random_string(rng, 200, "ACGT")
    family = [gene, *(random_string(rng, 9 * n, "ACGT") + gene.replace("T", "U") for n in range(5))]
    assert nearest(family, alphabet="dna").scores.min() == 1


def test_near_copies_share_their_weight():
    family = relatives(random.Random(0), 8, 100, 0.4)
    alone, crowded = (nearest(family + family[:1] * copies).conservation for copies in (0, 40))
    assert crowded.mean() < alone.mean() + 0.1


def test_a_fragment_sits_out():
    protein = random_string(random.Random(0), 150)
    with pytest.warns(ImlcsWarning, match=r"fragments.*1 sequence \(5\)"):
        result = nearest([protein] * 4 + [protein[40:100]])
    assert set(result.scores) == set(result.support) == set(result.conservation.round(9)) == {1}


def test_a_tail_that_whole_proteins_lack_is_not_conserved():
    protein = random_string(random.Random(0), 150)
    variants = [protein[:n] + "X" + protein[n + 1 :] for n in range(50, 58)]
    result = nearest([protein, *variants[:4], *(variant[:120] for variant in variants[4:])])
    assert result.conservation[0] == pytest.approx(1)
    assert result.conservation[-1] < 0.5
    assert result.scores[-1] == 1


def test_a_sequence_that_does_not_belong_is_left_out():
    rng = random.Random(0)
    protein = random_string(rng, 150)
    family = [mutate(rng, protein, 0.2) for _ in range(10)]
    with pytest.warns(ImlcsWarning, match=r"left out 1 sequence \(11\)"):
        assert nearest([*family, random_string(rng, 150)]).columns() == nearest(family).columns()


@pytest.mark.parametrize("name", ["Pkinase.sto", "fn3.sto", "globins45.fa"])
def test_a_shuffled_family_is_named_and_has_no_regions(name):
    rng = random.Random(0)
    sequences = [shuffled(rng, s) for s in read_families(DATA / name)[0].sequences]
    with pytest.warns(ImlcsWarning, match="not clearly related"):
        assert profile(sequences, sync="nearest").regions == []
