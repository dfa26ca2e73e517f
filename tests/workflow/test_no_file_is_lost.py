"""The store's one rule, in every way of running, as real processes."""

import os
import random
import shutil

import pytest
from samples import IMLCS, SNAKEMAKE, atoms

from imlcs import read_families
from imlcs.cli import main
from imlcs.store.lock import locked

MODULE = """
from imlcs import SNAKEFILE
configfile: "config/config.yaml"
module conservation:
    snakefile: SNAKEFILE
    config: config
    replace_prefix: {"results/": "mlcs/results/"}
use rule * from conservation as mlcs_*
"""
ANALYZE = (IMLCS, "analyze", "--config", "config/config.yaml", "-o", "results")
WAYS = {
    "analyze": {"command": ANALYZE, "cores": "-t"},
    "run": {},
    "batches": {"command": (*SNAKEMAKE, "--config", "families_per_job=9")},
    "module": {"command": SNAKEMAKE},
}


def prepare(project, way, source="g.fa", structure="g.pdb"):
    project.add("g")
    sequences = project.read("it's $(here) 0.fa")
    project.write(source, sequences)
    project.write(structure, atoms(read_families(project.folder / source)[0].sequences[0]))
    project.write("config/families.tsv", f"family\tsource\tstructure\ng\t{source}\t{structure}\n")
    configure(project, 5)
    main(["init", str(project.folder)])
    if way == "module":
        project.write("Snakefile", MODULE)
    os.chdir(project.folder)
    return project.folder / ("mlcs/results" if way == "module" else "results")


def configure(project, window):
    project.write("config/config.yaml", f"windows: [{window}]\nshuffles: 0\nsyncs: [nearest]\n")


def files_in(folder):
    paths = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in paths}


@pytest.mark.parametrize(
    "way",
    [
        "analyze",
        "run",
        *(pytest.param(way, marks=pytest.mark.slow) for way in ("batches", "module")),
    ],
)
def test_all_that_the_user_wrote_or_changed_stays(way, project, cli):
    results, rng, theirs = prepare(project, way), random.Random(way), set()

    def meddle(names):
        for name in names:
            (path := results / name).parent.mkdir(parents=True, exist_ok=True)
            with open(path, "ab") as file:
                file.write(b"\nmy note %d" % len(theirs))
            theirs.add(path.read_bytes())

    def fresh():
        shutil.rmtree("fresh", ignore_errors=True)
        cli(*ANALYZE[1:-1], "fresh")
        return files_in(project.folder / "fresh")

    # The user's files stand wherever imlcs will write.
    meddle(expected := fresh())
    assert "set aside" in project.run(**WAYS[way])
    assert theirs <= set((stored := files_in(results)).values())
    assert stored.items() >= expected.items()

    # Then half of what imlcs wrote is changed. Only that half is set aside or left behind.
    names = [name for name in expected if not name.endswith(("account.json", ".report.json"))]
    meddle(rng.sample(names, len(names) // 2))
    configure(project, 6)
    project.run(**WAYS[way])
    stored, expected = files_in(results), fresh()
    assert stored.items() >= expected.items()
    assert sorted(stored[name] for name in stored.keys() - expected.keys()) == sorted(theirs)

    # A failure loses nothing either, nor does a report.
    meddle(["summary.motifs.tsv", "g/g.fasta", "g/plot.png"])
    project.write("g.fa", ">a\nMK&\n")
    project.run(status=1, **WAYS[way])
    if way == "analyze":
        meddle(["report.html"])
        project.run(command=(IMLCS, "report"), cores=None)
    assert theirs <= set(files_in(results).values())


@pytest.mark.parametrize(
    ("way", "given"),
    [
        ("analyze", {"source": "results/g/g.fasta"}),
        ("analyze", {"source": "results/summary.tsv"}),
        ("run", {"source": "results/g/g.fasta"}),
        ("batches", {"structure": "results/g/structure.cif"}),
        ("module", {"source": "mlcs/results/g/alignment.a3m"}),
    ],
)
def test_an_input_that_is_an_output_is_refused_before_any_job(way, given, project, cli):
    results = prepare(project, way, **given)
    before = files_in(results)
    assert "would be lost" in project.run(status=1, **WAYS[way])
    assert files_in(results) == before


@pytest.mark.parametrize("way", ["analyze", "run"])
def test_nothing_is_written_under_another_run(way, project, cli):
    (results := prepare(project, way)).mkdir()
    with locked(results):
        assert "another run of imlcs is writing" in project.run(status=1, **WAYS[way])
    assert not files_in(results)
