import hashlib
import json
from dataclasses import replace
from pathlib import Path

import pytest
from stand_in import FULL, MEMBERS, REVIEWED, SEED, Answer, aligned_row, as_json, stockholm

from imlcs import read_families


@pytest.fixture
def fetch(cli, server):
    def run(*arguments):
        err = cli("fetch", *arguments, "-o", "out.fa").err
        return read_families("out.fa")[0], err

    return run


@pytest.mark.parametrize("name", ["PF90001", "pf90001.12", "Toy_fold", "toy_FOLD"])
def test_a_pfam_family_gives_its_seed_aligned(name, fetch):
    family, err = fetch(name)
    assert family.headers == [f"{a}_TOY/4-43 {a}.1" for a in SEED]
    assert family.alignment == [aligned_row(a).upper().replace(".", "-") for a in SEED]
    assert err == "imlcs: fetched 4 sequences from InterPro 107.0, Pfam 38.0\n"


@pytest.mark.parametrize("file", ["out.fa", "out.fa.gz"])
def test_the_source_is_kept_beside_the_download(file, cli, server):
    cli("fetch", "PF90001", "-o", file)
    record = json.loads(Path(f"{file}.source.json").read_text())
    assert record["sha256"] == hashlib.sha256(Path(file).read_bytes()).hexdigest()
    assert record["releases"] == {"InterPro": "107.0", "Pfam": "38.0"}
    assert record["url"].endswith("/entry/pfam/PF90001/?annotation=alignment:seed")
    assert record["date"].endswith("+00:00")

    assert not cli("parse", file, "--facts", "facts.json").err
    assert json.loads(Path("facts.json").read_text())["download"] == record
    Path(file).write_text(">a\nMK\n>b\nMK\n")
    assert "has changed since" in cli("parse", file, "--facts", "facts.json").err


@pytest.mark.parametrize(
    "form",
    [lambda a: replace(a, headers={}), lambda a: replace(a, body=stockholm(SEED), headers={})],
    ids=["gzip without its header", "no gzip"],
)
def test_gzip_is_told_by_its_bytes(form, fetch, server):
    expected = fetch("PF90001")
    server.fail("annotation", form)
    assert fetch("PF90001") == expected
    assert server.count("annotation") == 2


def test_the_full_alignment_and_a_seeded_sample_of_it(fetch):
    full, _ = fetch("PF90001", "--members", "full")
    assert len(full.sequences) == len(FULL)
    options = "PF90001", "--members", "full", "--max-sequences", 10
    sample, err = fetch(*options)
    assert "random sample of 10 of 60 sequences (seed 0)" in err
    assert sample.headers == [h for h in full.headers if h in sample.headers] != full.headers[:10]
    assert fetch(*options)[0] == sample != fetch(*options, "--seed", 1)[0]


def test_member_proteins_come_page_by_page(fetch, server):
    assert fetch("PF90001", "--members", "all")[0].sequences == list(MEMBERS.values())
    assert server.count("/protein/") == 3
    assert fetch("IPR900001", "--members", "reviewed")[0].ids == REVIEWED


def test_members_cut_to_each_copy_of_the_domain(fetch):
    family, _ = fetch("PF90001", "--members", "reviewed", "--domain-only")
    assert family.ids[:3] == ["P90000/4-43", "P90000/1-2,44-46", "P90001/4-43"]
    assert family.sequences[:2] == [MEMBERS["P90000"][3:43], "MSKKE"]


def test_a_cap_on_members_samples_or_says_that_it_took_the_first(fetch, server):
    options = "PF90001", "--members", "all", "--max-sequences", 20
    family, err = fetch(*options)
    assert "random sample of 20 of 450" in err
    assert max(family.ids) > "P90300"
    server.estimate = 500_000
    family, err = fetch(*options)
    assert "took the first 20" in err
    assert family.ids == list(MEMBERS)[:20]


def test_an_interpro_entry_without_a_seed_gives_its_reviewed_domains(fetch):
    family, err = fetch("IPR900001")
    assert "no seed alignment" in err
    assert family.ids[0] == "P90000/4-43"


def edited(**changes):
    return lambda answer: as_json(json.loads(answer.body) | changes)


def test_a_protein_sent_twice_counts_once(fetch, server):
    again = f"{server.url}/interpro/protein/reviewed/entry/pfam/PF90001/?cursor=2"
    server.fail("/protein/", edited(next=again))
    assert fetch("PF90001", "--members", "reviewed")[0].ids == REVIEWED


def test_pages_that_run_in_a_circle(cli, server):
    again = f"{server.url}/interpro/protein/reviewed/entry/pfam/PF90001/?cursor=2"
    server.fail("/protein/", edited(next=again), 5)
    assert "circle" in cli("fetch", "PF90001", "--members", "reviewed", status=1).err


def test_a_query_that_stays_too_slow_is_asked_in_smaller_pages(fetch, server):
    server.fail("page_size=200", Answer(408, b'{"detail": "Query timed out"}'), 99)
    assert len(fetch("PF90001", "--members", "all")[0].ids) == len(MEMBERS)
    assert 60 <= sum(server.waits) < 90


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["PF99999"], 1, "no entry PF99999"),
        (["PF90009"], 1, "deleted from InterPro on 2021-03-04"),
        (["PF90002"], 1, "no seed alignment; try --members"),
        (["PF90002", "--members", "all"], 1, "lists no proteins"),
        (["Nothing_like_it"], 1, "no family named 'Nothing_like_it'"),
        (["Toy_fol"], 1, "come close: Toy_fold, "),
        (["PF90001", "PF90002"], 2, "one at a time"),
        (["../entry?x=1"], 2, "is no Pfam"),
        (["P90001", "--members", "full"], 2, "for Pfam and InterPro"),
    ],
)
def test_what_cannot_be_had_is_named(arguments, status, message, cli, server):
    assert message in cli("fetch", *arguments, "-o", "out.fa", status=status).err
    assert not list(Path().iterdir())


def test_an_empty_later_page_is_a_fault_and_never_the_end(cli, server):
    server.fail("cursor=200", Answer(204))
    assert cli("fetch", "PF90001", "--members", "all").out.count(">") == 450
    server.fail("cursor=200", Answer(204), 99)
    out, err = cli("fetch", "PF90001", "--members", "all", status=1)
    assert not out
    assert "came back empty" in err


def test_a_list_that_ends_well_short_of_its_count_is_refused(cli, server):
    server.estimate = 650
    assert "450 of about 650" in cli("fetch", "PF90001", "--members", "all", status=1).err
    server.estimate = 460
    assert "450 of about 460" in cli("fetch", "PF90001", "--members", "all").err
