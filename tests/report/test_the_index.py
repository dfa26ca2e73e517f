"""The table of families, its search, and the motifs of odd families."""

import random
import shutil
import unicodedata
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest
from samples import DATA, ROOT, fasta, random_string, relatives, rows, substituted

expect = pytest.importorskip("playwright.sync_api", reason="needs the dev extra").expect

TAG = "<img/src=x/onerror=document.title='run'>"
QUICK = "analyze", "-w", 6, "--shuffles", 0, "--sync", "nearest", "-o", "out"


def visit(page, place=""):
    page.goto(Path("out/report.html").absolute().as_uri() + place)


@pytest.mark.parametrize("is_index", [False, True])
def test_the_table_is_the_summarys_and_opens_families(is_index, page, cli, monkeypatch):
    if is_index:
        monkeypatch.setattr("imlcs.report.page.MOST_IN_ONE_FILE", 3)
    monkeypatch.setattr("imlcs.report.page.MOST_OPEN", 0)
    monkeypatch.setattr("imlcs.report.page.ROWS_AT_ONCE", 4)
    odd = "<img src=x onerror=document.title='run'> #1?"
    Path("my folder").mkdir()
    Path("my folder/bad.fa").write_text(">a\nMKV\n")
    for seed, name in enumerate([odd, "naïve"]):
        Path(f"{name}.fa").write_text(
            fasta(relatives(random.Random(seed), 4, 40)).replace(">s1", f">{TAG}")
        )
    files = (
        Path("my folder/bad.fa").absolute(),
        f"{odd}.fa",
        "naïve.fa",
        DATA / "Pkinase.sto",
        DATA / "fn3.sto",
    )
    cli(*QUICK, *files, status=1)
    visit(page)
    shown, missing = page.locator("#summary tbody td:first-child"), page.locator("#missing")
    expect(shown).to_have_count(4)
    page.get_by_role("button", name="Show more").click()
    *scored, failed = (
        row.locator("td").all_inner_texts() for row in page.locator("#summary tbody tr").all()
    )
    assert failed[1].startswith("bad.fa: it has only one sequence")
    summary = {row["family"]: row for row in rows(Path("out/summary.tsv").read_text())}
    for cells in scored:
        own = summary[cells[0]]
        assert cells[6] == own["regions"] and cells[7].startswith(own["best_signature"])
        assert (
            not own["best_signature"] or cells[8] == f"{float(own['best_signature_support']):.0%}"
        )

    for motif in rows(Path("out/summary.motifs.tsv").read_text()):
        for wanted in motif["signature"], motif["pattern"]:
            page.fill("#filter", wanted)
            assert motif["family"] in shown.all_inner_texts(), wanted
    for wanted in "pkin", "CDC15", "h-r-d", "YRDxK", "[HW]-R-D-{P}-K-x(1,3)-N.", "DFG":
        page.fill("#filter", wanted)
        assert shown.all_inner_texts() == ["Pkinase"]
    assert page.locator(".found").inner_text() == "motif 2: [KR]-x(2)-D-F-G"
    for wanted in "HYRD", "R-D-x(2)-K", "folder", "sequence", "[", "x(999)-W":
        page.fill("#filter", wanted)
        assert shown.count() == 0

    for name in odd, "naïve", "Pkinase":
        page.fill("#filter", unicodedata.normalize("NFD", name))
        shown.first.locator("a").click()
        expect(
            page.locator("details[open] > summary").get_by_text(name, exact=True)
        ).to_be_visible()
    page.reload()
    expect(page.locator("#family-Pkinase .block span")).to_have_count(248)
    assert (shown.all_inner_texts(), page.locator("img").count()) == (["Pkinase"], 0)

    page.fill("#filter", "")
    for _ in range(2):
        page.get_by_role("button", name="Sequences").click()
    expect(page.locator("#summary [aria-sort=descending]")).to_have_text("Sequences")
    assert shown.all_inner_texts()[:2] == ["fn3", "Pkinase"]
    page.get_by_role("button", name="Show them first").click()
    expect(shown.first).to_have_text("bad")

    for name, reason in ("bad", "bad was not scored"), ("100%", "no family named 100%"):
        visit(page, f"#family-{name}")
        expect(missing).to_contain_text(reason)
    if is_index:
        shutil.rmtree("out/report.pages")
        visit(page, "#family-fn3")
        expect(missing).to_contain_text("needs the folders beside it")


