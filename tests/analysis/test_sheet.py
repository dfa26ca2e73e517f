from pathlib import Path

import pytest

from imlcs import ImlcsError
from imlcs.analysis.sheet import read_sheet

CLEAN = "family\tsource\tmembers\nmine\ta.fa\t\nfold\tPF00001\tfull\nset\tP12345 Q99999\t\n"
TWINS = {
    "Excel's CSV": CLEAN.replace("\t", ",").replace("\n", "\r\n").encode("utf-8-sig"),
    "semicolons": CLEAN.replace("\t", ";").replace("\nfold", "\n;;\n\nfold").encode(),
    "Excel's Unicode text": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "a separator line": b"sep=;\n" + CLEAN.replace("\t", ";").encode(),
    "stray spaces": CLEAN.replace("\t", " \t ").replace("\n", "\xa0\n").encode(),
    "header case": CLEAN.replace("family\tsource", "Family\tSOURCE").replace("ful", "Ful").encode(),
    "a title and comments": f"My families\n{CLEAN}# old\tx\n".encode(),
    "quotes": CLEAN.replace("\t", ",").replace("P12345 Q99999", '"P12345 Q99999"').encode(),
    "a note of two lines": CLEAN.replace("members", "members\tnotes")
    .replace("full", 'full\t"a ""b""\nc\td"')
    .encode(),
    "the lab's own columns": CLEAN.replace("members", "members\tspecies\tnote")
    .replace("full", "full\tmany\tx")
    .encode(),
    "a stray quotation mark": CLEAN.replace("fold", '"fold').encode(),
    "R's write.csv": b'"","family","source","members","reference","aligned","structure"\n'
    b'"1","mine","a.fa",NA,NA,NA,NA\n"2","fold","PF00001","full",NA,NA,NA\n'
    b'"3","set","P12345 Q99999",NA,NA,NA,NA\n"4",NA,NA,NA,NA,NA,NA\n',
    "R's write.table": b'"family" "source" "members"\n"1" "mine" "a.fa" NA\n'
    b'"2" "fold" "PF00001" "full"\n"3" "set" "P12345 Q99999" NA\n',
    "pandas, twice": b",Unnamed: 0,family,source,members\n0,0,mine,a.fa,\n1,1,fold,PF00001,full\n"
    b"2,2,set,P12345 Q99999,nan\n",
    "a title with its words": f"The source of each family\nfamily, 2026\n{CLEAN}".encode(),
    "empty columns": CLEAN.replace("\n", "\t\t\n").encode(),
}


@pytest.fixture
def sheet(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.fa").touch()

    def read(content):
        Path("sheet").write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_sheet("sheet")

    return read


def test_what_each_row_names(sheet):
    mine, fold, proteins = sheet(CLEAN)
    assert (Path(mine.path).name, mine.download) == ("a.fa", None)
    assert (fold.download, fold.fetch_arguments) == ("PF00001.full", ("PF00001", "--members=full"))
    assert proteins.fetch_arguments == ("P12345", "Q99999")
    assert proteins.download != sheet(CLEAN.replace("Q99999", "Q99998"))[2].download


@pytest.mark.parametrize("kind", TWINS)
def test_a_sheet_as_people_save_it(kind, sheet):
    assert sheet(TWINS[kind]) == sheet(CLEAN)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("members", "memebrs"), "no column 'memebrs'; did you mean 'members'"),
        (CLEAN + "Mine\ta.fa\n", "line 5: the family 'Mine' repeats 'mine' of line 2"),
        (CLEAN.replace("a.fa", "b.fa"), "line 2: there is no file 'b.fa'"),
        (CLEAN.replace("full", "most"), "line 3: members must be seed, full"),
        (CLEAN + "x\n", "line 5: source is missing"),
        (CLEAN + "x\ta.fa\tfull\n", "only for Pfam and InterPro"),
        ("family,source\nx,P12345,Q99999\n", "'Q99999' is in no column"),
        (CLEAN + "\xe9\ta.fa\ne\u0301\ta.fa\n", "line 6: the family '\xe9' repeats"),
        ("family\tsource\n", "no families"),
        ("mine\ta.fa\n", "no header"),
        (b"PK\x03\x04", "Excel"),
    ],
)
def test_faults_are_named(content, message, sheet):
    with pytest.raises(ImlcsError, match=message):
        sheet(content)


def test_all_faults_are_named_at_once(sheet):
    with pytest.raises(ImlcsError, match=r"(?s)line 2.*line 3"):
        sheet(CLEAN.replace("a.fa", "b.fa").replace("full", "most"))


def test_no_name_leaves_the_results_folder(sheet):
    rows = sheet("family\tsource\n../up\ta.fa\n..\ta.fa\n-rf {x}\ta.fa\n")
    assert [row.folder for row in rows] == ["_._up", "_.", "_rf__x_"]


@pytest.mark.parametrize(
    ("row", "names"),
    [
        ("all\tgroups", "OG1 OG2"),
        ("x\tgroups/*2.fa", "OG2"),
        ("plant *\tgroups/", "plant_OG1 plant_OG2"),
    ],
)
def test_a_folder_or_a_glob_gives_a_family_for_each_file(row, names, sheet):
    Path("groups").mkdir()
    for name in ("OG2.fa", "OG1.fa", "OG1.fa.source.json", "README.md"):
        Path("groups", name).touch()
    assert [row.folder for row in sheet(f"family\tsource\n{row}\n")] == names.split()


def test_what_a_row_says_of_its_file(sheet):
    (row,) = sheet("family,source,aligned,translate,structure\nx,a.fa,No,YES,a.fa\n")
    assert (row.aligned, row.translate, row.structure) == (False, True, row.path)


def test_a_genetic_code_counts_only_with_translation(sheet):
    header = "family,source,gene,translate,genetic code\n"
    rows = sheet(f"{header}x,a.fa,cox1,yes,2.0\ny,a.fa,cox2,,mitochondrial\n")
    assert [row.genetic_code for row in rows] == [2, None]
    with pytest.raises(ValueError, match="line 2: there is no genetic code 'two'"):
        sheet(f"{header}x,a.fa,cox1,yes,two\n")


def test_na_is_a_name_where_something_has_it(sheet):
    Path("NA").write_text(">HA\nMKV\n>NA\nMKL\n")
    named, other = sheet("family,source,reference\nNA,NA,NA\nx,a.fa,NA\n")
    assert (named.name, Path(named.path).name, named.reference) == ("NA", "NA", "NA")
    assert other.reference == ""
