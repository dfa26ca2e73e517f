import json
import os
import random
import re
import shutil
import signal
import time
import zlib
from base64 import b64decode

import pytest
from samples import DATA, IMLCS, ROOT, SNAKEMAKE, atoms, fasta, relatives, rows
from stand_in import DOMAIN, IN_UNISAVE, MEMBERS

from imlcs import read_families

FAMILY_JOBS = {"parse": 1, "score": 1}


def wait_for(project, process, pattern):
    while not list(project.folder.glob(pattern)):
        assert process.poll() is None
        time.sleep(0.01)


def test_a_run_gives_every_table_and_a_change_redoes_only_what_it_touches(project, cli):
    project.add("=one $(touch pwned) <b>")
    project.run()
    folder = project.folder / "results" / "_one___touch_pwned___b_"
    family = shutil.copy(folder / f"{folder.name}.fasta", "=one $(touch pwned) <b>.fa")
    asked = "scan", family, "-w", 5, "--quorum", 0.8
    assert (folder / "lockstep.w5.tsv").read_text() == cli(*asked).out
    more = "--sync", "aligned", "--shuffles", 3, "--panel", 4
    assert (folder / "aligned.w5.tsv").read_text() == cli(*asked, *more).out
    assert (folder / "profile.tsv").read_text() == cli("profile", family).out
    assert "conservation_q_value" in rows((folder / "nearest.w5.tsv").read_text())[0]
    assert [row["sequences"] for row in rows(project.read("results/summary.tsv"))] == ["6"]
    assert not list(project.folder.rglob("pwned"))

    assert project.planned() == {}
    assert project.planned("--config", "seed=1") == {"score": 1, "summarise": 1}
    project.run("--report", "snakemake.html")
    assert "regions.tsv" in project.read("snakemake.html")
    project.add("two", seed=2)
    (folder / "profile.tsv").unlink()
    assert project.planned() == {"parse": 1, "score": 2, "summarise": 1}


@pytest.mark.slow
def test_families_are_fetched_once(project, server):
    project.add("by name", "Toy_fold")
    project.add("by accession", "P90001, Q90003, P90002")
    project.run("--until", "parse")
    assert IN_UNISAVE["Q90003"] in project.read("results/by_accession/by_accession.fasta")
    asked = len(server.requests)
    project.write("config/families.tsv", "family\tsource\nrenamed\tToy_fold\n")
    project.run()
    assert len(server.requests) == asked
    assert "Pfam release 38.0" in project.read("results/report.html")


def test_the_papers_experiment_asks_for_its_eight_proteins(project, server):
    for name in ("paper.yaml", "paper.tsv"):
        project.write(f"config/{name}", (ROOT / "config" / name).read_text())
    log = project.run("--configfile", "config/paper.yaml", status=1)
    eight = "A0AMF1, A0B937, A0AF79, A0JS78, A0LNH5, A0K062, A0JT54, A0NI89"
    assert f"no sequence for {eight}" in log  # the stand-in has none of them
    assert not list(project.folder.glob("downloads/*"))


@pytest.mark.slow
def test_one_bad_family_costs_only_itself(project):
    project.write("bad.fa", f">a\n{DOMAIN}\n>b\nMK&\n")
    project.add("bad", "bad.fa")
    project.add("good")
    log = project.run("--keep-going", status=1)
    assert "bad is not finished" in log
    bad, good = rows(project.read("results/summary.tsv"))
    assert "record b, line 4" in bad["error"]
    assert (good["error"], good["sequences"]) == ("", "6")

    project.write("bad.fa", f">a\n{DOMAIN}\n>b\n{DOMAIN}\n")
    assert project.planned() == FAMILY_JOBS | {"summarise": 1}


def test_faults_are_named_before_any_job_starts(project):
    project.add("gone", "gone.fa")
    assert "line 2: there is no file 'gone.fa'" in project.run(status=1)
    log = project.run("--config", "windos=3", status=1)
    assert "did you mean 'windows'" in log
    assert "Traceback" not in log
    assert not (project.folder / "results").exists()


