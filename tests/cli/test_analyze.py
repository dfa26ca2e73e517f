import os
import random
import re
import shutil
import signal
from pathlib import Path

import pytest
from samples import ROOT, fasta, random_string, relatives, rows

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


def test_unrelated_sequences_rank_last(cli):
    rng = random.Random(0)
    families = {
        "a_random": [random_string(rng, 90) for _ in range(2)],
        "b_distant": relatives(rng, 30, 90, 0.35),
        "c_close": relatives(rng, 3, 90, 0.15),
    }
    for name, sequences in families.items():
        Path(f"{name}.fa").write_text(fasta(sequences))
    cli("analyze", *(f"{name}.fa" for name in families), "--reference", "auto", *QUICK)
    summary = rows(Path("out/summary.tsv").read_text())
    assert [row["rank"] for row in summary] == ["3", "2", "1"]
    assert float(summary[0]["identity_above_chance"]) == 0
    links = re.findall(r'<td><a href="#family-(\w+)"', Path("out/report.html").read_text())
    assert links == list(families)[::-1]


def test_proteins_too_long_to_align_are_scored_on_nearest_windows(cli, monkeypatch):
    monkeypatch.setattr("imlcs.windows.limits.MAX_CELLS", 1000)
    Path("long.fa").write_text(fasta(relatives(random.Random(0), 4, 90)))
    assert "use --sync nearest" in cli("analyze", "long.fa", *QUICK, status=1).err
    cli("analyze", "long.fa", "--sync", "nearest", *QUICK)
    nearest = cli("profile", "long.fa", "--sync", "nearest").out
    assert Path("out/long/profile.tsv").read_text() == nearest
    assert "too large to align" in Path("out/report.html").read_text()


def test_a_folder_of_format_1_reports_and_is_replaced(cli):
    """It has no list of outliers, and its alignment was made pair by pair."""
    shutil.copytree(ROOT / "tests/cli/format_1", "out")
    (old,) = rows(Path("out/summary.tsv").read_text())
    Path("sheet.tsv").write_text("family\tsource\ntoy\tout/toy/toy.fasta\n")
    cli("report", "--results", "out", "--settings", '{"families": "sheet.tsv", "windows": [8]}')
    (reported,) = rows(Path("out/summary.tsv").read_text())
    assert reported == old | {"identity_above_chance": "", "rank": ""}

    shutil.copy("out/toy/toy.fasta", "toy.fasta")
    shutil.copy("out/toy/alignment.a3m", "toy.a3m")
    assert len(rows(cli("profile", "toy.a3m").out)) == int(old["length"])
    assert cli("profile", "toy.a3m", "--realign").out == cli("profile", "toy.fasta").out

    cli("analyze", "toy.fasta", *QUICK)
    (remade,) = rows(Path("out/summary.tsv").read_text())
    assert (remade["best_pattern"], remade["rank"]) == (old["best_pattern"], "1")
    assert not Path("out/toy/aligned.w8.tsv").exists()
