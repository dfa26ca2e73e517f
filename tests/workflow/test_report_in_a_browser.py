import random
import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest
from samples import DATA, fasta, random_string, relatives, rows, substituted

sync_api = pytest.importorskip("playwright.sync_api", reason="needs the dev extra")
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium on the PATH")

TAG = "<img/src=x/onerror=document.title='run'>"
NAME = '</summary><script>document.title="run"</script>'


@pytest.fixture
def page():
    with sync_api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-quic"])
        yield browser.new_context(offline=True).new_page()
        browser.close()


def wait_for_the_plot(page):
    """Not by a script, which the page's policy would refuse to poll."""
    sync_api.expect(page.locator("img").first).to_have_js_property("naturalWidth", 1210)


def test_the_report_works_offline_and_keeps_names_as_text(project, page):
    text = fasta(relatives(random.Random(0), 4, 40))
    project.write("odd.fa", text.replace(">s1", f">{TAG}").replace(">s2", f">{TAG}"))
    project.add("kinases", DATA / "Pkinase.sto")
    project.add(NAME, "odd.fa")
    project.run()

    requests, errors = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.on("console", lambda message: errors.append(message.text))
    report = project.folder / "results" / "report.html"
    page.goto(report.as_uri())

    assert page.title() == "imlcs report"
    assert page.locator("summary").all_inner_texts() == ["kinases", NAME]
    kinases, odd = page.locator("details").all()
    assert f"Reference: {TAG}" in odd.inner_text()
    assert f"repeated: {TAG}" in odd.inner_text()
    assert page.locator("img").count() == 2
    wait_for_the_plot(page)

    table = rows(project.read("results/kinases/profile.tsv"))
    best = max(table, key=lambda row: float(row["constraint"]))
    cells = kinases.locator(".block span")
    assert "".join(cells.all_inner_texts()) == "".join(row["residue"] for row in table)
    cell = cells.nth(int(best["position"]) - 1)
    assert cell.get_attribute("title").startswith(
        f"{best['residue']}{best['protein_position']}\ngrade 9\nvariety {best['variety']}\n"
    )
    assert cell.get_attribute("style") != cells.first.get_attribute("style")
    motif = kinases.locator(".regions tr").nth(1)
    assert motif.inner_text().split()[:5] == ["1", "144", "151", "89%", "[HY]-R-D-x-K-x(2)-N"]
    assert {"H", "Y", "R", "D", "K", "N"} <= set(motif.locator("svg text").all_text_contents())

    leader = kinases.locator(".ranked td").first
    assert leader.inner_text() == best["residue"] + best["protein_position"]
    kinases.locator("select").select_option("catalytic")
    likeliest = max(table, key=lambda row: float(row["catalytic"]))
    assert leader.inner_text() == likeliest["residue"] + likeliest["protein_position"]

    track = kinases.locator(".track")
    assert track.get_attribute("data-shown") == "25-272"
    kinases.locator(".zoom").fill("100")
    first, last = map(int, track.get_attribute("data-shown").split("-"))
    assert 25 < first < last < first + 70
    track.locator("canvas").hover()
    assert "variety" in kinases.locator(".readout").inner_text()

    links = page.locator("a:not([href^='#'], [download])").evaluate_all(
        "all => all.map(a => a.href)"
    )
    assert len(links) > 10
    assert set(links) <= {path.as_uri() for path in report.parent.rglob("*")}

    names = page.locator("#summary tbody tr:visible td:first-child")
    page.get_by_role("button", name="Sequences").click()
    assert names.all_inner_texts() == [NAME, "kinases"]
    page.fill("#filter", "r-d-x-k")
    assert names.all_inner_texts() == ["kinases"]

    assert [url for url in requests if not url.startswith("data:")] == [report.as_uri()]
    assert not errors


def test_each_motif_has_a_logo_to_save_a_diagram_and_who_lacks_it(page, cli):
    rng = random.Random(0)
    sequences = [random_string(rng, 150) for _ in range(20)]
    sequences[3:] = [s[: 5 * n] + "WHCDYMW" + s[5 * n :] for n, s in enumerate(sequences[3:])]
    Path("planted.fa").write_text(fasta(sequences).replace(">s2\n", f">{TAG}\n"))
    Path("alike.fa").write_text(fasta(relatives(rng, 9, 90, 0.01)))
    asked = "analyze", "-w", 6, "--shuffles", 0, "--sync", "nearest", "-o", "out"
    cli(*asked, "planted.fa", "alike.fa", DATA / "Pkinase.sto")
    page.goto(Path("out/report.html").absolute().as_uri())
    planted, alike, kinases = page.locator("details").all()

    motif = planted.locator(".regions tr").nth(1)
    assert motif.locator("td").all_inner_texts()[:3] == ["1", "not in the reference", "85%"]
    assert motif.locator(".lacking").inner_text() == f"s1, {TAG}, s3"
    lines = motif.locator(".diagram title").all_text_contents()
    assert lines[2:5] == ["s3: lacks it", "s4: 1-7", "s5: 6-12"]
    assert motif.locator(".site").count() == 17
    with page.expect_download() as saved:
        motif.get_by_text("Save as SVG").click()
    assert saved.value.suggested_filename == "planted.motif1.svg"
    assert "".join(ElementTree.parse(saved.value.path()).getroot().itertext()) == "WHCDYMW"

    assert "so alike" in alike.inner_text()
    assert kinases.locator(".logo svg").count() == 5
    kinases.get_by_role("button", name="Show all").click()
    count = len(rows(Path("out/Pkinase/regions.tsv").read_text()))
    assert kinases.locator(".logo svg:visible").count() == count > 5
    assert page.title() == "imlcs report"