@pytest.mark.slow
def test_a_run_after_a_kill_gives_the_same_bytes(project, cli):
    project.add("one")
    os.chdir(project.folder)
    cli("analyze", "--config", "config/config.yaml", "-o", "results")
    expected = project.results()
    shutil.rmtree("results")
    with project.start() as process:
        wait_for(project, process, "logs/one/score.log")
        os.killpg(process.pid, signal.SIGKILL)
    assert "results/report.html" not in project.results()
    project.run()
    assert project.results() == expected


@pytest.mark.slow
def test_another_workflow_can_use_it_as_a_module(project):
    project.add("one")
    project.write(
        "Snakefile",
        """
from imlcs import SNAKEFILE

module conservation:
    snakefile: SNAKEFILE
    config: {"families": "config/families.tsv", "windows": [7], "shuffles": 0}
    prefix: "mlcs"

use rule * from conservation as mlcs_*
""",
    )
    (project.folder / "config/config.yaml").unlink()
    project.run(command=SNAKEMAKE)
    assert rows(project.read("mlcs/results/summary.tsv"))[0]["mean_lockstep_w7"]
    assert not (project.folder / "results").exists()

    project.write("it's $(here) 0.fa", ">a\nMK\n")
    assert "only one sequence" in project.run(command=SNAKEMAKE, status=1)
    assert not (project.folder / "mlcs/results/report.html").exists()


def test_lint_is_clean(project):
    project.add("one")
    assert "good condition" in project.run("--lint")


def test_analyze_writes_the_same_bytes_and_a_run_says_little(project):
    (project.folder / "config/config.yaml").write_text("windows: [5, 8]\nshuffles: 3\n", "utf-16")
    globins = read_families(DATA / "globins45.fa")[0].sequences
    project.write("padded.fa", fasta(s.ljust(153, "-") for s in globins[::4]))
    (project.folder / "structures").mkdir()
    project.write("structures/padded.pdb", atoms(globins[0]))
    project.write("structures/fn3.pdb", atoms(read_families(DATA / "fn3.sto")[0].sequences[0]))
    project.write("groups.tsv", "".join(f"s{n + 1}\t{n // 6}\n" for n in range(12)))
    sheet = "family\tsource\tstructure\tvariants\tsubfamilies\n"
    sheet += "padded\tpadded.fa\tstructures/padded.pdb\tall\tgroups.tsv\n"
    sheet += f"fn3\t{DATA / 'fn3.sto'}\tstructures/fn3.pdb\tall\tgroups.tsv\n"
    project.write("config/families.tsv", sheet)
    lines = project.run().splitlines()
    assert len(lines) < 12
    assert any("imlcs: warning: padded: all its gaps are at one end" in line for line in lines)
    assert lines[-1].endswith("the report is results/report.html")
    assert "rule score_and_paint_and_variants_and_compare" in project.read("logs/snakemake.log")

    from_workflow = project.results()
    assert "results/padded/structure.pml" in from_workflow
    shutil.rmtree(project.folder / "results")
    options = "--config", "config/config.yaml", "--structure", "structures", "--variants", "all"
    options += "--subfamilies", "groups.tsv"
    project.run(
        "padded.fa",
        DATA / "fn3.sto",
        "-o",
        "results",
        *options,
        command=(IMLCS, "analyze"),
        cores="-t",
    )
    assert project.results() == from_workflow


@pytest.mark.slow
def test_no_family_is_scored_until_all_are_sound(project):
    for seed in range(3):
        project.add(f"good{seed}", seed=seed)
    project.write("short.fa", ">a\nMKV\n>b\nMKI\n")
    project.add("short", "short.fa")
    assert "the window of 5 is longer than the reference" in project.run(status=1)
    assert not list(project.folder.glob("logs/*/score.log"))


