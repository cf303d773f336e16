"""Lines of numbers, as all published layouts have them."""

import re
from collections.abc import Callable
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from sifsga.reading.grids.delimited import COMMENT, lines_of
from sifsga.reading.grids.limits import check_shape
from sifsga.reading.options import Options
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError

_MOST_LINES = 200_000
_NUMBER = r"-?[0-9]{1,15}(?:\.[0-9]*)?(?:[eE][-+]?[0-9]{1,2})?"
_NUMBERS = re.compile(rf"(?:{_NUMBER}(?:\s+|\Z))++")

Arguments = dict[str, Any]
"""For `FlowShop`; and `rows`, which says whether the rows were "jobs" or "machines"."""
Instances = dict[str, Callable[[], Arguments]]


class Line(NamedTuple):
    number: int
    text: str

    @property
    def width(self) -> int:
        """How many numbers it holds, if it holds nothing else."""
        return len(self.text.split()) if _NUMBERS.fullmatch(self.text) else 0

    @property
    def whole_numbers(self) -> list[int]:
        return (
            list(map(int, self.text.split()))
            if re.fullmatch(r"[0-9]{1,15}(\s+[0-9]{1,15}){0,5}", self.text)
            else []
        )


def lines_in(text: str, most: int = _MOST_LINES) -> list[Line]:
    """Without comments."""
    lines = (Line(number, line.strip()) for number, line in islice(lines_of(text), _MOST_LINES))
    return list(
        islice((line for line in lines if line.text and not COMMENT.match(line.text)), most)
    )


def block(lines: list[Line], first: int, rows: int, width: int, least: float = 0) -> FloatArray:
    """`rows` lines of `width` numbers each."""
    if len(lines) < first + rows:
        raise InputError(
            f"Row {lines[-1].number}: the instance ends {first + rows - len(lines)} rows too early."
        )
    found = np.empty((rows, width))
    for row, line in enumerate(lines[first : first + rows]):
        words = line.text.split()
        if len(words) != width:
            raise InputError(
                f"Row {line.number}, column {min(len(words), width) + 1}: expected {width} numbers in the row, "
                f"going by the sizes above it, but found {len(words)}."
            )
        found[row] = (
            words
            if line.width
            else [word if re.fullmatch(_NUMBER, word) else np.nan for word in words]
        )
        for column in np.flatnonzero(~(found[row] >= least))[:1]:
            raise InputError(
                f"Row {line.number}, column {column + 1}: {words[column][:40]!r} is negative or not a number."
            )
    return found


def shape(line: Line, sizes: Any) -> tuple[int, int]:
    jobs, machines = np.ravel(sizes)[:2]
    if min(jobs, machines) < 1 or jobs % 1 or machines % 1:
        raise InputError(
            f"Row {line.number}: the numbers of jobs and machines must be whole and at least 1."
        )
    check_shape(int(jobs), int(machines))
    return int(jobs), int(machines)


def check_end(lines: list[Line], used: int, jobs: int, options: Options) -> None:
    """Bounds and results may follow a table. More rows like its own may not."""
    if len(lines) <= used:
        return
    last, rest = lines[used - 1], lines[used:]
    if rest[0].width == last.width and (rest[0].number == last.number + 1 or len(rest) > 1):
        raise InputError(
            f"Row {rest[0].number}: there are more rows than the sizes at the top announce."
        )
    rows = (
        f"row {rest[0].number}" if len(rest) == 1 else f"rows {rest[0].number} to {rest[-1].number}"
    )
    data = [
        line
        for line in rest
        if line.width > 2 or line.width == jobs or (line.width and len(rest) >= jobs > 3)
    ]
    if any(not is_sequence(line) for line in data):
        options.warn(
            f"Left out {rows} below the times, whose meaning is not known. "
            "If they hold due dates or set-ups, give those with --jobs or --setups; if not, delete them."
        )
    else:
        options.note(f"Left out {rows} below the times.")


def is_sequence(line: Line) -> bool:
    numbers = sorted(map(float, line.text.split()))
    return len(numbers) > 1 and any(
        numbers == list(range(first, first + len(numbers))) for first in (0, 1)
    )
