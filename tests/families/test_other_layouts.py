"""Valid files in the rarer layouts of their formats give the same family as a plain one."""

import io
import random

import pytest
from samples import descendants

from imlcs import ImlcsError, ImlcsWarning, read_families

ROWS = dict(zip("abc", descendants(random.Random(1), 3, 40, 0.4), strict=True))
BARE = {name: row.replace("-", "") for name, row in ROWS.items()}
DOTS = {
    name: "".join(
        "." if c == t != "-" and name != "a" else c for c, t in zip(row, ROWS["a"], strict=True)
    )
    for name, row in ROWS.items()
}


def each(template, rows=ROWS):
    """`n` is a row's number, and `x` and `y` its halves."""
    return "".join(
        template.format(name=name, row=row, x=row[:20], y=row[20:], n=n, size=len(row)) + "\n"
        for n, (name, row) in enumerate(rows.items(), 1)
    )


def nexus(matrix, form="datatype=protein", size=40):
    return (
        f"#NEXUS\nbegin data; dimensions ntax=3 nchar={size}; format {form}; matrix\n{matrix};end;"
    )


def read(text):
    return read_families(io.StringIO(text))


PLAIN = each("{name} {row}")
ALIGNMENTS = {
    "PAML's notes": f" 3 40\n{PLAIN}\nLYSOZYME c DATA of 1987\n 3 40 G\nG 2\n1212\n",
    "PHYLIP's trees": f" 3 40\n{PLAIN}1\n((a,b),c);\n",
    "names above rows": "3 40\n\n" + each("{name}\n{x} 20\n{y} 40") + "// end of file\n",
    "names first": "3 40 I\n"
    + each("{name}")
    + "1\n"
    + each("{x}", DOTS)
    + "21\n"
    + each("{y}", DOTS),
    "genes": "3 40 G\nG 2\n" + "12" * 20 + "\n" + each("{name}  {row}"),
    "gene lengths": "3 40 GS\nG 2 25 15\n" + each("{name}  {row}"),
    "names in every block": "3 40\n" + each("{name} {x}") + each("{name} {y}"),
    "names with spaces": "3 40\n" + each("{name} of a long name  {row}") + "Notes.\n",
    "mixed types": nexus(PLAIN, "datatype=mixed(protein:1-30, Protein:31-.) interleave=no"),
    "spaced settings": nexus(PLAIN, 'datatype = protein gap = - symbols="A B"'),
    "comments": nexus(each("[it's; [nested]] '{name} [1]'';' {x}[20]\n{y}")),
    "unstated interleaving": nexus(
        each("{name} {x}") + each("{name} {y}", dict(reversed(ROWS.items())))
    ),
    "other marks": nexus(PLAIN.replace("-", "_"), "gap=_ missing='?'"),
    "taxa and traits": "#NEXUS\nBEGIN TAXA; DIMENSIONS NTAX=3; TAXLABELS a b c; END;\n"
    "BEGIN CHARACTERS; DIMENSIONS NCHAR=2; MATRIX\na 01\nb 11\nc 1?\n; END;\n"
    f"BEGIN CHARACTERS; TITLE x; DIMENSIONS NCHAR=40; "
    f"FORMAT DATATYPE=protein; MATRIX\n{PLAIN}; END;",
    "MEGA": "#mega\n!Title A\nfamily;\n!Format DataType=Protein NSeqs=3 indel=-;\n\n"
    + each("#{name}\n{x}\n{y}"),
    "interleaved MEGA": "#MEGA\n!Title x;\n!Format\n NSites=40 Identical=.;\n!Domain=Data;\n"
    + each("#{name}_{{group}} {x} [20]", DOTS)
    + "!Label ___;\n\n"
    + each("#{name}_{{group}} {y}", DOTS),
    "early MEGA": '#mega\nTITLE: a family\n"a comment"\n' + each("#{name} {row}"),
}
SQ = "XX\nSQ   Sequence {size} AA;\n     {row} {size}\n//"
TWINS = {
    "protein EMBL": each(
        "ID   {name}; ; linear; protein; PRT; SYN; {size} AA.\n" + SQ,
        BARE,
    ),
    "older protein EMBL": each(
        "ID   {name}   standard; PRT; {size} AA.\n" + SQ,
        BARE,
    ),
    "write.table": '"id" "sequence"\n' + each('"{n}" "{name}" "{row}"', BARE),
    "write.table with tabs": "id\tsequence\tsize\n" + each("{n}\t{name}\t{row}\t{size}", BARE),
    "write.table without quotes": "id sequence\n" + each("{n} {name} {row}", BARE),
    "write.table with spaces at the ends": '"id" "seq" \n' + each('"{n}" "{name}" "{row}" ', BARE),
    "only row names": '"sequence"\n' + each('"{name}" "{row}"', BARE),
    "a named vector": '"x"\n' + each('"{name}" "{row}"', BARE),
    "write.csv": '"","size","seq"\n' + each('"{name}",{size},"{row}"', BARE),
    "other column names": "gene\tlength\tresidues\n" + each("{name}\t{size}\t{row}", BARE),
    "hits": each("q\t{name}\t80.0\t1e-20\t{row}"),
    "hits with a header": "qseqid,sseqid,qseq,sseq\n" + each("q,{name},MKV,{row}"),
    "hits with comments": "# BLASTP\n# Fields: query id, subject acc.ver, evalue, subject seq\n"
    "# 3 hits found\n" + each("q\t{name}\t1e-9\t{row}") + "# BLAST processed 1 queries\n",
    "whole hits, twice": "query\ttarget\ttstart\ttend\ttseq\n"
    + 2 * each("q\t{name}\t3\t9\t{row}", BARE),
}


