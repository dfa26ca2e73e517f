"""An ordinary file gives the same table as its clean twin."""

import bz2
import gzip
import io
import lzma
import sys
from pathlib import Path

import pytest

from imlcs import read_families

CLEAN = ">a one\nMKVLAHRDLKPENILL\n>b two\nMKILHRDIKSENVLL\n>c three\nMRVLAYRDLKAENILI\n"
ALIGNED = ["MKVLAHRDLKPENILL", "MKIL-HRDIKSENVLL", "MRVLAYRDLKAENILI"]

ALIGNMENTS = {
    "aligned FASTA": CLEAN.replace("MKILH", "MKIL-H"),
    "dots": CLEAN.replace("MKILH", "MKIL.H"),
    "tildes": CLEAN.replace("MKILH", "MKIL~H"),
    "A2M": ">a\nMKVLaHRDLKPENILL\n>b\nMKIL.HRDIKSENVLL\n>c\nMRVLaYRDLKAENILI\n",
    "A3M": ">a\nMKVLaHRDLKPENILL\n>b\nMKILHRDIKSENVLL\n>c\nMRVLaYRDLKAENILI\n",
    "Stockholm": "# STOCKHOLM 1.0\n#=GF ID x\na\tMKVLAHRDLKPENILL\nb MKIL.HRDIKSENVLL\n"
    "#=GR b SS ....HHHH........\nc MRVLAYRDLKAENILI\n#=GC RF xxxx.xxxxxxxxxxx\n//\n",
    "interleaved Stockholm": "\n# STOCKHOLM 1.0\n\na MKVLAHRD\nb MKIL-HRD\nc MRVLAYRD\n\n"
    "a LKPENILL\nb IKSENVLL\nc LKAENILI\n//",
    "Clustal": "CLUSTAL W (1.83)\n\n\na MKVLAHRD 8\nb MKIL-HRD 7\nc MRVLAYRD 8\n  *::* :**\n\n"
    "a LKPENILL 16\nb IKSENVLL 15\nc LKAENILI 16\n",
    "MUSCLE": "MUSCLE (3.8) multiple sequence alignment\n\n"
    "a MKVLAHRDLKPENILL\nb MKIL-HRDIKSENVLL\nc MRVLAYRDLKAENILI",
    "PHYLIP": " 3 16\na MKVLAHRDLKPENILL\nb MKIL-HRDIKSENVLL\nc MRVLAYRDLKAENILI\n",
    "interleaved PHYLIP": "3 16\na         MKVLAHRD\nb         MKIL-HRD\nc         MRVLAYRD\n\n"
    "LKPE NILL\nIKSE NVLL\nLKAE NILI\n",
    "sequential PHYLIP": "3 16\na MKVLAHRD\nLKPENILL\nb MKIL-HRD\nIKSENVLL\nc MRVLAYRD\nLKAENILI\n",
    "NEXUS": "#NEXUS\n[a comment]\nBEGIN DATA;\nDIMENSIONS NTAX=3 NCHAR=16;\n"
    "FORMAT DATATYPE=PROTEIN GAP=- MATCHCHAR=. INTERLEAVE;\nMATRIX\na MKVLAHRD\n'b' ..I.-...\n"
    "c .R...Y..\n\na LKPENILL\n'b' I.S..V..\nc ..A....I\n;\nEND;\n"
    "BEGIN TREES;\nTREE t=(a,b,c);\nEND;",
    "MSF": "PileUp\n\n x.msf MSF: 16 Type: P Check: 0 ..\n\n Name: a Len: 16\n Name: b Len: 16\n"
    " Name: c oo Len: 16\n\n//\n\n  1   10\na MKVLA HRDLK\nb MKIL. HRDIK\nc MRVLA YRDLK\n\n"
    "  11\na PENILL\nb SENVLL\nc AENILI\n",
    "an aligned table": "name\tsequence\na\tMKVLAHRDLKPENILL\nb\tMKIL-HRDIKSENVLL\n"
    "c\tMRVLAYRDLKAENILI\n",
    "MMseqs2's NUL": CLEAN.replace("MKILH", "MKIL-H") + "\0",
    "aligned PIR": ">P1;a\none\nMKVLAHRDLKPENILL*\n>P1;b\n\nMKIL-HRDIKSENVLL*\n"
    ">P1;c\nTHREE\nMRVLAYRDLKAENILI*\n",
}

