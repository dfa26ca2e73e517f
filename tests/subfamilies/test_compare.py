import random
import warnings
from itertools import combinations, product
from statistics import fmean

import numpy as np
import pytest
from samples import DATA, fasta, random_string, rows, substituted

from imlcs import ImlcsError, ImlcsWarning, compare, plot, read_families

pytestmark = pytest.mark.filterwarnings("ignore::imlcs.ImlcsWarning")

GLOBINS, TABLE = DATA / "globins45.fa", DATA / "globins45.subfamilies.tsv"
SWITCHED, ONE_SIDED, LOST, SHARED = 20, 40, 60, 70


def clades(seed=0, sizes=(12, 12), rate=0.3):
    """Rows of an alignment by name, and their subfamilies. They differ at three positions."""
    rng, sequences, labels = random.Random(seed), {}, {}
    root = random_string(rng, 90)
    for n, size in enumerate(sizes):
        for i in range(size):
            row = list(substituted(rng, root, rate))
            row[SWITCHED], row[SHARED] = "KDW"[n], "G"
            row[ONE_SIDED] = random_string(rng, 1) if n else "H"
            row[LOST] = "-" if n else "C"
            sequences[f"{'abc'[n]}{i}"], labels[f"{'abc'[n]}{i}"] = "".join(row), "abc"[n]
    return sequences, labels


def tables_of(result):
    return result.columns(), result.signature_columns()


@pytest.mark.parametrize("sizes", [(6, 9), (5, 7, 4)])
def test_specificity_is_agreement_within_less_agreement_between(sizes):
    sequences, labels = clades(1, sizes)

    def agreement(pairs, at):
        return fmean(a[at] == b[at] != "-" for a, b in pairs)

    groups = [[sequences[n] for n in labels if labels[n] == g] for g in "abc"[: len(sizes)]]
    expected = [
        fmean(
            (agreement(combinations(a, 2), at) + agreement(combinations(b, 2), at)) / 2
            - agreement(product(a, b), at)
            for a, b in combinations(groups, 2)
        )
        for at in range(90)
    ]
    assert compare(sequences, labels).specificity == pytest.approx(
        np.clip(expected, 0, 1), abs=1e-8
    )


def test_the_kinds_of_position_are_told_apart():
    table = compare(*clades()).columns()
    found = {n for n, q in enumerate(table["q_value"]) if q <= 0.05}
    assert found == {SWITCHED, ONE_SIDED, LOST}
    cells = [table[name] for name in ("kind", "kept_by", "residues_a", "residues_b")]
    assert [own[SWITCHED] for own in cells] == ["different", "a, b", "K:1.00", "D:1.00"]
    assert [own[LOST] for own in cells] == ["one_sided", "a", "C:1.00", "gap:1.00"]
    assert [own[SHARED] for own in cells] == ["shared", "a, b", "G:1.00", "G:1.00"]
    assert [own[ONE_SIDED] for own in cells][:3] == ["one_sided", "a", "H:1.00"]
    assert [table["specificity"][n] for n in (SWITCHED, LOST, SHARED)] == [1, 0.5, 0]


def test_random_divisions_of_real_clades_are_not_significant():
    (family,) = read_families(DATA / "Pkinase.sto")
    rng, labels = random.Random(0), list("ab" * 19)
    least = [compare(family, rng.sample(labels, 38)).q_values.min() for _ in range(20)]
    assert sum(q <= 0.05 for q in least) <= 1


@pytest.mark.parametrize("sync", ["aligned", "nearest"])
def test_order_copies_and_threads_change_nothing(sync):
    (family,) = read_families(GLOBINS)
    sequences = dict(zip(family.ids, family.sequences, strict=True))
    labels = {row["sequence"]: row["subfamily"] for row in rows(TABLE.read_text())}
    options = {"reference": "HBB_URSMA", "sync": sync}
    expected = tables_of(compare(sequences, labels, **options))
    copies = {f"z{name}": name for name in family.ids[::4]}
    sequences |= {copy: sequences[name] for copy, name in copies.items()}
    labels |= {copy: labels[name] for copy, name in copies.items()}
    turned = [dict(reversed(given.items())) for given in (sequences, labels)]
    assert tables_of(compare(*turned, threads=2, **options)) == expected


