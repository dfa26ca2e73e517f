from pathlib import Path

import pytest

from imlcs import ImlcsError, ImlcsWarning
from imlcs.mutations.lists import read_variants
from imlcs.mutations.notation import parse_variant


def spelled(variant):
    return variant.fault.split(";")[0] or ":".join(map(str, variant.changes))


NOTATIONS = {
    "R248Q": [
        *("R248Q", "r248q", " Arg248Gln ", "ARG248GLN", "p.Arg248Gln", "p.R248Q", "p.(R248Q)"),
        *("NP_000537.3:p.(Arg248Gln)", "NM_000546.6(TP53):c.743G>A (p.Arg248Gln)"),
        *("TP53 R248Q", "TP53:R248Q", "TP53 p.R248Q", "P04637:R248Q", "ENSP00000269305.4:p.R248Q"),
    ],
    "A12G:R248Q": [
        *("A12G:R248Q", "p.[Ala12Gly;Arg248Gln]", "p.[(Ala12Gly;Arg248Gln)]", "A12G/R248Q"),
        *("A12G+R248Q", "p.A12G;p.R248Q", "A12G, R248Q"),
    ],
    "C248G": ["c248g"],
    "P72R": ["p72r", "p.P72R"],
    "A12A:R248Q": ["p.[Ala12=;Arg248Gln]"],
    "a stop": ["R248*", "R248Ter", "R248X", "p.Arg248Ter", "A12G:R248*", "*394Q"],
    "silent: the protein does not change": ["R248=", "R248R", "p.=", "p.(=)", "WT", "_wt"],
    "an insertion or a deletion": [
        *("F508del", "p.Lys23_Val25del", "p.Lys2_Gly3insGln", "p.Ala3dup", "R248-", "ΔF508"),
        *("p.Cys28delinsTrpVal", "A12G:F508del", "delF508:A12G"),
    ],
    "a frameshift": ["R248fs", "p.Arg97ProfsTer23", "R97Pfs*23"],
    "a lost start or stop": ["p.Met1?", "p.Ter110GlnextTer17"],
    "DNA notation": ["c.743G>A", "NM_000546.6:c.743G>A", "743G>A", "g.7674220C>T", "rs11540652"],
    "its changes may be on two alleles": ["p.[Ala12Gly];[Arg248Gln]", "p.Ala12Gly(;)Arg248Gln"],
    "it changes one position twice": ["R248Q:R248W"],
    "not understood": ["R248", "248Q", "R248:A12G", "Arq248Gln", "R248QQ", "R٢Q", "=1+1", "NA"],
}


@pytest.mark.parametrize("meaning", NOTATIONS)
def test_notations(meaning):
    found = {given: spelled(parse_variant(given)) for given in NOTATIONS[meaning]}
    assert found == dict.fromkeys(found, meaning)


TWO = ["R175H", "A12G:R248Q"]
TABLES = {
    "one a line": "R175H\n\nA12G:R248Q\n",
    "semicolons within": "variant\np.Arg175His\np.[Ala12Gly;Arg248Gln]\n",
    "a title and any heading": "p53 in our patients\n\nid,what we saw\n1,R175H\n2,A12G:R248Q\n",
    "beside the DNA": "nt\taa\nc.524G>A\tR175H\nc.[35C>G;743G>A]\tA12G:R248Q\n",
    "beside the gene": "gene,change\nTP53,R175H\nTP53,A12G:R248Q\n",
    "no heading, and scores": "R175H 0.5\nA12G:R248Q 0.1\n",
    "quotes": '"";"mutant"\n"1";"R175H"\n"2";"A12G;R248Q"\n;\n',
    "a comma within": 'n,mutant\n1,R175H\n2,"A12G,R248Q"\n',
    "a stray quote": 'note,mutant\n"odd,R175H\nx,A12G:R248Q\n',
    "spelled twice": "a,b\nR175H,p.Arg175His\nA12G:R248Q,p.[Ala12Gly;Arg248Gln]\n",
    "one line": "R175H, A12G:R248Q",
    "comments": "# mine\nR175H\n# R1A\nA12G:R248Q\n",
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("kind", TABLES)
def test_tables_as_people_save_them(kind, encoding, tmp_path):
    (tmp_path / "list").write_text(TABLES[kind], encoding, newline="\r\n")
    assert list(map(spelled, read_variants(str(tmp_path / "list")).variants)) == TWO


@pytest.mark.parametrize(
    "text", ["R175H,A12G:R248Q", "R175H A12G:R248Q", "TP53 R175H, p.[Ala12Gly;Arg248Gln],"]
)
def test_a_list_on_the_command_line(text):
    assert list(map(spelled, read_variants(text).variants)) == TWO


def test_every_row_under_the_heading_is_kept(cli):
    Path("a").write_text("id\tvariant\n1\tR175\n2\t\n3\tR248Q\n4\tsee below\n")
    assert [own.given for own in read_variants("a").variants] == ["R175", "", "R248Q", "see below"]


def test_a_table_may_say_whose_they_are_and_a_doubtful_column_is_named(cli):
    Path("a").write_text("family\tfirst\tsecond\nx\tA1G\tC5D\ny\tA2G\t\n")
    with pytest.warns(ImlcsWarning, match="column 2, though column 3"):
        listed = read_variants("a")
    assert [len(listed.of_family(name)) for name in "xyz"] == [1, 1, 2]


def test_what_is_no_list_is_refused(cli):
    Path("a").write_text("wild\tposition\tnew\nR\t248\tQ\n")
    for given, message in ("a", "it has no variants"), ("gone.csv", "is no file"):
        with pytest.raises(ImlcsError, match=message):
            read_variants(given)
