import gzip
import io
import json
import os
import random
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from Bio import SeqIO, bgzf
from samples import DATA, IMLCS, atoms, fasta, mutate, random_string, rows

from imlcs import ImlcsError, ImlcsWarning, read_families, search
from imlcs.families import stream
from imlcs.homologues import database, model, rounds
from imlcs.homologues.hits import Hit, deepest

rng = random.Random(0)
ONE, TWO = random_string(rng, 90), random_string(rng, 70)
QUERY = ONE + random_string(rng, 20) + TWO
DECOYS = {f"decoy{n}": random_string(rng, rng.randint(30, 400)) for n in range(300)}
ONES = {f"one{n}": random_string(rng, n) + mutate(rng, ONE, 0.25) for n in range(40)}
TWOS = {f"two{n}": mutate(rng, TWO, 0.4) + random_string(rng, 30) for n in range(12)}
ALL = DECOYS | ONES | TWOS


def write(records, path="db.fa"):
    Path(path).write_text("".join(f">{name} a note\n{own}\n" for name, own in records.items()))
    return path


def names(family):
    return [name.partition("/")[0] for name in family.ids[1:]]


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("q.fa").write_text(f">mine\n{QUERY}\n")
    write(ALL)


@pytest.mark.parametrize("length", [1, 13, 29, 30, 61, 200, 420])
def test_the_kernel_gives_the_best_ungapped_score(length, cpu_path):
    rng = np.random.default_rng(length)
    scores = rng.integers(-30, 12, (length, 26), np.int8)
    scores[rng.random(scores.shape) < 0.02] = -64
    best = scores.argmax(axis=1)
    targets = [rng.integers(0, 26, size) for size in (0, 1, 40, 700)]
    targets += [best[-4:], np.concatenate([best[-5:], [0, 0, 0], best[:5]]), np.tile(best, 3)]
    expected = []
    for target in targets:
        sums, highest = np.zeros(length + 1, int), 0
        for letter in target:
            sums[1:] = np.maximum(0, sums[:-1] + scores[:, letter])
            highest = max(highest, sums.max())
        expected.append(min(150, highest))
    found = np.empty(len(targets), np.int32)
    text = (np.concatenate(targets) + 65).astype(np.uint8).tobytes()
    model.kernel.ungapped(text, np.array(list(map(len, targets))), scores, found)
    assert found.tolist() == expected


def test_the_filter_loses_nothing_that_hmmer_finds(monkeypatch):
    rng = random.Random(1)
    write(DECOYS | {f"far{n}": mutate(rng, QUERY, 0.78) for n in range(200)})
    (filtered,) = search(QUERY, "db.fa", rounds=1)
    monkeypatch.setattr(model.Model, "promising", lambda _, own: range(len(own.lengths)))
    assert search(QUERY, "db.fa", rounds=1) == [filtered]
    assert 10 < len(filtered.ids) < 180


def test_it_finds_the_homologues_and_each_row_is_what_its_name_says(cli):
    assert "52 homologues" in cli("search", "q.fa", "--database", "db.fa", "-o", "q.a3m").err
    (family,) = read_families("q.a3m")
    assert (family.sequences[0], sorted(names(family))) == (QUERY, sorted(ONES | TWOS))
    for name, sequence in zip(family.ids[1:], family.sequences[1:], strict=True):
        target, start, end = name.replace("/", "-").split("-")
        assert ALL[target][int(start) - 1 : int(end)] == sequence
    assert family.alignment == search(SeqIO.read("q.fa", "fasta"), "db.fa")[0].alignment
    record = json.loads(Path("q.a3m.source.json").read_text())
    assert (record["source"], record["search"]["sequences"]) == ("db.fa", len(ALL))


def test_order_blocks_threads_compression_and_other_queries_do_not_matter(monkeypatch):
    monkeypatch.setattr(rounds, "SPARE", 2)
    (expected,) = search({"q": QUERY}, "db.fa", max_sequences=5)
    monkeypatch.setattr(stream, "BLOCK", 2000)
    write(dict(random.Random(0).sample(list(ALL.items()), len(ALL))))
    Path("db.gz").write_bytes(gzip.compress(Path("db.fa").read_bytes()))
    for most in 1, 10**9:
        monkeypatch.setattr(rounds, "MOST_HELD", most)
        _, found = search({"other": TWO, "q": QUERY}, "db.gz", max_sequences=5, threads=3)
        assert (found.headers, found.alignment) == (expected.headers, expected.alignment)


