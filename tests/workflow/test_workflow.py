import os
import signal
import sys
import time

from samples import ROOT, rows
from stand_in import DOMAIN, IN_UNISAVE

SNAKEMAKE = (sys.executable, "-m", "snakemake")
FAMILY_JOBS = {"parse": 1, "scan_lockstep": 1, "scan_aligned": 1, "profile": 1, "plot": 1}


def test_a_run_gives_every_table_and_a_change_redoes_only_what_it_touches(project, cli):
    project.add("=one $(touch pwned) <b>")
    project.run()
    folder = project.folder / "results" / "_one___touch_pwned___b_"
    fasta = folder / f"{folder.name}.fasta"
    assert (folder / "lockstep.w5.tsv").read_text() == cli("scan", fasta, "-w", 5).out
    assert (folder / "profile.tsv").read_text() == cli("profile", fasta).out
    assert "p_value" in rows((folder / "aligned.w5.tsv").read_text())[0]
    assert [row["sequences"] for row in rows(project.read("results/summary.tsv"))] == ["6"]
    assert not list(project.folder.rglob("pwned"))

    assert project.planned() == {}
    assert project.planned("--config", "seed=1") == {"scan_aligned": 1, "plot": 1, "summarise": 1}
    assert project.planned("--config", "plot_formats=svg") == {"plot": 1, "summarise": 1}
    project.run("--report", "snakemake.html")
    assert "regions.tsv" in project.read("snakemake.html")
    project.add("two", seed=2)
    assert project.planned() == FAMILY_JOBS | {"summarise": 1}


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


def test_a_run_after_a_kill_gives_the_same_bytes(project, twin):
    for each in (project, twin):
        each.add("one")
    twin.run()
    with project.start() as process:
        while not list(project.folder.glob("logs/one/aligned*")):
            assert process.poll() is None
            time.sleep(0.01)
        os.killpg(process.pid, signal.SIGKILL)
    assert "results/report.html" not in project.results()
    project.run()
    assert project.results() == twin.results()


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


def test_lint_is_clean(project):
    project.add("one")
    assert "good condition" in project.run("--lint")
