import gzip
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from samples import DATA, atoms, rows

from imlcs import ImlcsError, ImlcsWarning, profile, read_families, search
from imlcs.scoring import spatial

LINES = gzip.decompress((DATA / "2hhb.pdb.gz").read_bytes()).decode().splitlines()
BETA = [line for line in LINES if line.startswith("ATOM") and line[21] == "B"]


@cache
def family():
    return search(DATA / "2hhb.pdb.gz", DATA / "globins45.fa", rounds=1, max_sequences=12)[1]


@pytest.fixture
def scored(tmp_path):
    def score(lines):
        (tmp_path / "s.pdb").write_text("\n".join(lines))
        return profile(family(), structure=tmp_path / "s.pdb")

    return score


def number(line):
    return int(line[22:26])


def test_it_changes_only_the_fitted_scores_and_burial_counts(scored):
    plain, found = profile(family()), scored(BETA)
    changed = {name for name, own in found.columns().items() if own != plain.columns()[name]}
    assert changed == {"catalytic", "sensitivity", "structure_used", "mean_ddg"}
    points = found.placed.tips
    depth = -np.linalg.norm(points - points.mean(axis=0), axis=1)
    for gain in found.mean_ddg - plain.mean_ddg, found.sensitivity - plain.sensitivity:
        assert np.corrcoef(depth, gain)[0, 1] > 0.2
    assert abs(found.sensitivity.mean() - plain.sensitivity.mean()) < 0.02


def test_the_pose_hydrogens_and_other_molecules_do_not_matter(scored):
    def turned(line):
        x, y, z = (float(line[at : at + 8]) for at in (30, 38, 46))
        return f"{line[:30]}{y + 500:8.3f}{z:8.3f}{x - 70:8.3f}{line[54:]}"

    def with_hydrogen(line):
        return [line, f"{line[:12]} HX {line[16:76]} H"] if line[12:16] == " CB " else [line]

    expected = scored(BETA)
    for lines in LINES, map(turned, BETA), (own for line in BETA for own in with_hydrogen(line)):
        found = scored(lines)
        assert found.catalytic == pytest.approx(expected.catalytic, abs=1e-3)
        assert found.sensitivity == pytest.approx(expected.sensitivity, abs=1e-2)


def test_what_is_missing_or_doubted_keeps_the_scores_of_the_sequences(scored):
    def as_model(line):
        return f"{line[:60]}{35 if number(line) <= 10 else 80 + number(line) % 9:6.2f}{line[66:]}"

    plain, cut = profile(family()), scored(line for line in BETA if number(line) > 10)
    model = scored(["TITLE     ALPHAFOLD MONOMER V2.0 PREDICTION", *map(as_model, BETA)])
    for found in cut, model, scored(map(as_model, BETA)):
        assert found.structure_used.tolist() == [False] * 10 + [True] * 136
        assert found.catalytic[:10].tolist() == plain.catalytic[:10].tolist()
        assert found.sensitivity[:10].tolist() == plain.sensitivity[:10].tolist()
        assert found.sensitivity == pytest.approx(cut.sensitivity)
    assert scored(["EXPDTA    X-RAY DIFFRACTION", *map(as_model, BETA)]).structure_used.all()


def test_a_folded_part_stands_out_beside_disorder_but_not_beside_what_is_missing(scored):
    def as_model(line):
        return f"{line[:60]}{35 if number(line) <= 40 else 80 + number(line) % 9:6.2f}{line[66:]}"

    cut = scored(line for line in BETA if number(line) > 40)
    gain = scored(map(as_model, BETA)).sensitivity - cut.sensitivity
    assert (gain[:40].any(), gain[40:].min() > 0.01) == (False, True)


def test_a_trace_of_alpha_carbons_is_not_used(scored):
    with pytest.warns(ImlcsWarning, match="too few residues with a side chain"):
        found = scored(line for line in BETA if line[12:16] == " CA ")
    assert found.columns() == profile(family()).columns()


def test_features_are_those_of_plain_loops(monkeypatch):
    monkeypatch.setattr(spatial, "AT_ONCE", 7)
    rng = np.random.default_rng(0)
    carbons, others = rng.uniform(0, 25, (30, 3)), rng.uniform(0, 25, (200, 3))
    tips, chances = carbons + rng.normal(0, 2, (30, 3)), rng.random(30)
    placed = SimpleNamespace(usable=np.ones(30, bool), carbons=carbons, tips=tips, atoms=others)
    found = spatial.spatial_features(placed, "A" * 30, chances, chances)
    near = [sum(np.linalg.norm(tip - atom) < 8 for atom in others) for tip in tips]
    ahead = [
        sum(
            np.linalg.norm(other - own) < 13 and (other - own) @ (tip - own) > 0
            for other in carbons
        )
        for own, tip in zip(carbons, tips, strict=True)
    ]
    sums = [
        sum(
            chances[j] * np.exp(-((tips[i] - tips[j]) ** 2).sum() / 36) for j in range(30) if j != i
        )
        for i in range(30)
    ]
    assert found["atoms within 8"] == pytest.approx(spatial.z_scores(np.array(near)))
    assert found["half sphere"] == pytest.approx(spatial.z_scores(np.array(ahead)))
    assert found["catalytic, 6 away"] == pytest.approx(np.log(0.01 + np.array(sums)))


def test_a_folder_serves_the_families_that_it_names(cli):
    Path("structures").mkdir()
    Path("structures/globins45.pdb").write_text("\n".join(BETA))
    out, err = cli("profile", DATA / "globins45.fa", DATA / "fn3.sto", "--structure", "structures")
    used = {row["family"] for row in rows(out) if row["structure_used"] == "true"}
    assert (used, "no structure named as this family, such as fn3.pdb" in err) == (
        {"globins45"},
        True,
    )


def test_another_protein_is_refused(scored):
    with pytest.raises(ImlcsError, match="none matches"):
        scored(atoms(read_families(DATA / "fn3.sto")[0].sequences[0]).splitlines())
