"""Each benchmark script runs to its end on a tiny input. Its figures mean nothing here."""

import gzip
import os
import random
import subprocess
import sys

import pytest
from Bio.SeqUtils import seq3
from samples import DATA, ROOT, fasta, random_string, substituted

pytestmark = pytest.mark.slow

LENGTH, FAMILIES = 141, 3
F0 = "catalytic/families/f0.fa"
# A script's arguments, and the sizes that it has no option for.
TINY = {
    "accuracy": (". --no-peer", ""),
    "alignment": (f"{F0} --data .", ""),
    "controls": (F0, ""),
    "domains": ("--seeds 1", "domains.SIZES = [(40, 40, 40)]"),
    "families": (f"{F0} --rounds 1", ""),
    "fit": (". --tables .", ""),
    "instances": (". --time-limit 0.1", ""),
    "invariance": (F0, "invariance.NEAR_COPIES = 20"),
    "motifs": (
        "proteins.fa planted one-rate search --labels . --sets 1 --glam2",
        "motifs.TARGETS = motifs.TARGETS[:1]",
    ),
    "orthogroups": (F0, ""),
    "report": ("results 201", ""),
    "search": (". proteins.fa accuracy scaling", ""),
    "speed": (
        f"--families {F0} --whole {F0}:3 -o speed --engines search",
        "import paper, scaling; paper.SIGMAS = paper.KS = paper.PROTEIN_KS = [2]; "
        "paper.MS = [4, 8]; scaling.THOUSAND = 2",
    ),
    "subfamilies": (
        f"--data . --proteins proteins.fa --timed {F0} --runs 1",
        "subfamilies.HALVINGS = 1",
    ),
    "workflow": ("2", ""),
}
# It aligns nothing, but writes what MAFFT would.
MAFFT = """import sys
records = [record.split() for record in open(sys.argv[-1]).read().split(">")[1:]]
width = 1 + max(len(row) for _, row in records)
print(*(f">{name}\\n{row:-<{width}}" for name, row in records), sep="\\n")
"""


def structure_of(sequence):
    """The shipped haemoglobin's first chain, under other residues' names."""
    lines = gzip.decompress((DATA / "2hhb.pdb.gz").read_bytes()).decode().splitlines(keepends=True)
    atoms = (line for line in lines if line.startswith("ATOM") and line[21] == "A")
    return "".join(a[:17] + seq3(sequence[int(a[22:26]) - 1]).upper() + a[20:] for a in atoms)


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    root, rng = tmp_path_factory.mktemp("data"), random.Random(0)

    def write(name, text):
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)

    def label(name, header, *rows):
        lines = [header, *(f"f{n} {row}" for n in range(FAMILIES) for row in rows)]
        write(name, "\n".join(lines).replace(" ", "\t") + "\n")

    proteins = [random_string(rng, LENGTH) for _ in range(200)]
    for n, ancestor in enumerate(proteins[:FAMILIES]):
        proteins += (family := [substituted(rng, ancestor, 0.25) for _ in range(8)])
        for name in "catalytic", "alignment":
            write(f"{name}/families/f{n}.fa", fasta(family))
        two = family + [substituted(rng, family[-1], 0.25) for _ in range(8)]
        write(f"subfamilies/families/f{n}.fa", fasta(two))
        write(f"subfamilies/members/f{n}.tsv", "".join(f"s{i + 1}\t{i // 8}\n" for i in range(16)))
        for name in "catalytic", "stability", "fitness":
            write(f"{name}/structures/f{n}.pdb", structure_of(family[0]))
    write("proteins.fa", fasta(proteins))
    header = "family start end value"
    for name in "prosite", "catalytic", "active_sites", "subfamilies":
        label(f"{name}/labels.tsv", header, "20 24 1")
    for name in "stability", "fitness", "linear_motifs":
        label(f"{name}/labels.tsv", header, *(f"{n} {n} {n % 3}" for n in range(1, LENGTH)))
    label("linear_motifs/disordered.tsv", header, "1 100 1")
    label("alignment/labels.tsv", "family sequence start end own_start", "s2 1 50 1")
    variants = (f"f{n}\tA{at}G\t{rng.random()}\n" for n in range(FAMILIES) for at in range(1, 99))
    for name in "stability", "fitness":
        write(f"{name}_variants/labels.tsv.gz", "")
    table = gzip.compress("".join(["family\tvariant\tvalue\n", *variants]).encode())
    for path in root.glob("*_variants/*"):
        path.write_bytes(table)
    write("best_known.tsv", "instance\tbest_known\nset_a\t9\n")
    (root / "set_a.fasta.gz").write_bytes(gzip.compress(fasta(proteins[:3]).encode()))
    write("bin/mafft", f"#!{sys.executable}\n{MAFFT}")
    (root / "bin/mafft").chmod(0o755)
    analyze = [sys.executable, "-m", "imlcs", "analyze", DATA / "Pkinase.sto", "-o", "results"]
    subprocess.run(analyze, cwd=root, check=True)
    return root


def test_every_script_is_listed():
    scripts = (path for path in ROOT.glob("benchmarks/*.py") if "__main__" in path.read_text())
    assert sorted(path.stem for path in scripts) == list(TINY)


@pytest.mark.parametrize("name", TINY)
def test_a_script(name, data):
    arguments, smaller = TINY[name]
    code = f"import {name}\n{smaller}\n{name}.main()"
    path = os.pathsep.join([str(data / "bin"), os.environ["PATH"]])
    done = subprocess.run(
        [sys.executable, "-c", code, *arguments.split()],
        cwd=data,
        env=os.environ | {"PATH": path, "PYTHONPATH": str(ROOT / "benchmarks")},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert "| --- |" in done.stdout
