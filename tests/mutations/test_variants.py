import gzip
import random
from pathlib import Path

import numpy as np
import pytest
from Bio.PDB import PDBParser, PPBuilder
from samples import DATA, fasta, relatives, rows, substituted

from imlcs import ImlcsError, ImlcsWarning, profile, read_families, variants
from imlcs.scoring.substitution_features import closest_carriers

GLOBINS, STRUCTURE = DATA / "globins45.fa", DATA / "2hhb.pdb.gz"
BETA = GLOBINS, "--reference", "HBB_URSMA"


@pytest.fixture(scope="module")
def beta():
    return profile(read_families(GLOBINS)[0], reference="HBB_URSMA", structure=STRUCTURE)


def test_a_position_is_the_mean_of_its_substitutions(beta):
    table = variants(beta).columns()
    assert (len(table["variant"]), table["variant"][0]) == (19 * 146, "V1A")
    for column, means in ("effect", beta.sensitivity), ("ddg", beta.mean_ddg):
        assert np.reshape(table[column], (-1, 19)).mean(axis=1) == pytest.approx(means)
    assert 0 < min(table["effect"]) < 0.3 < 0.7 < max(table["effect"]) < 1


def test_what_is_known_of_haemoglobin(beta):
    assert beta.sensitivity[91] > np.quantile(beta.sensitivity, 0.8)  # His92 binds the iron
    tolerated, proline, buried, surface = variants(beta, "L28I,L28P,L28D,E6D")
    assert tolerated.effect < min(proline.effect, buried.effect)
    assert surface.ddg < 0.5 < 1.5 < buried.ddg


def test_a_list_keeps_its_rows_and_several_changes_are_summed(beta):
    listed = ["H63Y", "c.20A>T", "h92q", "p.[His63Tyr;His92Gln]", "H63*", "H63Y", "H63U", None]
    first, dna, second, both, stop, again, *odd = variants(beta, listed)
    assert (both.variant, "sum of 2" in both.note) == ("H63Y:H92Q", True)
    assert (both.effect, both.ddg) == (first.effect + second.effect, first.ddg + second.ddg)
    assert (first, first.note, first.uncertain) == (again, "", False)
    assert all(row.note and row.effect is row.ddg is None for row in (dna, stop, *odd))


def test_a_wrong_wild_type_is_never_scored_and_an_offset_is_named(beta):
    with pytest.warns(ImlcsWarning, match="wild-type residue: R63Y, H999Y. Is"):
        wrong, right, past, both = variants(beta, "R63Y,H92Q,H999Y,H92Q:R63Y")
    assert (wrong.note, "1 to 146" in past.note) == ("the reference has H at 63, not R", True)
    assert [row.effect is None for row in (wrong, right, past, both)] == [True, False, True, True]
    with pytest.warns(ImlcsWarning, match="offset of -1, taking 1 from every position. Is"):
        *_, by_chance = variants(beta, "H64Y,H93Q,W38R,E7V")
    assert by_chance.effect is not None and "misnumbered" in by_chance.note


def test_numbers_are_the_proteins(cli):
    (row,) = rows(cli("variants", DATA / "Pkinase.sto", "--variants", "Y25A").out)
    assert (row["protein_position"], row["note"]) == ("25", "")
    assert (
        "offset of +24"
        in cli("variants", DATA / "Pkinase.sto", "--variants", "Y1A,H2A,K4A,Q5A").err
    )


def test_consensus_and_frequency_are_plain_counts():
    rng = random.Random(0)
    ancestor = relatives(rng, 1, 60)[0]
    family = [f"{substituted(rng, ancestor, 0.3)}{last}W" for last in "AGGGGGGSSA"]
    result = profile(family * 2, aligned=True)
    (row,) = variants(result, f"A{len(ancestor) + 1}S")
    assert (row.frequency, row.consensus_frequency) == pytest.approx((0.2, 0.6))
    assert (row.consensus, result.columns()["consensus"][-2]) == ("G", "G")


