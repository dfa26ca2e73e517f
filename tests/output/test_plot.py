import io
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from matplotlib import get_data_path
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, ImageFilter
from samples import DATA, fasta

from imlcs import ImlcsError, ImlcsWarning, plot, profile, read_families, scan
from imlcs.output import plot_text
from imlcs.output.plot import Layout, draw, styled
from imlcs.output.plot_pixels import png_of
from imlcs.output.tracks import read_tracks

TABLES = ["profile.tsv", "regions.tsv", "w10.tsv", "w60.tsv", "aligned.tsv"]


@pytest.fixture
def tables(cli):
    name = "$a_b$ <i>.fa"
    Path(name).write_text(fasta(read_families(DATA / "Pkinase.sto")[0].sequences[:12]))
    cli("profile", name, "-o", "profile.tsv", "--regions", "regions.tsv")
    cli("scan", name, "-w", 10, "--budget", 1, "-o", "w10.tsv")
    cli("scan", name, "-w", 60, "-o", "w60.tsv")
    cli("scan", name, "--sync", "aligned", "--shuffles", 2, "--panel", 3, "-o", "aligned.tsv")
    return TABLES


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_each_format_comes_out_the_same_every_time(suffix, start, tables, cli):
    for name in ("one", "two"):
        cli("plot", *tables, "-o", f"{name}.{suffix}")
    data = Path(f"one.{suffix}").read_bytes()
    assert data.startswith(start)
    assert data == Path(f"two.{suffix}").read_bytes()


def test_what_the_plot_shows(tables, cli):
    cli("plot", *tables, "-o", "plot.svg")
    svg = Path("plot.svg").read_text()
    for text in (
        "$a_b$ &lt;i&gt;",
        "1: ",
        "position in s1",
        "chance",
        "wrapped",
        "not exact",
        "score by window size",
        "aligned windows of 20",
        "lockstep windows of 10",
    ):
        assert text in svg


@pytest.mark.parametrize(
    "layout", [Layout(), Layout(size=(5, 5)), Layout(range=(1, 150), title="W" * 90)]
)
def test_labels_are_neither_cut_nor_crossed(layout, tables):
    figure = draw(read_tracks(tables[:2], None), layout)
    FigureCanvasAgg(figure).draw()
    axes = figure.axes[0]
    boxes = [text.get_window_extent() for text in axes.texts]
    assert len(boxes) > 2 and not any("…" in text.get_text() for text in axes.texts)
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    others = [own.get_window_extent() for own in (*figure.texts, axes.get_legend())]
    assert all(figure.bbox.contains(*corner) for box in boxes + others for corner in box.corners())
    lines = axes.collections[-1]
    for (x, _), (_, top) in map(lines.get_transform().transform, lines.get_segments()):
        assert not any(box.x0 < x < box.x1 and box.y0 < top for box in boxes)


def test_a_table_saved_again_by_a_spreadsheet(tables, cli):
    cli("plot", "w10.tsv", "-o", "one.png")
    text = Path("w10.tsv").read_text().replace("\t", ";").replace(".", ",").replace("true", "TRUE")
    Path("w10.csv").write_bytes(text.replace("\n", "\r\n").encode("utf-8-sig"))
    cli("plot", "w10.csv", "-o", "two.png")
    assert Path("one.png").read_bytes() == Path("two.png").read_bytes()


def test_tables_that_cannot_be_drawn(cli):
    cli("profile", DATA / "fn3.sto", DATA / "Pkinase.sto", "-o", "both.tsv", "--regions", "r.tsv")
    assert "choose one with --family" in cli("plot", "both.tsv", "-o", "x.png", status=2).err
    assert "no family 'x'" in cli("plot", "both.tsv", "--family", "x", "-o", "x.png", status=1).err
    assert "nothing" in cli("plot", "r.tsv", "--family", "Pkinase", "-o", "x.png", status=1).err
    assert "no table from" in cli("plot", DATA / "globins45.fa", "-o", "x.png", status=1).err
    assert not Path("x.png").exists()
    cli("plot", "both.tsv", "r.tsv", "--family", "fn3", "-o", "x.png")
    assert Path("x.png").exists()


def test_tables_that_a_plot_has_no_use_for_are_passed_over(cli):
    cli("analyze", DATA / "fn3.sto", "-w", 10, "--shuffles", 0, "-o", ".")
    Path("fn3/future.tsv").write_text("family\tposition\tresidue\tstart\tend\nother\t1\tA\t1\t9\n")
    tables = sorted(Path("fn3").glob("*.tsv"), key=lambda path: path.name[0] != "l")
    cli("plot", *tables, "-o", "all.png")
    cli(
        "plot", *(t for t in tables if t.stem not in ("future", "sites", "outliers")), "-o", "x.png"
    )
    assert Path("all.png").read_bytes() == Path("x.png").read_bytes()


def titles(figure):
    return [axes.get_title("left") for axes in figure.axes]


