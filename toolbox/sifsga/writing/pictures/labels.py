"""Which name fits on a bar, and where."""

import numpy as np

from sifsga.support.arrays import FloatArray
from sifsga.support.text import printable, text_width
from sifsga.writing.views.spans import lengths, without

FONT = 8
_LETTER = 0.62 * FONT
"""The width of a letter, in points."""


def shortened(name: str, letters: int = 44) -> str:
    """Long names tend to differ at their ends, so the middle goes."""
    head, tail = name, ""
    if text_width(name) > letters:
        kept = letters * len(name) // text_width(name) - 1
        head, tail = name[: kept - kept // 3], "…" + name[len(name) - kept // 3 :]
    return printable(head + tail)


def open_part(start: float, end: float, closed: FloatArray) -> tuple[float, float]:
    """The longest stretch of a bar that is not shaded. All are places on the axis."""
    near = closed[closed[:, 1].searchsorted(start) : closed[:, 0].searchsorted(end)]
    parts = without(np.array([[start, end]]), near) if len(near) else np.array([[start, end]])
    return tuple(parts[lengths(parts).argmax()]) if len(parts) else (start, start)


def fitted(name: str, stub: str, width: float, height: float) -> tuple[str, int] | None:
    """The text for a bar of so many points, and its rotation."""
    for text in (name, stub):
        if text_width(text) * _LETTER + 1 <= width:
            return printable(text), 0
    if width >= FONT and text_width(stub) * _LETTER <= height:
        return printable(stub), 90
    letters = int(width / _LETTER) - 1
    return (shortened(stub, letters), 0) if letters >= 6 else None