def test_what_the_subfamilies_are_called_changes_no_score():
    sequences, labels = clades(sizes=(5, 6, 7))
    renamed = {name: {"a": "z", "b": "y", "c": "x"}[own] for name, own in labels.items()}
    one, other = compare(sequences, labels), compare(sequences, renamed)
    assert one.specificity == pytest.approx(other.specificity)
    assert one.q_values == pytest.approx(other.q_values, abs=1e-3)


def test_near_copies_count_once():
    sequences, labels = clades(sizes=(3, 3))
    before, rng = compare(sequences, labels), random.Random(0)
    for name, n in product(["a1", "b1"], range(30)):
        row = list(sequences[name])
        row[80 + n % 10] = random_string(rng, 1)
        sequences[f"{name}.{n}"], labels[f"{name}.{n}"] = "".join(row), name[0]
    with pytest.warns(ImlcsWarning, match="a has 3, b has 3"):
        after = compare(sequences, labels)
    assert after.specificity[:80] == pytest.approx(before.specificity[:80])
    assert after.q_values.min() > 0.05


def test_strains_show_their_differences_but_get_no_small_q_value():
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = compare(*clades(rate=0.01))
    assert result.specificity.argmax() == SWITCHED and result.specificity.max() == 1
    assert result.q_values.min() == 1
    assert any("too small or too alike" in str(warning.message) for warning in caught)


def test_the_reference_counts_only_in_its_own_subfamily():
    sequences, labels = clades()
    with_it = compare(sequences, labels, reference="a0").columns()
    del labels["a0"]
    without = compare(sequences, labels, reference="a0").columns()
    assert with_it["residues_b"] == without["residues_b"]
    assert with_it["residues_a"] != without["residues_a"]
    assert without["residues_b"][SWITCHED] == "D:1.00"


def test_fragments_are_no_difference():
    sequences, labels = clades()
    for n in range(3):
        sequences[f"b{n}"] = "-" * 45 + sequences[f"b{n}"][45:]
    result = compare(sequences, labels)
    assert result.columns()["residues_b"][SWITCHED] == "D:1.00"
    assert result.specificity[SWITCHED] == pytest.approx(0.75**0.5)
    around = [s for s in result.signatures if s.start <= SWITCHED + 1 <= s.end]
    assert [s.support for s in around if s.subfamily == "b"] == [1]


def holds(stretch, word):
    letters = iter(stretch)
    return all(letter in letters for letter in word)


def test_a_signatures_supports_are_those_of_its_window():
    sequences, labels = clades(2, (8, 10, 14), rate=0.4)
    signatures = compare(sequences, labels).signatures
    assert {own.subfamily for own in signatures} == set("abc")
    for own in signatures:
        shares = {
            group: fmean(
                holds(row[own.start - 1 : own.end], own.subsequence)
                for name, row in sequences.items()
                if labels[name] == group
            )
            for group in "abc"
        }
        assert own.support == pytest.approx(shares.pop(own.subfamily))
        assert own.support_elsewhere == pytest.approx(fmean(shares.values()))
    for one, other in combinations(signatures, 2):
        if one.subfamily == other.subfamily:
            assert one.end < other.start or other.end < one.start
            assert one.rank < other.rank
            gain = one.support - one.support_elsewhere - other.support + other.support_elsewhere
            assert gain > -1e-8


@pytest.mark.parametrize("word", ["WCHMFY", "WCHMFYWWHCYM"])
@pytest.mark.parametrize("reference", ["s0", "s1"])
def test_a_planted_signature_is_found_in_unrelated_proteins(word, reference):
    rng, sequences, labels = random.Random(0), {}, {}
    for n in range(30):
        sides = [random_string(rng, rng.randint(20, 150)) for _ in range(2)]
        sequences[f"s{n}"] = (word if n % 2 else "").join(sides)
        labels[f"s{n}"] = "carriers" if n % 2 else "others"
    best = compare(sequences, labels, sync="nearest", reference=reference).signatures[0]
    assert (best.subfamily, best.support, best.support_elsewhere) == ("carriers", 1, 0)
    assert best.subsequence == word or (len(best.subsequence) == 10 and best.subsequence in word)
    assert best.subsequence in sequences[best.reference][best.start - 1 : best.end]


