"""What calamine does not tell of a sheet, and helpers to scan the sheet's XML for it."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

from sifsga.reading.grids.grid import Cell


@dataclass
class SheetScan:
    """Found in a sheet's XML before calamine unpacks it. Rows and columns count from 1."""

    rows: int = 0
    columns: int = 0
    text: int = 0
    """Bytes, with each text counted as often as it stands in a cell."""
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    shown: dict[int, dict[int, Cell]] = field(default_factory=lambda: defaultdict(dict))
    """By row and column: errors, unsaved formulas, zero-padded numbers and some durations."""


def attribute(tag: bytes, name: bytes) -> bytes:
    """The value of the attribute `name` in an opening tag, or nothing."""
    match = _attribute_pattern(name).search(tag)
    return (match[1] or match[2] or b"") if match else b""


@cache
def _attribute_pattern(name: bytes) -> re.Pattern[bytes]:
    return re.compile(rb"\s" + name + rb"""\s*=\s*(?:"([^"]*)"|'([^']*)')""")


def elements(
    opening: re.Pattern[bytes], xml: bytes, start: int, end: int
) -> Iterator[tuple[bytes, int, int]]:
    """Each `opening` tag from `start` to `end`, with the offsets from its end to the next one."""
    tags = opening.finditer(xml, start, end)
    tag = next(tags, None)
    while tag:
        following = next(tags, None)
        yield tag[0], tag.end(), following.start() if following else end
        tag = following