@pytest.mark.slow
def test_an_input_that_is_replaced_by_an_older_one_is_noticed(project):
    project.add("one", seed=1)
    project.run("--until", "parse")
    project.write("it's $(here) 1.fa", fasta(relatives(random.Random(2), 6, 60)))
    os.utime(project.folder / "it's $(here) 1.fa", (1e9, 1e9))
    assert project.planned("--until", "parse") == {"parse": 1}


@pytest.mark.slow
def test_downloads_are_throttled_whatever_the_cores(project, server):
    running, most = [], []

    def slowly(answer):
        running.append(1)
        time.sleep(0.7)
        most.append(len(running))
        running.pop()
        return answer

    server.fail("accessions", slowly, 5)
    for n in range(5):
        project.add(f"f{n}", f"P9000{n} P9001{n}")
    project.run("--cores", "8", "--until", "fetch")
    assert len(most) == 5
    assert max(most) <= 2


def test_ctrl_c_gives_130(project):
    project.add("one")
    with project.start() as process:
        wait_for(project, process, "logs/one/score.log")
        os.killpg(process.pid, signal.SIGINT)
        assert "Traceback" not in process.stdout.read()
    assert process.returncode == 130


@pytest.mark.slow
def test_another_snakemakes_lock_is_never_cleared(project):
    project.add("one")
    with project.start() as process:
        wait_for(project, process, "logs/one/*.log")
        os.killpg(process.pid, signal.SIGKILL)
    # As after `snakemake --unlock` and a plain `snakemake`, which makes the same files anew.
    locks = {lock: lock.read_bytes() for lock in project.folder.glob(".snakemake/locks/*")}
    assert locks
    for lock, content in locks.items():
        lock.unlink()
        lock.write_bytes(content)
    assert "cannot be locked" in project.run(status=1)
    assert all(lock.exists() for lock in locks)


@pytest.mark.parametrize("first", ["report", "run"])
def test_a_project_of_format_1_reports_and_runs_again(first, project, cli):
    shutil.copytree(ROOT / "tests/workflow/format_1", project.folder, dirs_exist_ok=True)
    os.chdir(project.folder)
    (old,) = rows(project.read("results/summary.tsv"))
    cli("plot", *project.folder.glob("results/toy/*.tsv"), "-o", "old.png")
    if first == "report":
        cli("report", "--settings", '{"windows": [8]}')
        assert rows(project.read("results/summary.tsv"))[0].items() >= old.items()
        assert old["best_pattern"] in project.read("results/report.html")
        return
    names = "profile", "lockstep.w8", "aligned.w8"
    before = {name: rows(project.read(f"results/toy/{name}.tsv")) for name in names}
    project.run()
    assert list(rows(project.read("results/summary.tsv"))[0])[: len(old)] == list(old)
    for name, table in before.items():
        for was, now in zip(table, rows(project.read(f"results/toy/{name}.tsv")), strict=True):
            assert list(now)[: len(was)] == list(was)
            # Only what rests on no alignment and no weights keeps its very value.
            kept = list(was)[:7] if name.startswith("lockstep") else list(was)[:3]
            assert [now[column] for column in kept] == [was[column] for column in kept]
    assert "nearest.w8.tsv" in project.read("results/report.html")


def test_format_1_keeps_the_links_of_a_family_named_as_a_kind_of_window(project, cli):
    shutil.copytree(ROOT / "tests/workflow/format_1", project.folder, dirs_exist_ok=True)
    os.chdir(project.folder)
    os.rename("results/toy", "results/nearest_toy")
    os.rename("results/nearest_toy/toy.fasta", "results/nearest_toy/nearest_toy.fasta")
    project.write("config/families.tsv", "family\tsource\nnearest_toy\tdata/toy.fa\n")
    cli("report", "--settings", '{"windows": [8]}')
    assert 'href="nearest_toy/nearest_toy.fasta"' in project.read("results/report.html")


