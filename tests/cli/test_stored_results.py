"""What `analyze` and `report` make of results that are there already."""

import json
import os
import random
import shutil
import subprocess
from pathlib import Path

import pytest
from samples import IMLCS, ROOT, fasta, relatives, rows

from imlcs.analysis import batch, parsing
from imlcs.store import checksums

QUICK = "-w", 6, "--shuffles", 0, "--sync", "nearest", "-o", "out"


@pytest.fixture
def groups(cli):
    Path("groups").mkdir()
    for n in range(2):
        Path(f"groups/OG{n}.fa").write_text(fasta(relatives(random.Random(n), 6, 50)))


def stored():
    return {str(path): path.read_bytes() for path in Path("out").rglob("*") if path.is_file()}


def summary(column):
    return [row[column] for row in rows(Path("out/summary.tsv").read_text())]


def edit(path, **keys):
    Path(path).write_text(json.dumps(json.loads(Path(path).read_text()) | keys))


def test_a_mistyped_input_leaves_a_good_report(groups, cli):
    cli("analyze", "groups", *QUICK)
    before = stored()
    assert "stays as it was" in cli("analyze", "gruops", *QUICK, status=1).err
    asked = "report", "--results", "out", "--settings", '{"windows": [66]}'
    assert "stays as it was" in cli(*asked).err
    assert stored() == before


def test_results_may_lie_among_the_inputs(groups, cli):
    for seed in range(3):
        cli("analyze", "groups", *QUICK[:-1], "groups", "--seed", seed)
        with open("groups/summary.tsv", "a") as file:
            file.write("a note\n")


def test_a_newer_format_is_named_and_left_alone(groups, cli):
    cli("analyze", "groups/OG0.fa", *QUICK)
    edit("out/OG0/account.json", format=3)
    before = stored()
    for command in ("analyze", "groups/OG0.fa", *QUICK), ("report", "--results", "out"):
        assert "format 3, of a newer imlcs" in cli(*command, status=1).err
    assert stored() == before


def test_unknown_keys_are_passed_over(groups, cli):
    cli("analyze", "groups/OG0.fa", *QUICK)
    page = Path("out/report.html").read_text()
    for name in "account.json", "report.json":
        edit(f"out/OG0/{name}", of_the_future=1)
    cli("report", "--results", "out")
    assert Path("out/report.html").read_text() == page
    cli("analyze", "groups/OG0.fa", *QUICK, "-w", 7)
    assert [path.name for path in Path("out").rglob("*.kept-*")] == ["report.json.kept-1"]


@pytest.mark.parametrize("view", ["{", "[]", '{"facts": 1}', None])
def test_a_damaged_view_costs_only_its_family(view, groups, cli):
    cli("analyze", "groups", *QUICK)
    edit(path := Path("out/OG0/report.json"), regions={})
    path.write_text(view or path.read_text())
    assert "OG0 is not finished" in cli("report", "--results", "out").err
    assert ["damaged" in error for error in summary("error")] == [True, False]


@pytest.mark.parametrize("changed", ["version.py", "scoring/weights/positions.tsv"])
def test_another_program_scores_again(changed, groups, cli, monkeypatch):
    shutil.copytree(checksums.PACKAGE, "package", ignore=shutil.ignore_patterns("*.pyc", "*.so"))
    cli("analyze", "groups", *QUICK)
    monkeypatch.setattr(checksums, "PACKAGE", Path("package"))
    monkeypatch.setattr(parsing, "program_checksum", checksums.program_checksum.__wrapped__)
    assert "up to date" in cli("analyze", "groups", *QUICK).err
    with open(f"package/{changed}", "a") as file:
        file.write("# changed\n")
    assert "up to date" not in cli("analyze", "groups", *QUICK).err


def test_a_folder_of_version_0_2_reports_and_is_replaced(cli):
    shutil.copytree(ROOT / "tests/cli/version_0_2", "out")
    edit("out/toy/account.json", of_the_future=1)
    old = Path("out/summary.tsv").read_text()
    cli("plot", *Path("out/toy").glob("*.tsv"), "-o", "old.png")
    cli("report", "--results", "out")
    new = Path("out/summary.tsv").read_text().splitlines()
    assert [line.rsplit("\t", 2)[0] for line in new] == old.splitlines()
    page = Path("out/report.html").read_text()
    assert "an earlier version of imlcs" in page and "Windows of 8 residues" in page
    assert "Who lacks it" in page and "imlcs 0." not in page

    cli("analyze", ROOT / "tests/workflow/format_1/data/toy.fa", *QUICK)
    assert "Scored by imlcs 0." in Path("out/report.html").read_text()
    assert not [*Path("out/toy").rglob("*w8*"), *Path("out/toy").rglob("*.kept-*")]


def test_pages_without_a_record_are_set_aside_as_one(groups, cli, monkeypatch):
    monkeypatch.setattr("imlcs.report.page.MOST_IN_ONE_FILE", 1)
    cli("analyze", "groups", *QUICK)
    os.remove("out/.report.json")
    cli("analyze", "groups", *QUICK)
    assert [path.name for path in Path("out").rglob("*.kept-*")] == ["report.pages.kept-1"]


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(
    ("module", "step"), [(parsing, "read_each"), (parsing, "facts_of"), (batch, "analyse")]
)
def test_an_unforeseen_fault_costs_only_its_family(module, step, threads, groups, cli, monkeypatch):
    usual = getattr(module, step)

    def faulty(*arguments, **named):
        return 1 / 0 if "OG0" in repr(arguments) else usual(*arguments, **named)

    monkeypatch.setattr(module, step, faulty)
    shutil.copy("groups/OG1.fa", "groups/OG2.fa")
    cli("analyze", "groups", *QUICK, "-t", threads, status=1)
    first, *others = summary("error")
    assert ("a fault in imlcs" in first, "ZeroDivisionError" in first) == (True, True)
    assert others == ["", ""]


def test_each_size_of_window_has_its_own_warnings(cli):
    Path("a.fa").write_text(fasta(relatives(random.Random(0), 6, 120, 0.6)))
    Path("c.yaml").write_text("budget: 300\nquorum: null\n")
    cli(
        "analyze",
        "a.fa",
        "--config",
        "c.yaml",
        "-w",
        2,
        "-w",
        60,
        "--sync",
        "lockstep",
        "-o",
        "out",
    )
    assert Path("out/a/warnings/lockstep.w2.txt").read_text() == ""
    assert "of 60: the budget ran out" in Path("out/a/warnings/lockstep.w60.txt").read_text()


def test_distinct_names_keep_distinct_folders_in_any_order(groups, cli):
    names = ["x y", "x#y", "किताब", "कातिब"]
    files = [shutil.copy("groups/OG0.fa", f"{name}.fa") for name in names]
    cli("analyze", *files, *QUICK)
    folders = summary("folder")
    assert (folders[0], len(set(folders))) == ("x_y", 4)
    assert "earlier run: 4 of" in cli("analyze", *files[::-1], *QUICK).err
    assert summary("folder") == folders[::-1]


def test_an_ascii_locale_gives_the_same_files(groups, cli):
    shutil.copy("groups/OG0.fa", "Zoë.fa")
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    subprocess.run(
        [IMLCS, "analyze", "Zoë.fa", *map(str, QUICK)], env=os.environ | locale, check=True
    )
    assert summary("folder") == ["Zoë"]
    assert "up to date" in cli("analyze", "Zoë.fa", *QUICK).err
