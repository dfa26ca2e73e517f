"""With `families_per_job`, as plain Snakemake runs it in a project that `init` started."""

import os
import shutil

import pytest
from samples import SNAKEMAKE, fasta, rows
from stand_in import MEMBERS

from imlcs.runner.jobs import LONGEST_ARGUMENT, in_batches

CONFIG = "windows: [5]\nshuffles: 3\nsyncs: [nearest]\nfamilies_per_job: 2\n"


@pytest.fixture
def batches(project, cli):
    project.write("config/config.yaml", CONFIG)
    cli("init", project.folder)
    os.chdir(project.folder)
    return project


def errors(project):
    return {row["family"]: row["error"] for row in rows(project.read("results/summary.tsv"))}


@pytest.mark.slow
def test_a_bad_family_costs_only_itself_and_the_bytes_are_those_of_analyze(batches, cli):
    batches.write("bad.fa", ">a\nMK&\n")
    batches.add("bad", "bad.fa")
    for seed, name in enumerate(["x y", "x#y"]):
        batches.add(name, seed=seed)
    assert "bad is not finished" in batches.run(command=SNAKEMAKE, status=1)
    assert ["line 2" in error for error in errors(batches).values()] == [True, False, False]

    shutil.copy("it's $(here) 0.fa", "bad.fa")
    os.remove("results/x_y/plot.png")
    (untouched,) = batches.folder.glob("results/x_y-*/profile.tsv")
    before = untouched.stat().st_mtime_ns
    batches.run(command=SNAKEMAKE)
    assert untouched.stat().st_mtime_ns == before
    assert batches.planned() == {}
    from_batches = batches.results()
    shutil.rmtree("results")
    cli("analyze", "--config", "config/config.yaml", "-o", "results")
    assert batches.results() == from_batches

    # Snakemake has no record of these files, and would take them for new whatever the settings.
    assert batches.planned("--config", "families_per_job=1", "seed=1")["score"] == 3


@pytest.mark.slow
def test_a_module_gets_a_file_by_its_path_and_never_an_old_one(batches):
    for seed in range(3):
        batches.add(f"f{seed}", seed=seed)
    batches.write(
        "Snakefile",
        """
from imlcs import SNAKEFILE
configfile: "config/config.yaml"
module conservation:
    snakefile: SNAKEFILE
    config: config
    prefix: "mlcs"
use rule * from conservation as mlcs_*

rule mine:
    input: "mlcs/results/f0/profile.tsv", "mlcs/results/f0/f0.fasta"
    output: "mlcs/results/f0/mine.fasta"
    shell: "cat {input} > {output}"
""",
    )
    batches.write("it's $(here) 1.fa", ">a\nMK&\n")
    batches.run("mine", command=SNAKEMAKE)
    assert "constraint" in batches.read("mlcs/results/f0/mine.fasta")
    assert os.listdir("mlcs/results") == ["f0"]

    batches.write("it's $(here) 0.fa", ">a\nMK&\n")
    for _ in range(2):
        assert "not a residue" in batches.run("mine", command=SNAKEMAKE, status=1)


@pytest.mark.slow
def test_a_failed_download_costs_only_its_family(batches, server):
    batches.write("config/config.yaml", CONFIG + "database: db.fa\n")
    batches.write("db.fa", fasta(MEMBERS.values()))
    batches.write("config/families.tsv", "family\tsource\nlost\tA0AMF1\nquery\tP90001\n")
    assert "lost is not finished" in batches.run(status=1)
    lost, query = errors(batches).values()
    assert ("no sequence for A0AMF1" in lost, query) == (True, "")


def test_a_batch_fits_a_command_line():
    items = ["x" * 999] * 250
    assert list(map(len, in_batches(items, 100).values())) == [100, 100, 50]
    sizes = [len(", ".join(batch)) for batch in in_batches(items, 1000, str).values()]
    assert (len(sizes), max(sizes) <= LONGEST_ARGUMENT) == (3, True)


def test_init_never_hides_the_users_own_workflow(project, cli):
    project.write("workflow/Snakefile", "")
    cli("init", project.folder)
    assert not (project.folder / "Snakefile").exists()
