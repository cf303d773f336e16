"""A legend that shows any name as it is."""

from collections.abc import Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes

from sifsga.writing.pictures.text import literal


def legend(ax: Axes, artists: Sequence[Artist], **placement: Any) -> None:
    """Add a legend that shows the artists' labels literally. `placement` goes to `Axes.legend`."""
    names = [str(artist.get_label()) for artist in artists]
    # The names are set afterwards, or Matplotlib would drop one that starts with an underscore.
    texts = ax.legend(artists, ["name"] * len(names), frameon=False, **placement).get_texts()
    for text, name in zip(texts, names, strict=True):
        text.set(text=name, **literal(names))
