"""What a family's page shows, against its tables."""

import re
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest
from samples import DATA, rows

from imlcs.cli import main

expect = pytest.importorskip("playwright.sync_api", reason="needs the dev extra").expect

LEFT, RIGHT = 124, 18  # of the axis, in a wide page
CURVE, BARS, HEAT_MAP = 50, 160, 330  # heights on the globins' tracks


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    (folder / "sheet.csv").write_text(
        "family,source,reference,structure,subfamilies,variants,exclude\n"
        f"globins,{DATA}/globins45.fa,HBB_URSMA,{DATA}/2hhb.pdb.gz,"
        f"{DATA}/globins45.subfamilies.tsv,all,HBB_RABIT\nfn3,{DATA}/fn3.sto\n"
    )
    (folder / "c.yaml").write_text(f"families: {folder}/sheet.csv\nwindows: [10]\nshuffles: 9\n")
    assert main(["analyze", "--config", str(folder / "c.yaml"), "-o", str(folder)]) == 0
    return folder


@pytest.fixture
def visit(page, results):
    def go(name="globins", state=""):
        page.goto(f"{(results / 'report.html').as_uri()}#family-{name}{state}")
        family = page.locator(f"#family-{name}")
        expect(family.locator(".ranked td").first).to_be_attached()
        return family

    return go


def table(results, name, family="globins"):
    return rows((results / family / f"{name}.tsv").read_text())


def two(cell):
    return f"{round(100 * float(cell)) / 100:.2f}"


def place(canvas, position, y, first=1, last=146):
    width = canvas.bounding_box()["width"] - LEFT - RIGHT
    return {"x": LEFT + width * (position - first + 0.5) / (last - first + 1), "y": y}


def picture(canvas):
    canvas.evaluate("() => new Promise(requestAnimationFrame)")
    return canvas.evaluate("canvas => canvas.toDataURL()")


def saved(family):
    link = family.get_by_text("Save the view as SVG")
    link.evaluate("a => a.addEventListener('click', event => event.preventDefault())")
    link.click()
    return ElementTree.fromstring(unquote(link.get_attribute("href").partition(",")[2]))


def test_a_residue_is_picked_in_all_views_with_the_tables_values(visit, results):
    family = visit()
    tracks, readout = family.locator(".tracks"), family.locator(".readout")
    others = family.locator(".structure canvas"), family.locator(".alignment canvas")
    before = list(map(picture, others))
    for n in 1, 146, 92:
        tracks.click(position=place(tracks, n, BARS))
        row, compared = table(results, "profile")[n - 1], table(results, "compare")[n - 1]
        expect(readout).to_contain_text(f"{row['residue']}{n} · grade {row['grade']}")
        said = readout.inner_text()
        for name in "constraint", "catalytic", "sensitivity", "mean_ddg", "coverage":
            assert f"{name} {two(row[name])}" in said
        assert f"specificity {two(compared['specificity'])}" in said
        assert f"alpha {compared['residues_alpha'] or 'absent'}" in said
        assert family.locator(".sequence .lit").get_attribute("data-residue") == str(n - 1)
    expect(family.locator(".ranked .lit td").first).to_have_text("H92")
    expect(family.locator(".stretches h3")).to_have_text("The nearest window 88\u201397")
    assert all(picture(own) != old for own, old in zip(others, before, strict=True))

    tracks.hover(position=place(tracks, 63, HEAT_MAP))
    expect(readout).to_contain_text("effect")
    name = readout.locator("strong").inner_text().partition(":")[0]
    (row,) = (row for row in table(results, "variants") if row["variant"] == name)
    assert (
        name[:3] == "H63"
        and f"effect {two(row['effect'])}, ddg {two(row['ddg'])}" in readout.inner_text()
    )
    family.locator("summary").first.hover()
    expect(readout.locator("strong")).to_have_text("H92")


