import warnings

import pytest

from imlcs import Family, ImlcsError, compare
from imlcs.subfamilies.api import labels_from

HEADERS = ["sp|P11111|ONE_HUMAN first", "sp|P22222|TWO_MOUSE", "Q33333/1-9", "Q33333/21-29", "fünf"]
FAMILY = Family("f", HEADERS, ["MKHRDLKPE", "MRHRDIKSE", "MKYRDLKAE", "MKYRDLRAE", "MKYKDLKAE"])
PAIRS = [
    ("P11111", "a b"),
    ("two_mouse", "a b"),
    ("Q33333/1-9", "c"),
    ("Q33333/21-29", "c"),
    ("fünf", "c"),
]
LABELS = [label for _, label in PAIRS]


def table(header, row):
    return header + "".join(row.format(*pair, n=n) for n, pair in enumerate(PAIRS, 1))


CLEAN = table("sequence\tsubfamily\n", "{}\t{}\n")
SAVED = {
    "clean": CLEAN,
    "no header": table("", "{}\t{}\n"),
    "the other way round": table("", "{1},{0}\n"),
    "other headings": table("Protein;Enzyme\n", "{};{}\n"),
    "a title and empty rows": table(
        "Table S1, my sequence groups\n,,\n\nSequence,Subfamily,\n", "{},{},\n,,\n"
    ),
    "further columns": table("length,name,sequence,clade\n", "{n}0,{},MKH,{}\n"),
    "a header behind a mark": table(
        "# of two labs\n#length\tsequence\tclade\tkind\n", "{n}\t{}\t{}\tx{n}\n"
    ),
    "a comment like a header": table("# a subfamily, then a sequence\n", "{},{}\n"),
    "R's write.table": table('"sequence" "subfamily"\n', '"{n}" "{}" "{}"\n'),
    "R's row names": table('"subfamily"\n', '"{}"\t"{}"\n'),
    "R's write.csv": table('"","sequence","subfamily"\n', '"{n}","{}","{}"\n') + '"6",NA,NA\n',
    "pandas": table(",0,1\n", "{n},{},{}\n"),
    "a Series": table(",subfamily\n", "{},{}\n"),
    "Markdown": table("| sequence | subfamily |\n|---|:--|\n", "| {} | {} |\n"),
    "Excel's hint": "sep=;\r\n" + table("sequence;subfamily\r\n", "{};{}\r\n"),
    "notes over lines": table("sequence,notes,subfamily\n", '{},"one,\ntwo",{}\n'),
    "comments and marks": table("# made today\n", ">{}\t{}\n"),
    "joined": CLEAN + CLEAN,
    "many families": table("family\tsequence\tsubfamily\ng\tP11111\tz\n", "f\t{}\t{}\n"),
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("kind", SAVED)
def test_a_table_is_read_as_people_save_it(kind, encoding, tmp_path):
    (tmp_path / "t").write_bytes(SAVED[kind].encode(encoding))
    with warnings.catch_warnings(action="error"):
        assert labels_from(tmp_path / "t", FAMILY) == LABELS


def test_all_that_is_left_out_is_named(tmp_path):
    (tmp_path / "t").write_text("nobody\tx\nP11111\tx\nP22222\tx\nQ33333\ty\nfünf\tNA\n")
    family = Family("f", [*HEADERS, "six"], [*FAMILY.sequences, "MKYKDLKAF"])
    with warnings.catch_warnings(record=True, action="always") as caught:
        compare(family, tmp_path / "t")
        compare(family, dict(PAIRS) | {"six": "typo"})
    said = "\n".join(str(warning.message) for warning in caught)
    assert "1 name of the table of subfamilies: nobody" in said
    assert "in no subfamily, 2 sequences: fünf, six" in said
    assert "several records in a subfamily: Q33333" in said
    assert "under 2 sequences: typo (1 sequence)" in said


def test_a_whole_name_overrules_a_shared_one():
    with pytest.warns(UserWarning):
        assert labels_from({"Q33333": "x", "Q33333/21-29": "y"}, FAMILY) == ["", "", "x", "y", ""]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "names none"),
        ("sequence subfamily\nP11111 a b\n", "line 2: 'b' is in no column"),
        ("sequence,subfamily\nA,x\nB,y\n", "names none"),
        ("P11111\nP22222\n", "which column"),
        ("P11111,a,x\nP22222,a,y\nfünf,b,y\n", "which column"),
        (CLEAN + "ONE_HUMAN\tc\n", "two subfamilies, a b and c"),
    ],
)
def test_a_bad_table_is_refused(text, message, tmp_path):
    (tmp_path / "t").write_text(text)
    with pytest.raises(ImlcsError, match=message):
        labels_from(tmp_path / "t", FAMILY)
