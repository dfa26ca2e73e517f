"""Draws a family's tracks, one above another, along the reference."""

import io
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from imlcs.errors import InputError, OptionError
from imlcs.output import plot_panels as panels
from imlcs.output.plot_labels import Label, Motif, motifs_of, place_labels
from imlcs.output.plot_panels import GREY, ORANGE
from imlcs.output.plot_pixels import png_of
from imlcs.output.plot_text import drawable, width_of, wrapped
from imlcs.output.tracks import ScanTrack, Tracks, read_tracks
from imlcs.windows import SYNCS

STYLE = {
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "text.parse_math": False,  # a '$' in a name is text
    "text.hinting": "no_hinting",  # hinting takes a third of a plot's time
    "svg.hashsalt": "imlcs",  # the same input gives the same bytes
    "svg.fonttype": "none",
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "ps.fonttype": 42,
}

# In inches.
WIDTH, LEFT, RIGHT, TOP, BOTTOM, BETWEEN = 11, 0.75, 1.75, 0.62, 0.5, 0.42
TALL, LOW, HEAT_ROW, LABEL_ROW = 1.5, 1.15, 0.2, 0.17
LOWEST, NARROWEST, LARGEST = 0.5, 4, 100  # a panel; the figure
DPI = 110
TITLE_SIZE, TITLE_LINE = 13, 0.24  # points; inches
NONE_PROMINENT = "no motif stands out from the rest of the protein"
# What can be shown: kinds of window, scores by residue, and what is drawn over those.
OF_WINDOWS = "windows", *SYNCS
OF_RESIDUES = "constraint", "sensitivity", "mean_ddg", "score"
TRACKS = *OF_WINDOWS, *OF_RESIDUES, "specificity", "motifs", "catalytic"


class Layout(NamedTuple):
    """What the user may choose."""

    range: tuple[int, int] | None = None  # in the protein
    title: str | None = None
    size: tuple[float, float] | None = None  # inches
    show: tuple[str, ...] = ()


class Panel(NamedTuple):
    height: float
    draw: Callable[[Axes], str]  # returns its title


class Plot(Figure):
    def savefig(self, *arguments: Any, **named: Any) -> None:
        """In the same style, whoever saves it."""
        with styled():
            super().savefig(*arguments, **named)

    def _repr_png_(self) -> bytes:
        """A notebook shows it, whether or not pyplot is in use."""
        return save(self, "png")


def plot(
    *results: Any,
    family: str | None = None,
    range: tuple[int, int] | None = None,
    title: str | None = None,
    size: tuple[float, float] | None = None,
    show: str | Iterable[str] = (),
) -> Figure:
    """What `imlcs plot` draws, from results of `scan`, `profile` and `compare`, or their tables.

    `range` is the first and the last position in the protein, and `size` is in inches.
    """
    layout = Layout(range, title, size, tracks_named(show))
    with styled():
        return draw(read_tracks(results, family), layout)


def tracks_named(show: str | Iterable[str]) -> tuple[str, ...]:
    names = (show if isinstance(show, str) else ",".join(show)).lower().replace(",", " ").split()
    if unknown := [name for name in names if name not in TRACKS]:
        raise OptionError(f"there is no track {unknown[0]!r}; there are {', '.join(TRACKS)}")
    return tuple(dict.fromkeys(names))


