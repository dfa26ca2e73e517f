"""Draws a family's tracks, one above another, along the reference."""

import io
import warnings
from typing import NamedTuple

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from imlcs.output.tracks import ScanTrack, Table, Tracks

# From Okabe and Ito's palette. Line styles and markers repeat what the colours say.
BLUE, SKY, ORANGE, VERMILION, GREY = "#0072B2", "#56B4E9", "#E69F00", "#D55E00", "#666666"
STYLE = {
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "text.parse_math": False,  # a '$' in a name is text
    "svg.hashsalt": "imlcs",  # the same input gives the same bytes
    "svg.fonttype": "none",
}

# In inches.
WIDTH, LEFT, RIGHT, TOP, BOTTOM, BETWEEN = 11, 0.75, 1.6, 0.6, 0.5, 0.42
PROFILE_HEIGHT, LINES_HEIGHT, HEAT_ROW, LABEL_ROW, CHARACTER = 1.5, 1.15, 0.2, 0.17, 0.068
DPI = 110
MOST_LABELS, LONGEST_LABEL = 12, 45


class Label(NamedTuple):
    text: str
    left: float
    centre: float  # of its region
    row: int


def render(tracks: Tracks, file_format: str) -> bytes:
    file = io.BytesIO()
    with matplotlib.rc_context(STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = draw(tracks)
        if file_format == "png":
            # With a palette the file is a third of the size, which a large report needs.
            pixels, size = FigureCanvasAgg(figure).print_to_buffer()  # type: ignore[no-untyped-call]
            image = Image.frombytes("RGBA", size, pixels).convert("RGB")
            image.quantize(method=Image.Quantize.MAXCOVERAGE).save(file, "png", dpi=(DPI, DPI))
        else:
            date = "Date" if file_format == "svg" else "CreationDate"
            figure.savefig(file, format=file_format, metadata={date: None})
    return file.getvalue()


def draw(tracks: Tracks) -> Figure:
    groups = dict(sorted(tracks.scans.items()))
    ends = [scan.centres.max() + scan.size / 2 for scans in groups.values() for scan in scans]
    if tracks.profile:
        ends.append(tracks.profile.numbers("position").max())
    end = max(ends) + 0.5
    labels = place_labels(tracks.regions, end) if tracks.regions else []

    heights = [PROFILE_HEIGHT] if tracks.profile else []
    for scans in groups.values():
        heights += [LINES_HEIGHT, HEAT_ROW * len(scans)] if len(scans) > 1 else [LINES_HEIGHT]
    label_room = LABEL_ROW * (1 + max((label.row for label in labels), default=-1))
    total = TOP + label_room + sum(heights) + BETWEEN * (len(heights) - 1) + BOTTOM
    figure = Figure(figsize=(WIDTH, total), dpi=DPI)
    figure.text(LEFT / WIDTH, 1 - 0.28 / total, tracks.family[:100], size=13, weight="bold")

    panels, top = [], total - TOP - label_room
    for height in heights:
        box = LEFT / WIDTH, (top - height) / total, 1 - (LEFT + RIGHT) / WIDTH, height / total
        panels.append(figure.add_axes(box, xlim=(0.5, end)))
        top -= height + BETWEEN
    panels[-1].set_xlabel("position on the reference (windows at their centres)")

    waiting = iter(panels)
    if tracks.profile:
        draw_profile(next(waiting), tracks.profile)
    for kind, scans in groups.items():
        draw_scan(next(waiting), kind, scans[(len(scans) - 1) // 2])
        if len(scans) > 1:
            draw_heat_map(next(waiting), scans)
    if tracks.regions:
        draw_regions(panels[0], tracks.regions, labels)
    for axes in panels:
        if axes.get_legend_handles_labels()[0]:
            axes.legend(loc="upper left", bbox_to_anchor=(1.005, 1), borderaxespad=0)
        if title := str(axes.get_label()):
            axes.set_title(title, loc="left", size=9, pad=4 + 72 * label_room * (axes is panels[0]))
    return figure


def draw_profile(axes: Axes, profile: Table) -> None:
    positions = profile.numbers("position")
    edges = np.append(positions - 0.5, positions[-1] + 0.5)
    axes.stairs(profile.numbers("score"), edges, fill=True, color=BLUE, label="score", zorder=2)
    axes.plot(positions, profile.numbers("coverage"), ":", color=GREY, lw=1, label="coverage")
    axes.set(ylim=(0, 1.03), yticks=(0, 0.5, 1), ylabel="score", label="residue profile")


def draw_scan(axes: Axes, kind: str, scan: ScanTrack) -> None:
    x = scan.centres
    marker = "." if len(x) < 3 else ""
    if scan.panel_scores is not None:
        axes.plot(x, scan.panel_scores, color=SKY, lw=2.2, marker=marker, label="panels")
    axes.plot(x, scan.scores, color=BLUE, lw=1.1, marker=marker, label="all sequences", zorder=3)
    if scan.expected is not None:
        axes.plot(x, scan.expected, "--", color="black", lw=0.9, label="chance, for all", zorder=4)
    if scan.wrapped.any():
        start, stop = x[scan.wrapped].min() - 0.5, x.max() + 0.5
        axes.axvspan(start, stop, fc="#eeeeee", ec="#bbbbbb", hatch="//", lw=0, label="wrapped")
    if scan.inexact.any():
        marked = x[scan.inexact], scan.scores[scan.inexact]
        axes.plot(*marked, "x", color=VERMILION, ms=4, label="not exact", zorder=5)
    axes.set(ylim=(-0.04, 1.03), yticks=(0, 0.5, 1), ylabel="score", label=f"{kind} of {scan.size}")


def draw_heat_map(axes: Axes, scans: list[ScanTrack]) -> None:
    panels = [scan.panel_scores for scan in scans if scan.panel_scores is not None]
    by_panels = len(panels) == len(scans)
    rows = panels if by_panels else [scan.scores for scan in scans]
    highest = max(0.1, np.ceil(10 * max(row.max() for row in rows)) / 10)
    for y, (scan, row) in enumerate(zip(scans, rows, strict=True)):
        x = scan.centres
        half = (x[1] - x[0]) / 2 if len(x) > 1 else 0.5
        edges = np.append(x - half, x[-1] + half)
        mesh = axes.pcolormesh(
            edges, [y - 0.5, y + 0.5], [row], cmap="cividis", vmin=0, vmax=highest, rasterized=True
        )
    axes.set_yticks(range(len(scans)), [str(scan.size) for scan in scans])
    axes.set(ylabel="size", label=f"{'panel score' if by_panels else 'score'} by window size")
    key = axes.inset_axes((1.025, 1 - 0.5 / len(scans), 0.1, 0.5 / len(scans)))
    axes.figure.colorbar(mesh, cax=key, orientation="horizontal", ticks=(0, highest))


def place_labels(regions: Table, end: float) -> list[Label]:
    """For the best regions, so that no two overlap."""
    per_character = CHARACTER * end / (WIDTH - LEFT - RIGHT)
    placed: list[Label] = []
    centres = (regions.numbers("start") + regions.numbers("end")) / 2
    for rank, centre, pattern in zip(
        regions.text("rank"), centres, regions.text("pattern"), strict=True
    ):
        text = f"{rank}: {pattern}"
        text = text if len(text) <= LONGEST_LABEL else text[: LONGEST_LABEL - 1] + "…"
        width = per_character * len(text)
        left = min(max(centre - width / 2, 0.5), end - width)
        taken = {
            other.row
            for other in placed
            if other.left < left + width + 2 * per_character
            and left < other.left + per_character * (len(other.text) + 2)
        }
        placed.append(Label(text, left, centre, min(set(range(len(placed) + 1)) - taken)))
        if len(placed) == MOST_LABELS:
            break
    return placed


def draw_regions(axes: Axes, regions: Table, labels: list[Label]) -> None:
    spans = zip(regions.numbers("start"), regions.numbers("end"), strict=True)
    for n, (start, end) in enumerate(spans):
        name = None if n else "region"
        axes.axvspan(start - 0.5, end + 0.5, color=ORANGE, alpha=0.35, lw=0, label=name)
    above = axes.get_xaxis_transform()  # x in positions, y in heights of the panel
    for text, left, centre, row in labels:
        y = 1 + (0.06 + LABEL_ROW * row) / PROFILE_HEIGHT
        axes.plot([centre] * 2, [1, y], color=ORANGE, lw=0.8, transform=above, clip_on=False)
        paper = {"color": "white", "pad": 0}
        axes.text(
            left, y, text, transform=above, family="monospace", size=8, bbox=paper, va="bottom"
        )
