import random
import warnings
from pathlib import Path

import pytest
from samples import DATA, descendants, fasta, random_string, rows

from imlcs import ImlcsError, ImlcsWarning, profile, read_families, scan
from imlcs.analysis.sheet import read_sheet

QUICK = "-w", 6, "--shuffles", 2, "-o", "out"


@pytest.fixture
def family():
    """A fragment and a fusion come first."""
    rng = random.Random(0)
    whole = [row.replace("-", "") for row in descendants(rng, 12, 120, 0.25)]
    odd = {"fragment": whole[0][30:70], "fusion": whole[1] + random_string(rng, 200)}
    return odd | {f"Whole{n}": sequence for n, sequence in enumerate(whole[2:])}


def test_auto_takes_the_same_whole_member_whatever_the_order_and_the_copies(family):
    chosen = profile(family, reference="auto").reference
    assert chosen.startswith("Whole")
    crowded = {f"copy{n}": family["fusion"] for n in range(50)} | dict(reversed(family.items()))
    assert scan(crowded, 5, reference="auto").columns()["reference"][0] == chosen


def test_a_poor_reference_draws_a_warning_that_names_a_good_one(family):
    chosen = profile(family, reference="auto").reference
    with pytest.warns(ImlcsWarning, match=f"only 40 known residues.*--reference auto.*{chosen}"):
        assert profile(family).outliers == []


def test_a_name_comes_before_auto_and_its_own_case_before_another(family):
    family |= {"auto": family["fusion"], "WHOLE1": family["fusion"]}
    for asked, found in ("auto", "auto"), ("whole3", "Whole3"), ("WHOLE1", "WHOLE1"):
        assert scan(family, 5, reference=asked).columns()["reference"][0] == found
    with pytest.raises(ImlcsError, match="Whole1"):
        scan(family, 5, reference="whole1")


@pytest.mark.parametrize("name", ["Pkinase.sto", "fn3.sto", "globins45.fa"])
@pytest.mark.parametrize("options", [{}, {"realign": True}, {"sync": "nearest"}])
def test_a_sound_family_draws_no_warning(name, options):
    with warnings.catch_warnings():
        warnings.simplefilter("error", ImlcsWarning)
        assert profile(read_families(DATA / name)[0], **options).outliers == []


def test_all_that_are_left_out_are_listed(cli):
    rng, (globins,) = random.Random(0), read_families(DATA / "globins45.fa")
    outliers = [random_string(rng, 150) for _ in range(6)]
    Path("in.fa").write_text(fasta([*globins.sequences, *outliers, outliers[0]]))
    names = [f"s{n}" for n in range(46, 53)]
    assert "left out 7 sequences" in cli("profile", "in.fa", "--outliers", "left.tsv").err
    assert [row["sequence"] for row in rows(Path("left.tsv").read_text())] == names
    cli("analyze", "in.fa", *QUICK)
    listed = rows(Path("out/in/outliers.tsv").read_text())
    assert [(row["sync"], row["sequence"]) for row in listed] == [
        (sync, name) for sync in ("aligned", "nearest") for name in names
    ]


def test_auto_in_the_sheet_and_on_the_command_line(family, cli):
    chosen = profile(family, reference="auto").reference
    Path("in.fa").write_text("".join(f">{name}\n{row}\n" for name, row in family.items()))
    Path("sheet.tsv").write_text("family\tsource\treference\nmine\tin.fa\tauto\n")
    (row,) = read_sheet("sheet.tsv")
    cli("analyze", "in.fa", "--reference", row.reference, *QUICK)
    assert rows(Path("out/summary.tsv").read_text())[0]["reference"] == chosen
