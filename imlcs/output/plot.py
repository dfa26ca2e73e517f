"""Draws a family's tracks, one above another, along the reference."""

import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from PIL import Image

from imlcs.output import plot_panels as panels
from imlcs.output.plot_labels import Label, Motif, drawable, motifs_of, place_labels
from imlcs.output.plot_panels import GREY, ORANGE
from imlcs.output.tracks import ScanTrack, Tracks, read_tracks

STYLE = {
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "text.parse_math": False,  # a '$' in a name is text
    "text.hinting": "no_hinting",  # hinting takes a third of a plot's time
    "svg.hashsalt": "imlcs",  # the same input gives the same bytes
    "svg.fonttype": "none",
}

# In inches.
WIDTH, LEFT, RIGHT, TOP, BOTTOM, BETWEEN = 11, 0.75, 1.75, 0.62, 0.5, 0.42
TALL, LOW, HEAT_ROW, LABEL_ROW, CHARACTER = 1.5, 1.15, 0.2, 0.17, 0.068
DPI = 110
NONE_PROMINENT = "no motif stands out from the rest of the protein"


class Panel(NamedTuple):
    height: float
    draw: Callable[[Axes], str]  # returns its title


class Plot(Figure):
    def _repr_png_(self) -> bytes:
        """A notebook shows it, whether or not pyplot is in use."""
        return save(self, "png")


def plot(*results: Any, family: str | None = None) -> Figure:
    """What `imlcs plot` draws, from results of `scan`, `profile` and `compare`, or their tables."""
    with styled():
        return draw(read_tracks(results, family))


