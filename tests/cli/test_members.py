"""members.tsv, --exclude and --aligned-fasta."""

import random
from pathlib import Path

import pytest
from samples import DATA, fasta, random_string, rows

from imlcs import profile, read_families, to_aligned_fasta, to_jalview

GLOBINS = DATA / "globins45.fa"
(FAMILY,) = read_families(GLOBINS)
GONE = FAMILY.ids[1:4]
LISTS = {
    "lines": "# not these\n" + "\n".join(GONE),
    "FASTA": "".join(f">{name} a note\nMKV\n" for name in GONE),
    "a table": "family,sequence,x\nother,MYG_MOUSE,1\n" + "".join(f"g,{name},1\n" for name in GONE),
    "no header": "".join(f"{n}\t{name.lower()}\n" for n, name in enumerate(GONE)),
}


@pytest.fixture
def smaller(cli):
    Path("g.fa").write_text(GLOBINS.read_text())
    Path("less").mkdir()
    pairs = zip(FAMILY.ids, FAMILY.sequences, strict=True)
    Path("less/g.fa").write_text("".join(f">{n}\n{s}\n" for n, s in pairs if n not in GONE))


@pytest.mark.parametrize(
    "command", ["scan", "profile", "motifs", "variants", "parse", "lcs --budget 1000"]
)
def test_excluding_is_as_if_the_file_lacked_them(command, smaller, cli):
    named = [word for name in GONE for word in ("--exclude", name)]
    assert cli(*command.split(), "g.fa", *named).out == cli(*command.split(), "less/g.fa").out


@pytest.mark.parametrize("kind", LISTS)
def test_a_file_of_names(kind, smaller, cli):
    Path("names").write_text(LISTS[kind])
    assert cli("parse", "g.fa", "--exclude", "names") == cli("parse", "less/g.fa")
    cli("parse", "g.fa", "--exclude", "names", "-o", "names", status=2)


def test_what_cannot_be_excluded_is_named(cli):
    assert "1 name to exclude: typo" in cli("parse", GLOBINS, "--exclude", "typo").err
    assert "positions are on MYG_HORSE" in cli("parse", GLOBINS, "--exclude", "MYG_ESCGI").err
    same = "--exclude", "MYG_HORSE", "--reference", "myg_horse"
    assert "is among those to exclude" in cli("parse", GLOBINS, *same, status=1).err
    assert "under two" in cli("parse", GLOBINS, "--exclude", GLOBINS, status=1).err


def test_members_are_accounted_for_and_a_changed_list_is_followed(cli):
    first, junk = FAMILY.sequences[0], random_string(random.Random(0), 150)
    changed = first[:100].replace("K", "R")
    Path("f.fa").write_text(fasta([*FAMILY.sequences[:30], FAMILY.sequences[9], changed, junk]))
    quick = "analyze", "f.fa", "-w", 5, "--shuffles", 0, "--exclude", "names", "-o", "out"
    for name in "s3", "s4":
        Path("names").write_text(name)
        cli(*quick)
        members = {row["sequence"]: row for row in rows(Path("out/f/members.tsv").read_text())}
        left_out = {name: row["left_out"] for name, row in members.items() if row["left_out"]}
        assert (len(members), left_out) == (33, {name: "excluded", "s33": "unrelated"})
    assert sum(float(row["weight"]) for row in members.values()) == pytest.approx(1, abs=1e-4)
    assert members["s10"] | {"sequence": "s31"} == members["s31"]
    cells = [float(members["s32"][name]) for name in ("length", "identity", "coverage")]
    assert cells == pytest.approx([100, 1 - first[:100].count("K") / 100, 100 / len(first)])


@pytest.mark.parametrize("path", [GLOBINS, DATA / "fn3.sto"])
def test_aligned_fasta_has_every_residue_in_rows_of_one_length(path, cli):
    (family,) = read_families(path)
    cli("profile", path, "--aligned-fasta", "a.fa", "--a3m", "a.a3m", "-o", "p.tsv")
    (again,), (a3m,) = read_families("a.fa"), read_families("a.a3m")
    assert (again.ids, again.sequences) == (family.ids, family.sequences)
    assert len(set(map(len, again.alignment))) == 1 and "".join(again.alignment).isupper()
    columns = [n for n, letter in enumerate(again.alignment[0]) if letter != "-"]
    for row, other in zip(again.alignment, a3m.alignment, strict=True):
        assert [row[n] for n in columns] == [c for c in other if not c.islower()]
    assert to_aligned_fasta(profile(family)) == Path("a.fa").read_text()
    cli("profile", path, DATA / "Pkinase.sto", "--aligned-fasta", "b.fa", status=2)


def test_jalview_gets_every_score():
    result = profile(FAMILY)
    graphs = {
        line.split("\t")[1][6:]: line.split("\t")[3] for line in to_jalview(result).splitlines()[3:]
    }
    for name, values in result.columns().items():
        if isinstance(values[0], float):
            assert list(map(float, graphs[name].split("|"))) == pytest.approx(values, abs=1e-4)
