"""A figure as a PNG file."""

# mypy: allow-untyped-calls, no-warn-return-any

import io
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform
from numpy.typing import NDArray
from PIL import Image

from imlcs.arrays import Floats

EM = 200  # pixels, at which a letter's outline is taken


class Letter(NamedTuple):
    """In ems."""

    vertices: Floats
    codes: NDArray[np.uint8]
    advance: float


class Renderer(RendererAgg):
    """Matplotlib renders each letter anew, which is a third of a plot's time. Here plain text is
    filled in from outlines that are made once."""

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        if ismath or angle or not s.isascii():
            super().draw_text(gc, x, y, s, prop, angle, ismath, mtext)
            return
        vertices, codes, _ = self.outline(s, prop)
        gc.set_linewidth(0)
        gc.set_snap(False)
        path = Path(np.add(vertices, (x, round(self.height - y))), codes)
        self.draw_path(gc, path, IdentityTransform(), gc.get_rgb())

    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: Any
    ) -> tuple[float, float, float]:
        if ismath or not s.isascii():
            return super().get_text_width_height_descent(s, prop, ismath)
        vertices, _, width = self.outline(s, prop)
        low, high = vertices[:, 1].min(initial=0), vertices[:, 1].max(initial=0)
        return width, high - low, -low

    def outline(self, text: str, prop: FontProperties) -> Letter:
        """In pixels."""
        return line_of(text, findfont(prop), prop.get_size_in_points() * self.dpi / 72)


@lru_cache(maxsize=256)  # each is measured several times, and most recur in the next plot
def line_of(text: str, font: str, size: float) -> Letter:
    vertices, codes, advances = zip(*(letter_of(font, own) for own in text or " "), strict=True)
    ends, joined = np.cumsum([0, *advances]), np.concatenate(vertices)
    joined[:, 0] += ends[:-1].repeat(list(map(len, codes)))
    return Letter(size * joined, np.concatenate(codes), size * ends[-1])


@cache
def letter_of(path: str, letter: str) -> Letter:
    font = get_font(path)
    font.set_size(EM, 72)
    advance = font.load_char(ord(letter)).linearHoriAdvance / 2**16
    vertices, codes = font.get_path()
    return Letter(vertices / EM, codes.astype(np.uint8), advance / EM)


def png_of(figure: Figure) -> bytes:
    """With a palette the file is a third of the size, which a large report needs."""
    size = round(figure.bbox.width), round(figure.bbox.height)
    renderer, file = Renderer(*size, figure.dpi), io.BytesIO()
    figure.draw(renderer)
    image = Image.frombytes("RGB", size, bytes(renderer.buffer_rgba()), "raw", "RGBX")
    image = image.quantize(method=Image.Quantize.FASTOCTREE)
    # The palette holds means, which would leave white a little grey.
    image.putpalette([255 if value > 251 else value for value in image.getpalette() or []])
    image.save(file, "png", dpi=(figure.dpi, figure.dpi), compress_level=4)
    return file.getvalue()