@contextmanager
def styled() -> Iterator[None]:
    with matplotlib.rc_context(STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")  # in an SVG, which names no font
        yield


def render(tracks: Tracks, file_format: str) -> bytes:
    with styled():
        return save(draw(tracks, any_font=file_format == "svg"), file_format)


def save(figure: Figure, file_format: str) -> bytes:
    file = io.BytesIO()
    if file_format == "png":
        # With a palette the file is a third of the size, which a large report needs.
        pixels, size = FigureCanvasAgg(figure).print_to_buffer()  # type: ignore[no-untyped-call]
        image = Image.frombytes("RGBA", size, pixels).convert("RGB")
        image = image.quantize(method=Image.Quantize.FASTOCTREE)
        # The palette holds means, which would leave white a little grey.
        image.putpalette([255 if value > 251 else value for value in image.getpalette() or []])
        image.save(file, "png", dpi=(DPI, DPI))
    else:
        date = "Date" if file_format == "svg" else "CreationDate"
        figure.savefig(file, format=file_format, metadata={date: None})
    return file.getvalue()


def draw(tracks: Tracks, any_font: bool = False) -> Figure:
    chosen, lead = choose_panels(tracks)
    low, high = tracks.in_protein(np.array([0.5, tracks.length + 0.5]))
    motifs = motifs_of(tracks, lead)
    labels = place_labels(motifs, low, high, CHARACTER * (high - low) / (WIDTH - LEFT - RIGHT))

    label_room = LABEL_ROW * (1 + max((label.row for label in labels), default=-1))
    total = TOP + label_room + sum(p.height + BETWEEN for p in chosen) - BETWEEN + BOTTOM
    figure = Plot(figsize=(WIDTH, total), dpi=DPI)
    name, reference = (drawable(text, any_font)[:100] for text in (tracks.family, tracks.reference))
    figure.text(LEFT / WIDTH, 1 - 0.28 / total, name, size=13, weight="bold")
    across = f"position in {reference.rsplit('/', 1)[0] or 'the reference'}"
    across += " (windows at their centres)" * bool(tracks.scans)
    figure.text((LEFT + WIDTH - RIGHT) / 2 / WIDTH, 0.1 / total, across, ha="center")

    ticks = [
        t
        for t in MaxNLocator(9, steps=[1, 2, 5, 10], integer=True).tick_values(low, high)
        if low <= t <= high
    ]
    top = total - TOP - label_room
    for n, (height, draw_panel) in enumerate(chosen):
        box = LEFT / WIDTH, (top - height) / total, 1 - (LEFT + RIGHT) / WIDTH, height / total
        axes = figure.add_axes(box)
        title = drawable(draw_panel(axes), any_font)
        axes.set(xlim=(low, high), xticks=ticks)
        # Left to itself, Matplotlib measures every tick again to place titles and labels.
        axes.xaxis.set_label_coords(0, 0)
        axes.yaxis.set_label_coords(0, 0)
        axes.set_title(title, loc="left", size=9, y=1, pad=4 + 72 * label_room * (n == 0))
        if n == 0:
            draw_motifs(axes, height, motifs, labels)
            if tracks.regions and not motifs:
                axes.set_title(NONE_PROMINENT, loc="right", size=9, y=1, pad=4, color=GREY)
        top -= height + BETWEEN
    return figure


def choose_panels(tracks: Tracks) -> tuple[list[Panel], ScanTrack | None]:
    """Conservation leads. Also returns the scan that does."""
    groups = {
        kind: tracks.scans[kind]
        for kind in sorted(tracks.scans, key=lambda k: ("nearest" not in k, "lock" in k, k))
    }
    if len(groups) > 1 or tracks.profile:
        groups = {kind: scans for kind, scans in groups.items() if shows_something(scans, tracks)}
    quorums = [scans for scans in groups.values() if all(s.conservation is not None for s in scans)]

    chosen = []
    if quorums:
        chosen.append(
            Panel(TALL, partial(panels.conservation, tracks, [scans[0] for scans in quorums]))
        )
    if tracks.profile:
        chosen.append(
            Panel(LOW if chosen else TALL, partial(panels.profile, tracks, tracks.profile))
        )
    for scans in groups.values():
        if scans not in quorums:
            chosen.append(Panel(LOW, partial(panels.strict, tracks, scans[(len(scans) - 1) // 2])))
        if len(scans) > 1 and (scans not in quorums or (scans is quorums[0] and len(scans) > 2)):
            chosen.append(Panel(HEAT_ROW * len(scans), partial(panels.heat_map, tracks, scans)))
    if tracks.comparison:
        chosen.append(Panel(TALL, partial(panels.specificity, tracks, tracks.comparison)))
    return chosen, quorums[0][0] if quorums else None


def shows_something(scans: list[ScanTrack], tracks: Tracks) -> bool:
    """Lockstep windows seldom do, since they drift apart."""
    if scans[0].sync != "lockstep":
        return True
    if (own := scans[0].conservation) is None:
        return any(
            np.mean(s.scores if s.panel_scores is None else s.panel_scores) > 0.02 for s in scans
        )
    others = [group[0].conservation for group in tracks.scans.values() if group is not scans]
    rivals = [other.mean() for other in others if other is not None]
    return bool(own.mean() >= 0.85 * max(rivals, default=0))


def draw_motifs(axes: Axes, height: float, motifs: list[Motif], labels: list[Label]) -> None:
    above = axes.get_xaxis_transform()  # x in positions, y in heights of the panel
    spans = [(motif.start - 0.5, motif.end - motif.start + 1) for motif in motifs]
    for part, alpha in (spans[: len(labels)], 0.35), (spans[len(labels) :], 0.2):
        axes.broken_barh(part, (0, 1), color=ORANGE, alpha=alpha, lw=0, transform=above, zorder=0)
    heights = [1 + (0.06 + LABEL_ROW * label.row) / height for label in labels]
    centres = [label.centre for label in labels]
    axes.vlines(centres, 1, heights, color=ORANGE, lw=0.8, transform=above, clip_on=False)
    style = {"family": "monospace", "size": 8, "va": "bottom", "bbox": {"color": "white", "pad": 0}}
    for label, y in zip(labels, heights, strict=True):
        axes.text(label.left, y, label.text, style, transform=above)