@pytest.mark.parametrize("layout", ALIGNMENTS)
def test_an_alignment(layout):
    (family,) = read(ALIGNMENTS[layout])
    assert (family.ids, family.alignment) == (list(ROWS), list(ROWS.values()))


@pytest.mark.parametrize("layout", TWINS)
def test_sequences(layout):
    (family,) = read(TWINS[layout])
    assert (family.ids, family.sequences) == (list(BARE), list(BARE.values()))
    assert family.alignment is None


def test_hits_give_a_family_for_each_query_and_keep_their_ranges():
    line = "\t{name}\t80\t40\t1\t0\t1\t40\t11\t50\t1e-9\t99\t{row}"
    rows = dict.fromkeys("ab", "MKVLAHRDLK" * 4)
    families = read(each("one" + line, rows) + each("two" + line, rows))
    assert [family.name for family in families] == ["family_one", "family_two"]
    assert [family.ids for family in families] == [["a/11-50", "b/11-50"]] * 2


@pytest.mark.parametrize(
    ("form", "cells", "meant"),
    [("protein", "M{DE}(K)", "MXK"), ("dna", "A(AG){C,T}", "ARY"), ("rna", "(A U){ACGU}A", "WNA")],
)
def test_a_set_of_states_is_one_column(form, cells, meant):
    (family,) = read(nexus(f"a(1) {cells}\nb AAA\nc AAA\n", f"datatype={form}", 3))
    assert (family.ids[0], family.sequences[0]) == ("a(1)", meant)


def test_of_mixed_types_the_protein_is_read():
    form = "datatype=mixed(standard:1-2,protein:3-42,dna:43-45)"
    with pytest.warns(ImlcsWarning, match="only the 40 columns that are protein"):
        (family,) = read(nexus(each("{name} 01{row}ACG"), form, 45))
    assert family.alignment == list(ROWS.values())


REFUSED = {
    "more rows than promised": (f" 2 40\n{PLAIN}", "promises 2 rows"),
    "more blocks than promised": ("3 20\n" + each("{name} {x}") + each("{y}"), "promises 3 rows"),
    "a second alignment, cut": (f" 3 40\n{PLAIN}Notes.\n 3 40\n{PLAIN[:-9]}", "line 6 promises"),
    "site patterns": (f" 3 40 P\n{PLAIN}1 1 2\n", "site patterns"),
    "a short NEXUS row": (nexus(PLAIN[:-2] + "\n"), "promises 3 rows of 40"),
    "trees": ("#NEXUS\nbegin trees; tree t=(a,b); end;", "no data or characters block"),
    "transposed": (nexus(PLAIN, "transpose"), "with transpose"),
    "distances": ("#mega\n!Format DataType=Distance;\n#a\n#b\n0.1", "holds distances"),
    "cut MEGA": ("#mega\n!Format NSeqs=4;\n" + each("#{name} {row}"), "nseqs=4, but has 3"),
    "hits without residues": (each("q\t{name}\t80.0\t1e-20"), "a table, but no column.*sseq"),
    "notes without a name": ("id\tseq\n" + each("{name}\t{row}\tliver"), "line 2 has 3 fields"),
    "hits with both": (each("q\t{name}\t{row}\t{row}"), r"\(3, 4\); add a header"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_refused(kind):
    text, message = REFUSED[kind]
    with pytest.raises(ImlcsError, match=message):
        read(text)


def test_the_layout_of_the_standard_lcs_instances(cli, tmp_path):
    (tmp_path / "a.rat").write_text("3\t4\n6\tACGTAC\n5\tAGGTC\n6\tCAGTTC\n")
    assert "a\t4\tAGTC" in cli("lcs", "a.rat", "--alphabet", "dna").out
    (tmp_path / "a.rat").write_text("3\t4\n6\tACGTAC\n5\tAGGTC\n6\tCAG")
    assert "damaged LCS instance" in cli("lcs", "a.rat", status=1).err


def test_of_twin_files_the_one_that_fits_is_taken(cli, tmp_path):
    (tmp_path / "genes").mkdir()
    (tmp_path / "genes/x.faa").write_text(">a\nMKWHY\n>b\nMKWHF\n")
    (tmp_path / "genes/x.fna").write_text(">a\nATGAAATGGCAT\n>b\nATGAAATGGCAC\n")
    for options, expected in (
        ([], "MKWH\t"),
        (["--translate"], "MKWH\t"),
        (["--alphabet=dna"], "ATG"),
    ):
        out, err = cli("lcs", "genes", *options)
        assert (len(out.splitlines()), expected in out) == (2, True)
        assert ("x.faa" if options else "x.fna") in err
