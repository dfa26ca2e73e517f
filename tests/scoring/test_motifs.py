import io
import random
import re
from math import comb, exp, log2
from pathlib import Path

import numpy as np
import pytest
from Bio import motifs as bio_motifs
from samples import DATA, fasta, mutate, random_string, relatives, rows, shuffled

from imlcs import match, motifs, profile, read_families, to_meme
from imlcs.scoring.motifs import columns, find, significance, subsequences
from imlcs.scoring.motifs.prosite import Step, pattern_of


def planted(seed, instance, holders=24, count=30):
    """Unrelated sequences, of which the first ones lack it. Also the sites."""
    rng, sequences, sites = random.Random(seed), [], []
    for n in range(count):
        left, right = (random_string(rng, rng.randint(20, 150)) for _ in range(2))
        own = instance(rng) if n >= count - holders else ""
        sequences.append(left + own + right)
        sites.append((len(left) + 1, len(left) + len(own)) if own else (None, None))
    return sequences, sites


def p_loop(rng):
    return f"G{random_string(rng, 2)}G{random_string(rng, 1)}GKST"


def finger(rng):
    gaps = (random_string(rng, size) for size in (rng.randint(2, 4), 9, rng.randint(3, 5)))
    return "WC{}C{}H{}HM".format(*gaps)


@pytest.mark.parametrize(
    ("instance", "signature"),
    [(p_loop, "G-x(2)-G-x-G-K-S-T"), (finger, "W-C-x(2,4)-C-x(9)-H-x(3,5)-H-M")],
)
def test_a_motif_in_unrelated_proteins_that_the_first_lacks(instance, signature, cpu_path):
    sequences, sites = planted(0, instance)
    found = motifs(sequences)
    assert [(m.signature, m.signature_support, m.start) for m in found] == [(signature, 0.8, None)]
    assert [(site.start, site.end) for site in found.sites] == sites
    assert found[0].e_value < 1e-30
    assert profile(sequences).regions == []


@pytest.mark.parametrize("shared", ["nothing", "a motif", "a distant domain"])
def test_long_proteins_are_aligned_only_if_that_may_tell_more(shared, monkeypatch):
    rng, (domains,) = random.Random(0), read_families(DATA / "fn3.sto")
    parts = {"nothing": [""] * 20, "a motif": ["WCHAMYDW"] * 20}.get(shared, domains.sequences[:20])
    sequences = [
        random_string(rng, 40 * n) + own + random_string(rng, 850 - 40 * n)
        for n, own in enumerate(parts)
    ]
    aligned, usual = [], find.map_family
    monkeypatch.setattr(find, "map_family", lambda *given: aligned.append(1) or usual(*given))
    found = motifs(sequences)
    assert (bool(aligned), bool(found)) == (shared == "a distant domain", shared != "nothing")
    monkeypatch.setattr(find, "LONG", 10**6)
    assert motifs(sequences).columns() == found.columns()


def test_order_copies_and_the_reference_do_not_matter():
    sequences, sites = planted(1, finger)
    (first,) = motifs(sequences)
    for others in sequences[::-1], sequences + sequences[:3] * 20:
        assert [(m.signature, m.e_value) for m in motifs(others)] == [
            (first.signature, first.e_value)
        ]
    (region,) = profile(sequences, reference="30").regions
    assert (region.signature, (region.start, region.end)) == (first.signature, sites[-1])
    assert len(region.pattern.split("-")) == region.end - region.start + 1
    assert region.support < region.signature_support


def test_each_subfamily_has_its_own():
    rng = random.Random(0)
    root, family = random_string(rng, 200), []
    for own in "WHCDYMWK", "FNPRCHEG":
        ancestor = mutate(rng, root, 0.3)
        family += [
            mutate(rng, ancestor[:90], 0.3) + own + mutate(rng, ancestor[90:], 0.3)
            for _ in range(20)
        ]
    found = {m.signature.replace("-", ""): m for m in motifs(family)[:4]}
    assert found["WHCDYMWK"].support == found["FNPRCHEG"].support == 0.5
    assert (bool(found["WHCDYMWK"].start), found["FNPRCHEG"].start) == (True, None)


