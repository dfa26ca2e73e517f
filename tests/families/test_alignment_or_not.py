"""What gaps, dots and case mean, and who has the last word."""

import io
import random
import warnings
from pathlib import Path

import pytest
from samples import DATA, fasta, mutate, random_string, relatives

from imlcs import ImlcsError, ImlcsWarning, profile, read_families, scan


def read(text, **options):
    (family,) = read_families(io.StringIO(text), **options)
    return family


def in_silence():
    return warnings.catch_warnings(action="error")


GLOBINS = read_families(DATA / "globins45.fa")[0].sequences


@pytest.mark.parametrize("pad", [str.ljust, str.rjust])
@pytest.mark.parametrize("gap", "-.~")
@pytest.mark.parametrize("width", [153, 160])
def test_padding_is_no_alignment_unless_the_user_says_so(pad, gap, width):
    text = fasta(pad(sequence, width, gap) for sequence in GLOBINS)
    with pytest.warns(ImlcsWarning, match="taken as unaligned; say --aligned"):
        assert read(text) == read(fasta(GLOBINS))
    with in_silence():
        assert read(text, aligned=False).alignment is None
        assert read(text, aligned=True).alignment[1] == pad(GLOBINS[1], width, "-")


def test_an_alignment_that_only_ends_raggedly_is_kept():
    rows = [GLOBINS[0], GLOBINS[0][:100].ljust(153, "-")]
    with in_silence():
        assert read(fasta(rows)).alignment == rows


def test_what_the_user_stated_survives_parse(cli):
    Path("in.fa").write_text(fasta(sequence.ljust(153, "-") for sequence in GLOBINS))
    cli("parse", "in.fa", "--aligned", "-o", "family.fa")
    assert read_families("family.fa")[0] == read(Path("in.fa").read_text(), aligned=True)


def test_rows_without_gaps_can_be_stated_to_be_aligned(cli):
    peptides = ["RRASV", "RRGSL", "RKLSF", "RRPSI", "KRKSL"]
    with pytest.warns(ImlcsWarning, match="say --aligned"):
        profile(peptides)
    assert profile(peptides, aligned=True).variety == ["RK", "RK", "AGKLP", "S", "LFIV"]
    long = fasta([random_string(random.Random(0), 7000)] * 2)
    Path("long.fa").write_text(long)
    assert "say --aligned" in cli("profile", "long.fa", status=1).err
    assert cli("profile", "long.fa", "--aligned").out.count("\n") == 7001
    with pytest.raises(ImlcsError, match="cannot be taken as aligned"):
        scan(["MKVL", "MKV"], 2, aligned=True)


def test_hmmaligns_a2m_gives_what_its_stockholm_does():
    from pyhmmer import easel, hmmer, plan7

    rng = random.Random(0)
    domain, amino = random_string(rng, 70), easel.Alphabet.amino()

    def digital(name, sequence):
        return easel.TextSequence(name=name, sequence=sequence).digitize(amino)

    def member():
        parts = mutate(rng, domain[:35], 0.2), mutate(rng, domain[35:], 0.2)
        flanks = [random_string(rng, rng.randint(n // 4, n)) for n in (120, 9, 120)]
        return flanks[0] + parts[0] + flanks[1] + parts[1] + flanks[2]

    model = plan7.Builder(amino).build(digital("domain", domain), plan7.Background(amino))[0]
    alignment = hmmer.hmmalign(model, [digital(f"s{n}", member()) for n in range(12)])
    tables = []
    for kind in ("a2m", "stockholm"):
        alignment.write(file := io.BytesIO(), kind)
        family = read(file.getvalue().decode())
        tables.append((profile(family).columns(), scan(family, 8, sync="aligned").columns()))
    assert tables[0] == tables[1]


def test_hh_suites_annotation_is_left_out():
    clean = ">query\nMKVLHRD\n>hit\nMK-LaHRD\n"
    notes = ">ss_dssp\nCC-EEHH\n>ss_conf\n9876543\n>aa_x\nMKVLHRD\n>query_consensus\nmkxLhRD\n"
    with pytest.warns(ImlcsWarning, match="ss_dssp, ss_conf, aa_x, query_consensus") as caught:
        assert read(notes + clean) == read(clean)
    assert len(caught) == 1
    assert read(">B_consensus\nMKVL\n>sa_12\nMKIL\n>c\nMKIL\n").ids == ["B_consensus", "sa_12", "c"]


@pytest.mark.parametrize(
    ("rows", "meant"),
    [
        (["MKVL\n!HRD", "MK-LAHR!"], ["MKVLXHRD", "MK-LAHRX"]),
        (["MK.LHRD.", "MKVLHD.", "MKVLHRD"], ["MKXLHRD", "MKVLHD", "MKVLHRD"]),
        (["MK.LHRD.", "MKVLHRD."], ["MKXLHRD", "MKVLHRD"]),
        (["MKVL-HRD", ".R...-..", "....A..E"], ["MKVL-HRD", "MRVL--RD", "MKVLAHRE"]),
        (["MKVLHRDA", "MK...RDA", "M....RDA"], ["MKVLHRDA", "MK---RDA", "M----RDA"]),
    ],
    ids=["frameshift", "stop", "stop, one length", "as above", "gap"],
)
def test_what_a_mark_stands_for(rows, meant):
    assert read(fasta(rows)) == read(fasta(meant))


@pytest.mark.parametrize(
    ("rows", "meant"),
    [
        (["ATGAAAGTNTAA", "auggcntgaNNNtgg"], ["MKV", "MAXXW"]),
        (["ATG---AAATAA", "ATGGCCAAATGG"], ["M-K-", "MAKW"]),
        (["ATGA---AATGG", "ATGGCCAAATGG"], ["MKW", "MAKW"]),
    ],
)
def test_translation(rows, meant):
    assert read(fasta(rows), translate=True) == read(fasta(meant))


def test_a_protein_is_not_translated(cli):
    Path("in.fa").write_text(fasta(["ATGATG", "MKVLHE"]))
    assert "record s2: 'L' is no base" in cli("scan", "in.fa", "--translate", status=1).err


@pytest.mark.parametrize("name", ["Pkinase.sto", "fn3.sto", "globins45.fa"])
@pytest.mark.parametrize("sync", ["aligned", "nearest"])
def test_a_sound_family_gives_no_warning(name, sync):
    with in_silence():
        (family,) = read_families(DATA / name)
        assert profile(family, sync=sync).regions
        assert scan(family, 10, sync=sync, quorum=0.8).conservation.all()


def test_ends_that_are_a_little_short_make_no_fragments():
    first, *others = relatives(random.Random(0), 12, 80)
    with in_silence():
        assert profile([first, *(s[:-8] for s in others)]).coverage[-1] < 0.2
