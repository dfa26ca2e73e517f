import json
import random
import resource
import subprocess
from importlib import import_module
from pathlib import Path

import pytest
from samples import DATA, IMLCS, fasta, mutate, random_string, rows, substituted

from imlcs import read_families, search
from imlcs.families.text import ZSTD
from imlcs.homologues import model

GLOBINS = DATA / "globins45.fa"
ALPHA, BETA = (read_families(GLOBINS)[0].sequences[n] for n in (8, 35))
QUICK = "-w", 10, "--shuffles", 0, "--sync", "aligned"


@pytest.mark.parametrize(
    "text",
    [
        f">dimer\n{ALPHA}:\n{BETA}\n",
        f">tetramer\n{ALPHA}:{BETA}:{ALPHA}:{BETA}*\n",
        f"id,sequence\ndimer,{ALPHA}:{BETA}\n",
    ],
)
def test_a_complex_gives_a_query_for_each_distinct_chain(text, cli):
    Path("complex.txt").write_text(text)
    cli("search", "complex.txt", "--database", GLOBINS, "-o", "out/")
    found = [read_families(f"out/complex_{chain}.a3m")[0].sequences[0] for chain in "AB"]
    assert (found, len(list(Path("out").glob("*.a3m")))) == ([ALPHA, BETA], 2)


def test_a_complex_in_a_sheet_in_python_and_as_a_family(cli):
    Path("c.fa").write_text(f">dimer\n{ALPHA}:{BETA}\n")
    Path("sheet.csv").write_text("family,source\nhb,c.fa\n")
    Path("c.yaml").write_text(f"families: sheet.csv\ndatabase: {GLOBINS}\n")
    cli("analyze", "--config", "c.yaml", *QUICK, "-o", "out")
    assert [row["family"] for row in rows(Path("out/summary.tsv").read_text())] == ["hb_A", "hb_B"]
    assert [own.sequences[0] for own in search(f"{ALPHA}:{ALPHA}", GLOBINS)] == [ALPHA]
    assert "chains of a complex" in cli("profile", "c.fa", status=1).err


@pytest.mark.parametrize(
    ("file", "given", "advice"),
    [
        ("db.pin", "db", "blastdbcmd -db db -entry all"),
        ("db.00.psq", "db", "blastdbcmd -db db "),
        ("db.phr", "db.phr", "blastdbcmd -db db "),
        ("db.dmnd", "db.dmnd", "diamond getseq -d db "),
        ("db.dbtype", "db", "mmseqs convert2fasta db "),
    ],
)
def test_another_programs_database_is_named(file, given, advice, cli):
    Path(file).write_bytes(bytes(8))
    assert advice in cli("search", GLOBINS, "--database", given, "-o", "out/", status=1).err
    Path("db").write_text(GLOBINS.read_text())
    assert search(ALPHA, "db")


def test_zstandard_is_read_and_a_cut_one_is_refused(cli):
    text, zstd = GLOBINS.read_bytes(), import_module(ZSTD)
    packed = zstd.compress(text[:3000]) + zstd.compress(text[3000:])
    Path("db.fa.zst").write_bytes(packed)
    assert search(ALPHA, "db.fa.zst") == search(ALPHA, GLOBINS)
    assert read_families("db.fa.zst")[0].name == "db"
    Path("db.fa.zst").write_bytes(packed[:-20])
    assert "damaged Zstandard" in cli("profile", "db.fa.zst", status=1).err


def test_a_search_says_what_became_of_its_hits(cli):
    rng = random.Random(0)
    copies = [substituted(rng, ALPHA, 0.01) for _ in range(30)]
    Path("db.fa").write_text(fasta(copies + [substituted(rng, ALPHA, 0.3) for _ in range(3)]))
    Path("q.fa").write_text(fasta([ALPHA]))
    said = cli("analyze", "q.fa", "--database", "db.fa", *QUICK, "-o", "out").err
    assert "found 33 homologues in db.fa, dropped 30 as near copies, and kept 3" in said
    assert json.loads(Path("out/searches/q.a3m.source.json").read_text())["search"]["found"] == 33
    said = cli("search", "q.fa", "--database", GLOBINS, "--max-sequences", 4).err
    assert "over the limit" in said and "--max-sequences" in said and "larger" not in said


def test_a_target_in_pieces_is_aligned_as_it_is_whole(tmp_path, monkeypatch):
    rng = random.Random(0)
    query = random_string(rng, 600)
    relatives = [random_string(rng, 9 * n) + mutate(rng, query, 0.3) for n in range(12)]
    (path := tmp_path / "db.fa").write_text(fasta(relatives + [random_string(rng, 900)] * 9))

    def columns(threads):
        (family,) = search(query, path, threads=threads)
        own = zip(family.ids, family.alignment, strict=True)
        return {name.split("/")[0]: [c for c in row if not c.islower()] for name, row in own}

    whole = columns(1)
    monkeypatch.setattr(model, "SMALL", 1000)
    monkeypatch.setattr(model, "LARGE", 600 * 150)
    pieces = columns(1)
    assert pieces.keys() == whole.keys() and len(whole) == 13 and pieces == columns(3)
    same = sum(a == b for name in whole for a, b in zip(whole[name], pieces[name], strict=True))
    assert 0.97 < same / (13 * 600) < 1


@pytest.mark.slow
def test_a_long_query_fits_in_little_memory_or_is_refused_at_once(tmp_path):
    rng = random.Random(0)
    query = random_string(rng, 8000)
    (tmp_path / "q.fa").write_text(fasta([query]))
    (tmp_path / "db.fa").write_text(fasta(substituted(rng, query, 0.3) for _ in range(2)))

    def run(megabytes):
        return subprocess.run(
            [IMLCS, "search", "q.fa", "--database", "db.fa", "-t", "8", "--rounds", "1"],
            cwd=tmp_path,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes * 10**6,) * 2),
            capture_output=True,
            text=True,
        )

    done, refused = run(900), run(350)
    assert (done.returncode, done.stdout.count(">")) == (0, 3), done.stderr
    assert (refused.returncode, "MB are left" in refused.stderr) == (1, True)