def test_a_repeat_is_one_motif_with_a_site_in_each_copy():
    rng, unit = random.Random(0), "DKDGNTPLHLAARNGHLEIVKLLLEAGADVNAR"
    counts = [rng.randint(3, 6) for _ in range(30)]
    family = [
        random_string(rng, 30)
        + "".join(c if rng.random() > 0.25 else random_string(rng, 1) for c in unit * count)
        + random_string(rng, 30)
        for count in counts
    ]
    found = motifs(family)
    assert len(found) == 1
    assert len({(site.start - 30) % len(unit) for site in found.sites}) == 1
    assert 0.95 * sum(counts) <= len(found.sites) <= sum(counts)
    assert "".join(chr(65 + c) for c in found[0].frequencies.argmax(axis=1)) in unit * 2


@pytest.mark.parametrize(
    ("family", "reason"),
    [
        (relatives(random.Random(0), 20, 90, 0.01), "so alike"),
        (planted(0, p_loop, 0, 3)[0], "3 sequences are too few"),
        (planted(0, p_loop, 0, 20)[0], "share no pattern"),
    ],
)
def test_the_true_reason_for_none(family, reason, cli):
    Path("in.fa").write_text(fasta(family))
    out, err = cli("motifs", "in.fa", "--sites", "sites.tsv", "--meme", "in.meme")
    assert (rows(out), rows(Path("sites.tsv").read_text()), reason in err) == ([], [], True)


def test_a_shared_bias_or_run_is_no_motif():
    rng = random.Random(0)
    biased = [random_string(rng, 200, "SSSSPPPEEKKGATQNDRL") for _ in range(20)]
    assert not motifs(biased)
    assert not motifs([s[:50] + "Q" * 14 + s[50:] for s in planted(0, p_loop, 0, 20)[0]])


def test_the_chance_of_a_match_is_no_lower_than_in_shuffles():
    rng = random.Random(0)
    sequences = planted(0, p_loop, 0)[0]
    sample = significance.Sample(sequences)
    steps = Step("ILV"), Step("DE", 1, 3), Step("G", 2, 2)
    seen = np.mean(
        [bool(re.search("[ILV].{1,3}[DE]..G", shuffled(rng, s))) for s in sequences * 100]
    )
    chance = exp(sample.log_chance(steps))
    assert seen <= chance < 1.3 * seen
    tail = sum(comb(30, k) * chance**k * (1 - chance) ** (30 - k) for k in range(20, 31))
    assert exp(sample.log_tail(20, sample.log_chance(steps))) == pytest.approx(tail)


def test_the_kernel_proposes_only_what_sequences_have(cpu_path):
    sequences, _ = planted(2, finger)
    encoded = [bytes(ord(c) - 65 for c in sequence) for sequence in sequences]
    proposals = subsequences.kernel.spaced(encoded, 3, [1.0] * 12, [0.2, 2, 3], 500, 20)
    holders = []
    for _, steps in proposals:
        plain = "".join(f".{{{least},{most}}}{chr(65 + c)}" for c, least, most in steps)
        holders.append(sum(bool(re.search(plain, sequence)) for sequence in sequences))
    assert (holders[0], min(holders) >= 2) == (24, True)
    assert [score for score, _ in proposals] == sorted((s for s, _ in proposals), reverse=True)


def test_regions_are_the_motifs_that_the_reference_has(cli):
    source = DATA / "globins45.fa"
    cli("profile", source, "--regions", "regions.tsv", "-o", "profile.tsv")
    found = rows(cli("motifs", source, "--sites", "sites.tsv").out)
    assert rows(Path("regions.tsv").read_text()) == [row for row in found if row["start"]] != []
    (family,) = read_families(source)
    sites = rows(Path("sites.tsv").read_text())
    for row in found:
        own = [site for site in sites if site["rank"] == row["rank"]]
        assert list(dict.fromkeys(site["sequence"] for site in own)) == family.ids
        holders = {site.sequence for site in match(family, row["signature"])}
        assert {site["sequence"] for site in own if site["start"]} == holders
        assert float(row["signature_support"]) == pytest.approx(len(holders) / 45, abs=1e-6)
        assert float(row["e_value"]) <= 0.01


