"""Draws users' names literally and in a font that has their letters, and renders figures."""

import io
import logging
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from matplotlib import font_manager, rcParams
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font


def literal(texts: Iterable[str]) -> dict[str, Any]:
    """Text properties for drawing `texts`, so that `$a_1$` is no formula and 齿轮 finds a font."""
    letters = "".join(sorted(filter(str.isprintable, set("".join(texts)))))
    fonts = [*rcParams["font.family"], *_fallback_fonts(letters)]
    return {"parse_math": False, "usetex": False, "fontfamily": fonts}


def rendered(figure: Figure, kind: str = "png", dpi: int = 130) -> bytes:
    """The figure as a "png" or "pdf" file. It has no date or version, so its bytes repeat."""
    content = io.BytesIO()
    left_out = ["Software"] if kind == "png" else ["Creator", "Producer", "CreationDate"]
    with no_glyph_warnings():
        figure.savefig(content, format=kind, dpi=dpi, metadata=dict.fromkeys(left_out))
    return content.getvalue()


@contextmanager
def no_glyph_warnings() -> Iterator[None]:
    """Silence Matplotlib's warning about each missing letter. `literal` gives one for all."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


@cache
def _fallback_fonts(letters: str) -> list[str]:
    """The names of installed fonts that have those of the letters which the default font lacks."""
    missing = _missing_letters(font_manager.findfont(font_manager.FontProperties()), letters)
    # The "Last Resort" font has a box for every letter.
    fonts = [
        font
        for font in font_manager.fontManager.ttflist
        if font.style == "normal" and font.weight == 400 and "Last Resort" not in font.name
    ]
    # Prefer sans-serif fonts, and then Simplified Chinese.
    fonts.sort(key=lambda font: ("Sans" not in font.name, " SC" not in font.name, font.name))
    names: list[str] = []
    for font in fonts:
        if not missing:
            break
        still_missing = _missing_letters(font.fname, missing)
        if still_missing != missing:
            names.append(font.name)
        missing = still_missing
    if missing:
        logging.getLogger("sifsga").warning(
            "No installed font has the glyphs %s, so pictures show boxes for them. "
            "Install one, such as Noto Sans CJK.",
            missing[:20],
        )
    return names


def _missing_letters(path: str, letters: str) -> str:
    try:
        font = FT2Font(path)
    except (OSError, RuntimeError):  # listed in Matplotlib's cache, but gone
        return letters
    return "".join(letter for letter in letters if not font.get_char_index(ord(letter)))