TWINS = {
    "PIR": ">P1;a\nKinase\nMKVLAHRD LKPENILL*\n\n>P1;b\nA kinase\nMKILHRDIKSENVLL*\n"
    ">P1;c\nKINASE\nMRVLAYRD\nLKAENILI*\nC;Species: none\n",
    "GenPept": "".join(
        f"LOCUS       {name:16}{len(row):12} aa            linear   PRI 01-JAN-2020\n"
        f"DEFINITION  Kinase.\nACCESSION   {name}\nORIGIN\n        1 {row[:10]} {row[10:]}\n//\n"
        for name, row in zip("abc", CLEAN.lower().split("\n")[1::2], strict=True)
    ),
    "Excel's CSV": "sep=;\r\nKinases;;\r\nSpecies;Protein ID;Protein Sequence\r\n"
    '"x;y";a;MKVLAHRDLKPENILL'
    "\r\n;;\r\nz;b;MKILHRDIKSENVLL\r\nz;c;MRVLAYRDLKAENILI\r\n".encode("utf-8-sig"),
    "a data frame": "\tid\tseq\n0\ta\tMKVLAHRDLKPENILL\n1\tb\tMKILHRDIKSENVLL\n"
    "2\tc\tMRVLAYRDLKAENILI",
    "a title with 'sequences'": "My sequences, from Monday\n" + CLEAN,
    "dots for final stops": CLEAN.replace("LL\n", "LL.\n").replace("LI\n", "LI.\n"),
    "gzip": gzip.compress(CLEAN.encode()),
    "gzip in two members": gzip.compress(CLEAN[:30].encode()) + gzip.compress(CLEAN[30:].encode()),
    "bzip2": bz2.compress(CLEAN.encode()),
    "xz": lzma.compress(CLEAN.encode()),
    "UTF-8 with BOM": CLEAN.encode("utf-8-sig"),
    "a BOM in each joined file": CLEAN.replace(">", "\ufeff>"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without BOM": CLEAN.encode("utf-16-be"),
    "Latin-1": CLEAN.replace("one", "protéine").encode("latin-1"),
    "Windows-1252": CLEAN.replace("one", "“kinase”").encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no final newline": CLEAN.rstrip(),
    "blank lines": "\n \n" + CLEAN.replace("\n", "\n\n"),
    "a title": "My kinases, May 2020\n" + CLEAN,
    "comments above": "; old style\n# new style\n" + CLEAN,
    "a comment inside": CLEAN.replace("HRDLK", "HRD\n; the catalytic loop\nLK"),
    "an indented header": CLEAN.replace(">b", "  >b"),
    "lower case": CLEAN.lower(),
    "mixed case": CLEAN.replace("MKVLA", "mkvla"),
    "spaces and tabs": CLEAN.replace("RD", " R\tD\xa0"),
    "position numbers": CLEAN.replace("\nM", "\n    1 M").replace("EN", " 11 EN"),
    "a second > in a header": CLEAN.replace("two", "two >gi|2 L->P"),
    "a final stop": CLEAN.replace("LL\n", "LL*\n"),
}


def save(content, name="family.txt"):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


@pytest.mark.parametrize("kind", TWINS | ALIGNMENTS)
def test_the_lockstep_table_is_that_of_the_clean_twin(kind, cli):
    expected = cli("scan", save(CLEAN), "-w", 6)
    assert cli("scan", save((TWINS | ALIGNMENTS)[kind]), "-w", 6) == expected
    assert not expected.err
    assert read_families("family.txt")[0].ids == ["a", "b", "c"]


@pytest.mark.parametrize("kind", ALIGNMENTS)
def test_gaps_give_the_register(kind, cli):
    lines = cli("scan", save(ALIGNMENTS[kind]), "-w", 1, "--sync", "aligned").out.splitlines()
    conserved = [column[0] * (len(set(column)) == 1) for column in zip(*ALIGNED, strict=True)]
    assert [line.split("\t")[7] for line in lines[1:]] == conserved


@pytest.mark.parametrize("kind", TWINS | ALIGNMENTS)
def test_what_parse_writes_reads_back_the_same(kind, cli):
    cli("parse", save((TWINS | ALIGNMENTS)[kind]), "-o", "family.fasta")
    assert read_families("family.fasta") == read_families("family.txt")


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_standard_input(pack, cli, monkeypatch):
    expected = cli("scan", save(CLEAN, "stdin.fa"), "-w", 6)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(pack(CLEAN.encode()))))
    assert cli("scan", "-", "-w", 6) == expected


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_headers_keep_their_text(encoding, cli):
    save(">é “x” >y\nMK\n>\nMK\n".encode(encoding))
    assert read_families("family.txt")[0].headers == ["é “x” >y", "2"]


