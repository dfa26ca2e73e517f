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
        "family\twindow\tstart\tend\twrapped\tmlcs_length\tscore\tmlcs\texact\tupper_bound\t"
        "reference\tprotein_start\tprotein_end\n"
        "toy\t1\t1\t3\t0\t2\t0.666667\tNA\ttrue\t2\ta\t1\t3\n"
        "toy\t2\t2\t4\t0\t2\t0.666667\tNA\ttrue\t2\ta\t2\t4\n"
        "toy\t3\t3\t1\t2\t1\t0.333333\tA\ttrue\t1\ta\t3\t1\n"
        "toy\t4\t4\t2\t2\t1\t0.333333\tN\ttrue\t1\ta\t4\t2\n"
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
        ("--sync nearest --quorum 0.7", {"sync": "nearest", "quorum": 0.7}),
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
        elif not name.endswith("exact"):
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
    assert expected.residues[int(start) : int(end)] == "HRDIKAAN"

    lines = Path("j").read_text().splitlines()
    assert lines[:3] == ["JALVIEW_ANNOTATION", "", "SEQUENCE_REF\tCDC15_YEAST\t25"]
    bars = lines[3].split("\t")[3].split("|")
    assert list(map(float, bars)) == pytest.approx(expected.scores, abs=1e-4)
    graphs = {line.split("\t")[1]: line.split("\t")[3].split("|") for line in lines[3:]}
    assert graphs["imlcs constraint"] == [f"{value:.4f}" for value in expected.constraint]
    assert [int(cell[0]) for cell in graphs["imlcs grade"]] == expected.grades.tolist()
    assert graphs["imlcs motifs"][int(start)] == "1.0000,h,motif 1: (HY)-R-D-x-K-x-x-N"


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
    for example in FN3.parent.iterdir():
        assert Path("lab/data", example.name).read_bytes() == example.read_bytes()


@pytest.mark.parametrize("command", ["scan", "profile", "lcs"])
def test_keep_going_writes_the_rest_of_a_folder(command, cli):
    Path("groups").mkdir()
    for n, count in enumerate([3, 1, 3]):
        Path(f"groups/OG{n}.fa").write_text(fasta(relatives(random.Random(n), count, 40)))
    Path("groups/notes.txt").write_text("Made on Monday, by hand.")
    Path("groups/OG0.fa.fai").write_text("s1\t40")
    assert cli(command, "groups", status=1).out == ""
    out, err = cli(command, "groups", "--keep-going", status=1)
    assert "OG1.fa: it has only one sequence" in err
    assert "skipped 1 file with no sequences: notes.txt" in err
    assert out == cli(command, "groups/OG0.fa", "groups/OG2.fa").out


def test_a_read_only_output_is_left_alone(cli):
    Path("out.tsv").write_text("old")
    Path("out.tsv").chmod(0o444)
    assert "read-only" in cli("scan", KINASES, "-o", "out.tsv", status=1).err
    assert Path("out.tsv").read_text() == "old"


@pytest.mark.parametrize("name", ["=2+3", "#x", "track", "browser1", "n" * 300])
def test_a_bed_name_stays_a_name(name, cli):
    text = fasta(read_families(KINASES)[0].sequences[:10]).replace(">s1\n", f">{name}\n")
    Path("a|b.fa").write_text(text)
    cli("profile", "a|b.fa", "--bed", "bed", "--jalview", "jalview")
    names = {line.split("\t")[0] for line in Path("bed").read_text().splitlines()}
    assert names == {"'" + name if len(name) < 255 else "n" * 252 + "..."}
    assert Path("jalview").read_text().splitlines()[3].split("\t")[2] == "imlcs score in a b"


def test_a_scan_of_mostly_zeros_says_what_to_use(cli):
    (advice,) = cli("scan", FN3).err.splitlines()
    assert "100% of the windows score 0; use --sync nearest --quorum 0.8" in advice
    assert "use --quorum 0.8" in cli("scan", FN3, "--sync", "aligned", "-w", 5).err
    assert cli("scan", FN3, "--sync", "nearest", "--quorum", 0.8).err == ""