def legend(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


def test_conservation_leads_on_the_proteins_own_numbers():
    (family,) = read_families(DATA / "Pkinase.sto")
    scans = [scan(family, 10, sync=sync, quorum=0.8) for sync in ("lockstep", "nearest")]
    figure = plot(*scans, profile(family))
    assert titles(figure) == ["conservation, by window", "constraint, by residue"]
    assert legend(figure.axes[0]) == ["nearest windows of 10"]
    assert [axes.get_xlim() for axes in figure.axes] == [(24.5, 272.5)] * 2
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_lockstep_alone_is_drawn_but_not_past_the_protein():
    (family,) = read_families(DATA / "Pkinase.sto")
    (axes,) = plot(scan(family, 10)).axes
    assert axes.get_xlim() == (24.5, 272.5)


def test_without_regions_the_peaks_are_labelled():
    (family,) = read_families(DATA / "Pkinase.sto")
    (axes,) = plot(scan(family, 10, sync="nearest", quorum=0.8)).axes
    assert axes.texts[0].get_text() == "1: RDKN (89%)"


def test_tables_on_different_references_are_refused():
    (family,) = read_families(DATA / "globins45.fa")
    with pytest.raises(ImlcsError, match="same --reference"):
        plot(profile(family), scan(family, reference="HBB_URSMA"))


def test_a_letter_comes_from_any_font_that_has_it_and_is_never_a_box(monkeypatch):
    # Only Matplotlib's own fonts, since the machine's may have any letter.
    shipped = [font for font in plot_text.installed() if font[1].startswith(get_data_path())]
    monkeypatch.setattr(plot_text, "installed", lambda: shipped)
    (family,) = read_families(DATA / "fn3.sto")
    with pytest.warns(ImlcsWarning, match="no installed font"):
        title = plot(scan(family), title="β \u210a e\u0301 \U00030edd").texts[0]
    assert title.get_text() == "β \u210a é <U+30EDD>"
    assert len(title.get_fontfamily()) > 1


def test_the_range_title_size_and_tracks_can_be_chosen(tables, cli):
    (family,) = read_families(DATA / "Pkinase.sto")
    results = scan(family, 10, sync="nearest", quorum=0.8), profile(family)
    figure = plot(*results, range=(100, 170), title="Mine", size=(6, 4), show="sensitivity,windows")
    assert titles(figure) == ["conservation, by window", "sensitivity, by residue"]
    assert (figure.axes[0].get_xlim(), *figure.get_size_inches()) == ((99.5, 170.5), 6, 4)
    assert (figure.texts[0].get_text(), len(figure.axes[0].texts)) == ("Mine", 0)
    cli("plot", *tables, "--size", "880x990", "--range", "1-50", "-o", "p.png")
    with Image.open("p.png") as image:
        assert image.size == (880, 990)
    cli("plot", *tables, "-o", "p.pdf")
    assert b"/Type3" not in Path("p.pdf").read_bytes()
    for bad in "--range=9", "--range=900-999", "--size=7x1", "--size=big", "--show=none":
        cli("plot", *tables, bad, "-o", "x.png", status=2)
    assert (
        "nothing to show" in cli("plot", *tables, "--show=specificity", "-o", "x.png", status=1).err
    )


def test_catalytic_residues_are_marked_only_on_request():
    result = profile(read_families(DATA / "Pkinase.sto")[0])
    dots = [
        [
            len(line.get_xdata())
            for line in plot(result, show=show).axes[0].lines
            if line.get_marker() == "o"
        ]
        for show in ("", "catalytic")
    ]
    assert dots == [[], [(result.catalytic >= 0.2).sum()]]


def test_nothing_is_drawn_where_the_reference_lacks_residues():
    (family,) = read_families(DATA / "globins45.fa")
    family.headers[0] = "X/21-115,301-358"
    for axes in plot(scan(family, 10, sync="aligned", quorum=0.8), profile(family)).axes:
        paths = [line.get_path() for line in axes.lines]
        paths += [
            path
            for own in axes.collections
            if "Fill" in type(own).__name__
            for path in own.get_paths()
        ]
        steps = np.concatenate([np.diff(path.vertices[:, 0]) for path in paths])
        assert np.isnan(steps).any() and np.nanmax(np.abs(steps)) < 100


@pytest.mark.parametrize("flags", ["only the second", "none", "no column"])
def test_only_prominent_motifs_are_drawn(flags, tables):
    header, *lines = (line.split("\t")[:-1] for line in Path(tables[1]).read_text().splitlines())
    if flags != "no column":
        header.append("prominent")
        for n, cells in enumerate(lines):
            cells.append("true" if (n, flags) == (1, "only the second") else "false")
    Path(tables[1]).write_text("".join("\t".join(cells) + "\n" for cells in [header, *lines]))
    axes = draw(read_tracks(tables[:2], None)).axes[0]
    expected = {"only the second": "2", "none": "", "no column": "12345"}[flags]
    assert "".join(text.get_text()[0] for text in axes.texts) == expected
    assert ("no motif stands out" in axes.get_title("right")) == (flags == "none")


def test_quick_text_stands_where_matplotlibs_own_does():
    figure = Figure(figsize=(6, 1), dpi=110)
    figure.text(0.02, 0.7, "Globins, 0.5 (jpq)", size=13, weight="bold")
    figure.text(0.98, 0.4, "1: [ST]-x(2)-G (88%)", family="monospace", ha="right", va="center")
    figure.text(0.5, 0.1, "café", ha="center")
    with styled():
        figure.savefig(usual := io.BytesIO(), format="png")
        images = [Image.open(file).convert("L") for file in (io.BytesIO(png_of(figure)), usual)]
    ours, theirs = (255.0 - np.array(own.filter(ImageFilter.GaussianBlur(3))) for own in images)
    assert np.abs(ours - theirs).sum() < 0.25 * theirs.sum()
