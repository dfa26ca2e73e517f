"""Each warning comes once, and only to someone who can act on it."""

import random
import warnings
from dataclasses import replace
from pathlib import Path

import pytest
from samples import fasta, random_string, relatives

from imlcs import ImlcsWarning, profile
from imlcs.windows.build import map_family
from imlcs.windows.mapping import Options, Remark
from imlcs.windows.members import members_of
from imlcs.windows.remarks import new_in


@pytest.fixture
def family():
    return relatives(random.Random(1), 12, 130, 0.2)


def test_analyze_names_fragments_and_outliers_once(family, cli):
    stranger = random_string(random.Random(3), 130)
    Path("in.fa").write_text(fasta([*family, family[1][:40], stranger]))
    err = cli("analyze", "in.fa", "-o", "out", "--shuffles", 0).err
    for text in err, Path("out/report.html").read_text():
        assert text.count("taken as fragments") == text.count("left out 1 sequence (s14)") == 1


def test_another_kind_of_window_tells_only_of_further_outliers(family):
    plain = map_family(members_of(family), "aligned", Options())
    first = replace(plain, outliers=("a",), remarks=(Remark("outliers", "a"), Remark("size", "2")))
    same = replace(first, method="nearest", remarks=(Remark("outliers", "a"), Remark("size", "3")))
    more = replace(same, outliers=("a", "b"), remarks=(Remark("outliers", "a, b"),))
    assert new_in(same, first) == []
    assert new_in(more, first) == [Remark("outliers", "in nearest windows, a, b")]


@pytest.mark.parametrize("realign", [False, True])
def test_an_insertion_in_a_given_alignment_is_no_surprise(family, realign):
    rows = [own[:60] + "-" * 80 + own[60:].ljust(90, "-") for own in family]
    rows[5] = rows[5][:60] + "GS" * 40 + rows[5][140:]
    with warnings.catch_warnings():
        warnings.simplefilter("error", ImlcsWarning)
        profile(rows, realign=realign)
    with pytest.warns(ImlcsWarning, match="insertions of 20 to"):
        profile([row.replace("-", "") for row in rows])
