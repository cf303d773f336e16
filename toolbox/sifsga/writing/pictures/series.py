"""Colours, markers and a legend for several algorithms in one figure."""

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


def look(index: int) -> tuple[str, str]:
    """The colour and marker of the series with this index. Markers differ in a grey print too."""
    return _COLOURS[index % len(_COLOURS)], _MARKERS[index % len(_MARKERS)]


def legend(ax: Axes, artists: Sequence[Artist], **placement: Any) -> None:
    """Add a legend that shows the artists' labels literally. `placement` goes to `Axes.legend`."""
    names = [str(artist.get_label()) for artist in artists]
    # The names are set afterwards, or Matplotlib would drop one that starts with an underscore.
    texts = ax.legend(artists, ["name"] * len(names), frameon=False, **placement).get_texts()
    for text, name in zip(texts, names, strict=True):
        text.set(text=name, **literal(names))
