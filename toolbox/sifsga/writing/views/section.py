"""Something said of a schedule: a few sentences and a table. The terminal, page and workbook each show it their way."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Literal, NamedTuple

from sifsga.problems.flowshop import FlowShop
from sifsga.support.arrays import Array
from sifsga.writing.views.wording import duration, moment, number


class Field(NamedTuple):
    """A column of a table, in which NaN leaves a cell empty.

    `working` is a length of working time, `duration` one by the clock, and `shift` one that is told with its sign.
    """

    name: str
    kind: Literal["text", "number", "moment", "duration", "working", "shift", "share"]
    values: Array

    def texts(self, shop: FlowShop, most: int | None = None) -> list[str]:
        spellers: dict[str, Callable[[Any], str]] = {
            "text": str,
            "number": number,
            "moment": partial(moment, shop),
            "duration": partial(duration, shop),
            "working": partial(duration, shop, working=True),
            "shift": lambda time: ("+" if time > 0 else "") + duration(shop, time),
            "share": "{:.0%}".format,
        }
        return [
            spellers[self.kind](value) if value == value else ""
            for value in self.values[:most].tolist()
        ]


class Section(NamedTuple):
    name: str
    """Of its sheet in the workbook."""
    title: str
    lines: Sequence[str]
    fields: Sequence[Field] = ()
    in_terminal: int = 0
    """How many rows of the table the terminal shows."""
    on_page: Literal["lead", "wide", "card", "brief"] = "card"
    """Its table stands beside the sentences, below them at full or half width, or not at all."""

    @property
    def size(self) -> int:
        return len(self.fields[0].values) if self.fields else 0

    def rows(self, shop: FlowShop, most: int | None = None) -> list[tuple[str, ...]]:
        return list(zip(*(field.texts(shop, most) for field in self.fields), strict=True))
