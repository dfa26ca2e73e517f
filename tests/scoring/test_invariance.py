"""What must not move a number: order, copies, flanks, the reference, and the family's size."""

import random

import numpy as np
import pytest
from samples import AMINO_ACIDS, DATA, descendants, random_string

from imlcs import profile, read_families, scan

SYNCS = "lockstep", "aligned", "nearest"
WEIGHTED = (
    "scores conservation rarity context constraint catalytic sensitivity mean_ddg frequencies"
)


def made(seed, k=24, length=80, rate=0.35):
    """By descent, with a motif in the middle that all keep."""
    rows, middle = descendants(random.Random(seed), k, length, rate), length // 2
    return [(row[:middle] + "WHCDWY" + row[middle:]).replace("-", "") for row in rows]


def near_copy(rng, sequence):
    return "".join(rng.choice(AMINO_ACIDS) if rng.random() < 0.02 else c for c in sequence)


def windows(family, sync, **options):
    return scan(family, 10, sync=sync, quorum=0.8, **options)


def correlation(a, b):
    return np.corrcoef(np.ravel(a), np.ravel(b))[0, 1]


@pytest.fixture(scope="module")
def globins():
    return read_families(DATA / "globins45.fa")[0].sequences


@pytest.mark.parametrize("sync", SYNCS)
@pytest.mark.parametrize("seed", range(2))
def test_the_order_of_the_others_changes_nothing(seed, sync):
    """With more members than the aligner learns from, near copies, a fragment and an outlier."""
    rng, (first, *others) = random.Random(seed), made(seed, [24, 170][seed], 50)
    others += [near_copy(rng, others[0]) for _ in range(20)] + others[:5]
    others += [others[1][:25], random_string(rng, 56)]
    families = [first, *others], [first, *rng.sample(others, len(others))]
    one, other = (windows(family, sync, shuffles=3, panel=3, step=4) for family in families)
    assert one.columns() == other.columns()
    if sync != "lockstep":
        one, other = (profile(family, sync=sync) for family in families)
        assert one.columns() == other.columns()
        assert one.regions == other.regions != []
        assert (one.frequencies == other.frequencies).all()


def test_thousands_of_two_kinds_have_one_motif_whether_they_take_turns_or_not():
    rng = random.Random(0)
    kinds = [
        [random_string(rng, 12) + motif + random_string(rng, 12) for _ in range(2100)]
        for motif in ("WHCDWY", "WHCDWF")
    ]
    turns = [sequence for pair in zip(*kinds, strict=True) for sequence in pair]
    regions = profile(turns, aligned=True).regions
    assert regions == profile(kinds[0] + kinds[1], aligned=True).regions
    assert [region.pattern for region in regions] == ["W-H-C-D-W-[FY]"]


@pytest.mark.parametrize("sync", SYNCS)
@pytest.mark.parametrize(("copied", "copies"), [(0, 1000), (7, 100_000)])
def test_exact_copies_move_no_weighted_score(copied, copies, sync):
    family = made(2, length=50)
    crowded = family + [family[copied]] * copies
    before, after = (windows(sequences, sync, shuffles=3) for sequences in (family, crowded))
    assert after.conservation == pytest.approx(before.conservation)
    assert after.conservation_q_values == pytest.approx(before.conservation_q_values)
    assert not after.outliers
    assert after.support.min() > 0.97 > before.support.min()  # which is a plain count
    if sync != "lockstep":
        before, after = (profile(sequences, sync=sync) for sequences in (family, crowded))
        for name in WEIGHTED.split():
            assert getattr(after, name) == pytest.approx(getattr(before, name))
        assert [r.pattern for r in after.regions] == [r.pattern for r in before.regions] != []