@pytest.mark.parametrize(
    ("name", "sync"), [("globins", "nearest"), ("fn3", "aligned"), ("fn3", "lockstep")]
)
def test_a_window_shows_who_has_its_subsequence(name, sync, visit, results):
    family = visit(name, f"?scan={sync}.w10&window=1")
    scan, tracks = table(results, f"{sync}.w10", name), family.locator(".tracks")
    for row in scan[10:71:20]:
        tracks.press("Shift+ArrowRight")
        expect(family.locator(".stretches h3")).to_contain_text(
            f"{row['protein_start']}\u2013{row['protein_end']}"
        )
        assert f"conservation {two(row['conservation'])}" in family.locator(".readout").inner_text()
        lines = family.locator(".stretches tr:not(.absent)").evaluate_all(
            "all => all.map(tr => [tr.className, "
            "[...tr.querySelectorAll('mark')].map(m => m.textContent).join('')])"
        )
        marked = [word for kind, word in lines if not kind]
        assert set(marked) == {row["quorum_mlcs"]}
        assert len(marked) / len(lines) == pytest.approx(float(row["support"]), abs=1e-5)
        tracks.press("Shift+ArrowRight")


def test_the_keyboard_picks_and_the_view_follows(visit, results):
    family = visit("fn3", "?range=1-20")
    tracks, readout = family.locator(".tracks"), family.locator(".readout strong")
    profile = table(results, "profile", "fn3")
    names = [row["residue"] + row["protein_position"] for row in profile]
    for key, expected in ("ArrowRight", 0), ("ArrowRight", 1), ("End", -1), ("ArrowLeft", -2):
        tracks.press(key)
        expect(readout).to_have_text(names[expected])
    expect(family.get_by_label("Last residue")).to_have_value(profile[-1]["protein_position"])
    tracks.press("ArrowUp")
    expect(readout).to_contain_text("window")
    tracks.press("m")
    motif = family.locator(".regions tr.lit")
    start, end = motif.locator("td").all_inner_texts()[1:3]
    # The row, the diagram and the logo all count in the protein.
    assert f": {start}-{end}" in motif.locator(".diagram title").first.text_content()
    assert start in motif.locator(".logo text").all_text_contents()
    assert family.locator(".sequence .lit").count() == int(end) - int(start) + 1


def test_the_axis_zooms_pans_and_is_saved(page, visit, results):
    family = visit()
    tracks, ends = family.locator(".tracks"), family.locator(".first, .last")
    for field, value in zip(ends.all(), ("81", "110"), strict=True):
        field.press("Control+a")
        field.press_sequentially(value)
        field.press("Tab")
    box, (start, end) = tracks.bounding_box(), (place(tracks, n, CURVE, 81, 110) for n in (100, 95))
    page.mouse.move(box["x"] + start["x"], box["y"] + CURVE)
    page.mouse.down()
    page.mouse.move(box["x"] + end["x"], box["y"] + CURVE, steps=3)
    page.mouse.up()
    expect(ends.first).to_have_value("86")
    tracks.click(position=place(tracks, 92, BARS, 86, 115))
    expect(family.locator(".readout strong")).to_have_text("H92")

    drawing = saved(family)
    texts = list(drawing.itertext())
    assert "globins: residues 86\u2013115 of HBB_URSMA" in texts and "left out: excluded" in texts
    residues = "".join(row["residue"] for row in table(results, "profile"))
    assert residues[85:115] in "".join(texts) and residues[:20] not in "".join(texts)
    family.get_by_role("checkbox").check()
    dots = [
        sum(own.get("stroke-width") == "7" for own in svg.iter())
        for svg in (drawing, saved(family))
    ]
    assert dots == [0, sum(float(row["catalytic"]) >= 0.2 for row in table(results, "profile"))]
    assert dots[1]


def test_the_alignment_is_sorted_and_is_the_one_that_was_scored(visit, results):
    family = visit(state="?order=identity")
    canvas, members = family.locator(".alignment canvas"), table(results, "members")
    records = (results / "globins/alignment.a3m").read_text().split(">")[1:]
    aligned = {own.split()[0]: re.sub("[^A-Z-]", "", own.partition("\n")[2]) for own in records}

    def order():
        return canvas.get_attribute("aria-label").partition(": ")[2].split(", ")

    identity = {row["sequence"]: round(100 * float(row["identity"] or -1)) for row in members}
    assert [identity[name] for name in order()] == sorted(identity.values(), reverse=True)
    canvas.click(position=place(canvas, 97, 13 * 20.5))
    name = order()[20]
    expect(family.locator(".readout")).to_contain_text(
        f"{name} ({identity[name]}% identical) has {aligned[name][96]}"
    )
    family.get_by_label("Sort by").select_option("column")
    assert re.fullmatch("H+K+R+Y+", "".join(aligned[name][96] for name in order()[:-1]))
    family.get_by_label("Sort by").select_option("subfamily")
    assert re.fullmatch("BA+[BE]+G+B", "".join(name[2] for name in order()))
    before = picture(canvas)
    family.get_by_label("Alignment", exact=True).select_option("differences")
    assert picture(canvas) != before
    expect(family.locator(".sample")).to_have_text("All 45 members, of which 1 was left out.")


