import os
import random
import signal
from pathlib import Path

import pytest
from samples import fasta, relatives, rows

from imlcs.project import analysis

QUICK = "-w", 6, "--shuffles", 2, "-o", "out"


@pytest.fixture
def groups(cli):
    Path("groups").mkdir()
    for n in range(3):
        Path(f"groups/OG{n}.fa").write_text(fasta(relatives(random.Random(n), 6, 50)))


def errors():
    return {row["family"]: row["error"] for row in rows(Path("out/summary.tsv").read_text())}


def test_a_bad_family_is_named_first_and_costs_only_itself(groups, cli):
    Path("groups/OG1.fa").write_text(">a\nMK&\n")
    Path("OG2.sto").write_text("# STOCKHOLM 1.0\na MKVLAHRD\nb MKILAHRD\n//\n")
    err = cli("analyze", "groups", "OG2.sto", "gone.fa", *QUICK, status=1).err.splitlines()
    assert err[0].startswith("imlcs: error: OG1: groups/OG1.fa: record a, line 2")
    assert "would share a folder" in err[1]
    assert "gone.fa: there is no such file" in err[2]
    assert err[-1] == "imlcs: scored 2 of 5 families; the report is out/report.html"
    assert "record a, line 2" in errors()["OG1"]
    assert sorted(os.listdir("out")) == ["OG0", "OG2", "report.html", "summary.tsv"]


def test_options_overrule_the_config(groups, cli):
    Path("c.yaml").write_text("windows: [7]\nsyncs: [nearest]\nquorum: 0.5\nplot_formats: [svg]\n")
    cli("analyze", "groups/OG0.fa", "--config", "c.yaml", *QUICK)
    assert [path.name for path in Path("out/OG0").glob("*.w*")] == ["nearest.w6.tsv"]
    support = [float(row["support"]) for row in rows(Path("out/OG0/nearest.w6.tsv").read_text())]
    assert min(support) == 0.5
    assert Path("out/OG0/plot.svg").exists()
    assert "quorum must be" in cli("analyze", "groups", "--quorum", 2, *QUICK, status=2).err


def test_it_replaces_its_own_files_and_no_others(groups, cli):
    for seed, window in enumerate([6, 7, 6]):
        cli("analyze", "groups/OG0.fa", "-w", window, "--shuffles", 2, "--seed", seed, "-o", "out")
    Path("out/OG1").mkdir()
    mine = Path("out/OG0/profile.tsv"), Path("out/OG1/regions.bed")
    for path in mine:
        path.write_text("mine")
    cli("analyze", "groups", *QUICK, status=1)
    assert [path.read_text() for path in mine] == ["mine"] * 2
    assert ["in the way" in error for error in errors().values()] == [True, True, False]
    assert os.listdir("out/OG1") == ["regions.bed"]

    Path("out/summary.tsv").write_text("mine")
    assert "summary.tsv is in the way" in cli("analyze", "groups", *QUICK, status=1).err
    assert Path("out/summary.tsv").read_text() == "mine"


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_family_whose_worker_is_killed_costs_only_itself(groups, cli, monkeypatch):
    def parse_stage(family, *rest, stage=analysis.parse_stage):
        if family.name == "OG1":
            os.kill(os.getpid(), signal.SIGKILL)
        return stage(family, *rest)

    monkeypatch.setattr(analysis, "parse_stage", parse_stage)
    cli("analyze", "groups", *QUICK, "-t", 2, status=1)
    assert [bool(error) for error in errors().values()] == [False, True, False]


def test_it_advises_nothing_that_it_has_just_run(cli):
    rng = random.Random(0)
    Path("a b.fa").write_text(fasta("A" * rng.randrange(30) + s for s in relatives(rng, 12, 90)))
    assert "warning" not in cli("analyze", "a b.fa", *QUICK).err
    assert "Lengths run from" in Path("out/report.html").read_text()
    assert rows(Path("out/a_b/profile.tsv").read_text())[0]["family"] == "a b"
