"""Draws the manual's pictures again. It needs the `dev` extra and Chromium."""

import io
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from matplotlib.figure import Figure
from PIL import Image
from playwright.sync_api import sync_playwright

from imlcs import read_families
from imlcs.engine.engines import WINDOW_BUDGET
from imlcs.engine.quorum import FLOOR, slide_quorum
from imlcs.output.plot_panels import BLUE, GREY, ORANGE
from imlcs.scoring.conservation import conservation_of
from imlcs.windows.build import map_family
from imlcs.windows.mapping import Options
from imlcs.windows.members import members_of
from imlcs.windows.spans import presence_of, windows_of
from imlcs.windows.weights import in_bytes

DOCS = Path(__file__).parent
DATA = DOCS.parent / "data"
SIZE, SHOWN = 10, 10  # residues in a window; kinases in the picture


def places_in(window: str, subsequence: str) -> list[int]:
    """Empty if the window lacks it."""
    places = [-1]
    for letter in subsequence:
        if (place := window.find(letter, places[-1] + 1)) < 0:
            return []
        places.append(place)
    return places[1:]


def draw_window() -> None:
    """The kinases' most conserved window."""
    (family,) = read_families(DATA / "Pkinase.sto")
    mapping = map_family(members_of(family), "nearest", Options())
    members, presence = mapping.members, presence_of(mapping, SIZE)
    windows, conservation = windows_of(mapping, presence), conservation_of(mapping, presence)
    found = slide_quorum(windows, in_bytes(mapping.evidence), 0.8, WINDOW_BUDGET)
    best = int(conservation.argmax())
    shared = "".join(chr(ord("A") + letter) for letter in found.witnesses[best])

    figure = Figure(figsize=(8.4, 2.9), layout="constrained")
    left, right = figure.subplots(1, 2, width_ratios=(5, 4))
    for row in range(SHOWN):
        window = members.sequences[row][slice(*windows.spans[best, row])]
        places, name = places_in(window, shared), family.ids[members.records[row][0]]
        left.text(-1, row, name.partition("/")[0], ha="right", va="center", size=9, color=GREY)
        for at, letter in enumerate(window):
            box = {"fc": ORANGE, "lw": 0, "alpha": 0.55, "pad": 2} if at in places else None
            left.text(at, row, letter, ha="center", va="center", family="monospace", bbox=box)
        note = "the reference" if row == 0 else "" if places else f"lacks {shared}"
        left.text(SIZE, row, note, va="center", size=9, color=GREY)
    left.set(xlim=(-6, 14), ylim=(SHOWN - 0.5, -0.6))
    left.set_title(f"{found.holders[best]} of {found.present[best]} windows have {shared}", size=10)
    left.axis("off")

    lengths, above = np.arange(1, SIZE + 1), (found.curves[best] - FLOOR).clip(0)
    right.bar(lengths, found.curves[best], color="#cccccc")
    right.bar(lengths, above, bottom=FLOOR, color=BLUE)
    right.axhline(FLOOR, color=GREY, ls=":", lw=1)
    right.set(xticks=lengths, xlabel="length of the subsequence", ylabel="best weighted share")
    right.set_title(f"conservation = {conservation[best]:.2f}", size=10)
    right.spines[["top", "right"]].set_visible(False)
    figure.savefig(DOCS / "window.png", dpi=100)


def draw_report() -> None:
    """Of the README's first command, with the window around the haem's histidine picked."""
    with TemporaryDirectory() as folder, sync_playwright() as driver:
        asked = "--reference", "HBB_URSMA", "--structure", DATA / "2hhb.pdb.gz", "-o", folder
        command = [sys.executable, "-m", "imlcs", "analyze", DATA / "globins45.fa", *asked]
        subprocess.run(command, check=True)
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1400, "height": 2000})
        state = "#family-globins45?range=50-125&window=92&rows=differences"
        page.goto(Path(folder, "report.html").as_uri() + state)
        page.locator(".stretches mark").first.wait_for()
        picture = Image.open(io.BytesIO(page.locator(".views").screenshot())).convert("RGB")
    picture.quantize(256, dither=Image.Dither.NONE).save(DOCS / "report.png", optimize=True)


if __name__ == "__main__":
    draw_window()
    draw_report()