def test_pruning_along_the_way_changes_nothing():
    rng = random.Random(0)
    starts = (rng.randrange(30) for _ in range(300))
    hits = [
        Hit(rng.random(), 0, at, at + 10, random_string(rng, 10, "AAAAAAAC"), "") for at in starts
    ]
    kept = []
    for hit in hits:
        kept = deepest([*kept, hit], 40, 4)
    assert kept == deepest(hits, 40, 4)
    assert len(kept) < 100


def test_queries_share_their_passes(monkeypatch):
    passes, blocks = [], database.Database.blocks
    monkeypatch.setattr(database.Database, "blocks", lambda *a: passes.append(1) or blocks(*a))
    assert len(search([ONE, TWO, QUERY], "db.fa", rounds=2)) == 3
    assert len(passes) == 2


def test_each_domain_gets_its_share():
    (family,) = search(QUERY, "db.fa", max_sequences=8)
    for kind in "one", "two":
        assert 8 <= sum(name.startswith(kind) for name in names(family)) <= 11


def test_a_later_round_finds_what_only_a_relative_resembles():
    rng = random.Random(0)
    between = mutate(rng, QUERY, 0.6)
    near = {f"near{n}": mutate(rng, between, 0.1) for n in range(9)}
    write(DECOYS | near | {"far": mutate(rng, between, 0.65)})
    assert ["far" in names(search(QUERY, "db.fa", rounds=n)[0]) for n in (1, 3)] == [False, True]


def test_domains_in_order_make_one_row_and_near_copies_none():
    rng = random.Random(0)
    one, two = mutate(rng, ONE, 0.2), mutate(rng, TWO, 0.2)
    apart = one + random_string(rng, 300) + two
    write(DECOYS | {"a": apart, "b": apart, "swapped": TWOS["two0"] + ONES["one0"], "self": QUERY})
    (family,) = search(QUERY, "db.fa")
    assert names(family) == ["a", "swapped"]
    assert len(family.sequences[1]) > 440 > 100 > len(family.sequences[2])


def test_few_hits_or_none_get_advice(cli):
    Path("two.fa").write_text(f">lonely\n{random_string(rng, 99)}\n>few\n{TWO}\n")
    write(DECOYS | dict(list(TWOS.items())[:3]))
    err = cli("search", "two.fa", "--database", "db.fa", "-o", "out", status=1).err
    assert "error: lonely: found no homologue in db.fa" in err
    assert "warning: few: found 3 homologues" in err
    assert err.count("try a larger database") == 2
    assert sorted(os.listdir("out")) == ["few.a3m", "few.a3m.source.json"]
    with pytest.raises(ImlcsError, match="no homologue"):
        search("W" * 30, "db.fa")


def bgzip(data):
    with bgzf.BgzfWriter("whole.gz") as file:
        file.write(data)
    return Path("whole.gz").read_bytes()


CUTS = {
    "gzip": lambda data: gzip.compress(data)[:-2000],
    "gzip's last byte": lambda data: gzip.compress(data)[:-1],
    "bgzip, between blocks": lambda data: bgzip(data)[:-28],
    "in a header": lambda data: data[: data.rindex(b">") + 3],
    "in a sequence": lambda data: data[:-9],
    "zeros": lambda data: data[:5000] + bytes(5000),
    "empty": lambda data: b"",
    "an error page": lambda data: b"<html><body>Not found</body></html>\n",
    "DNA": lambda data: fasta(["ACGT" * 30] * 3).encode(),
}


@pytest.mark.parametrize("cut", CUTS)
def test_a_bad_database_is_an_error_and_nothing_is_written(cut, cli, monkeypatch):
    for module in stream, database:
        monkeypatch.setattr(module, "BLOCK", 4000)
    Path("bad").write_bytes(CUTS[cut](Path("db.fa").read_bytes()))
    assert "error: bad: " in cli("search", "q.fa", "--database", "bad", "-o", "a", status=1).err
    assert not Path("a").exists()


def test_a_database_that_changes_meanwhile_is_an_error(monkeypatch):
    family_of = rounds.family_of
    monkeypatch.setattr(rounds, "family_of", lambda *a: write(ONES) and family_of(*a))
    with pytest.raises(ImlcsError, match="changed during the search"):
        search(QUERY, "db.fa")


