"""A doubtful file gets a message that names the file, the place and the remedy."""

import gzip
import lzma
from pathlib import Path

import pytest

from imlcs import read_families

TWO = b">a\nMKVL\n>b\nMKIL\n"
STOCKHOLM = b"# STOCKHOLM 1.0\na MKVL\nb MK-L\n//\n"

REFUSED = {
    "a stray character": (b">a\nMKVL\n>b x\nMK\nI&L\n", "record b, line 5: '&' is not a residue"),
    "a Greek letter": (">a\nMK\u0391L\n>b\nMK\n".encode(), "record a, line 2"),
    "joined files": (b">a\nMKVL>b\nMKIL\n", "start a new line"),
    "a stray in Stockholm": (STOCKHOLM.replace(b"-", b"_"), "record b, line 3"),
    "one sequence": (b">a\nMKVL\n", "only one sequence"),
    "only headers": (b">a\n>b\n", "no sequences"),
    "empty": (b"", "it is empty"),
    "blank": (b"\n \r\n", "it is empty"),
    "no header": (b"MKVL\nMKIL\n", "residues but no header"),
    "no first header": (b"MKVLAHRDLKPENILLMKVLAHRD\n" + TWO, "line 1 has residues but no header"),
    "HTML": (b"<!DOCTYPE html>\n<html><body\n>Bad gateway</body></html>", "HTML"),
    "JSON": (b'{"Error": "not found"}', "JSON"),
    "a server's message": (b"Error messages\nResource not found", "server's error"),
    "an error at the end": (TWO + b"\nError encountered when streaming data.", "line 6"),
    "an error among the records": (TWO + b"Error messages\nResource not found\n" + TWO, "line 5"),
    "an error above them": (b"Error messages\nResource not found\n" + TWO, "line 1"),
    "an error in capitals": (TWO + b"404 NOT FOUND\n", "line 5"),
    "a sentence": (TWO + b"Please try again later\n", "line 5"),
    "truncated PHYLIP": (b" 2 6\na MKVLAA\nb MKIL\n", "truncated or damaged PHYLIP"),
    "truncated MSF": (b" MSF: 4 ..\nName: a Len: 4\nName: b Len: 4\n//\na MK\nb MK\n", "MSF"),
    "truncated NEXUS": (b"#NEXUS\nbegin data;\ndimensions ntax=2 nchar=4;\nmatrix\na MK", "NEXUS"),
    "two columns of sequences": (b"heavy_seq,light_seq\nMK,MK\nML,ML\n", "several columns"),
    "a shifted row": (b"id,sequence\na,MKVL\nb,human,MKIL\n", "line 3 has 3 fields"),
    "Word": (b"PK\x03\x04\x14\x00", "Word"),
    "old Word": (b"\xd0\xcf\x11\xe0\xa1\xb1", "Word"),
    "RTF": (b"{\\rtf1\\ansi\n>a\\\nMKVL}", "RTF"),
    "FASTQ": (b"@read\nACGT\n+\n>III\n", "FASTQ"),
    "GenBank": (b"LOCUS       X 4 aa\n", "GenBank"),
    "a damaged first record": (b"OCUS  a\n//\nLOCUS       b 2 aa\n//\n", "lacks its first line"),
    "binary": (b">a\n\0\x01\x02", "binary"),
    "truncated gzip": (gzip.compress(TWO)[:-5], "truncated or damaged gzip"),
    "truncated xz": (lzma.compress(TWO)[:-5], "truncated or damaged xz"),
    "truncated Stockholm": (STOCKHOLM[:-3], "truncated Stockholm"),
    "Stockholm cut and joined": (STOCKHOLM[:-3] + STOCKHOLM, "truncated Stockholm"),
    "ragged Clustal": (b"CLUSTAL W\n\na MKVL\nb MK\n", "row b has 2 columns"),
    "Clustal without rows": (b"CLUSTAL W\n\n\n", "no sequences"),
}


@pytest.mark.parametrize("command", ["scan", "profile", "lcs", "parse"])
@pytest.mark.parametrize("kind", REFUSED)
def test_refused(kind, command, cli):
    content, message = REFUSED[kind]
    Path("in.fa").write_bytes(content)
    err = cli(command, "in.fa", "-o", "out", status=1).err
    assert "imlcs: error: in.fa: " in err
    assert message in err
    assert [path.name for path in Path().iterdir()] == ["in.fa"]


WARNED = {
    "repeated names": (TWO + b">a\nMRVL\n", "names are repeated: a", "a b a"),
    "repeated rows": (STOCKHOLM.replace(b"//", b"a MRVL\n//"), "names are repeated: a", "a b a"),
    "an empty record": (b">c\n\n" + TWO, "1 record with no residues: c", "a b"),
    "a row of gaps": (STOCKHOLM.replace(b"//", b"c ----\n//"), "no residues: c", "a b"),
    "unknown residues": (b">a\nMX?L\n>b\nM*IL\n", "3 unknown residues", "a b"),
    "gaps, yet no alignment": (b">a\nMK-VL\n>b\nMKIL\n", "gaps were dropped", "a b"),
    "a ! comment": (b">a\nMK\n! the loop\nVL\n>b\nMK\n", "line 3", "a b"),
    "no value in a table": (b"id,sequence\na,MK\nb,NA\nc,ML\n", "no residues: b", "a c"),
    "a # inside a record": (b">a\nMK\n#VL\n>b\nMK\n", "line 3", "a b"),
}


@pytest.mark.parametrize("kind", WARNED)
def test_read_with_a_warning(kind, cli):
    content, message, names = WARNED[kind]
    Path("in.fa").write_bytes(content)
    err = cli("scan", "in.fa", "-w", 2).err
    assert err.startswith("imlcs: warning: in.fa: ")
    assert message in err
    assert read_families("in.fa")[0].ids == names.split()


def test_a_missing_file_is_named_before_any_work(cli):
    Path("in.fa").write_bytes(TWO)
    assert cli("scan", "in.fa", "gone.fa", status=1) == (
        "",
        "imlcs: error: gone.fa: there is no such file\n",
    )


def test_an_empty_folder_is_refused(cli):
    assert "no file of sequences" in cli("scan", ".", status=1).err


def test_names_cannot_steer_the_terminal(cli):
    Path("in.fa").write_bytes(b">\x1b[2Jgone\n" + TWO)
    assert "?[2Jgone" in cli("scan", "in.fa", "-w", 2).err