def test_a_file_for_each_subfamily_is_as_a_table(cli, tmp_path):
    (family,) = read_families(GLOBINS)
    labels = [row["subfamily"] for row in rows(TABLE.read_text())]
    for name, sequence, label in zip(family.ids, family.sequences, labels, strict=True):
        with open(tmp_path / f"{label}.fa", "a") as file:
            file.write(f">{name}\n{sequence}\n")
    expected = cli("compare", GLOBINS, "--subfamilies", TABLE, "--reference", "HBB_URSMA").out
    for files in ("alpha.fa", "beta.fa", "myoglobin.fa"), ("myoglobin.fa", "beta.fa", "alpha.fa"):
        table = cli("compare", *files, "--reference", "HBB_URSMA").out
        assert table.replace("alpha_vs_beta_vs_myoglobin", "globins45") == expected


def test_analyze_writes_the_same_tables_and_follows_a_changed_one(cli, tmp_path):
    (tmp_path / "t.tsv").write_text(TABLE.read_text())
    (tmp_path / "sheet.tsv").write_text(
        f"family\tsource\tsubfamilies\nglobins45\t{GLOBINS}\tt.tsv\n"
        f"fn3\t{DATA}/fn3.sto\tt.tsv\nown\t{DATA}/fn3.sto\tmy note\n"
    )
    (tmp_path / "c.yaml").write_text("families: sheet.tsv\nwindows: [5]\nshuffles: 0\n")
    said = cli("analyze", "--config", "c.yaml", "-o", "out").err
    assert "fn3: no subfamilies are compared: t.tsv: it names none" in said
    assert "own: no subfamilies are compared: there is no file 'my note'" in said
    cli(
        "compare",
        GLOBINS,
        "--subfamilies",
        TABLE,
        "-o",
        "compare.tsv",
        "--signatures",
        "signatures.tsv",
    )
    for name in "compare.tsv", "signatures.tsv":
        assert (tmp_path / "out/globins45" / name).read_text() == (tmp_path / name).read_text()
    assert "by descent alone" in (tmp_path / "out/report.html").read_text()
    for family in "globins45", "fn3":
        cli("plot", *(tmp_path / "out" / family).glob("*.tsv"), "-o", f"{family}.svg")
    assert "specificity" in (tmp_path / "globins45.svg").read_text()

    (tmp_path / "t.tsv").write_text(TABLE.read_text().replace("beta", "alpha"))
    cli("analyze", "--config", "c.yaml", "-o", "out")
    assert "residues_beta" not in (tmp_path / "out/globins45/compare.tsv").read_text()


def test_it_is_painted_and_plotted(cli, tmp_path):
    cli("compare", GLOBINS, "--subfamilies", TABLE, "--reference", "HBB_URSMA", "-o", "c.tsv")
    cli("paint", "c.tsv", DATA / "2hhb.pdb.gz", "-o", "painted.pdb")
    lines = (tmp_path / "painted.pdb").read_text().splitlines()
    assert {line[60:66] for line in lines if line[17:26] == "HIS B  97" and line[:4] == "ATOM"} == {
        "  0.94"
    }
    (axes,) = plot(compare(*clades())).axes
    assert f"K{SWITCHED + 1}" in [text.get_text() for text in axes.texts]


@pytest.mark.parametrize("ends", [(SWITCHED + 1, SWITCHED + 30), (1, SWITCHED + 1)])
def test_a_name_at_an_end_of_the_plot_stays_within_it(ends):
    (axes,) = plot(compare(*clades()), range=ends).axes
    (name,) = (text for text in axes.texts if text.get_text() == f"K{SWITCHED + 1}")
    box = name.get_window_extent()
    assert axes.bbox.x0 <= box.x0 and box.x1 <= axes.bbox.x1


def test_bad_requests_are_refused(cli, tmp_path):
    (tmp_path / "f.fa").write_text(fasta(["MKHRDLKPENW", "MRHRDIKSENW", "MKYRDLKAENF"]))
    (tmp_path / "t.csv").write_text("s1,a\ns2,a\ns3,b\n")
    assert "--subfamilies" in cli("compare", "f.fa", status=2).err
    assert "both named f" in cli("compare", "f.fa", "f.fa", status=1).err
    assert (
        "too small: b (1 sequence)"
        in cli("compare", "f.fa", "--subfamilies", "t.csv", status=1).err
    )
    cli("compare", "f.fa", "--subfamilies", "t.csv", "-w", 21, status=2)
    cli("compare", "f.fa", "--subfamilies", "t.csv", "-o", "t.csv", status=2)
    assert "no such file" in cli("analyze", "f.fa", "--subfamilies", "x", "-o", "o", status=1).err
    with pytest.raises(ImlcsError, match="2 subfamilies in the list for 3"):
        compare(["MKHRDL", "MRHRDI", "MKYRDL"], ["a", "b"])
