import bz2
import gzip
import io
import random
import tracemalloc
from functools import cache
from pathlib import Path

import pytest
from samples import DATA, fasta, random_string, rows

from imlcs import ImlcsError, ImlcsWarning, match, motifs, read_families
from imlcs.families import stream


def random_pattern(rng):
    """As it is written, and as (letters, least, most) for the oracle."""
    written, plain = [], []
    for n in range(rng.randint(1, 5)):
        chosen = "".join(rng.sample("WHC", 2))
        text, letters = rng.choice(
            [
                ("x", "WHCX"),
                (chosen[0], chosen[0]),
                (f"[{chosen}]", chosen),
                (f"{{{chosen[0]}}}", "WHC".replace(chosen[0], "")),
            ]
        )
        least = rng.randint(n == 0, 3)
        most = least + rng.choice([0, 1, 2, 6])
        counts, least, most = rng.choice(
            [("", 1, 1), (f"({least})", least, least), (f"({least},{most})", least, most)]
        )
        written.append(text + counts)
        plain.append((letters, least, most))
    at_start, at_end = rng.random() < 0.2, rng.random() < 0.2
    return "<" * at_start + "-".join(written) + ">" * at_end, plain, at_start, at_end


def plain_sites(sequence, elements, at_start, at_end):
    """By backtracking, longest first. A site within another is left out."""

    @cache
    def end_of(n, at):
        if n == len(elements):
            return at if not at_end or at == len(sequence) else None
        letters, least, most = elements[n]
        for size in range(min(most, len(sequence) - at), least - 1, -1):
            if set(sequence[at : at + size]) <= set(letters) and (end := end_of(n + 1, at + size)):
                return end
        return None

    found = []
    for start in range(1 if at_start else len(sequence)):
        if (end := end_of(0, start)) and (not found or end > found[-1][1]):
            found.append((start + 1, end))
    return found


def spans(sequences, pattern):
    return [(int(site.sequence), site.start, site.end) for site in match(sequences, pattern)]


def test_sites_are_those_of_a_plain_search():
    total = 0
    for seed in range(600):
        rng = random.Random(seed)
        written, *plain = random_pattern(rng)
        sequences = [random_string(rng, rng.randint(1, 25), "WWHHCCX") for _ in range(4)]
        expected = [
            (n, *site) for n, own in enumerate(sequences, 1) for site in plain_sites(own, *plain)
        ]
        assert spans(sequences, written) == expected, written
        total += len(expected)
    assert total > 3000


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("F-[GSTV]-P-R-L-[G>].", ["FTPRLG", "FSPRL"]),
        ("[<M]-F-x-P", ["MFTP", "FSP"]),
        ("<M-x*-G", ["MFTPRLG"]),
        (" f t p ", ["FTP"]),
        ("R-L-x(0,999999999)>", ["RLGE", "RL"]),
    ],
)
def test_the_rarer_syntax(pattern, expected):
    assert [site.match for site in match(["MFTPRLGE", "FSPRL"], pattern)] == expected


@pytest.mark.parametrize(
    ("pattern", "fault"),
    [
        ("", "asks for no residue"),
        ("x(0,3)", "asks for no residue"),
        ("C-x(4,2)-C", "runs backwards"),
        ("C-[DE-H", "cannot be read at '\\[DE-H'"),
        ("C--H", "cannot be read"),
        ("C-", "ends in '-'"),
        ("C-[G>]-H", "in its middle"),
        ("C.{2}H", "cannot be read"),
        ("C-x(٣)", "cannot be read"),
    ],
)
def test_a_bad_pattern_is_explained(pattern, fault):
    with pytest.raises(ImlcsError, match=fault):
        match(["MKV"], [pattern])


def test_a_pattern_that_would_backtrack_for_ever():
    pattern = "-".join(["W(0,30)"] * 60)
    assert match(["W" * 5000], f"W-{pattern}-C") == []
    assert spans(["W" * 1000 + "C"], f"W-{pattern}-C") == [(1, 1, 1001)]


