"""Models as predictors write them."""

import gzip
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from samples import DATA, atoms, fasta

from imlcs import profile, read_families
from imlcs.homologues.queries import read_queries
from imlcs.structures.folder import StructureFolder

(GLOBINS,) = read_families(DATA / "globins45.fa")
TITLE = "TITLE     ALPHAFOLD MONOMER V2.0 PREDICTION FOR A TEST PROTEIN\n"


def beta_chain(value):
    lines = gzip.decompress((DATA / "2hhb.pdb.gz").read_bytes()).decode().splitlines()
    own = (line for line in lines if line.startswith("ATOM") and line[21] == "B")
    return "".join(f"{a[:60]}{value(int(a[22:26])):6.2f}{a[66:]}\n" for a in own)


@pytest.mark.parametrize("header", ["", TITLE])
def test_plddt_may_run_from_0_to_1_and_painted_scores_are_none(header, tmp_path):
    def used(value):
        (tmp_path / "m.pdb").write_text(header + beta_chain(value))
        return profile(GLOBINS, reference="HBB_URSMA", structure=tmp_path / "m.pdb")

    fractions = used(lambda n: min(0.95, 0.305 + n / 50))
    assert fractions.structure_used.tolist() == [n >= 20 for n in range(1, 147)]
    assert used(lambda n: min(95, 30.5 + 2 * n)).structure_used.sum() == 127
    assert used(lambda n: fractions.constraint[n - 1]).structure_used.all()


@pytest.mark.parametrize("name", ["family", "P12345"])
def test_the_fragment_that_has_the_family_is_taken(name, tmp_path):
    own, other = GLOBINS.sequences[0], read_families(DATA / "fn3.sto")[0].sequences[0]
    for n, sequence in {1: other + own[:30], 2: own[:100], 10: own[20:], 11: own[120:]}.items():
        (tmp_path / f"AF-P12345-F{n}-model_v4.pdb").write_text(atoms(sequence))
    text = fasta(GLOBINS.sequences[:3])
    (tmp_path / f"{name}.fa").write_text(
        text.replace(">s1", ">sp|P12345|X") if name == "family" else text
    )
    (family,) = read_families(tmp_path / f"{name}.fa")
    assert "-F10-" in StructureFolder(str(tmp_path)).find_for(family)


def test_a_fragment_as_a_query_has_the_proteins_numbers(tmp_path):
    place = "DBREF  XXXX A    1   153  UNP    P12345   TEST_HUMAN     201    353\n"
    for header, ending in (TITLE + place, "/201-353"), (place, "/1-153"):
        (tmp_path / "m.pdb").write_text(header + atoms(GLOBINS.sequences[0]))
        assert read_queries(str(tmp_path / "m.pdb"))[0].header.endswith(ending)


def test_chais_best_model_and_boltzs_are_found(tmp_path):
    boltz = "boltz_results_b/predictions/b/b_model_0.cif"
    for name in boltz, "a/pred.model_idx_0.cif", "a/pred.model_idx_1.cif", "c/pred.rank_0.cif":
        (tmp_path / name).parent.mkdir(exist_ok=True, parents=True)
        (tmp_path / name).touch()
    folder = StructureFolder(str(tmp_path))
    assert [Path(folder.find(name)).name for name in "abc"] == [
        *("pred.model_idx_0.cif", "b_model_0.cif", "pred.rank_0.cif")
    ]
    for n in range(2):
        np.savez(tmp_path / f"a/scores.model_idx_{n}.npz", aggregate_score=[0.2 + n / 2])
    assert folder.find("a").endswith("idx_1.cif")


@pytest.mark.skipif(not shutil.which("pymol"), reason="needs PyMOL")
def test_a_second_script_leaves_the_first_structure_as_it_is(cli):
    cli("profile", DATA / "globins45.fa", "-o", "p.tsv")
    for column in "grade", "catalytic":
        Path(column).mkdir()
        cli("paint", "p.tsv", DATA / "2hhb.pdb.gz", "--column", column, "-o", f"{column}/s.pdb")
    names = [Path(f"{own}/s.cxc").read_text().splitlines()[1] for own in ("grade", "catalytic")]
    assert names[0] != names[1]
    Path("colours.py").write_text(
        "from pymol import cmd\nown = []\n"
        "cmd.iterate('painted', 'own.append(cmd.get_color_tuple(color))', space=locals())\n"
        "print('seen', hash(tuple(own)), len(set(own)), len(cmd.get_names()))\n"
    )
    command = ["pymol", "-cq", "grade/s.pml", "colours.py", "catalytic/s.pml", "colours.py"]
    said = subprocess.check_output(command, text=True, env={"PATH": "/usr/bin:/bin"})
    first, second = (line.split()[1:] for line in said.splitlines() if line.startswith("seen"))
    assert first[:2] == second[:2] and int(first[1]) > 5
    assert (first[2], second[2]) == ("1", "2")
