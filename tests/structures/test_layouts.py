"""The one rule of painting, over the layouts that simulation and prediction tools write.

The atoms stay as they were but for their B-factors, and every related molecule is painted and no
other. Outputs are read back by their bare columns, and never by imlcs's own readers.
"""

import gzip
import math
import random
from collections import namedtuple
from pathlib import Path

import pytest
from Bio.SeqUtils import seq3
from gemmi import cif
from samples import DATA, random_string

from imlcs import ImlcsWarning, read_families
from imlcs.errors import InputError
from imlcs.output.paint import paint
from imlcs.output.tracks import Table
from imlcs.structures.read import read_structure

REFERENCE = read_families(DATA / "fn3.sto")[0].sequences[0]
SIZE = len(REFERENCE)
UNRELATED = read_families(DATA / "globins45.fa")[0].sequences[0]
OTHER_NAMES = {"HIS": ["HSD", "HIE", "HISE"], "LYS": ["LYSH", "LYN"], "ASP": ["ASPH", "ASH"]}

Site = namedtuple("Site", "model molecule chain segment number residue name position hetero score")


def profile_of(reference):
    columns = {"position": list(range(1, len(reference) + 1)), "residue": list(reference)}
    return Table("profile", columns)


def molecule(rng):
    """Each residue's letter and its right score. None stands for one of a missing loop."""
    whole = list(zip(REFERENCE, range(1, SIZE + 1), strict=True))
    other = [(letter, 0) for letter in UNRELATED[rng.randrange(40) :][:70]]
    return rng.choice(
        [
            whole,
            whole[rng.randrange(5, 20) : -rng.randrange(5, 20)],
            [*whole[:30], *[None] * 6, *whole[36:]],
            whole + [("G", 0), ("S", 0)] * rng.choice([0, 3]) + whole,
            other + whole,
            other,
        ]
    )


def generate(rng):
    marks = rng.sample(["chain", "segment", "ter", "model"], rng.randint(0, 2))
    restarts, renames, backbone, modified = (rng.random() < 0.5 for _ in range(4))
    first = number = rng.choice([-3, 1, 101, 9_000])
    sites = []
    for m in range(rng.randint(1, 4)):
        number = first if restarts else number
        place = (
            m * ("model" in marks),
            m * ("ter" in marks),
            "ABCD"[m] if "chain" in marks else "P" * ("segment" in marks),
            f"PRO{'ABCD'[m]}" * ("segment" in marks),
        )
        for n, item in enumerate(molecule(rng)):
            if item:
                name = seq3(item[0]).upper()
                name = rng.choice(OTHER_NAMES.get(name, [name])) if renames else name
                name = "SEP" if modified and name == "SER" else name
                # A helix, whose neighbours are 3.8 apart.
                x, y, z = 2.3 * math.cos(1.745 * n) + 30 * m, 2.3 * math.sin(1.745 * n), 1.5 * n
                for k, atom in ((-1, "N"), (0, "CA"), (1, "C")) if backbone else ((0, "CA"),):
                    position = round(x, 3), round(y - 150, 3), round(z + k / 2, 3)
                    sites.append(Site(*place, number, name, atom, position, name == "SEP", item[1]))
            number += 1
    last = sites[-1]._replace(hetero=True, score=0, name="CA")
    ligands = [("CA", "CA"), ("GLU", "CA"), ("HOH", "O")][: rng.randint(0, 3)]
    return sites + [
        last._replace(number=number + n, residue=name, name=atom, position=(-40.0, 9.0 * n, 0.0))
        for n, (name, atom) in enumerate(ligands)
    ]


def as_pdb(sites, rng):
    left, end = rng.random() < 0.3, rng.choice([54, 66, 80, 80])
    end, closing = 80 if sites[0].segment else end, rng.choice(["ENDMDL", "END"])
    lines = []
    for n, s in enumerate(sites):
        if n and s.molecule != sites[n - 1].molecule:
            lines.append("TER")
        if sites[-1].model and (not n or s.model != sites[n - 1].model):
            lines += [closing] * bool(n) + [f"MODEL {s.model + 1:8}"] * (closing != "END")
        line = (
            f"{'HETATM' if s.hetero else 'ATOM':6}{n + 1:5} {' ' * (not left) + s.name:5}"
            f"{s.residue.rjust(3):4}{s.chain:1}{s.number:4}    "
            f"{''.join(f'{x:8.3f}' for x in s.position)}  1.00 77.00      {s.segment:4}"
        )
        lines.append(line[:end])
    return "\n".join([*lines, "END", ""])


