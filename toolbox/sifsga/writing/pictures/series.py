"""Several algorithms in one figure."""

from collections.abc import Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes

from sifsga.writing.pictures.text import literal

_COLOURS = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#e69f00",
    "#56b4e9",
    "#22303c",
    "#8c6d31",
    "#7b5fc4",
)
_MARKERS = "os^DvPX*"


def look(place: int) -> tuple[str, str]:
    """A colour and a marker, so that a print in grey still tells the series apart."""
    return _COLOURS[place % len(_COLOURS)], _MARKERS[place % len(_MARKERS)]


def legend(ax: Axes, artists: Sequence[Artist], **place: Any) -> None:
    """The names are set afterwards, or Matplotlib would drop one that starts with an underscore."""
    names = [str(artist.get_label()) for artist in artists]
    texts = ax.legend(artists, ["name"] * len(names), frameon=False, **place).get_texts()
    for text, name in zip(texts, names, strict=True):
        text.set(text=name, **literal(names))