@pytest.mark.parametrize("sync", SYNCS)
@pytest.mark.parametrize("copied", [0, 30])
def test_thousands_of_near_copies_hardly_move_the_scores(copied, sync, globins):
    rng = random.Random(copied)
    crowded = globins + [near_copy(rng, globins[copied]) for _ in range(2000)]
    before, after = (windows(family, sync) for family in (globins, crowded))
    assert correlation(before.conservation, after.conservation) > 0.95
    assert not after.outliers
    if sync != "lockstep":
        before, after = (profile(family, sync=sync) for family in (globins, crowded))
        for name in WEIGHTED.split():
            assert correlation(getattr(before, name), getattr(after, name)) > 0.95, name
        starts = [sorted(region.start for region in r.regions[:2]) for r in (before, after)]
        assert starts[1] == pytest.approx(starts[0], abs=4)


def flanked(seed):
    """A domain at 60 to 126 of the reference. The others' flanks are of any length."""
    rng, domains = random.Random(f"flanks {seed}"), made(seed, 20, 60, 0.25)
    sizes = [(60, 60), *((rng.randint(30, 90), rng.randint(30, 90)) for _ in domains[1:])]
    return [
        random_string(rng, left) + domain + random_string(rng, right)
        for domain, (left, right) in zip(domains, sizes, strict=True)
    ], domains


@pytest.mark.parametrize("sync", ["aligned", "nearest"])
@pytest.mark.parametrize("seed", range(2))
def test_random_flanks_score_low_and_leave_the_domain_as_it_is(seed, sync):
    family, domains = flanked(seed)
    whole, alone = profile(family, sync=sync), profile(domains, sync=sync)
    domain, flanks = slice(60, 60 + len(domains[0])), np.r_[:50, -50:0]
    assert whole.constraint[flanks].mean() < whole.constraint[domain].mean() / 2
    assert correlation(whole.constraint[domain], alone.constraint) > 0.9
    assert all(region.end > 60 and region.start <= domain.stop for region in whole.regions)
    motif = family[0].index("WHCDWY") + 1
    assert any(region.start <= motif < motif + 5 <= region.end for region in whole.regions)
    tallest = whole.frequencies.max(axis=1)
    assert tallest[flanks].mean() < 0.3 < 0.6 < tallest[domain].mean()


@pytest.mark.parametrize("sync", SYNCS)
def test_the_p_values_of_random_flanks_are_calibrated(sync):
    flanks, false, found = [], 0, 0
    for seed in range(12):
        rng, (family, domains) = random.Random(f"even flanks {seed}"), flanked(seed)
        if sync == "lockstep":  # which needs the domains to start together
            family = [
                random_string(rng, 60) + domain + random_string(rng, 60) for domain in domains
            ]
        result = windows(family, sync, shuffles=20, wrap=False)
        flanks += [result.conservation_p_values[:36]]
        significant = result.conservation_q_values <= 0.05
        false, found = false + significant[:36].sum(), found + significant[60:90].sum()
    assert np.mean(np.array(flanks) <= 0.05) < 0.1
    assert found > (0.5 if sync == "lockstep" else 0.9) * 12 * 30
    assert false < 0.05 * found


@pytest.mark.parametrize("sync", SYNCS)
def test_a_tag_on_the_reference_is_not_significant_for_the_likeness_of_the_others(sync):
    p_values = []
    for seed in range(8):
        rng, domains = random.Random(f"tag {seed}"), made(seed, 12, 40, 0.25)
        heads = [random_string(rng, 50), *descendants(rng, 11, 50, 0.2)]
        family = [head.replace("-", "") + d for head, d in zip(heads, domains, strict=True)]
        p_values += [windows(family, sync, shuffles=20).conservation_p_values[:30]]
    assert np.mean(np.array(p_values) <= 0.05) < 0.25  # shuffles alone give 0.4 to 0.9