def as_mmcif(sites, rng):
    columns = {
        "group_PDB": ["HETATM" if s.hetero else "ATOM" for s in sites],
        "label_atom_id": [s.name for s in sites],
        "label_comp_id": [s.residue for s in sites],
        "label_asym_id": ["ABCD"[s.molecule] for s in sites],
        "auth_asym_id": [s.chain or "." for s in sites],
        "auth_seq_id": [s.number for s in sites],
        "pdbx_PDB_model_num": [s.model + 1 for s in sites],
        **{f"Cartn_{axis}": [s.position[k] for s in sites] for k, axis in enumerate("xyz")},
    }
    optional = {"id": range(len(sites)), "label_alt_id": "." * len(sites)}
    optional["B_iso_or_equiv"] = [77] * len(sites)
    columns |= {name: cells for name, cells in optional.items() if rng.random() < 0.7}
    names, indent = rng.sample(list(columns), len(columns)), " " * rng.choice([0, 2])
    rows = (" ".join(str(columns[name][n]) for name in names) for n in range(len(sites)))
    body = [*(f"_atom_site.{name}" for name in names), *rows]
    return "\n".join(["data_x", "loop_", *(indent + line for line in body), ""])


def read_back(text, ending):
    if ending == "pdb":
        return [
            (
                (line[21].strip(), int(line[22:26]), line[17:21].strip(), line[12:16].strip()),
                tuple(float(line[k : k + 8]) for k in (30, 38, 46)),
                float(line[60:66]),
            )
            for line in text.splitlines()
            if line.startswith(("ATOM", "HETATM"))
        ]
    names = "auth_asym_id auth_seq_id label_comp_id label_atom_id Cartn_x Cartn_y Cartn_z"
    table = cif.read_string(text)[0].find("_atom_site.", [*names.split(), "B_iso_or_equiv"])
    rows = [list(map(cif.as_string, row)) for row in table]
    return [((r[0], int(r[1]), r[2], r[3]), tuple(map(float, r[4:7])), float(r[7])) for r in rows]


def painted(text, folder, ending="pdb", reference=REFERENCE):
    Path(folder, "in.gz").write_bytes(gzip.compress(text.encode()))
    structure = read_structure(str(folder / "in.gz"))
    files = paint(profile_of(reference), "position", structure, f"out.{ending}").files
    return files[f"out.{ending}"]


@pytest.mark.parametrize("write", [as_pdb, as_mmcif])
@pytest.mark.parametrize("ending", ["pdb", "cif"])
def test_only_b_factors_change_and_only_relatives_are_painted(write, ending, tmp_path):
    for seed in range(40):
        rng = random.Random(seed)
        sites = generate(rng)
        text = write(sites, rng)
        if not any(site.score for site in sites):
            with pytest.raises(InputError, match="better than chance"):
                painted(text, tmp_path, ending)
            continue
        meant = [((s.chain, s.number, s.residue, s.name), s.position, s.score) for s in sites]
        assert read_back(painted(text, tmp_path, ending), ending) == meant, seed


def lines_of(sequence, chain="A", x=0):
    return [
        f"ATOM  {n:5}  CA  {seq3(letter).upper()} {chain}{n:4}    "
        f"{x:8.3f}{3.8 * n:8.3f}{0:8.3f}  1.00 77.00           C"
        for n, letter in enumerate(sequence, 1)
    ]


def scores(lines, folder, **options):
    return [b for _, _, b in read_back(painted("\n".join(lines), folder, **options), "pdb")]


def test_other_records_stay_as_they_are(tmp_path):
    top, atoms = ["HEADER    ANYTHING", "REMARK 999 é <b>"], lines_of(REFERENCE)
    text = "\n".join([*top, atoms[0], "ANISOU" + atoms[0][6:], *atoms[1:], "CONECT    1    2", ""])
    meant = [line.replace(" 77.00", f"{n:6.2f}") for n, line in enumerate(atoms, 1)]
    assert painted(text, tmp_path).splitlines() == [*top, *meant, "CONECT    1    2"]


