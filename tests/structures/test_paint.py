import gzip
import random
import shutil
import subprocess
from pathlib import Path

import gemmi
import pytest
from samples import DATA, atoms, random_string, rows

from imlcs import read_families

GLOBINS = read_families(DATA / "globins45.fa")[0].sequences
REFERENCE = GLOBINS[0]


@pytest.fixture
def table(cli):
    cli("profile", DATA / "globins45.fa", "-o", "profile.tsv")
    return rows(Path("profile.tsv").read_text())


def painted(path):
    return {
        chain.name: [round(residue[0].b_iso, 2) for residue in chain]
        for chain in gemmi.read_structure(path)[0]
    }


@pytest.mark.parametrize("source", ["in.pdb", "in.cif.gz"])
@pytest.mark.parametrize("target", ["out.pdb", "out.cif", "out.pdb.gz"])
def test_each_residue_gets_its_own_position(source, target, table, cli):
    kept = [*range(3, 44), *range(48, 150)]  # without a loop that starts and ends with K or F
    numbers = [-2, -1, 0, 1, "1A", "1B", *range(2, 37), *range(41, 143)]
    tag = "HHHHHH"
    text = atoms("".join(REFERENCE[n] for n in kept), numbers)
    text += atoms(tag + REFERENCE, chain="B") + atoms(
        random_string(random.Random(0), 60), chain="C"
    )
    Path("in.pdb").write_text(text)
    cif = gemmi.read_structure("in.pdb").make_mmcif_document().as_string()
    Path("in.cif.gz").write_bytes(gzip.compress(cif.encode()))

    err = cli("paint", "profile.tsv", source, "--column", "position", "-o", target).err
    assert painted(target) == {
        "A": [n + 1 for n in kept],
        "B": [0] * len(tag) + list(range(1, 154)),
        "C": [0] * 60,
    }
    assert "chain A: painted 143 residues, 100% identical" in err


def test_a_homologue_gets_the_grades_of_the_residues_that_it_aligns_to(table, cli):
    Path("in.pdb").write_text(atoms(GLOBINS[-5]))
    cli("paint", "profile.tsv", "in.pdb", "-o", "out.pdb")
    histidine = GLOBINS[-5].index("LH", 85) + 1
    assert painted("out.pdb")["A"][histidine] == int(table[92]["grade"]) == 9


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (atoms(random_string(random.Random(0), 300)), [], "better than chance"),
        (">a\nMKVL\n", [], "no atoms"),
        (atoms(REFERENCE), ["--column", "grad"], "no column 'grad'"),
        (atoms(REFERENCE), ["--column", "variety"], "sensitivity, protein_position, grade_unc"),
    ],
    ids=["unrelated", "no structure", "no column", "no numbers"],
)
def test_refused(text, options, message, table, cli):
    Path("in.pdb").write_text(text)
    assert message in cli("paint", "profile.tsv", "in.pdb", *options, "-o", "o.pdb", status=1).err
    assert not list(Path().glob("o.*"))


@pytest.mark.skipif(not shutil.which("pymol"), reason="needs PyMOL")
def test_pymol_draws_only_the_unscored_in_grey(table, cli):
    """Many of these scores round to 0, and two molecules share a chain id and their numbers."""
    other = atoms(("HHHHHH" + REFERENCE)[:9] + "C" * 11)
    Path("in.pdb").write_text(atoms("HHHHHH" + REFERENCE) + other)
    Path("out").mkdir()
    cli("paint", "profile.tsv", "in.pdb", "--column", "catalytic", "-o", "out/it's; a,b.pdb")
    count = "print('grey', cmd.count_atoms('color grey60'), cmd.count_atoms('all'))"
    Path("out/it's; a,b.pml").rename("out/a.pml")
    command = ["/usr/bin/python3", "-m", "pymol", "-cqy", "out/a.pml", "-d", count]
    doubtful = sum(float(row["catalytic"]) < 0.005 for row in table[:3])
    assert f"grey {26 + doubtful} 179" in subprocess.check_output(command, text=True)


@pytest.mark.parametrize(
    ("name", "quoted"),
    [
        ("é a\\b;.pdb", '"./é a\\b;.pdb"'),
        ('a"b.pdb', "'./a\"b.pdb'"),
        ("pdb:1.pdb", '"./pdb:1.pdb"'),
    ],
)
def test_chimerax_gets_the_files_name_without_escapes(name, quoted, table, cli):
    Path("in.pdb").write_text(atoms(REFERENCE))
    cli("paint", "profile.tsv", "in.pdb", "-o", name)
    assert f"\nopen {quoted} name painted_" in Path(name).with_suffix(".cxc").read_text()
    assert "plainer name" in cli("paint", "profile.tsv", "in.pdb", "-o", "a\nb.pdb", status=2).err


def test_chimerax_gets_no_wildcard_for_a_blank_chain(table, cli):
    Path("in.pdb").write_text(atoms(REFERENCE, chain=" ") + atoms("C" * 20, chain="B"))
    cli("paint", "profile.tsv", "in.pdb", "--column", "grade_uncertain", "-o", "o.pdb")
    sure = ",".join(row["position"] for row in table if row["grade_uncertain"] == "false")
    assert f" & ~/B & :{sure} palette" in Path("o.cxc").read_text()
