"""The panels of a plot. Each draws on its axes, and returns its title."""

import numpy as np
from matplotlib.axes import Axes

from imlcs.errors import some_of
from imlcs.output.tables import LIKELY_CATALYTIC
from imlcs.output.tracks import ScanTrack, Table, Tracks

# From Okabe and Ito's palette. Line styles and markers repeat what the colours say.
BLUE, SKY, GREEN, ORANGE, VERMILION = "#0072B2", "#56B4E9", "#009E73", "#E69F00", "#D55E00"
GREY = "#666666"
LINES = ((BLUE, "-", 1.6), (GREEN, "-.", 0.9), (GREY, ":", 1.0))
SIGNIFICANT = 0.05  # q-value
MOST_NAMED = 10  # of the most specific positions, where there is room


def conservation(tracks: Tracks, scans: list[ScanTrack], axes: Axes) -> str:
    for n, scan in enumerate(scans):
        assert scan.conservation is not None
        colour, dashes, width = LINES[n % len(LINES)]
        x, name = tracks.in_protein(scan.centres), f"{scan.kind} of {scan.size}"
        marker = "." if len(x) < 3 else ""
        axes.plot(
            *tracks.along(scan.centres, scan.conservation),
            dashes,
            color=colour,
            lw=width,
            marker=marker,
            label=name,
            zorder=4 - n / 9,
        )
        if n == 0 and scan.expected_conservation is not None:
            axes.fill_between(
                *tracks.along(scan.centres, scan.expected_conservation),
                color="#cccccc",
                lw=0,
                label="chance",
            )
        mark_inexact(axes, x[scan.inexact], scan.conservation[scan.inexact])
    finish(axes, 0, 1 if axes.dataLim.ymax > 0.6 else 0.6)
    return "conservation, by window"


def profile(tracks: Tracks, table: Table, name: str, marks: bool, axes: Axes) -> str:
    positions, values = table.numbers("position"), table.numbers(name)
    x, heights = tracks.along(positions, values)
    edges = np.column_stack([x - 0.5, x + 0.5]).ravel()
    axes.fill_between(edges, heights.repeat(2), color=BLUE, lw=0, label=name, zorder=2)
    if not (is_energy := name == "mean_ddg"):
        coverage = tracks.along(positions, table.numbers("coverage"))
        axes.plot(*coverage, ":", color="black", lw=1, label="coverage", zorder=2.5)
    if marks and (likely := table.numbers("catalytic") >= LIKELY_CATALYTIC).any():
        label, at = "catalytic, if it\nis an enzyme", tracks.in_protein(positions[likely])
        axes.plot(at, values[likely], "o", color=VERMILION, ms=4, label=label, zorder=3)
    finish(axes, min(0, values.min()), max(1, np.ceil(values.max())))
    return f"{name}{' in kcal/mol' * is_energy}, by residue"


def mark_missing(tracks: Tracks, axes: Axes) -> None:
    """It hides whatever would seem to run across, such as a motif's shade."""
    for start, end in tracks.missing:
        axes.axvspan(start, end, fc="white", ec="#cccccc", hatch="//", lw=0, zorder=2.4)