def test_rna_is_dna_and_a_protein_pattern_on_it_is_noticed():
    assert [site.match for site in match(["ACGUACGT" * 3], "G-T-A")] == ["GUA", "GTA"] * 2 + ["GUA"]
    with pytest.warns(ImlcsWarning, match="names amino acids"):
        match(["ACGT" * 9], "W-H")


LAYOUTS = {
    "plain": str.encode,
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "lower case": lambda text: text.lower().encode(),
    "gaps and stops": lambda text: text.replace("K", "K-").replace("\n>", "*\n\n>").encode(),
    "no last line break": lambda text: text.strip().encode(),
}


@pytest.mark.parametrize("block", [64, 1000, 2**20])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_blocks_and_layouts_do_not_matter(layout, block, monkeypatch):
    monkeypatch.setattr(stream, "BLOCK", block)
    rng = random.Random(0)
    sequences = [random_string(rng, rng.randint(5, 300)) for _ in range(60)]
    text = fasta(sequences).replace("L", "L\n").replace("\n\n", "\n")
    found = match(io.BytesIO(LAYOUTS[layout](text)), "N-{P}-[ST]")
    assert [(int(s.sequence[1:]), s.start, s.end) for s in found] == spans(sequences, "N-{P}-[ST]")
    assert len(found) > 20


def test_the_kernel_reads_plain_fasta_as_the_careful_reader_does(cpu_path):
    rng, plain = random.Random(0), 0
    for _ in range(300):
        lines = rng.choices(
            [">a b>c ", ">", "MKV", "MKVL*", "", "*", "mkv"], [6, 1, 9, 2, 1, 1, 1], k=7
        )
        data = "\n".join([">é", *lines]).encode() + b"\n" * rng.randrange(2)
        if block := stream.plain_block(data):
            plain += 1
            assert tuple(map(list, block)) == stream.checked_block(data, "", 0), data
    assert 50 < plain < 250


def test_a_cut_file_is_an_error_and_nothing_is_written(cli, monkeypatch):
    monkeypatch.setattr(stream, "BLOCK", 1000)
    rng = random.Random(0)
    whole = gzip.compress(fasta(random_string(rng, 300) for _ in range(200)).encode())
    Path("db.fa.gz").write_bytes(whole[:-3000])
    for target in "-", "sites.tsv":
        out, err = cli("match", "db.fa.gz", "--pattern", "N-x-S", "-o", target, status=1)
        assert (out, "truncated" in err) == ("", True)
    assert not Path("sites.tsv").exists()


def test_memory_does_not_grow_with_the_file(cli, monkeypatch):
    monkeypatch.setattr(stream, "BLOCK", 2**14)
    rng, peaks = random.Random(0), []
    text = fasta(random_string(rng, 300) for _ in range(300))
    for times in 1, 3, 30:
        Path("db.fa").write_text(text * times)
        tracemalloc.start()
        cli("match", "db.fa", "--pattern", "N-x-S", "-o", "sites.tsv")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.5 * peaks[1]


def test_a_table_of_motifs_finds_its_own_sites_again(cli):
    cli("motifs", DATA / "Pkinase.sto", "--sites", "sites.tsv", "-o", "motifs.tsv")
    again = rows(cli("match", DATA / "Pkinase.sto", "--motifs", "motifs.tsv").out)
    first = [row for row in rows(Path("sites.tsv").read_text()) if row["start"]]
    assert sorted(again, key=str) == sorted(first, key=str) != []
    (family,) = read_families(DATA / "Pkinase.sto")
    assert len(match(family, motifs=motifs(family))) == len(first)


def test_regions_that_were_stored_without_signatures_are_searched_by_pattern(cli):
    folder = Path(__file__).parents[1] / "cli/format_1/toy"
    found = rows(cli("match", folder / "toy.fasta", "--motifs", folder / "regions.tsv").out)
    for region in rows((folder / "regions.tsv").read_text()):
        own = [(s["start"], s["end"]) for s in found if s["rank"] == region["rank"]]
        assert own[0] == (region["start"], region["end"])


def test_it_needs_one_kind_of_query(cli):
    assert "either a pattern or" in cli("match", DATA / "fn3.sto", status=2).err
