"""Which name fits on a bar, and where."""

import re
from collections.abc import Sequence
from os.path import commonprefix

import numpy as np

from sifsga.support.arrays import FloatArray
from sifsga.support.text import printable, text_width
from sifsga.writing.views.spans import lengths, without

FONT = 8
_LONG = 36
"""Letters. A longer name may have to be shortened."""
_LETTER = 0.62 * FONT
"""The width of a letter, in points."""


def shortened(name: str, letters: int = 44) -> str:
    """Long names tend to differ at their ends, so the middle goes."""
    head, tail = name, ""
    if text_width(name) > letters:
        kept = letters * len(name) // text_width(name) - 1
        ending = max(1, kept // 3)
        head, tail = name[: kept - ending], "…" + name[-ending:]
    return printable(head + tail)


def told_apart(names: Sequence[str]) -> list[str]:
    """Names that would look alike when shortened lose the words with which they all end."""
    alike: dict[str, list[str]] = {}
    for name in names:
        if text_width(name) > _LONG:
            alike.setdefault(shortened(name, _LONG), []).append(name)
    labels: dict[str, str] = {}
    for group in alike.values():
        shared = commonprefix([name[::-1] for name in group])[::-1]  # noqa: RUF071 (letter by letter is meant)
        ending = re.sub(r"^[a-zA-Z0-9]+", "", shared)
        if len(group) > 1 and ending:
            labels |= {name: name.removesuffix(ending) for name in group}
    return [labels.get(name, name) for name in names]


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
