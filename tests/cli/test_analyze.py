import hashlib
import json
import os
import random
import re
import shutil
from pathlib import Path

import pytest
from samples import ROOT, atoms, descendants, fasta, random_string, relatives, rows

from imlcs import read_families
from imlcs.fetch.download import Download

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
    assert sorted(os.listdir("out")) == [
        ".report.json",
        "OG0",
        "OG2",
        "report.html",
        "summary.motifs.tsv",
        "summary.tsv",
    ]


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
    assert "set aside" in cli("analyze", "groups", *QUICK).err
    kept = sorted(Path("out").rglob("*.kept-*"))
    assert kept == [Path(f"{path}.kept-1") for path in mine]
    assert [path.read_text() for path in kept] == ["mine"] * 2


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
    cli("report", "--results", "out")
    (reported,) = rows(Path("out/summary.tsv").read_text())
    assert reported == old | dict.fromkeys(
        ("identity_above_chance", "rank", "best_signature", "best_signature_support"), ""
    )

    shutil.copy("out/toy/toy.fasta", "toy.fasta")
    shutil.copy("out/toy/alignment.a3m", "toy.a3m")
    assert len(rows(cli("profile", "toy.a3m").out)) == int(old["length"])
    assert cli("profile", "toy.a3m", "--realign").out == cli("profile", "toy.fasta").out

    cli("analyze", "toy.fasta", *QUICK)
    (remade,) = rows(Path("out/summary.tsv").read_text())
    assert (remade["best_pattern"], remade["rank"]) == (old["best_pattern"], "1")
    assert not Path("out/toy/aligned.w8.tsv").exists()


def stored(folder="out"):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}


def test_again_it_does_only_what_is_missing_or_changed(groups, cli):
    def remade(*more):
        for path in Path("out").glob("*/profile.tsv"):
            os.utime(path, (1, 1))
        cli("analyze", "groups", *QUICK, *more)
        return sorted(
            p.parent.name for p in Path("out").glob("*/profile.tsv") if p.stat().st_mtime > 1
        )

    assert remade() == ["OG0", "OG1", "OG2"]
    first = stored()
    assert remade() == []
    Path("out/OG1/plot.png").unlink()
    assert remade() == ["OG1"]
    assert stored() == first
    Path("groups/OG2.fa").write_text(fasta(relatives(random.Random(9), 6, 50)))
    os.utime("groups/OG2.fa", (1, 1))
    assert remade() == ["OG2"]
    assert remade("--seed", 1) == ["OG0", "OG1", "OG2"]


def test_what_it_no_longer_stands_by_is_removed_but_never_a_users_file(groups, cli):
    Path("s.pdb").write_text(atoms(read_families("groups/OG0.fa")[0].sequences[0]))
    cli("analyze", "groups/OG0.fa", "--structure", "s.pdb", "-w", 7, *QUICK)
    assert Path("out/OG0/structure.cif").stat().st_size
    mine = dict.fromkeys(["OG0/aligned.w7.tsv", "OG0/notes.txt"], b"mine")
    for name, content in mine.items():
        Path("out", name).write_bytes(content)
    for folder in "out", "fresh":
        cli("analyze", "groups/OG0.fa", "--reference", "s2", *QUICK, "-o", folder)
    assert stored() == stored("fresh") | mine


def test_a_manifest_covers_nothing_outside_its_folder(groups, cli):
    cli("analyze", "groups/OG0.fa", *QUICK)
    manifest, mine = json.loads(Path("out/OG0/account.json").read_text()), Path("groups/OG1.fa")
    checksum = hashlib.sha256(mine.read_bytes()).hexdigest()
    manifest["files"] |= dict.fromkeys([f"../../{mine}", str(mine.absolute())], checksum)
    Path("out/OG0/account.json").write_text(json.dumps(manifest))
    cli("analyze", "groups/OG0.fa", *QUICK, "--seed", 1)
    assert mine.exists()