@pytest.mark.parametrize(
    ("file", "name"), [("a.b.fasta.gz", "a.b"), ("plain", "plain"), ("x.sto", "x"), ("y.gz", "y")]
)
def test_a_family_is_named_by_its_stem(file, name, cli):
    assert read_families(save(CLEAN, file))[0].name == name


def test_each_stockholm_alignment_is_a_family(cli):
    one = ALIGNMENTS["Stockholm"]
    save(one + one.replace("ID x", "ID y") + one.replace("#=GF ID x\n", ""))
    assert [family.name for family in read_families("family.txt")] == ["x", "y", "family_3"]
    assert "x, y, family_3" in cli("parse", "family.txt", status=1).err
    assert cli("parse", "family.txt", "--family", "y").out.count(">") == 3


def test_one_stray_byte_garbles_no_other_header(cli):
    save(">é β\nMK\n".encode() + b">caf\xe9\nMK\n")
    assert read_families("family.txt")[0].headers == ["é β", "café"]


def test_a_uniprot_flat_file_is_named_as_uniprots_fasta(cli):
    entry = (
        "ID   TOY{0}_HUMAN              Reviewed;           4 AA.\nAC   P9000{0};\n"
        "DE   RecName: Full=Toy;\nOS   Homo sapiens.\nSQ   SEQUENCE   4 AA;  1 MW;  0 CRC64;\n"
        "     MKU{1}\n//\n"
    )
    (family,) = read_families(save(entry.format(1, "L") + entry.format(2, "I")))
    assert family.ids == ["sp|P90001|TOY1_HUMAN", "sp|P90002|TOY2_HUMAN"]
    assert family.sequences == ["MKUL", "MKUI"]


def test_phylip_names_of_ten_letters_touch_their_residues(cli):
    (family,) = read_families(save("2 4\nHomo sapieMKUL\nMus_musculMK-L\n"))
    assert (family.headers, family.alignment) == (["Homo sapie", "Mus_muscul"], ["MKUL", "MK-L"])


def test_each_query_of_a_search_is_a_family(cli):
    save(">101\nMKVL\n>x\nMK-L\n\0>102\nWHRD\n>y\nW-RD\n\0>101\nMKVL\n>z\nM-VL\n\0")
    found = {family.name: family.ids for family in read_families("family.txt")}
    assert found == {"family_101": ["101", "x", "z"], "family_102": ["102", "y"]}


@pytest.mark.parametrize("mode", ["r", "rb"])
def test_an_open_handle(mode, cli):
    with open(save(CLEAN), mode) as handle:
        assert read_families(handle) == read_families("family.txt")
    assert read_families(io.StringIO(CLEAN)) == read_families("family.txt")