def test_each_motif_has_a_logo_to_save_a_diagram_and_who_lacks_it(page, cli):
    rng = random.Random(0)
    sequences = [random_string(rng, 150) for _ in range(50)]
    sequences[8:] = [s[: 3 * n] + "WHCQYMW" + s[3 * n :] for n, s in enumerate(sequences[8:])]
    Path("planted.fa").write_text(fasta(sequences).replace(">s2\n", f">{TAG}\n"))
    Path("alike.fa").write_text(fasta(relatives(rng, 300, 90, 0.01)))
    cli(*QUICK, "planted.fa", "alike.fa")
    visit(page)
    planted, alike = page.locator("#families > details").all()

    motif = planted.locator(".regions tr").nth(1)
    expect(motif.locator(".lacking")).to_contain_text(f"s1, {TAG}, s3, s4, s5, s6")
    assert motif.locator("td").all_inner_texts()[:3] == ["1", "not in the reference", "84%"]
    motif.get_by_text("and 2 more").click()
    expect(motif.get_by_text("s7, s8", exact=True)).to_be_visible()
    lines = motif.locator(".diagram title").all_text_contents()
    assert {"s3: lacks it", "s9: 1-7", "s11: 7-13"} <= set(lines)
    link = motif.get_by_text("Save as SVG")
    logo = ElementTree.fromstring(unquote(link.get_attribute("href").partition(",")[2]))
    assert link.get_attribute("download") == "planted.motif1.svg"
    assert "".join(own.text for own in logo if own.get("class") == "letter") == "WHCQYMW"

    expect(alike).to_contain_text("so alike")
    expect(alike.locator(".sample")).to_contain_text(
        "A sample of 200, at even steps of identity, of the 300"
    )


def test_strains_show_their_differences_under_names_that_differ(page, cli):
    strains = fasta(relatives(random.Random(0), 9, 200, 0.005))
    Path("strains.fa").write_text(strains.replace(">", ">hCoV-19/England/").replace(">h", ">", 1))
    cli(*QUICK, "strains.fa")
    visit(page)
    expect(page.get_by_label("Alignment", exact=True)).to_have_value("differences")
    names = page.locator(".stretches th").all_inner_texts()
    assert sorted(names) == ["CoV-19/England/s1", *(f"…s{n}" for n in range(2, 10))]


def test_the_report_leads_with_prominent_motifs_and_says_when_there_are_none(page, cli):
    rng = random.Random(1)
    ancestor, own = random_string(rng, 150), random_string(rng, 80)

    def changed(sequence):
        return substituted(rng, sequence, 0.2)

    even = [changed(ancestor) for _ in range(40)]
    few = [s + changed(own[:40]) + "WHCDWYC" + changed(own[40:]) for s in even[:10]]
    Path("even.fa").write_text(fasta(even))
    few[0] += random_string(rng, 70)
    Path("few.fa").write_text(fasta(few + even[10:]))
    cli(*QUICK, "even.fa", "few.fa")
    visit(page, "#family-even?colour=coverage")
    even, few = page.locator("#families > details").all()

    expect(even.locator(".residues .scale")).to_have_text("coverage: all 1.00")
    assert "none stands out" in page.locator("tr[data-motifs]", has_text="even").inner_text()
    assert "No motif stands out" in even.inner_text()
    assert not even.locator(".regions").is_visible()
    assert not even.locator(".sequence .region").count()
    even.get_by_role("button", name="Show all").click()
    count = len(rows(Path("out/even/regions.tsv").read_text()))
    assert even.locator(".logo:visible", has_text="not prominent").count() == count > 5

    (motif,) = few.locator(".regions [data-motif]:visible").all()
    assert "W-H-C-D-W-Y-C" in motif.inner_text()
    expect(motif.locator(".support")).to_contain_text("% of the 10 that have this part")
    assert 0 < few.locator(".sequence .region").count() < 17


@pytest.mark.parametrize("release", ["format_1", "version_0_2"])
def test_results_of_an_earlier_release_are_drawn(release, page, cli):
    shutil.copytree(ROOT / "tests/cli" / release, "out")
    cli("report", "--results", "out")
    visit(page, "#family-toy?window=3")
    expect(page.locator(".readout")).to_contain_text("window 3\u2013")
    expect(page.get_by_text("Score this family again")).to_be_visible()
    expect(page.locator(".methods")).to_contain_text("an earlier version of imlcs")
    assert page.locator(".block span").count() == len(rows(Path("out/toy/profile.tsv").read_text()))
