"""What must not move a domain's scores: members that lack it, fragments, and insertions."""

import random

import numpy as np
import pytest
from samples import DATA, random_string, substituted

from imlcs import ImlcsWarning, motifs, profile, read_families, scan
from imlcs.scoring.motifs.prominence import chance_of

KINDS = "aligned", "nearest", "given"


def domain(rng, length, k=60, changed=0.17):
    """Its members are 70% identical by default."""
    ancestor = random_string(rng, length)
    return [substituted(rng, ancestor, changed) for _ in range(k)]


def joined(one, other, order):
    return ["".join(pair[::order]) for pair in zip(one, other, strict=False)]


def options_for(family, kind):
    """A given alignment lays whatever a member has against the reference, related or not."""
    if kind == "given":
        return family, {"sync": "aligned", "aligned": True}
    return [row.replace("-", "") for row in family], {"sync": kind, "aligned": False}


def windows(family, kind, **more):
    family, options = options_for(family, kind)
    return scan(family, 10, quorum=0.8, **options, **more)


def residues(family, kind):
    family, options = options_for(family, kind)
    return profile(family, **options)


def parts(order, first, second):
    """Where two domains of these lengths lie, and where the windows within each start."""
    starts = (0, first) if order > 0 else (second, 0)
    sizes = zip(starts, (first, second), strict=True)
    return [(slice(a, a + size), slice(a, a + size - 9)) for a, size in sizes]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("others", ["another domain", "random flanks"])
def test_only_the_shared_domain_is_significant(others, order, kind):
    (_, own), (_, shared) = parts(order, 120, 80)
    false = []
    for seed in range(4):
        rng = random.Random(seed)
        beside = domain(rng, 120, 15, 0.17 if others == "another domain" else 1)
        family = joined([random_string(rng, 120), *beside], domain(rng, 80, 16), order)
        significant = windows(family, kind, shuffles=20, seed=seed).conservation_q_values <= 0.05
        assert significant[shared].mean() >= 0.9
        false.append(significant[own].mean())
    assert np.mean(false) <= 0.03


@pytest.mark.parametrize("sync", ["aligned", "nearest"])
@pytest.mark.parametrize("order", [1, -1])
def test_real_domains_that_nobody_shares_are_not_significant(order, sync):
    globins, kinases, fn3 = (
        read_families(DATA / name)[0].sequences
        for name in ("globins45.fa", "Pkinase.sto", "fn3.sto")
    )
    family = joined([fn3[0], *kinases[:23]], globins[::2], order)
    (_, own), (_, shared) = parts(order, len(fn3[0]), len(globins[0]))
    significant = windows(family, sync, shuffles=20).conservation_q_values <= 0.05
    assert significant[own].mean() <= 0.03
    assert significant[shared].mean() > 0.7


def test_a_distant_reference_has_significant_windows():
    (family,) = read_families(DATA / "globins45.fa")
    result = scan(family, 10, sync="aligned", quorum=0.8, shuffles=20, reference="MYG_MUSAN")
    assert np.mean(result.conservation_q_values <= 0.05) > 0.7


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("sizes", [(50, 150), (150, 50)])
@pytest.mark.parametrize("added", ["lack it", "have another"])
def test_members_without_a_domain_leave_its_scores(added, sizes, order, kind):
    rng = random.Random(0)
    own, common = domain(rng, sizes[0], 11), domain(rng, sizes[1], 50)
    instead = ["-" * sizes[0]] * 39 if added == "lack it" else domain(rng, sizes[0], 39)
    few, all_ = joined(own, common, order), joined(own + instead, common, order)
    (part, within), _ = parts(order, *sizes)

    before, after = (windows(family, kind) for family in (few, all_))
    assert after.conservation[within].mean() == pytest.approx(
        before.conservation[within].mean(), rel=0.1
    )
    assert np.median(after.sequences[within]) == 11
    before, after = (residues(family, kind) for family in (few, all_))
    for name in "constraint", "conservation":
        values = [getattr(result, name)[part] for result in (before, after)]
        assert values[1].mean() == pytest.approx(values[0].mean(), rel=0.1)
    tallest = [np.median(result.frequencies[part].max(axis=1)) for result in (before, after)]
    assert tallest[1] == pytest.approx(tallest[0], rel=0.1)