@pytest.mark.parametrize(("sync", "least"), [("aligned", 0.9), ("nearest", 0.75)])
@pytest.mark.parametrize("seed", range(2))
def test_another_reference_gives_the_same_scores_and_motif(seed, sync, least):
    rows = descendants(random.Random(seed), 30, 100, 0.3)
    rows = [row[:50] + "WHCDWY" + row[50:] for row in rows]
    family = {f"s{n}": row.replace("-", "") for n, row in enumerate(rows)}
    constraint, conservation = np.full((2, 3, len(rows[0])), np.nan)
    for n in range(3):
        result = profile(family, reference=f"s{n}", sync=sync)
        assert any("W-H-C-D-W" in region.pattern for region in result.regions)
        columns = [j for j, c in enumerate(rows[n]) if c != "-"]
        constraint[n, columns] = result.constraint
        conservation[n, columns[4:-5]] = windows(family, sync, reference=f"s{n}").conservation
    for scores, bound in (constraint, least), (conservation, 0.6):
        shared = scores[:, ~np.isnan(scores).any(axis=0)]
        assert np.corrcoef(shared).min() > bound


def test_any_kinase_as_the_reference_finds_the_textbook_motifs():
    (family,) = read_families(DATA / "Pkinase.sto")
    for name in family.ids[::13]:
        patterns = " ".join(
            r.pattern for r in profile(family, reference=name, realign=True).regions
        )
        assert "D-x-K-x-x-N" in patterns
        assert "D-F-G" in patterns or "D-[F" in patterns


@pytest.mark.parametrize("sync", ["aligned", "nearest"])
@pytest.mark.parametrize("rate", [0.06, 0.12, 0.3])
def test_a_residue_that_never_changes_is_not_surely_variable(rate, sync):
    """Where most of a protein is kept, a kept residue of a common kind ranks low."""
    result = profile(made(3, 12, 150, rate), sync=sync)
    unchanged = np.array([len(seen) == 1 for seen in result.variety])
    assert unchanged.sum() > 10
    assert (result.uncertain | (result.grades >= 8))[unchanged].all()


@pytest.mark.parametrize("sync", ["aligned", "nearest"])
def test_identity_above_chance_is_comparable_across_sizes(sync):
    def identity(family):
        return profile(family, sync=sync).identity_above_chance

    rng, family = random.Random(0), made(4, 40, 200)
    few = np.mean([identity(family[n : n + 3]) for n in range(0, 12, 3)])
    assert few == pytest.approx(identity(family), abs=0.07)
    assert identity(made(4, 10, 200, 0.15)) > few + 0.2
    assert identity(family[:1] * 2) == pytest.approx(1)
    for k in (2, 3, 12):
        assert identity([random_string(rng, 200) for _ in range(k)]) < 0.02


@pytest.mark.parametrize("sync", SYNCS)
def test_the_reference_is_no_evidence_for_itself(sync):
    result = windows(["ACDEFGHIK" * 3, "LMNPQRSTV" * 3], sync)
    assert not result.conservation.any()


@pytest.mark.parametrize("sync", SYNCS)
def test_an_unknown_residue_of_the_reference_matches_nothing(sync):
    first, *others = made(5, 4, 60, 0.1)
    result = scan([first[:20] + "X" * 12 + first[32:], *others], 10, sync=sync, quorum=0.25)
    assert result.quorum_lengths[20:23].tolist() == result.conservation[20:23].tolist() == [0] * 3
    assert result.quorum_lengths.tolist() == list(map(len, result.quorum_subsequences))


def test_homologues_of_another_domain_do_not_lower_a_domains_constraint():
    rng = random.Random(0)
    (one, *ones), (two, *twos) = (descendants(rng, count, 60, 0.4) for count in (150, 30))
    reference, gaps = (one + two).replace("-", "A"), "-" * 60
    few = [reference, *(gaps + row for row in twos)]
    both = [*few, *(row + gaps for row in ones)]
    alone, beside = (profile(rows, aligned=True).constraint[65:] for rows in (few, both))
    assert beside == pytest.approx(alone, abs=0.02)