def test_atoms_that_were_added_at_the_end_go_with_their_residue(tmp_path):
    one, other = lines_of(REFERENCE), lines_of(UNRELATED, x=50)
    modified = "HETATM" + one.pop(20)[6:]
    hydrogens = [lines[4].replace(" CA ", " HA ") for lines in (other, one)]
    found = scores([*one, "TER", *other, "TER", modified, *hydrogens], tmp_path)
    assert found == [*range(1, 21), *range(22, SIZE + 1), *[0] * len(other), 21, 0, 5]


def test_a_short_piece_that_ter_cuts_off_is_painted(tmp_path):
    lines = lines_of(REFERENCE)
    assert scores([*lines[:5], "TER", *lines[8:]], tmp_path) == [*range(1, 6), *range(9, SIZE + 1)]


def test_a_match_does_not_run_on_into_the_next_molecule(tmp_path):
    lines = lines_of(REFERENCE[:54] + UNRELATED)
    found = scores([*lines[:50], "TER", *lines[50:]], tmp_path)
    assert found == [*range(1, 51), *[0] * (4 + len(UNRELATED))]


def test_a_tag_makes_no_relative(tmp_path):
    tag = "HHHHHHHHHH"
    with pytest.raises(InputError, match="better than chance"):
        scores(lines_of(tag + UNRELATED), tmp_path, reference=REFERENCE + tag)


def test_a_chain_id_of_two_letters_is_no_part_of_the_residue(tmp_path):
    lines = [line[:20] + "AB" + line[22:] for line in lines_of(REFERENCE)]
    ((chain, _, residue, _), _, _), *_ = read_back(
        painted("\n".join(lines), tmp_path, "cif"), "cif"
    )
    assert (chain, residue) == ("AB", seq3(REFERENCE[0]).upper())


@pytest.mark.parametrize(
    "damage",
    [
        lambda line: line[:22] + "1" + line[22:],
        lambda line: line[:21] + line[22:],
        lambda line: line[:30] + "-1234.567" + line[38:],
        lambda line: " ".join(line.split()),
        lambda line: " " + line,
        lambda line: line[:50],
        lambda line: line[:54] + "  0.1234 1.8240",
    ],
    ids=["long chain", "no chain", "far off", "spaces", "indented", "cut", "PQR"],
)
def test_a_line_out_of_its_columns_is_named(damage, tmp_path):
    lines = lines_of(REFERENCE)
    lines[6] = damage(lines[6])
    with pytest.raises(InputError, match="line 7: its numbers are not in the PDB format's columns"):
        scores(lines, tmp_path)


def test_an_mmcif_file_that_cannot_be_read_says_why(tmp_path):
    text = as_mmcif(generate(random.Random(0)), random.Random(0))
    with pytest.raises(InputError, match=r"lack the column _atom_site\.Cartn_y"):
        painted(text.replace("Cartn_y", "other"), tmp_path)
    with pytest.raises(InputError, match=r"line 2: .*truncated or damaged"):
        painted(text.rstrip().rpartition(" ")[0], tmp_path)


def test_distant_repeats_are_all_painted(tmp_path):
    rng = random.Random(0)
    copies = [
        [c if rng.random() < 0.6 else random_string(rng, 1) for c in REFERENCE] for _ in "123"
    ]
    found = scores(lines_of([letter for copy in copies for letter in copy]), tmp_path)
    assert [found[n * SIZE + 10 : n * SIZE + 70] for n in range(3)] == [[*range(11, 71)]] * 3


def test_a_weak_match_counts_only_alone_and_with_a_warning(tmp_path):
    weak = lines_of(REFERENCE[20:28], "B", 50)
    with pytest.warns(ImlcsWarning, match="so weakly"):
        assert scores(weak, tmp_path) == [*range(21, 29)]
    assert scores([*lines_of(REFERENCE), *weak], tmp_path)[SIZE:] == [0] * 8
