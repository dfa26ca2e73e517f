from pathlib import Path

import pytest
from samples import DATA, atoms

from imlcs import read_families
from imlcs.structures.folder import StructureFolder

COLAB = "alphafold2_ptm_model_3_seed_000.pdb"


@pytest.mark.parametrize(
    "names",
    [
        ["My fam.cif.gz", f"My_fam_relaxed_rank_001_{COLAB}", "my_fam.pdb"],
        [f"My_fam_{kind}_{COLAB}" for kind in ("relaxed_rank_001", "unrelaxed_rank_001")],
        [f"My_fam_{kind}_{COLAB}" for kind in ("unrelaxed_rank_001", "relaxed_rank_002")],
        [f"job/My_fam_a5e17_unrelaxed_rank_00{n}_{COLAB}" for n in (1, 2)],
        ["My_fam_unrelaxed_model_4_rank_1.pdb", "My_fam_unrelaxed_model_1_rank_2.pdb"],
        ["My fam/ranked_0.pdb", "My fam/ranked_1.pdb", "My fam/relaxed_model_1_pred_0.pdb"],
        ["My fam/relaxed_model_1_pred_0.pdb", "My fam/unrelaxed_model_1_pred_0.pdb"],
        ["my_fam/my_fam_model.cif"],
        ["fold_my_fam_model_2.cif", "fold_my_fam_model_10.cif"],
    ],
    ids=lambda names: names[0],
)
def test_the_best_model_is_found(names, tmp_path):
    for name in [*names, "My fam 2.pdb", f"My_fam_2_relaxed_rank_001_{COLAB}", "My fam.json"]:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    folder = StructureFolder(str(tmp_path))
    assert (folder.find("My fam"), folder.find("My")) == (str(tmp_path / names[0]), None)


def test_families_of_one_file_get_their_own_structures(cli):
    sequences = read_families(DATA / "globins45.fa")[0].sequences
    Path("all.sto").write_text(
        "".join(
            f"# STOCKHOLM 1.0\n#=GF ID {name}\n"
            + "".join(f"sp|P{k}000{n}|X {sequences[n][:50]}\n" for n in range(3))
            + "//\n"
            for k, name in enumerate(["one", "two", "three"])
        )
    )
    Path("models").mkdir()
    for name in ("all", "one_unrelaxed_rank_001", "AF-P10002-F1-model_v6"):
        Path(f"models/{name}.pdb").write_text(atoms(sequences[0]))
    options = "--sync", "aligned", "-w", 10, "--shuffles", 0
    err = cli("analyze", "all.sto", "--structure", "models", *options, "-o", "out").err
    assert {path.parent.name for path in Path("out").glob("*/structure.cif")} == {"one", "two"}
    assert err.count("not painted") == 1
    assert "three: the structure is not painted: the folder has none named as this family" in err
