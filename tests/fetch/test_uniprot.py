import json
from pathlib import Path

from stand_in import DOMAIN, IN_UNIPARC, IN_UNISAVE, LOST, MEMBERS, Answer

from imlcs import read_families


def account():
    record = json.loads(Path("out.fa.source.json").read_text())
    return [(row["accession"], row["status"], row.get("origin")) for row in record["accessions"]]


def test_every_accession_is_accounted_for_in_the_order_asked(cli, server):
    err = cli("fetch", "Q90004", "p90007.2,Q90001", "Q90003 Q90002", "P90005", "-o", "out.fa").err
    assert account() == [
        ("Q90004", "deleted", "UniParc"),
        ("P90007", "live", "UniProtKB"),
        ("Q90001", "merged", "UniProtKB"),
        ("Q90003", "deleted", "UniSave"),
        ("Q90002", "split", "UniSave"),
        ("P90005", "live", "UniProtKB"),
    ]
    assert read_families("out.fa")[0].sequences == [
        IN_UNIPARC["Q90004"],
        MEMBERS["P90007"],
        MEMBERS["P90001"],
        IN_UNISAVE["Q90003"],
        IN_UNISAVE["Q90002"],
        MEMBERS["P90005"],
    ]
    assert "Q90001 was merged into P90001" in err
    assert "Q90002 was split into P90002, P90003" in err
    assert "6 sequences from UniProt 2026_03" in err
    assert cli("parse", "out.fa", "--reference", "Q90001").out.startswith(">Q90001 (merged")


def test_a_missing_accession_stops_the_fetch_unless_skipped(cli, server):
    asked = "fetch", "P90001", LOST, "Q99999", "P90002", "-o", "out.fa"
    assert f"no sequence for {LOST}, Q99999" in cli(*asked, status=1).err
    assert not list(Path().iterdir())
    assert "left out" in cli(*asked, "--skip-missing").err
    assert [status for _, status, _ in account()] == ["live", "missing", "missing", "live"]


def test_many_accessions_go_in_batches(cli, server):
    asked = list(MEMBERS)[::-1]
    cli("fetch", *asked, asked[0], "-o", "out.fa")
    assert read_families("out.fa")[0].sequences == [MEMBERS[a] for a in asked]
    assert len(server.requests) == 3


def test_a_deleted_entry_may_also_come_as_410(cli, server):
    server.fail("uniprotkb/Q90003", Answer(410), 2)
    cli("fetch", "Q90003", "P90001", "-o", "out.fa")
    assert account()[0] == ("Q90003", "deleted", "UniSave")


def test_a_failing_archive_is_not_taken_for_an_empty_one(cli, server):
    server.fail("unisave", Answer(503), 99)
    assert "503" in cli("fetch", "Q90003", "P90001", "--skip-missing", status=1).err
    assert "from UniParc" in cli("fetch", "Q90004", "P90001").err


def test_a_pinned_version_is_what_is_fetched(cli, server):
    err = cli("fetch", "P90001.1", "P90001.2", "Q90003.1", "P90002.7", "-o", "out.fa").err
    assert read_families("out.fa")[0].sequences == [
        DOMAIN,
        MEMBERS["P90001"],
        DOMAIN,
        MEMBERS["P90002"],
    ]
    assert "no sequence version 7 of P90002, so this is the newest" in err
    record = json.loads(Path("out.fa.source.json").read_text())
    asked = [row["asked"] for row in record["accessions"]]
    assert asked == record["query"]["ids"] == ["P90001.1", "P90001.2", "Q90003.1", "P90002.7"]
