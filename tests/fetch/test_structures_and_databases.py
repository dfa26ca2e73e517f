import gzip
import json
import os
from dataclasses import replace
from pathlib import Path

import pytest
from samples import fasta, rows
from stand_in import MEMBERS, Answer

from imlcs.homologues.queries import read_queries

DATABASE = "fetch", "--database", "swissprot", "-o", "db.fasta.gz"


def cut(answer):
    return replace(answer, cut=True)


def test_a_database_is_checked_recorded_and_not_fetched_twice(cli, server):
    assert "swissprot 2026_03" in cli(*DATABASE).err
    cli("fetch", "Swiss-Prot", "-o", "db.fasta.gz")
    assert (Path("db.fasta.gz").read_bytes(), server.count("sprot.fasta")) == (server.database, 1)
    cli("search", "P90001", "--database", "db.fasta.gz", "-o", "a.a3m")
    assert json.loads(Path("a.a3m.source.json").read_text())["releases"] == {"swissprot": "2026_03"}
    assert not any(MEMBERS["P90001"][:8] in request for request in server.requests)


def test_a_download_goes_on_where_it_broke_off_however_often(cli, server):
    server.fail("sprot.fasta", cut, 8)
    cli(*DATABASE)
    starts = [int(wanted[6:-1]) for wanted in server.ranges if wanted]
    assert starts == sorted(set(starts)) != [0]
    assert Path("db.fasta.gz").read_bytes() == server.database
    assert sorted(os.listdir()) == ["db.fasta.gz", "db.fasta.gz.source.json"]


@pytest.mark.parametrize("then", ["the same", "no ranges", "a new release", "a damaged part"])
def test_the_next_command_resumes_if_it_can(then, cli, server):
    server.fail("sprot.fasta", cut)
    server.fail("sprot.fasta", Answer(503), 9)
    assert "goes on from there" in cli(*DATABASE, status=1).err
    (part,) = Path().iterdir()
    assert part.name.endswith(".part")
    half = part.stat().st_size
    if then == "no ranges":
        server.fail("sprot.fasta", Answer(200, server.database))
    elif then == "a new release":
        server.database = gzip.compress(fasta(MEMBERS.values()).encode())
    elif then == "a damaged part":
        part.write_bytes(bytes(half))
    cli(*DATABASE)
    assert server.ranges[-1] == f"bytes={half * (then in ('the same', 'no ranges'))}-"
    assert (Path("db.fasta.gz").read_bytes(), part.exists()) == (server.database, False)


def test_a_wrong_checksum_leaves_the_old_file(cli, server):
    Path("db.fasta.gz").write_text("old")
    server.fail("sprot.fasta", lambda answer: replace(answer, body=answer.body[::-1]))
    assert "published checksum" in cli(*DATABASE, status=1).err
    assert (os.listdir(), Path("db.fasta.gz").read_text()) == (["db.fasta.gz"], "old")


@pytest.mark.parametrize(
    ("wanted", "address"),
    [
        ("9ZZ9", "9zz9.cif.gz"),
        ("pdb_00009zz9", "9zz9.cif.gz"),
        ("pdb_1000zzz9", "pdb_1000zzz9.cif.gz"),
        ("p90001", "AF-P90001-F1-model_v6.cif"),
        ("AF-P90001-F1", "AF-P90001-F1-model_v6.cif"),
        ("AF-P90001-F1-model_v4", "AF-P90001-F1-model_v6.cif"),
        ("AF-0000000000000001", "AF-0000000000000001"),
        ("af-0000000000000001-model_v1", "AF-0000000000000001"),
    ],
)
def test_a_structure_by_its_id(wanted, address, cli, server):
    server.fail(".cif", cut)
    server.fail(".cif", Answer(200, b"<html>Down for maintenance</html>\n"))
    cli("fetch", "--structure", wanted, "-o", "s.cif")
    assert Path("s.cif").read_text().count("\nATOM") == len(MEMBERS["P90001"])
    assert json.loads(Path("s.cif.source.json").read_text())["url"].endswith(address)


def test_a_missing_structure_or_an_isoform_is_named(cli, server):
    assert "the PDB has no 9zz8" in cli("fetch", "--structure", "9zz8", status=1).err
    assert "has no AF-P90003" in cli("fetch", "--structure", "P90003", status=1).err
    assert "took P90002-2" in cli("fetch", "--structure", "P90002").err


def test_an_id_stands_wherever_a_structures_path_may(cli, server):
    Path("family.fa").write_text(fasta(list(MEMBERS.values())[1:30]))
    cli("profile", "family.fa", "--structure", "P90001", "-o", "p.tsv")
    assert "100% identical" in cli("paint", "p.tsv", "9zz9", "-o", "p.pdb").err
    quick = "-w", 8, "--shuffles", 0, "--sync", "nearest", "-o", "out"
    cli("analyze", "family.fa", "--structure", "9zz9", *quick)
    asked = len(server.requests)
    cli("analyze", "9zz9", "--database", "family.fa", *quick)
    assert len(server.requests) == asked
    assert [row["family"] for row in rows(Path("out/summary.tsv").read_text())] == ["9zz9"]
    assert all(Path(f"out/{name}/structure.cif").read_text() for name in ("family", "9zz9"))


def test_a_model_of_a_part_is_numbered_as_the_protein(cli, server):
    end = 1367 + len(MEMBERS["P90001"])
    said = cli("fetch", "--structure", "P90004", "-o", "s.cif").err
    assert f"covers residues 1368 to {end} of P90004" in said
    assert "made by LAB" in said and "AF-0000000000000001 (5-24)" in said
    (query,) = read_queries("s.cif")
    assert query.header.endswith(f"/1368-{end}")


def test_deepminds_model_is_preferred(cli, server):
    cli("fetch", "--structure", "P90005", "-o", "s.cif")
    assert "AF-P90005-F1" in json.loads(Path("s.cif.source.json").read_text())["url"]


def test_a_secondary_accession_gives_its_entrys_model(cli, server):
    assert "Q90001 was merged into P90001" in cli("fetch", "--structure", "Q90001").err


def test_a_fault_of_imlcs_is_not_blamed_on_the_service(cli, server, monkeypatch):
    monkeypatch.setattr("imlcs.fetch.http.bar", lambda *_: None.missing)
    with pytest.raises(AttributeError):
        cli(*DATABASE)
    assert server.waits == []