@contextmanager
def styled() -> Iterator[None]:
    with matplotlib.rc_context(STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")  # in an SVG, which names no font
        yield


def render(tracks: Tracks, file_format: str, layout: Layout | None = None) -> bytes:
    with styled():
        return save(draw(tracks, layout, any_font=file_format == "svg"), file_format)


def save(figure: Figure, file_format: str) -> bytes:
    if file_format == "png":
        return png_of(figure)
    file, date = io.BytesIO(), "Date" if file_format == "svg" else "CreationDate"
    figure.savefig(file, format=file_format, metadata={date: None})
    return file.getvalue()


def draw(tracks: Tracks, layout: Layout | None = None, any_font: bool = False) -> Figure:
    layout = layout or Layout()
    chosen, lead = choose_panels(tracks, layout.show)
    low, high = visible_range(tracks, layout.range)
    width, height = layout.size or (WIDTH, None)
    if not (NARROWEST <= width <= LARGEST and (height or 1) <= LARGEST):
        raise OptionError(
            f"a plot is from {NARROWEST} to {LARGEST} inches wide, and at most that high"
        )
    has_motifs = "motifs" in layout.show or set(layout.show) <= {"catalytic"}
    motifs = [m for m in motifs_of(tracks, lead) if has_motifs and m.end > low and m.start < high]
    inch = (high - low) / (width - LEFT - RIGHT)  # in positions
    labels = place_labels(
        motifs, (low, high), (low - inch * (LEFT - 0.1), high + inch * (RIGHT - 0.1)), inch
    )

    name, title_fonts = drawable(tracks.family if layout.title is None else layout.title, any_font)
    lines = wrapped(name, width - LEFT, TITLE_SIZE)
    label_room = LABEL_ROW * max((label.row + 1.3 for label in labels), default=0)
    above = TOP + TITLE_LINE * (len(lines) - 1) + label_room
    fixed, panels_height = (
        above + BETWEEN * (len(chosen) - 1) + BOTTOM,
        sum(p.height for p in chosen),
    )
    if height is not None and height < (least := fixed + LOWEST * len(chosen)):
        raise OptionError(f"these tracks need a height of {least:.1f} inches; or --show fewer")
    total = fixed + panels_height if height is None else height
    figure = Plot(figsize=(width, total), dpi=DPI)

    for n, line in enumerate(lines):
        y = 1 - (0.28 + TITLE_LINE * n) / total
        figure.text(LEFT / width, y, line, size=TITLE_SIZE, weight="bold", family=title_fonts)
    across = (
        f"position in {tracks.reference.rsplit('/', 1)[0][: int(5 * width)] or 'the reference'}"
    )
    across += " (windows at their centres)" * (bool(tracks.scans) and width > 7)
    across, fonts = drawable(across, any_font)
    figure.text((LEFT + width - RIGHT) / 2 / width, 0.1 / total, across, ha="center", family=fonts)

    locator = MaxNLocator(max(2, round(width - LEFT - RIGHT)), steps=[1, 2, 5, 10], integer=True)
    ticks = [tick for tick in locator.tick_values(low, high) if low <= tick <= high]
    top = total - above
    for n, (usual, draw_panel) in enumerate(chosen):
        own = usual * (total - fixed) / panels_height
        axes = figure.add_axes(
            (LEFT / width, (top - own) / total, 1 - (LEFT + RIGHT) / width, own / total)
        )
        axes.set(xlim=(low, high), xticks=ticks)
        title, fonts = drawable(draw_panel(axes), any_font)
        panels.mark_missing(tracks, axes)
        # Left to itself, Matplotlib measures every tick again to place titles and labels.
        axes.xaxis.set_label_coords(0, 0)
        axes.yaxis.set_label_coords(0, 0)
        if n == 0 and tracks.regions and has_motifs and not motifs and not layout.range:
            axes.set_title(
                NONE_PROMINENT * (width > 8), loc="right", size=9, y=1, pad=4, color=GREY
            )
        pad = 4 + 72 * label_room * (n == 0)
        size = min(9, 9 * (width - LEFT) / width_of(title, 9))
        axes.set_title(title, loc="left", size=size, y=1, pad=pad, family=fonts)
        if n == 0:
            draw_motifs(axes, own, motifs, labels)
        top -= own + BETWEEN
    return figure


def visible_range(tracks: Tracks, wanted: tuple[int, int] | None) -> tuple[float, float]:
    numbers = tracks.in_protein(np.arange(1.0, tracks.length + 1))
    first, last = wanted or (numbers.min(), numbers.max())
    if first > last or last < numbers.min() or first > numbers.max():
        raise OptionError(
            f"the range {first}-{last} has no position of {tracks.reference or 'the reference'}, "
            f"which runs from {numbers.min():.0f} to {numbers.max():.0f}"
        )
    return max(first, numbers.min()) - 0.5, min(last, numbers.max()) + 0.5


def choose_panels(tracks: Tracks, show: tuple[str, ...]) -> tuple[list[Panel], ScanTrack | None]:
    """Conservation leads. Also returns the scan that does."""
    check_shown(tracks, show)
    is_usual = set(show) <= {"motifs", "catalytic"}
    groups = {
        kind: tracks.scans[kind]
        for kind in sorted(tracks.scans, key=lambda k: ("nearest" not in k, "lock" in k, k))
    }
    has_rivals = len(groups) > 1 or tracks.profile
    groups = {
        kind: scans
        for kind, scans in groups.items()
        if scans[0].sync in show
        or ((is_usual or "windows" in show) and (not has_rivals or shows_something(scans, tracks)))
    }
    quorums = [scans for scans in groups.values() if all(s.conservation is not None for s in scans)]

    chosen = []
    if quorums:
        chosen.append(
            Panel(TALL, partial(panels.conservation, tracks, [scans[0] for scans in quorums]))
        )
    scores = [name for name in show if name in OF_RESIDUES]
    if tracks.profile and not scores and (is_usual or "catalytic" in show):
        scores = ["constraint" if "constraint" in tracks.profile.columns else "score"]
    for name in scores:
        assert tracks.profile
        draw_panel = partial(panels.profile, tracks, tracks.profile, name, "catalytic" in show)
        chosen.append(Panel(LOW if chosen else TALL, draw_panel))
    for scans in groups.values():
        if scans not in quorums:
            chosen.append(Panel(LOW, partial(panels.strict, tracks, scans[(len(scans) - 1) // 2])))
        if len(scans) > 1 and (scans not in quorums or (scans is quorums[0] and len(scans) > 2)):
            chosen.append(Panel(HEAT_ROW * len(scans), partial(panels.heat_map, tracks, scans)))
    if tracks.comparison and (is_usual or "specificity" in show):
        chosen.append(Panel(TALL, partial(panels.specificity, tracks, tracks.comparison)))
    if not chosen:
        raise InputError("these windows show nothing; ask for them by their kind, with --show")
    return chosen, quorums[0][0] if quorums else None


def check_shown(tracks: Tracks, show: tuple[str, ...]) -> None:
    there = {scans[0].sync for scans in tracks.scans.values()}
    there |= {"windows", "motifs"} if tracks.scans else {"motifs"} if tracks.regions else set()
    there |= {"specificity"} if tracks.comparison else set()
    for name in (*OF_RESIDUES, "catalytic") if tracks.profile else ():
        there |= {name} if tracks.profile and tracks.profile.optional(name) is not None else set()
    if missing := [name for name in show if name not in there]:
        raise InputError(
            f"the tables have nothing to show as {missing[0]}; they have "
            f"{', '.join(name for name in TRACKS if name in there)}"
        )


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
    axes.broken_barh(spans, (0, 1), color=ORANGE, alpha=0.3, lw=0, transform=above, zorder=0)
    heights = [1 + (0.06 + LABEL_ROW * label.row) / height for label in labels]
    centres = [label.centre for label in labels]
    tops = [own + 0.12 / height for own in heights]
    axes.vlines(centres, 1, tops, color=ORANGE, lw=0.8, transform=above, clip_on=False)
    for label, y in zip(labels, heights, strict=True):
        axes.text(
            label.left, y, label.text, family="monospace", size=8, va="bottom", transform=above
        )