def specificity(tracks: Tracks, table: Table, axes: Axes) -> str:
    x, values = tracks.in_protein(table.numbers("position")), table.numbers("specificity")
    is_clear = table.numbers("q_value") <= SIGNIFICANT
    kinds = np.array(table.columns.get("kind") or ["different"] * len(x))
    classes = {
        "each keeps its own": (is_clear & (kinds == "different"), VERMILION),
        "other differences": (is_clear & (kinds != "different"), BLUE),
        f"q-value over {SIGNIFICANT}": (~is_clear, "#aaaaaa"),
    }
    for label, (chosen, colour) in classes.items():
        if chosen.any():
            axes.vlines(
                x[chosen], 0, values[chosen], colour, lw=min(3, 500 / len(x)) + 0.3, label=label
            )
    named, (low, high) = list[float](), axes.get_xlim()
    width = (high - low) * 45 / axes.bbox.width  # of a name
    in_view = np.flatnonzero((low < x) & (x < high))
    for n in in_view[np.argsort(-values[in_view], kind="stable")][:MOST_NAMED].tolist():
        at = float(np.clip(x[n], low + width / 2, high - width / 2))  # clear of the axis and key
        is_highest = values[n] >= values[np.abs(x - at) < width / 2].max(initial=0)
        if is_clear[n] and is_highest and all(abs(at - other) > width for other in named):
            named.append(at)
            name = f"{table.columns['residue'][n]}{x[n]:.0f}"
            axes.text(at, values[n] + 0.02, name, ha="center", va="bottom", size=8)
    finish(axes, 0)
    axes.set_ylim(top=1.15)
    names = [
        name.removeprefix("residues_") for name in table.columns if name.startswith("residues_")
    ]
    return f"specificity, by residue: {some_of(names)}"


def strict(tracks: Tracks, scan: ScanTrack, axes: Axes) -> str:
    x = tracks.in_protein(scan.centres)
    marker = "." if len(x) < 3 else ""
    if scan.panel_scores is not None:
        axes.plot(
            *tracks.along(scan.centres, scan.panel_scores),
            color=SKY,
            lw=2.2,
            marker=marker,
            label="mean of panels",
        )
    axes.plot(
        *tracks.along(scan.centres, scan.scores),
        color=BLUE,
        lw=1.1,
        marker=marker,
        label="all sequences",
        zorder=3,
    )
    if scan.expected is not None:
        axes.plot(
            *tracks.along(scan.centres, scan.expected),
            "--",
            color="black",
            lw=0.9,
            label="chance, for all",
            zorder=4,
        )
    if scan.wrapped.any():
        start, stop = x[scan.wrapped].min() - 0.5, x.max() + 0.5
        axes.axvspan(start, stop, fc="#eeeeee", ec="#bbbbbb", hatch="//", lw=0, label="wrapped")
    mark_inexact(axes, x[scan.inexact], scan.scores[scan.inexact])
    finish(axes, -0.04)
    return f"score (MLCS length / window size), by {scan.kind} of {scan.size}"


def heat_map(tracks: Tracks, scans: list[ScanTrack], axes: Axes) -> str:
    choices = {
        "conservation": [s.conservation for s in scans if s.conservation is not None],
        "panel score": [s.panel_scores for s in scans if s.panel_scores is not None],
        "score": [s.scores for s in scans],
    }
    name, rows = next(item for item in choices.items() if len(item[1]) == len(scans))
    highest = max(0.1, np.ceil(10 * max(row.max() for row in rows)) / 10)
    for y, (scan, row) in enumerate(zip(scans, rows, strict=True)):
        x = scan.centres
        half = (x[1] - x[0]) / 2 if len(x) > 1 else 0.5
        edges = tracks.in_protein(np.append(x - half, x[-1] + half))
        mesh = axes.pcolormesh(
            edges, [y - 0.5, y + 0.5], [row], cmap="cividis", vmin=0, vmax=highest, rasterized=True
        )
    axes.set_yticks(range(len(scans)), [str(scan.size) for scan in scans])
    key = axes.inset_axes((1.025, 1 - 0.5 / len(scans), 0.1, 0.5 / len(scans)))
    axes.figure.colorbar(mesh, cax=key, orientation="horizontal", ticks=(0, highest))
    return f"{name} by window size"


def mark_inexact(axes: Axes, x: np.ndarray, y: np.ndarray) -> None:
    if len(x):
        axes.plot(x, y, "x", color=VERMILION, ms=4, label="not exact", zorder=5)


def finish(axes: Axes, bottom: float, top: float = 1) -> None:
    axes.set(ylim=(bottom, 1.03 * top), yticks=(0, top / 2, top))
    axes.legend(
        loc="upper left", bbox_to_anchor=(1.003, 1), borderaxespad=0, fontsize=8, handlelength=1.6
    )