def test_thin_evidence_is_uncertain():
    rng = random.Random(0)
    ancestor, tail = relatives(rng, 1, 80)[0], relatives(rng, 1, 40)[0]

    def doubts(count, rate, tail=""):
        family = [ancestor + tail, *(substituted(rng, ancestor, rate) for _ in range(count))]
        found = variants(family)
        return [found[n].note if found[n].uncertain else "" for n in (19 * 30, -1)]

    assert doubts(30, 0.3) == ["", ""]
    assert "the family has only" in doubts(4, 0.3)[0]
    alike = [substituted(rng, ancestor[:30], 0.6) + ancestor[30:] for _ in range(30)]
    assert variants(alike)[0].note == "uncertain: the sequences are too alike"
    assert doubts(30, 0.3, tail) == ["", "uncertain: few homologues reach this position"]


def test_order_copies_and_threads_change_nothing():
    first, *others = read_families(GLOBINS)[0].sequences[::2]
    plain = variants([first, *others]).columns()
    moved = variants([first, *others[::-1], first, *others[:3]], threads=2).columns()
    for column in "effect", "ddg", "frequency":
        assert moved[column] == pytest.approx(plain[column])


def test_closest_carriers_are_those_of_plain_loops():
    rng = np.random.default_rng(0)
    columns, counted = rng.integers(0, 3, (12, 9), np.uint8), rng.random(12) < 0.7
    found = closest_carriers(columns, counted)
    for position, letter in np.ndindex(9, 4):
        carriers = (row for row in columns[counted] if row[position] == letter)
        identities = [((row == columns[0]).sum() + 2) / 19 for row in carriers]
        assert found[position, letter] == max(identities, default=0)


def test_backbone_angles_are_biopythons(beta):

    with gzip.open(STRUCTURE, "rt") as file:
        chains = PDBParser(QUIET=True).get_structure("", file)[0]
    (peptide,) = PPBuilder().build_peptides(chains[beta.placed.residues[0].carbon.chain])
    expected = np.degrees(np.array(peptide.get_phi_psi_list(), float))
    assert beta.placed.angles == pytest.approx(expected, abs=0.01, nan_ok=True)


def test_dna_and_odd_residues():
    rng = random.Random(0)
    with pytest.raises(ImlcsError, match="only for proteins"):
        variants(profile(relatives(rng, 5, 60, 0.2, "ACGT"), alphabet="dna"))
    first, *others = relatives(rng, 5, 60, 0.2)
    result = profile([first[:9] + "XU" + first[11:], *others])
    assert np.isfinite([result.sensitivity, result.mean_ddg]).all()
    assert len(variants(result)) == 19 * (len(first) - 2)


def test_analyze_writes_the_commands_table_only_if_asked_and_follows_the_list(cli):
    quick = "-w", 6, "--shuffles", 0, "--sync", "lockstep", "-o", "out"
    table = Path("out/globins45/variants.tsv")
    for text in "H63Y\n", "H63Q\nR1A\n":
        Path("list.txt").write_text(text)
        cli("analyze", *BETA, "--variants", "list.txt", *quick)
        assert table.read_text() == cli("variants", *BETA, "--variants", "list.txt").out
    assert "R1A" in (page := Path("out/report.html").read_text()) and "variants.tsv" in page
    cli("plot", *table.parent.glob("*.tsv"), "-o", "plot.png")
    assert "would be lost" in cli("analyze", *BETA, "--variants", table, *quick, status=1).err
    assert "is no file" in cli("analyze", *BETA, "--variants", "gone.txt", *quick, status=1).err
    cli("analyze", *BETA, *quick)
    assert not table.exists()


def test_the_sheets_column_and_an_older_sheets_own(cli):
    Path("a.fa").write_text(fasta(relatives(random.Random(0), 5, 40)))
    Path("s.tsv").write_text("family\tsource\tvariants\tvariant\na\ta.fa\tall\tx\nb\ta.fa\t17\tx\n")
    Path("c.yaml").write_text("families: s.tsv\nwindows: 5\nshuffles: 0\n")
    assert "b: no variants are scored" in cli("analyze", "--config", "c.yaml", "-o", "out").err
    assert [path.parent.name for path in Path("out").rglob("variants.tsv")] == ["a"]