@pytest.mark.parametrize("sync", ["aligned", "nearest"])
def test_kinases_leave_the_scores_of_the_globin_that_some_have(sync):
    globins, kinases = (
        read_families(DATA / n)[0].sequences for n in ("globins45.fa", "Pkinase.sto")
    )
    few, part = joined(globins[::4], kinases, 1), slice(len(globins[0]) - 9)
    families = few, few + kinases[len(few) :]
    before, after = (residues(family, sync).constraint[part].mean() for family in families)
    assert after == pytest.approx(before, rel=0.15)
    before, after = (windows(family, sync).conservation[part].mean() for family in families)
    assert after == pytest.approx(before, rel=0.15)


@pytest.mark.parametrize("kind", KINDS)
def test_fragments_score_like_whole_sequences_of_the_same_depth(kind):
    reference, *others = domain(random.Random(0), 160, 61)
    starts = np.linspace(-20, 140, 60).astype(int)
    pieces = [
        "".join(c if start <= n < start + 40 else "-" for n, c in enumerate(sequence))
        for start, sequence in zip(starts, others, strict=True)
    ]
    whole, cut = ([reference, *rows] for rows in (others[:15], pieces))
    found = windows(cut, kind, shuffles=20)
    assert found.conservation.mean() == pytest.approx(
        windows(whole, kind).conservation.mean(), 0.15
    )
    assert np.mean(found.conservation_q_values <= 0.05) > 0.9
    reaching = [1 + sum("-" not in row[t : t + 10] for row in pieces) for t in range(151)]
    assert np.abs(found.sequences - reaching).mean() < 2.5
    constraint = [residues(family, kind).constraint.mean() for family in (whole, cut)]
    assert constraint[1] == pytest.approx(constraint[0], rel=0.1)


@pytest.mark.parametrize("kind", KINDS)
def test_a_stretch_that_two_close_relatives_have_is_not_called_conserved(kind):
    rng = random.Random(0)
    reference, *close = domain(rng, 160, 3, 0.1)
    distant = [
        "".join(c if rng.random() < 0.6 else random_string(rng, 1) for c in reference[:100])
        for _ in range(30)
    ]
    family = [reference, *close, *(row + "-" * 60 for row in distant)]
    found, result = windows(family, kind, shuffles=20), residues(family, kind)
    assert found.conservation[105:].max() < found.conservation[:90].mean()
    assert found.scores[105:].max() == 0
    assert set(found.sequences[105:]) == {3}
    assert (found.conservation_q_values[105:] > 0.05).all()
    assert result.uncertain[105:].all()
    assert result.catalytic[105:].max() < 0.05


@pytest.mark.parametrize("kind", ["aligned", "given"])
@pytest.mark.parametrize("length", [8, 20, 60])
def test_no_peak_arises_across_an_insertion(length, kind):
    rng = random.Random(length)
    reference, *others = domain(rng, 120, 20, 0.3)
    inserting = [reference[:60] + "-" * length + reference[60:]]
    inserting += [s[:60] + random_string(rng, length) + s[60:] for s in others]
    plain, found = (windows(family, kind) for family in ([reference, *others], inserting))
    across = slice(51, 60)
    assert (found.conservation[across] < plain.conservation[across] + 0.05).all()
    if length == 60:  # the MLCS is still that of all that is aligned to the window
        assert found.scores[across].mean() > plain.scores[across].mean()


