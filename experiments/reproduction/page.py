"""The report while it is written: its paragraphs, and the tables and pictures that go beside it."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import pandas as pd
from matplotlib.figure import Figure

from reproduction import figures
from reproduction.tables import Table, csv_text
from sifsga.writing.pictures.text import rendered

STAMPS = "pictures.txt"
KINDS = ("png", "pdf")


class Picture(NamedTuple):
    draw: Callable[[pd.DataFrame], Figure]
    data: pd.DataFrame
    stamp: str
    """A digest of the data and the drawing code. Pixels differ between machines, so they cannot tell what is stale."""


class Page:
    def __init__(self) -> None:
        self.parts: list[str] = []
        self.files: dict[str, str] = {}
        self._pictures: dict[str, Picture] = {}

    def add(self, *paragraphs: str) -> None:
        self.parts += [paragraph.strip() for paragraph in paragraphs if paragraph]

    def attach(self, stem: str, table: Table) -> str:
        """Write the table beside the report, and return links to it."""
        self.files |= table.files(stem)
        return f"[CSV]({stem}.csv), [Markdown]({stem}.md), [LaTeX]({stem}.tex)"

    def attach_picture(
        self, stem: str, draw: Callable[[pd.DataFrame], Figure], data: pd.DataFrame
    ) -> None:
        drawn_from = Path(figures.__file__).read_text("utf-8") + csv_text(data)
        self._pictures[stem] = Picture(
            draw, data, hashlib.sha256(drawn_from.encode()).hexdigest()[:16]
        )

    def picture(
        self, stem: str, caption: str, draw: Callable[[pd.DataFrame], Figure], data: pd.DataFrame
    ) -> None:
        self.attach_picture(stem, draw, data)
        self.add(f"![{caption.partition('. ')[0]}]({stem}.png)", f"*{caption}*")

    def texts(self) -> dict[str, str]:
        stamps = "".join(f"{stem} {picture.stamp}\n" for stem, picture in self._pictures.items())
        return self.files | {STAMPS: stamps, "REPORT.md": "\n\n".join(self.parts) + "\n"}

    def picture_names(self) -> list[str]:
        return [f"{stem}.{kind}" for stem in self._pictures for kind in KINDS]

    def pictures_for(self, folder: Path, spare: Path) -> dict[Path, bytes]:
        """The pictures that the folder lacks or has stale: copied if the `spare` folder has them, or else drawn."""
        files: dict[Path, bytes] = {}
        for stem, picture in self._pictures.items():
            names = {kind: f"{stem}.{kind}" for kind in KINDS}
            if self._is_current(stem, folder):
                continue
            if self._is_current(stem, spare):
                files |= {folder / name: (spare / name).read_bytes() for name in names.values()}
            else:
                figure = picture.draw(picture.data)
                files |= {
                    folder / name: rendered(figure, kind, dpi=100) for kind, name in names.items()
                }
        return files

    def _is_current(self, stem: str, folder: Path) -> bool:
        if not all(
            (folder / name).is_file() for name in (STAMPS, *(f"{stem}.{kind}" for kind in KINDS))
        ):
            return False
        stamps = (folder / STAMPS).read_text("utf-8", errors="replace").splitlines()
        return f"{stem} {self._pictures[stem].stamp}" in stamps
