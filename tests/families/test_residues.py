import warnings
from pathlib import Path

import pytest
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

from imlcs import ImlcsError, ImlcsWarning, lcs, profile, scan


@pytest.mark.parametrize("sync", ["lockstep", "aligned"])
@pytest.mark.parametrize("unknown", "X?*x")
def test_an_unknown_residue_keeps_its_place_and_matches_nothing(unknown, sync):
    sequence = f"MKW{unknown}HRD"
    result = scan([sequence] * 3, 1, sync=sync)
    assert result.subsequences == ["M", "K", "W", "", "H", "R", "D"]
    assert lcs([sequence] * 3).subsequence == "MKWHRD"
    assert profile([sequence] * 3).conservation.tolist() == [1, 1, 1, 0, 1, 1, 1]


@pytest.mark.parametrize("sync", ["lockstep", "aligned"])
@pytest.mark.parametrize(("odd", "near"), ["UC", "OK", "BD", "BN", "ZE", "JL", "BZ"])
def test_an_odd_residue_matches_only_itself(odd, near, sync):
    one, other = f"WHCYMF{odd}PWHCYM", f"WHCYMF{near}PWHCYM"
    assert "".join(scan([one, one], 1, sync=sync).subsequences) == one
    assert "".join(scan([one, other], 1, sync=sync).subsequences) == "WHCYMFPWHCYM"


def test_nucleotides_are_scanned_as_protein_with_a_warning():
    sequences = ["ACGTNACGT", "ACGUNACGU"]
    with pytest.warns(ImlcsWarning, match="--translate.*--alphabet dna"):
        assert "".join(scan(sequences, 1).subsequences) == "ACGNACG"
    with warnings.catch_warnings(action="error"):
        scan(sequences, 1, alphabet="protein")
        assert "".join(scan(sequences, 1, alphabet="dna").subsequences) == "ACGTACGT"


@pytest.mark.parametrize(
    ("groups", "expected"),
    [(None, "W"), ("murphy10", "IDKWS"), ("Dayhoff6", "IDKWSA"), ("il, de", "IDW"), ("KR", "KW")],
)
def test_similar_residues_match_and_are_spelled_as_in_the_reference(groups, expected):
    assert "".join(scan(["IDKWSA", "LERWTG"], 1, groups=groups).subsequences) == expected


@pytest.mark.parametrize(
    ("groups", "message"),
    [("dayhof", "groups must be"), ("IL,LV", "L stands twice"), ("AX", "unknown"), ("", "must")],
)
def test_bad_groups(groups, message):
    with pytest.raises(ImlcsError, match=message):
        scan(["MK", "MK"], 1, groups=groups)


def test_records_and_strings_follow_the_rules_for_files():
    records = [SeqRecord(Seq("mk-vl*"), id="a"), SeqRecord(Seq("MKAIL*"), id="b")]
    result = scan(records, 2, reference="b")
    assert result.reference == "b"
    assert result.subsequences == scan(["MKAIL", Seq("MKVL")], 2).subsequences
    with pytest.raises(ValueError, match="record 2: '&'"):
        scan(["MK", "M&"])
    for wrong in ("MKVL", [1, 2], [b"MK", b"MK"]):
        with pytest.raises(TypeError):
            scan(wrong)


NAMED = ">first\nAAAA\n>sp|P12345|NAME_HUMAN Kinase\nCCCC\n>Q99999/10-250\nDDDD\n>b\nEE\n>b\nFF\n"


@pytest.mark.parametrize(
    ("wanted", "first"),
    [("P12345", "CCCC"), ("name_human", "CCCC"), ("Q99999", "DDDD"), ("Q99999/10-250", "DDDD")],
)
def test_the_reference_is_found_by_any_part_of_its_name(wanted, first, cli):
    Path("in.fa").write_text(NAMED)
    assert cli("parse", "in.fa", "--reference", wanted).out.splitlines()[1] == first


def test_the_reference_is_found_by_its_stockholm_accession(cli):
    Path("in.sto").write_text("# STOCKHOLM 1.0\n#=GS B/1-2 AC P12345.2\nA/1-2 MK\nB/1-2 ML\n//\n")
    assert cli("parse", "in.sto", "--reference", "P12345").out.startswith(">B/1-2")


@pytest.mark.parametrize(
    ("wanted", "message"), [("P12354", "nearest are sp|P12345|NAME_HUMAN"), ("b", "2 records")]
)
def test_a_reference_that_names_no_single_record(wanted, message, cli):
    Path("in.fa").write_text(NAMED)
    assert message in cli("scan", "in.fa", "--reference", wanted, status=1).err
