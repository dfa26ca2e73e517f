"""The motifs' labels above a plot, and text that its font can draw."""

import unicodedata
from typing import NamedTuple

import numpy as np
from matplotlib.font_manager import FontProperties, findfont, get_font

from imlcs.errors import printable
from imlcs.output.tables import prominent_rows
from imlcs.output.tracks import ScanTrack, Tracks

MOST_LABELS, LONGEST_LABEL = 6, 52


class Motif(NamedTuple):
    start: float  # in the protein
    end: float
    text: str


class Label(NamedTuple):
    text: str
    left: float
    centre: float  # of its motif
    row: int


def motifs_of(tracks: Tracks, scan: ScanTrack | None) -> list[Motif]:
    """The prominent motifs, best first. Without them, the scan's peaks and their quorum MLCS."""
    if table := tracks.regions:
        texts, every = table.text("pattern"), table.text("rank")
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
    support = table.optional("support")
    return [
        Motif(
            starts[n],
            ends[n],
            f"{rank}: {shorten(texts[n])}" + ("" if support is None else f" ({support[n]:.0%})"),
        )
        for rank, n in zip(ranks, rows, strict=True)
    ]


def shorten(text: str) -> str:
    return text if len(text) <= LONGEST_LABEL else text[: LONGEST_LABEL - 1] + "…"


def place_labels(motifs: list[Motif], low: float, high: float, character: float) -> list[Label]:
    """For the best motifs, so that no two overlap. `character` is a width, in positions."""
    placed: list[Label] = []
    for start, end, text in motifs[:MOST_LABELS]:
        centre, width = (start + end) / 2, character * len(text)
        left = min(max(centre - width / 2, low), high - width)
        taken = {
            other.row
            for other in placed
            if other.left < left + width + 2 * character
            and left < other.left + character * (len(other.text) + 2)
        }
        placed.append(Label(text, left, centre, min(set(range(len(placed) + 1)) - taken)))
    return placed


def drawable(text: str, any_font: bool) -> str:
    """A letter that the font lacks loses its accents, or else is spelled by its number."""
    text = printable(text, " ")
    if any_font or text.isascii():
        return text
    fonts = [get_font(findfont(FontProperties(weight=weight))) for weight in ("normal", "bold")]

    def spell(letter: str) -> str:
        for form in letter, unicodedata.normalize("NFKD", letter):
            if all(font.get_char_index(ord(c)) for c in form for font in fonts):
                return form
        return f"<U+{ord(letter):04X}>"

    return "".join(map(spell, text))
