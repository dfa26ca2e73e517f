import random
from collections import Counter

import pytest
from samples import random_string

from imlcs import scan


def strains(rng, count=40, rate=0.04):
    ancestor = random_string(rng, 50)
    changed = (
        "".join(c if rng.random() > rate else rng.choice("AW") for c in ancestor)
        for _ in range(count // 2)
    )
    return list(changed) * 2


@pytest.mark.parametrize("groups", [None, "murphy10"])
@pytest.mark.parametrize("sync", ["lockstep", "aligned", "nearest"])
@pytest.mark.parametrize("seed", range(2))
def test_peptides_are_those_of_a_plain_count(seed, sync, groups, cpu_path):
    family = strains(random.Random(seed))
    table = scan(family, 9, sync=sync, quorum=0.8, wrap=False, groups=groups).columns()
    assert set(table["sequences"]) == {40}
    for at, found in enumerate(zip(table["peptide"], table["peptide_support"], strict=True)):
        counts = Counter(sequence[at : at + 9] for sequence in family)
        best = min(counts, key=lambda peptide: (-counts[peptide], peptide))
        assert found == (best, counts[best] / 40)


@pytest.mark.parametrize("sync", ["lockstep", "aligned", "nearest"])
def test_a_change_in_the_reference_hides_nothing(sync):
    others = random_string(random.Random(0), 50).replace("W", "A")
    result = scan([others[:20] + "W" + others[21:], *[others] * 99], 9, sync=sync, quorum=0.95)
    assert result.peptides[12:21] == [others[at : at + 9] for at in range(12, 21)]
    assert set(result.peptide_support[12:21]) == {0.99}


@pytest.mark.parametrize("sync", ["aligned", "nearest"])
def test_an_insertion_fakes_nothing(sync):
    plain = random_string(random.Random(0), 60).replace("W", "A")
    family = [plain] * 6 + [plain[:30] + "WWW" + plain[30:]] * 4
    result = scan(family, 9, sync=sync, quorum=0.95)
    for peptide, share in zip(result.peptides, result.peptide_support, strict=True):
        assert share == sum(peptide in sequence for sequence in family) / 10
    assert (result.peptides[26], result.peptide_support[26]) == (plain[26:35], 0.6)


def test_fragments_count_only_where_they_reach():
    whole = random_string(random.Random(0), 80)
    result = scan([whole] * 6 + [whole[:30]] * 2, 9, sync="aligned", quorum=0.9)
    assert (result.sequences[0], result.sequences[-1]) == (8, 6)
    assert set(result.peptide_support) == {1}
