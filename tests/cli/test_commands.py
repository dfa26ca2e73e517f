import random
from pathlib import Path

import pytest
from samples import DATA, fasta, relatives, rows

from imlcs import __version__, profile, read_families, scan
from imlcs.engine.native import CPU_PATH

KINASES, FN3 = DATA / "Pkinase.sto", DATA / "fn3.sto"


def test_the_version_names_the_cpu_path(cli):
    assert cli("--version").out == f"imlcs {__version__} (native kernel: {CPU_PATH})\n"


def test_the_scan_table_to_the_byte(cli):
    Path("toy.fa").write_text(">a\nMNAK\n>b\nWNAE\n")
    assert cli("scan", "toy.fa", "-w", 3).out == (
        "family\twindow\tstart\tend\twrapped\tmlcs_length\tscore\tmlcs\texact\tupper_bound\n"
        "toy\t1\t1\t3\t0\t2\t0.666667\tNA\ttrue\t2\n"
        "toy\t2\t2\t4\t0\t2\t0.666667\tNA\ttrue\t2\n"
        "toy\t3\t3\t1\t2\t1\t0.333333\tA\ttrue\t1\n"
        "toy\t4\t4\t2\t2\t1\t0.333333\tN\ttrue\t1\n"
    )


def test_the_lcs_table(cli):
    Path("toy.fa").write_text(">a\nMNAK\n>b\nWNAE\n")
    assert cli("lcs", "toy.fa").out == (
        "family\tmlcs_length\tmlcs\texact\tupper_bound\ntoy\t2\tNA\ttrue\t2\n"
    )


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--step 3 --no-wrap", {"step": 3, "wrap": False}),
        ("--reference 3 --engine fronts", {"reference": "3", "engine": "fronts"}),
        ("--sync aligned --groups dayhoff6", {"sync": "aligned", "groups": "dayhoff6"}),
        ("--panel 2 --shuffles 7 --seed 5", {"panel": 2, "shuffles": 7, "seed": 5}),
    ],
)
def test_flags_reach_the_scan(flags, options, cli):
    sequences = relatives(random.Random(0), 4, 60)
    Path("family.fa").write_text("".join(f">\n{sequence}\n" for sequence in sequences))
    table = rows(cli("scan", "family.fa", "-w", 8, *flags.split()).out)
    for name, values in scan(sequences, 8, **options).columns().items():
        if isinstance(values[0], float):
            assert [float(row[name]) for row in table] == pytest.approx(values, abs=1e-6)
        elif name != "exact":
            assert [row[name] for row in table] == list(map(str, values))


@pytest.mark.parametrize("command", ["scan", "profile"])
def test_several_families_share_one_header(command, cli):
    one, other = (cli(command, path).out for path in (KINASES, FN3))
    assert cli(command, KINASES, FN3).out == one + other.split("\n", 1)[1]


def test_profile_writes_regions_bed_and_jalview(cli):
    cli("profile", KINASES, "-o", "p.tsv", "--regions", "r.tsv", "--bed", "b", "--jalview", "j")
    expected = profile(read_families(KINASES)[0])
    table, regions = rows(Path("p.tsv").read_text()), rows(Path("r.tsv").read_text())
    assert list(table[0])[:4] == ["family", "position", "residue", "score"]
    assert [row["pattern"] for row in regions] == [r.pattern for r in expected.regions]

    name, start, end, pattern, score = Path("b").read_text().splitlines()[0].split("\t")
    assert (name, pattern, score) == ("CDC15_YEAST/25-272", regions[0]["pattern"], "1000")
    assert expected.residues[int(start) : int(end)] == "HRDIKAANILL"

    lines = Path("j").read_text().splitlines()
    assert lines[:3] == ["JALVIEW_ANNOTATION", "", "SEQUENCE_REF\tCDC15_YEAST\t25"]
    bars = lines[3].split("\t")[3].split("|")
    assert list(map(float, bars)) == pytest.approx(expected.scores, abs=1e-4)


@pytest.mark.parametrize(
    "arguments",
    [
        ["scan"],
        ["scan", KINASES, "-w", "0"],
        ["scan", KINASES, "-w", "many"],
        ["scan", KINASES, "--groups", "dayhof"],
        ["scan", KINASES, "--nonsense"],
        ["plot", KINASES, "-o", "plot.gif"],
        ["nonsense"],
    ],
)
def test_bad_usage_gives_status_2(arguments, cli):
    out, err = cli(*arguments, status=2)
    assert not out
    assert "error" in err.lower()


def test_one_bad_family_leaves_the_old_output_as_it_was(cli):
    Path("bad.fa").write_text(fasta(["MK&"]))
    Path("out.tsv").write_text("old")
    cli("scan", KINASES, "bad.fa", "-o", "out.tsv", status=1)
    assert Path("out.tsv").read_text() == "old"
    assert len(list(Path().iterdir())) == 2


def test_an_output_never_replaces_an_input_or_another_output(cli):
    Path("in.fa").write_text(text := fasta(["MK", "MK"]))
    Path("link").symlink_to("in.fa")
    assert "is also an input" in cli("scan", "in.fa", "-o", "link", status=2).err
    assert "another output" in cli("profile", "in.fa", "-o", "x", "--bed", "x", status=2).err
    assert "does not exist" in cli("profile", "in.fa", "--bed", "no/x", status=1).err
    assert Path("in.fa").read_text() == text


@pytest.mark.parametrize(
    ("name", "cell"),
    [("=1+1", "'=1+1"), ("@x", "'@x"), ('a "b"', 'a "b"'), ("a\tb\nc", "a b c"), ("$(x) <b>",) * 2],
)
def test_names_stay_text_in_a_table(name, cell, cli):
    Path(f"{name}.fa").write_text(fasta(["MK", "MK"]))
    assert [row["family"] for row in rows(cli("scan", f"{name}.fa", "-w", 1).out)] == [cell] * 2


def test_replay(cli):
    Path("stream").write_text("K 2 2\nI 0 A\nI 1 A\nI 0 B\nI 1 B\nD 0\nK 3 1\nI 0 A\nX\n")
    assert cli("replay", "stream").out == "1\n0\n"
    assert cli("replay", "stream", "--lengths").out.split() == list("011210")
    Path("stream").write_text("K 2 2\nD 0\n")
    assert "stream: line 2: string 0 is empty" in cli("replay", "stream", status=1).err


def test_init_overwrites_nothing(cli):
    Path("lab/config").mkdir(parents=True)
    Path("lab/config/config.yaml").write_text("mine")
    assert "left alone: config/config.yaml" in cli("init", "lab").err
    assert Path("lab/config/config.yaml").read_text() == "mine"
    assert Path("lab/data/fn3.sto").read_bytes() == FN3.read_bytes()
