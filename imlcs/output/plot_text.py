"""Users' text in a plot: in fonts that have its letters, and in lines that fit."""

import textwrap
import unicodedata
from contextlib import suppress
from functools import cache

from matplotlib.font_manager import findSystemFonts, fontManager, get_font

from imlcs.errors import printable, warn

USUAL = "DejaVu Sans"
MOST_LINES = 4


def drawable(text: str, any_font: bool) -> tuple[str, list[str]]:
    """The text, and the fonts to try. A letter that none has is spelled by its number.

    An SVG file leaves the choice of a font to its viewer.
    """
    text = unicodedata.normalize("NFC", printable(text, " "))
    fonts = {
        letter: USUAL if any_font or letter.isascii() else font_with(letter) for letter in text
    }
    if lacking := "".join(letter for letter, font in fonts.items() if not font):
        warn(f"no installed font has {lacking}; install one, such as Noto, or write an SVG file")
    spelled = "".join(letter if fonts[letter] else f"<U+{ord(letter):04X}>" for letter in text)
    return spelled, list(dict.fromkeys(["sans-serif", *filter(None, fonts.values())]))


@cache
def font_with(letter: str) -> str:
    """Empty if there is none."""
    for name, path in installed():
        with suppress(OSError, RuntimeError):  # one of pictures cannot be scaled
            if get_font(path).get_char_index(ord(letter)):
                return name
    return ""


@cache
def installed() -> list[tuple[str, str]]:
    """Matplotlib's own list may be older than a font, so the machine's are added to it."""
    known = {font.fname for font in fontManager.ttflist}
    for path in sorted(set(findSystemFonts()) - known):
        with suppress(OSError, RuntimeError, NotImplementedError):
            fontManager.addfont(path)
    # The last resort has a box for every letter.
    fonts = {
        (f.name, f.fname)
        for f in fontManager.ttflist
        if f.style == "normal" and "Last Resort" not in f.name
    }
    return sorted(fonts, key=lambda font: (font[0] != USUAL, "Sans" not in font[0], font))


def width_of(text: str, points: float) -> float:
    """In inches, at about the most."""
    return max(1, sum(map(ems_of, text))) * points / 72


def ems_of(letter: str) -> float:
    if letter in "WMwm@%" or unicodedata.east_asian_width(letter) in "WF":
        return 1.1
    return 0.85 if letter.isupper() else 0.7 if letter.isalnum() else 0.55


def wrapped(text: str, inches: float, points: float) -> list[str]:
    letters = max(1, int(len(text) * inches / width_of(text, points)))
    return textwrap.wrap(text, letters, max_lines=MOST_LINES, placeholder="…") or [""]