def test_meme_has_the_frequencies_of_the_sites():
    found = motifs(planted(0, p_loop)[0])
    lines = to_meme(found).splitlines()
    start = next(n for n, line in enumerate(lines) if line.startswith("letter-probability"))
    assert "ALPHABET= ACDEFGHIKLMNPQRSTVWY" in lines
    assert "alength= 20 w= 9 nsites= 24" in lines[start]
    columns = zip(*(site.match for site in found.sites if site.match), strict=True)
    expected = [[column.count(c) / 24 for c in "ACDEFGHIKLMNPQRSTVWY"] for column in columns]
    assert np.loadtxt(lines[start + 1 :]) == pytest.approx(np.array(expected), abs=1e-6)


def test_biopython_reads_meme_back():
    rng = random.Random(0)
    flanks = (relatives(rng, 20, 60, 0.45, "ACGT") for _ in range(2))
    family = [f"{a}GATTACAGGCTAAC{b}" for a, b in zip(*flanks, strict=True)]
    found = motifs(family, alphabet="dna")
    read = bio_motifs.parse(io.StringIO(to_meme(found)), "minimal")
    assert [len(motif) for motif in read] == [len(m.frequencies) for m in found] != []
    assert "TTACAGGC" in str(read[0].consensus)


def test_the_kernel_matches_a_motif_as_any_pattern_is_matched(cpu_path):
    rng, counts = random.Random(0), set()
    for _ in range(150):
        lengths = [rng.choice([1, 5, 62, 63, 64, 127, 200]) for _ in range(rng.randint(1, 6))]
        sample = significance.Sample([random_string(rng, n, "ACDX") for n in lengths])
        gaps = [sorted(rng.choices([0, 0, 1, 3, 70], k=2)) for _ in range(rng.randint(0, 4))]
        steps = tuple(Step(rng.choice(["A", "C", "AD"]), *gap) for gap in [(0, 0), *gaps])
        pattern = pattern_of(steps)
        assert sample.holding(steps) == sample.holders(pattern).sum()
        assert sample.matches(steps) == sample.feasible(pattern)[0].bit_count()
        assert sample.sites_of(steps).places.tolist() == sample.sites(pattern).places.tolist()
        counts.add(sample.holding(steps))
    assert {0, 1, 4} <= counts


def test_the_kernel_takes_the_class_that_gains_most(cpu_path):
    """Weights are in 32nds, so that every sum is exact and ties are real."""
    rng, found = np.random.default_rng(0), []
    composition, least_counts = rng.integers(1, 4, 26) / 64, rng.integers(0, 2, (26, 26)) * 1.01
    tables = composition.tolist(), least_counts.tolist()
    rules = columns.kernel.ElementRules(*tables, 3, 0.6, 3.1, 3, 0.25)
    for _ in range(300):
        letters = rng.choice(
            np.uint8([0, 3, 9, 25, 26, 28]), (12, 3), p=rng.dirichlet([2, 2, 2, 2, 1, 1])
        )
        weights, counts = rng.integers(1, 5, 12) / 32, rng.choice([0.5, 1], 12)
        offers = []
        for offset in 0, 2:
            has = letters[:, offset] == np.arange(26)[:, None]
            first, *others = sorted(range(26), key=lambda c: -weights[has[c]].sum())[:3]
            joined = [first, *(c for c in others if counts[has[c]].sum() > least_counts[first, c])]
            for own in (joined[: n + 1] for n in range(len(joined))):
                held, bits = (has[own] @ weights).sum(), -log2(composition[own].sum())
                if held >= 0.6 and bits >= 3.1:
                    cost = 3 * log2(weights.sum() / held) + 0.25 * (len(own) - 1)
                    offers.append((bits - cost, bits, offset, own))
        found.append(rules.best(letters, weights, counts, weights.sum(), [0, 2]))
        assert found[-1] == max(offers, default=None)
    assert {len(best[3]) if best else 0 for best in found} == {0, 1, 2, 3}