@pytest.mark.parametrize("sync", ["aligned", "nearest"])
def test_no_residue_is_catalytic_without_homologues(sync):
    globins, kinases = (
        read_families(DATA / n)[0].sequences for n in ("globins45.fa", "Pkinase.sto")
    )
    assert profile([globins[0], *kinases], sync=sync).catalytic.max() < 0.011
    result = profile([kinases[0] + globins[0], *kinases[1:]], sync=sync)
    assert result.catalytic[260:].max() < 0.011 < 0.3 < result.catalytic[121]
    assert result.coverage[270:].max() < 0.1


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("order", [1, -1])
def test_a_minoritys_domain_has_its_own_motif(order, kind):
    rng = random.Random(0)
    own = [s[:40] + "WHCDWYC" + s[40:] for s in domain(rng, 80, 12, 0.35)]
    family = joined(own + ["-" * 87] * 68, domain(rng, 100, 80, 0.35), order)
    (motif,) = (m for m in residues(family, kind).motifs if "W-H-C-D-W-Y-C" in m.pattern)
    assert (motif.support, motif.prominent) == (12 / 80, True)
    assert motif.homologues.tolist() == [True] * 12 + [False] * 68


def test_sequences_that_are_left_out_do_not_count_in_a_motif():
    rng, family = random.Random(0), read_families(DATA / "globins45.fa")[0].sequences
    with pytest.warns(ImlcsWarning, match="left out 8 sequences"):
        found = motifs(family + [random_string(rng, 150) for _ in range(8)])
    assert found.columns() == motifs(family).columns()
    assert found.sites == motifs(family).sites


def test_those_that_lack_a_planted_motif_count_although_they_seem_outliers():
    rng = random.Random(0)
    family = [
        random_string(rng, 30) + ("WHCDWYMCHW" if n < 16 else "") + random_string(rng, 30)
        for n in range(20)
    ]
    first = motifs(family)[0]
    assert (first.support, first.prominent) == (0.8, True)


def test_where_all_sites_change_alike_next_to_no_motif_is_prominent():
    covered = np.zeros(2)
    for seed in range(6):
        rng = random.Random(seed)
        # Nor does a domain stand out from a flank that nobody shares.
        flanks = [random_string(rng, 100 * (seed % 2)) for _ in range(30)]
        for region in profile(joined(domain(rng, 200, 30, 0.2), flanks, 1)).regions:
            covered += np.array([1, region.prominent]) * (region.end - region.start + 1) / 1200
    assert covered[1] <= 0.02 < 0.5 < covered[0]


def test_the_long_subsequences_that_any_relatives_share_are_not_prominent():
    long = 0
    for seed in range(12):
        rng = random.Random(seed)
        family = [random_string(rng, 300)]
        for _ in range(3):
            family = [substituted(rng, parent, 0.19) for parent in family * 2]
        own = [m for m in motifs(family) if m.homologues is None and len(m.frequencies) > 30]
        assert not any(motif.prominent for motif in own)
        long += len(own)
    assert long


def test_the_kinases_textbook_motifs_are_prominent_and_not_all_others():
    regions = profile(read_families(DATA / "Pkinase.sto")[0]).regions
    prominent = [region.pattern for region in regions if region.prominent]
    assert all(any(part in own for own in prominent) for part in ("R-D-x-K", "D-F-G", "P-E"))
    assert len(prominent) < len(regions)


@pytest.mark.parametrize("stretch", [range(3), range(2, 6), range(7, 8)])
def test_the_chance_of_a_stretch_against_every_draw(stretch):
    rng = np.random.default_rng(0)
    steps, weights = rng.integers(0, 201, 8), rng.random(8)
    draws = np.indices([8] * len(stretch)).reshape(len(stretch), -1)
    as_high = steps[draws].sum(axis=0) >= steps[stretch].sum()
    expected = (weights / weights.sum())[draws].prod(axis=0) @ as_high
    assert chance_of(stretch, steps / 200, weights) == pytest.approx(expected)
