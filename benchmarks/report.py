"""How long a report of very many families takes to make, and to use in Chromium.

The families are copies of those in RESULTS, a folder that `imlcs analyze` wrote. Its own first five
are also opened, and dragged along.
It needs the dev extra.
"""

import argparse
import shutil
import sys
import tempfile
from itertools import cycle
from pathlib import Path
from time import perf_counter
from urllib.parse import quote

import measure
from playwright.sync_api import expect, sync_playwright

from imlcs.output.tables import format_table, read_table

MOST_OPENED = 5
PAN = """async canvas => {
  const [start, frames] = [performance.now(), 60];
  for (let n = 0; n < frames; n++) {
    canvas.dispatchEvent(new WheelEvent("wheel", { deltaX: n % 20 < 10 ? 4 : -4 }));
    await new Promise(requestAnimationFrame);
  }
  return (1000 * frames) / (performance.now() - start);
}"""


def folders_in(results: Path) -> list[str]:
    return list(filter(None, read_table(str(results / "summary.tsv"))["folder"]))


def copy_families(source: Path, target: Path, count: int) -> None:
    names = [f"OG{n:07}" for n in range(count)]
    for name, folder in zip(names, cycle(folders_in(source)), strict=False):
        (target / name).mkdir()
        for path in (source / folder).iterdir():
            (target / name / path.name).symlink_to(path)
    (target / "summary.tsv").write_text(format_table([{"family": names, "error": [""] * count}]))


def use(report: Path, last: str) -> measure.Row:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_context(offline=True).new_page()
        first = page.locator("#summary tbody a").first

        def open_index() -> None:
            page.goto(report.as_uri())
            first.wait_for()

        def open_family() -> None:
            first.click()
            page.locator(".block span").first.wait_for()

        steps = {
            "open": open_index,
            "search a motif": lambda: (page.fill("#filter", "GxGxxG"), first.count()),
            "search a name": lambda: (page.fill("#filter", last), expect(first).to_have_text(last)),
            "open a family": open_family,
            "sort": lambda: page.get_by_role("button", name="Length").click(),
        }
        return {name: measure.seconds(step) for name, step in steps.items()}


def use_each(results: Path) -> list[measure.Row]:
    rows = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for folder in folders_in(results)[:MOST_OPENED]:
            page = browser.new_context(
                offline=True, viewport={"width": 1400, "height": 1000}
            ).new_page()
            started = perf_counter()
            page.goto(f"{(results / 'report.html').as_uri()}#family-{quote(folder)}")
            family = page.locator(f"details[id='family-{folder}']")
            family.locator(".ranked td").first.wait_for()
            page.evaluate("new Promise(requestAnimationFrame)")
            row: measure.Row = {"family": folder, "open": perf_counter() - started}
            for zoom in "10", "75":
                family.locator(".zoom").fill(zoom)
                row[f"frames a second, at zoom {zoom}"] = family.locator(".tracks").evaluate(PAN)
            rows.append(row)
            page.context.close()
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, metavar="RESULTS")
    parser.add_argument("counts", nargs="*", type=int, default=[2000, 20_000], metavar="FAMILIES")
    options = parser.parse_args()

    measure.show("One family", use_each(options.results.absolute()))
    rows = []
    for count in options.counts:
        with tempfile.TemporaryDirectory() as folder:
            copy_families(options.results.absolute(), Path(folder), count)
            made = measure.process([sys.executable, "-m", "imlcs", "report", "--results", folder])
            report = Path(folder, "report.html")
            row = {"families": count, "make": made.seconds, "MB to make": made.megabytes}
            row["MB of the index"] = report.stat().st_size / 2**20
            rows.append(row | use(report, f"OG{count - 1:07}"))
    measure.show("Seconds", rows)


if __name__ == "__main__":
    main()
