"""The report while it is written: its paragraphs, and the tables and pictures beside it."""

import hashlib
import inspect
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pandas as pd
from matplotlib import pyplot
from matplotlib.figure import Figure

from reproduction import figures
from reproduction.tables import Table, csv_text
from sifsga.study import box_plot, rank_plot
from sifsga.writing.pictures.algorithm_styles import algorithm_styles
from sifsga.writing.pictures.text import rendered

MANIFEST = "files.txt"
"""A line for each file that was written. A picture's has its stamp."""
KINDS = ("png", "pdf")


class Picture(NamedTuple):
    draw: Callable[[pd.DataFrame], Figure]
    data: pd.DataFrame
    stamp: str
    """A digest of the data and the drawing code, as pixels differ between machines."""


class Page:
    """`algorithms` are all that the report shows, so that each has one colour in every picture."""

    def __init__(self, algorithms: Iterable[str]) -> None:
        styles = algorithm_styles(algorithms)
        self._colours = {name: style.colour for name, style in styles.items()}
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
        if "algorithm" in data:
            data = data.copy()
            data.insert(0, "colour", data["algorithm"].map(self._colours))
        drawn_from = _drawing_code() + csv_text(data)
        self._pictures[stem] = Picture(
            draw, data, hashlib.sha256(drawn_from.encode()).hexdigest()[:16]
        )

    def picture(
        self, stem: str, caption: str, draw: Callable[[pd.DataFrame], Figure], data: pd.DataFrame
    ) -> None:
        self.attach_picture(stem, draw, data)
        self.add(f"![{caption.partition('. ')[0]}]({stem}.png)", f"*{caption}*")

    def texts(self) -> dict[str, str]:
        lines = [f"{name}\n" for name in self.files]
        for stem, picture in self._pictures.items():
            lines += [f"{stem}.{kind}\t{picture.stamp}\n" for kind in KINDS]
        return self.files | {MANIFEST: "".join(lines), "REPORT.md": "\n\n".join(self.parts) + "\n"}

    def picture_names(self) -> list[str]:
        return [f"{stem}.{kind}" for stem in self._pictures for kind in KINDS]

    def pictures_for(self, folder: Path, spare: Path) -> dict[Path, bytes]:
        """The pictures that are missing or stale: copied from the `spare` folder, or drawn."""
        files: dict[Path, bytes] = {}
        for stem, picture in self._pictures.items():
            names = {kind: f"{stem}.{kind}" for kind in KINDS}
            if self._is_current(stem, folder):
                continue
            if self._is_current(stem, spare):
                files |= {folder / name: (spare / name).read_bytes() for name in names.values()}
            else:
                figure = picture.draw(picture.data)
                for kind, name in names.items():
                    files[folder / name] = rendered(figure, kind, dpi=100)
                pyplot.close(figure)
        return files

    def outdated_files(self, folder: Path) -> list[Path]:
        """Those that an earlier report wrote there, and that this one lacks."""
        written = {line.partition("\t")[0] for line in _manifest(folder)}
        outdated = written - {*self.files, *self.picture_names()}
        return [path for path in folder.glob("*") if path.name in outdated]

    def _is_current(self, stem: str, folder: Path) -> bool:
        stamp = self._pictures[stem].stamp
        lines = _manifest(folder)
        names = [f"{stem}.{kind}" for kind in KINDS]
        return all((folder / name).is_file() and f"{name}\t{stamp}" in lines for name in names)


def _manifest(folder: Path) -> list[str]:
    path = folder / MANIFEST
    return path.read_text("utf-8", errors="replace").splitlines() if path.is_file() else []


@cache
def _drawing_code() -> str:
    return "".join(inspect.getsource(module) for module in (figures, box_plot, rank_plot))
