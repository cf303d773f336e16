"""Users' names in figures, and figures as bytes."""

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
    """Text properties under which `$a_1$` is no formula and 齿轮 finds a font."""
    letters = "".join(sorted({letter for text in texts for letter in text if letter.isprintable()}))
    return {
        "parse_math": False,
        "usetex": False,
        "fontfamily": [*rcParams["font.family"], *_fallbacks(letters)],
    }


def rendered(figure: Figure, kind: str = "png", dpi: int = 130) -> bytes:
    """The same figure gives the same bytes: no date and no version is written."""
    content = io.BytesIO()
    blank = (
        {"Software": None}
        if kind == "png"
        else dict.fromkeys(("Creator", "Producer", "CreationDate"))
    )
    with quiet_about_glyphs():
        figure.savefig(content, format=kind, dpi=dpi, metadata=blank)
    return content.getvalue()


@contextmanager
def quiet_about_glyphs() -> Iterator[None]:
    """`literal` says once what Matplotlib would say of each letter."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


@cache
def _fallbacks(letters: str) -> list[str]:
    missing, families = (
        _missing(font_manager.findfont(font_manager.FontProperties()), letters),
        list[str](),
    )
    plain = (
        font
        for font in font_manager.fontManager.ttflist
        if font.style == "normal" and font.weight == 400
    )
    for font in sorted(
        plain, key=lambda font: ("Sans" not in font.name, " SC" not in font.name, font.name)
    ):
        # The "Last Resort" font has a box for every letter.
        if (
            missing
            and "Last Resort" not in font.name
            and (rest := _missing(font.fname, missing)) != missing
        ):
            missing, families = rest, [*families, font.name]
    if missing:
        logging.getLogger("sifsga").warning(
            "No installed font has the glyphs %s, so pictures show boxes for them. Install one, such as Noto Sans CJK.",
            missing[:20],
        )
    return families


def _missing(path: str, letters: str) -> str:
    try:
        font = FT2Font(path)
    except (OSError, RuntimeError):  # listed in Matplotlib's cache, but gone
        return letters
    return "".join(letter for letter in letters if not font.get_char_index(ord(letter)))