def test_odd_records_of_a_database_cost_nothing():
    odd = {"empty": "", "huge": "L" * 100_001, "rare": "UOBZJX*" + ONES["one0"].lower() + "*"}
    with pytest.warns(ImlcsWarning, match="skipped 1 sequence"):
        (family,) = search(QUERY, write(odd | TWOS))
    assert sorted(names(family)) == sorted(["rare", *TWOS])


def test_each_distinct_chain_is_a_query_with_the_structures_numbers(cli):
    without_a_loop = atoms(ONE[:40] + ONE[45:], [*range(11, 51), *range(56, 101)])
    chains = without_a_loop + atoms(ONE[9:60], chain="B") + atoms(TWO, chain="C")
    Path("s.pdb").write_text(chains + atoms("GSHMKV", chain="P"))
    asked = "search", "s.pdb", "--database", "db.fa", "-o"
    assert "2 queries (s_A, s_C)" in cli(*asked, "s.a3m", status=2).err
    cli(*asked, "out")
    (family,) = read_families("out/s_A.a3m")
    assert (family.ids[0], family.sequences[0]) == ("s_A/11-100", ONE[:40] + "X" * 5 + ONE[45:])

    Path("t.pdb").write_text(atoms("GS" + TWO, range(-1, 71)).replace("A  70 ", "A  99 "))
    assert search("t.pdb", "db.fa")[0].ids[0] == "t_A/1-69,99-99"

    names = [line[17:20] for line in atoms("HHH" + ONE).splitlines()[:-1]]
    lines = (f"SEQRES   1 A   93  {' '.join(names[n : n + 13])}\n" for n in range(0, 93, 13))
    Path("s.pdb").write_text("".join(lines) + without_a_loop)
    assert read_families(io.StringIO(cli(*asked, "-").out))[0].sequences[0] == ONE


def test_analyze_searches_again_only_when_something_has_changed(cli):
    asked = "analyze", "q.fa", "--database", "db.fa", "-w", 8, "--shuffles", 0, "-o", "out"
    cli(*asked)
    assert "Found among the 352 sequences" in Path("out/report.html").read_text()
    assert "up to date" in cli(*asked).err
    before = os.stat("db.fa")
    Path("db.fa").write_text(
        Path("db.fa").read_text().replace(ONES["one5"], "A" * len(ONES["one5"]))
    )
    os.utime("db.fa", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert "up to date" not in cli(*asked).err
    assert rows(Path("out/summary.tsv").read_text())[0]["sequences"] == "52"

    Path("out/searches/q.a3m").write_text(">edited\nMKV\n")
    assert "q.a3m.kept-1" in cli(*asked).err
    Path("q.fa").write_text(f">a\n{'W' * 30}\n>b\n{TWO}\n")
    Path("bad.pdb").write_text("no atoms here\n")
    err = cli(*asked, "bad.pdb", status=1).err
    assert ("a: found no homologue" in err, "bad.pdb: it has no atoms" in err) == (True, True)
    assert Path("out/b/profile.tsv").exists()


def test_ctrl_c_stops_it_and_leaves_nothing():
    write({f"{n}": mutate(rng, QUERY, 0.3) for n in range(500)})
    Path("db.fa").write_text(Path("db.fa").read_text() * 200)
    Path("q.fa").write_text(f">a\n{QUERY}\n>b\n{ONE}\n")
    with subprocess.Popen(
        [IMLCS, "search", "q.fa", "--database", "db.fa", "-o", "out", "-t", "2"],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while not os.path.exists("out") and process.poll() is None:
            time.sleep(0.05)
        time.sleep(0.5)
        process.send_signal(signal.SIGINT)
    assert (process.returncode, os.listdir("out")) == (130, [])


def test_haemoglobin_finds_its_proximal_histidines(cli):
    asked = "--database", DATA / "globins45.fa", "-w", 8, "--shuffles", 0, "--sync", "nearest"
    cli("analyze", DATA / "2hhb.pdb.gz", *asked, "-o", "out")
    for chain, position in ("A", "87"), ("B", "92"):
        table = rows(Path(f"out/2hhb_{chain}/profile.tsv").read_text())
        (row,) = (row for row in table if row["protein_position"] == position)
        assert (row["residue"], row["grade"], row["structure_used"]) == ("H", "9", "true")