@pytest.mark.parametrize("text", [atoms(random_string(random.Random(1), 60)), "no structure"])
def test_a_structure_that_cannot_be_painted_costs_only_the_painting(text, groups, cli):
    Path("s.pdb").write_text(text)
    err = cli("analyze", "groups/OG0.fa", "--structure", "s.pdb", *QUICK).err
    assert "OG0: the structure is not painted, and no score uses it: s.pdb" in err
    assert errors() == {"OG0": ""}
    assert "structure.cif" not in Path("out/report.html").read_text()


def test_no_option_is_dropped_in_silence(groups, cli):
    assert "opposite" in cli("analyze", "groups", "--aligned", "--realign", *QUICK, status=2).err
    asked = "analyze", "groups/OG0.fa", "--sync", "nearest", "-w", 41, *QUICK
    assert "windows over 40 get no conservation" in cli(*asked).err
    assert "conservation" not in Path("out/OG0/nearest.w41.tsv").read_text()
    assert "warning" not in cli(*asked, "--quorum", 0.8).err
    assert "conservation" in Path("out/OG0/nearest.w41.tsv").read_text()
    assert "128 at most" in cli(*asked, "--quorum", 0.8, "-w", 129, status=2).err


@pytest.mark.parametrize(
    ("options", "said"),
    [((), "alignment was used"), (("--realign",), "aligned by imlcs")],
)
def test_the_report_says_who_aligned(options, said, cli):
    Path("a.fa").write_text(fasta(descendants(random.Random(0), 6, 80, 0.3)))
    cli("analyze", "a.fa", *options, *QUICK)
    assert said in Path("out/report.html").read_text()


@pytest.mark.parametrize(
    ("key", "wrong"),
    [("sha256", {}), ("date", {}), ("releases", {"releases": 7}), ("notes", {"notes": [7]})],
)
def test_a_damaged_record_of_a_download_is_ignored(key, wrong, groups, cli):
    record = Download("UniProt").provenance({}, Path("groups/OG0.fa").read_bytes())
    del record[key]
    record |= wrong
    Path("groups/OG0.fa.source.json").write_text(json.dumps(record))
    assert "is damaged" in cli("analyze", "groups/OG0.fa", "--sync", "lockstep", *QUICK).err


def test_a_stated_alphabet_ends_the_warning_for_dna(cli):
    Path("a.fa").write_text(fasta(relatives(random.Random(0), 4, 90, 0.3, "ACGT")))
    Path("c.yaml").write_text("alphabet: protein\n")
    assert "DNA" in cli("analyze", "a.fa", *QUICK).err
    assert "DNA" not in cli("analyze", "a.fa", "--config", "c.yaml", *QUICK).err


def test_report_makes_the_same_files_of_its_results(groups, cli):
    Path("groups/OG1.fa").write_text(">a\nMK&\n")
    cli("analyze", "groups", *QUICK, status=1)
    before = stored()
    Path("out/report.html").unlink()
    cli("report", "--results", "out")
    assert stored() == before
    regions = [rows(Path(f"out/OG{n}/regions.tsv").read_text()) for n in (0, 2)]
    assert rows(Path("out/summary.motifs.tsv").read_text()) == regions[0] + regions[1] != []


def test_a_pipe_is_read_once(groups, cli):
    reading, writing = os.pipe()
    os.write(writing, Path("groups/OG0.fa").read_bytes())
    os.close(writing)
    cli("analyze", f"/dev/fd/{reading}", *QUICK)
    os.close(reading)
    assert errors() == {str(reading): ""}


def test_an_index_keeps_only_the_pages_of_its_families(groups, cli, monkeypatch):
    monkeypatch.setattr("imlcs.report.page.MOST_IN_ONE_FILE", 1)
    cli("analyze", "groups", *QUICK)
    Path("out/report.pages/mine.js").write_text("mine")
    cli("analyze", "groups/OG0.fa", "groups/OG2.fa", *QUICK)
    assert sorted(os.listdir("out/report.pages")) == ["OG0.js", "OG2.js", "mine.js"]
    Path("out/report.pages/mine.js").unlink()
    cli("analyze", "groups/OG0.fa", *QUICK)
    assert not Path("out/report.pages").exists()