@pytest.mark.slow
def test_a_project_of_version_0_1_reports_and_runs_again_and_leaves_nothing_stale(project, cli):
    shutil.copytree(ROOT / "tests/cli/format_1", project.folder / "results")
    os.chdir(project.folder)
    shutil.copy("results/toy/toy.fasta", "toy.fa")
    project.write("config/config.yaml", "windows: [8]\nshuffles: 3\nalphabet: protein\n")
    project.add("toy", "toy.fa")
    (old,) = rows(project.read("results/summary.tsv"))
    cli("report", "--settings", '{"windows": [8]}')
    assert rows(project.read("results/summary.tsv"))[0].items() >= old.items()
    project.run()
    assert rows(project.read("results/summary.tsv"))[0]["rank"] == "1"

    project.write("other.pdb", atoms("WCHM" * 15))
    project.write("config/families.tsv", "family\tsource\tstructure\ntoy\ttoy.fa\tother.pdb\n")
    said = project.run("--config", "windows=41")
    assert "toy: the structure is not painted" in said
    assert "windows over 40 get no conservation" in said
    assert {name.split(".")[1] for name in project.results() if ".w" in name} == {"w41"}


@pytest.mark.slow
def test_a_project_of_version_0_2_is_scored_again_though_snakemake_has_no_record(project, cli):
    shutil.copytree(ROOT / "tests/workflow/version_0_2", project.folder, dirs_exist_ok=True)
    os.chdir(project.folder)
    old = project.read("results/summary.tsv")
    cli("report")
    new = project.read("results/summary.tsv").splitlines()
    assert [line.rsplit("\t", 2)[0] for line in new] == old.splitlines()
    packed = re.search('octet-stream">(.*?)<', project.read("results/report.html"))[1]
    assert json.loads(zlib.decompress(b64decode(packed)))["structure"]["carbons"]
    cli("init", ".")
    project.run(command=SNAKEMAKE)
    assert "prominent" in project.read("results/toy/regions.tsv")
    assert "earlier version" not in project.read("results/report.html")
    assert not list(project.folder.glob("results/toy/**/*.kept-*"))

    manifest = project.read("results/toy/account.json")
    project.write("results/toy/account.json", manifest.replace('"format": 2', '"format": 3'))
    assert "of a newer imlcs" in project.run(status=1)


@pytest.mark.slow
def test_queries_share_a_search_and_a_new_one_is_the_only_one_searched_for(project, server):
    project.write("config/config.yaml", "windows: [5]\nshuffles: 0\ndatabase: swissprot\n")
    project.write("one.fa", fasta([MEMBERS["P90007"]]))
    project.write("lonely.fa", fasta(["W" * 30]))
    sheet = "family\tsource\tstructure\none\tone.fa\t9zz9\nremote\tP90001\t\nlonely\tlonely.fa\t\n"
    project.write("config/families.tsv", sheet)
    assert "lonely is not finished: found no homologue" in project.run("--keep-going", status=1)
    assert project.read("results/one/structure.cif")
    assert "(swissprot release 2026_03)" in project.read("results/report.html")

    project.write("lonely.fa", fasta([MEMBERS["P90009"]]))
    before = (project.folder / "searches/one.a3m").stat().st_mtime_ns
    project.run()
    assert (project.folder / "searches/one.a3m").stat().st_mtime_ns == before

    project.write("mine.fa", fasta(list(MEMBERS.values())[:20]))
    assert project.planned() == {}
    assert project.planned("--config", "database=mine.fa")["parse"] == 3


@pytest.mark.slow
def test_a_database_that_is_edited_to_the_same_size_and_date_is_searched_again(project):
    project.write("config/config.yaml", "windows: [5]\ndatabase: db.fa\n")
    project.write("one.fa", fasta([MEMBERS["P90007"]]))
    project.add("one", "one.fa")
    for letter in "AC":
        # Far inside a file that is too large for Snakemake to keep a checksum of.
        filler = ["W" * 10_000] * 350
        project.write("db.fa", fasta([*filler, letter * 30, *filler, *MEMBERS.values()]))
        os.utime(project.folder / "db.fa", (1e9, 1e9))
        assert "search" in project.planned("--until", "search")
        project.run("--until", "search")
    assert project.planned("--until", "search") == {}
