"""The motifs' labels above a plot."""

from graphlib import CycleError, TopologicalSorter
from itertools import product
from typing import NamedTuple

import numpy as np

from imlcs.output.tables import prominent_rows
from imlcs.output.tracks import ScanTrack, Tracks

MOST_LABELS = 6
CHARACTER, MARGIN = 0.068, 0.04  # inches


class Motif(NamedTuple):
    start: float  # in the protein
    end: float
    centre: float
    text: str


class Label(NamedTuple):
    text: str
    left: float
    centre: float  # of its motif
    row: int


def motifs_of(tracks: Tracks, scan: ScanTrack | None) -> list[Motif]:
    """The prominent motifs, best first. Without them, the scan's peaks and their quorum MLCS."""
    if table := tracks.regions:
        texts, every = (
            table.text("signature" if "signature" in table.columns else "pattern"),
            table.text("rank"),
        )
        rows = prominent_rows(table.columns)
        ranks = [every[n] for n in rows]
    elif scan and scan.conservation is not None and not tracks.profile:
        table, rows = scan.table, []
        texts = table.text("quorum_mlcs")
        for t in np.argsort(-scan.conservation, kind="stable").tolist():
            apart = all(abs(scan.centres[t] - scan.centres[other]) >= scan.size for other in rows)
            if apart and len(texts[t]) > 1 and not scan.wrapped[t] and len(rows) < MOST_LABELS:
                rows.append(t)
        ranks = list(map(str, range(1, len(rows) + 1)))
    else:
        return []
    starts, ends = (tracks.in_protein(table.numbers(edge)) for edge in ("start", "end"))
    centres = tracks.in_protein((table.numbers("start") + table.numbers("end")) / 2)
    support = table.optional("signature_support" if "signature" in table.columns else "support")
    return [
        Motif(
            starts[n],
            ends[n],
            centres[n],
            f"{rank}: {texts[n]}" + ("" if support is None else f" ({support[n]:.0%})"),
        )
        for rank, n in zip(ranks, rows, strict=True)
    ]


def place_labels(
    motifs: list[Motif], visible: tuple[float, float], room: tuple[float, float], inch: float
) -> list[Label]:
    """Each starts or ends at a line that rises from its motif, and no line passes through one.

    Ranges are in positions, as `inch` is. Where there is no room, the last have only their ranks.
    """
    centres = [float(np.clip(motif.centre, *visible)) for motif in motifs[:MOST_LABELS]]
    texts = [motif.text for motif in motifs[:MOST_LABELS]]
    margin = MARGIN * inch
    while texts:
        ways = []
        for centre, text in zip(centres, texts, strict=False):
            width = CHARACTER * inch * len(text)
            spans = (
                (centre + margin, centre + margin + width),
                (centre - margin - width, centre - margin),
            )
            ways.append([span for span in spans if room[0] <= span[0] and span[1] <= room[1]])
        stacked = (
            (rows, spans)
            for spans in product(*ways)
            if (rows := rows_for(spans, centres, 2 * margin))
        )
        if best := min(stacked, key=lambda way: (max(way[0]), sum(way[0])), default=None):
            rows, chosen = best
            return list(map(Label, texts, [left for left, _ in chosen], centres, rows))
        whole = [n for n, text in enumerate(texts) if ":" in text]
        if whole := [n for n in whole if not ways[n]] or whole:
            texts[whole[-1]] = texts[whole[-1]].partition(":")[0]
        else:
            texts.pop()
    return []


def rows_for(
    spans: tuple[tuple[float, float], ...], lines: list[float], margin: float
) -> list[int]:
    """A label is above those whose lines lie under it. Empty if that cannot be."""
    below = {
        n: [m for m in range(len(spans)) if m != n and left - margin < lines[m] < right + margin]
        for n, (left, right) in enumerate(spans)
    }
    try:
        order = list(TopologicalSorter(below).static_order())
    except CycleError:
        return []
    rows: dict[int, int] = {}
    for n in order:
        left, right = spans[n]
        taken = {
            row
            for m, row in rows.items()
            if spans[m][0] < right + margin and left < spans[m][1] + margin
        }
        rows[n] = max((rows[m] + 1 for m in below[n]), default=0)
        while rows[n] in taken:
            rows[n] += 1
    return [rows[n] for n in range(len(spans))]