def test_a_large_report_is_an_index_that_searches_and_loads_families(page, cli, monkeypatch):
    monkeypatch.setattr("imlcs.report.page.MOST_IN_ONE_FILE", 3)
    monkeypatch.setattr("imlcs.report.page.ROWS_AT_ONCE", 2)
    odd = "<img src=x onerror=document.title='run'> #1?"
    names = [odd, "naïve", "plain"]
    for seed, name in enumerate(names):
        Path(f"{name}.fa").write_text(fasta(relatives(random.Random(seed), 4, 40)))
    asked = "analyze", "-w", 6, "--shuffles", 0, "--sync", "nearest", "-o", "out"
    cli(*asked, *(f"{name}.fa" for name in names), DATA / "Pkinase.sto")

    requests, errors = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.on("console", lambda message: errors.append(message.text))
    report = Path("out/report.html").absolute().as_uri()
    page.goto(report)
    assert requests == [report]
    shown = page.locator("#summary tbody td:first-child")
    assert shown.count() == 2
    page.get_by_role("button", name="Show more").click()
    assert sorted(shown.all_inner_texts()) == sorted([*names, "Pkinase"])

    for wanted in "pkin", "CDC15", "h-r-d", "YRDxK", "DFG":
        page.fill("#filter", wanted)
        assert shown.all_inner_texts() == ["Pkinase"]
    assert page.locator(".found").inner_text() == "motif 2: [KR]-x-x-D-F-G"
    page.fill("#filter", "HYRD")  # letters of one class are no run
    assert shown.count() == 0

    for name in odd, "naïve", "Pkinase":
        page.fill("#filter", name)
        shown.first.locator("a").click()
        sync_api.expect(page.locator("summary")).to_have_text(name)
        wait_for_the_plot(page)
    page.reload()
    sync_api.expect(page.locator(".block span")).to_have_count(248)
    assert page.title() == "imlcs report"
    assert not errors

    shutil.rmtree("out/report.pages")
    page.reload()
    sync_api.expect(page.locator("#families")).to_contain_text("needs the folders beside it")


def test_the_structure_turns_and_is_linked_with_the_sequence_and_the_motifs(page, cli):
    asked = "--database", DATA / "globins45.fa", "-w", 8, "--shuffles", 0, "--sync", "nearest"
    cli("analyze", DATA / "2hhb.pdb.gz", *asked, "-o", "out")
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(Path("out/report.html").absolute().as_uri())
    family = page.locator("#family-2hhb_B")
    canvas, pointed = family.locator(".structure canvas"), family.locator(".pointed")
    assert "use the structure 2hhb.pdb.gz for 146 of the 146 residues" in family.inner_text()

    def picture():
        page.evaluate("new Promise(requestAnimationFrame)")
        return canvas.evaluate("canvas => canvas.toDataURL()")

    first = picture()
    family.locator(".sequence [data-index='91']").hover()
    assert pointed.inner_text().startswith("H92 · grade 9")
    pictures = [first, picture()]
    family.get_by_role("button", name="Motif 1", exact=True).hover()
    region = rows(Path("out/2hhb_B/regions.tsv").read_text())[0]
    assert family.locator(".sequence .lit").count() == len(region["pattern"].split("-"))
    pictures.append(picture())

    canvas.hover()
    box = canvas.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    for step in range(0, 200, 5):
        page.mouse.move(x + step, y + step / 2)
        if "grade" in pointed.inner_text():
            break
    lit = family.locator(".sequence .lit")
    assert lit.get_attribute("title").replace("\n", " · ") == pointed.inner_text()

    page.mouse.down()
    page.mouse.move(x - 90, y)
    page.mouse.up()
    for change in "Zoom in", "Reset":
        page.mouse.move(0, 0)
        pictures.append(picture())
        family.get_by_role("button", name=change).click()
    assert picture() == first
    family.get_by_label("Colour by").select_option("catalytic")
    assert len({*pictures, picture()}) == 6
    assert not errors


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
    cli("analyze", "even.fa", "few.fa", "-w", 6, "--shuffles", 0, "--sync", "nearest", "-o", "out")
    page.goto(Path("out/report.html").absolute().as_uri())
    even, few = page.locator("details").all()

    assert "none stands out" in page.locator("tr[data-motifs]", has_text="even").inner_text()
    assert "No motif stands out" in even.inner_text()
    assert not even.locator(".regions").is_visible()
    assert not even.locator(".sequence .region").count()
    even.get_by_role("button", name="Show all").click()
    count = len(rows(Path("out/even/regions.tsv").read_text()))
    assert even.locator(".logo:visible", has_text="not prominent").count() == count > 5

    (motif,) = few.locator(".regions tr[data-start]:visible").all()
    assert "W-H-C-D-W-Y-C" in motif.inner_text()
    assert motif.locator(".support").inner_text().endswith("% of the 10 that have this part")
    assert few.locator(".sequence .region").count() < 17
    assert re.search(r"homologue of the reference's residues 2[34]\d-307", few.inner_text())