def test_back_and_a_reload_show_the_same(page, visit, results):
    family, other = visit(), page.locator("#family-fn3")
    other.get_by_label("Rank by").select_option("mean_ddg")
    family.get_by_label("Rank by").select_option("sensitivity")
    family.get_by_label("Colour by").select_option("catalytic")
    family.locator(".sequence [data-residue='62']").click()
    page.fill("#filter", "glob")

    def best(name, column):
        row = max(table(results, "profile", name), key=lambda row: float(row[column]))
        return row["residue"] + row["protein_position"]

    for leave in None, "plot.png":
        if leave:
            family.get_by_role("link", name=leave).click()
            page.wait_for_url(f"**/{leave}")
            page.go_back()
        else:
            expect(page).to_have_url(re.compile("q=glob"))
            page.reload()
        expect(family.locator(".ranked td").first).to_have_text(best("globins", "sensitivity"))
        expect(other.locator(".ranked td").first).to_have_text(best("fn3", "mean_ddg"))
        expect(family.get_by_label("Bars")).to_have_value("sensitivity")
        expect(family.locator(".structure .scale")).to_have_text("catalytic: 0.00 1.00")
        expect(family.locator(".readout strong")).to_have_text("H63")
        expect(page.locator("#summary tbody a")).to_have_text(["globins"])
    visit(state="?range=9-1&residue=999&score=none&window=x&sort=77")
    expect(family.get_by_label("Rank by")).to_have_value("constraint")


def test_the_structure_names_what_is_under_the_pointer(page, visit):
    family = visit()
    canvas = family.locator(".structure canvas")
    expect(family.locator(".related")).to_contain_text(
        "chains A (45% identical), C (45% identical)"
    )
    first = picture(canvas)
    said, border = canvas.evaluate("""canvas => {
        const { left, top, width, height } = canvas.getBoundingClientRect(), said = new Set();
        const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
        const edge = [...pixels.slice(0, 8 * canvas.width), ...pixels.slice(-8 * canvas.width)];
        for (let x = 80; x < width - 80; x += 5) for (let y = 20; y < height; y += 5) {
          const at = { clientX: left + x, clientY: top + y };
          canvas.dispatchEvent(new PointerEvent("pointermove", at));
          said.add(canvas.closest("details").querySelector(".readout strong")?.textContent);
        }
        return [[...said].filter(Boolean), Math.max(...edge)];
    }""")
    assert border == 0
    assert any(
        re.fullmatch("H87 of chain [AC], painted as the reference's H92", own) for own in said
    )
    assert any(
        re.fullmatch("H63 of chain [BD], painted as the reference's H63", own) for own in said
    )
    family.locator(".tracks").press("Escape")
    canvas.press("ArrowLeft")
    assert picture(canvas) != first
    family.get_by_role("button", name="Reset").click()
    assert picture(canvas) == first


def test_a_narrow_page_fits_and_keeps_the_values_in_sight(page, visit, results):
    page.set_viewport_size(
        {
            "width": 500 if page.context.browser.browser_type.name == "firefox" else 390,
            "height": 700,
        }
    )
    family = visit("fn3", "?motifs=all")
    family.locator(".sequence [data-residue='40']").click()
    expect(family.locator(".readout")).to_be_in_viewport(ratio=0.99)
    expect(family.locator(".readout")).to_contain_text("grade")
    width = page.viewport_size["width"]
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert family.locator(".regions").bounding_box()["width"] <= width
    assert (results / "report.html").stat().st_size < 500_000
