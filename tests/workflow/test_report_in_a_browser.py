import random
import shutil

import pytest
from samples import DATA, fasta, relatives, rows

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
    page.wait_for_function("document.images[0].naturalWidth > 1000")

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
    assert motif.inner_text().split()[:5] == ["1", "144", "151", "89%", "[HY]-R-D-x-K-x-x-N"]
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

    links = page.locator("a:not([href^='#'])").evaluate_all("all => all.map(a => a.href)")
    assert len(links) > 10
    assert set(links) <= {path.as_uri() for path in report.parent.rglob("*")}

    names = page.locator("#summary tbody tr:visible td:first-child")
    page.get_by_role("button", name="Sequences").click()
    assert names.all_inner_texts() == [NAME, "kinases"]
    page.fill("#filter", "r-d-x-k")
    assert names.all_inner_texts() == ["kinases"]

    assert [url for url in requests if not url.startswith("data:")] == [report.as_uri()]
    assert not errors
