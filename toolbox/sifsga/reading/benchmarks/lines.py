"""Lines of numbers, as all published layouts have them."""

import re
from collections.abc import Callable
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from sifsga.reading.grids.delimited import COMMENT, lines_of
from sifsga.reading.grids.limits import check_shape
from sifsga.reading.options import Options
from sifsga.reading.tables.column import counts_up
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError
from sifsga.support.messages import Option

_MOST_LINES = 200_000
_NUMBER = r"-?[0-9]{1,15}(?:\.[0-9]*)?(?:[eE][-+]?[0-9]{1,2})?"
_NUMBERS = re.compile(rf"(?:{_NUMBER}(?:\s+|\Z))++")

Arguments = dict[str, Any]
"""Arguments of `FlowShop`; and `rows`, which says whether the rows were "jobs" or "machines"."""
Instances = dict[str, Callable[[], Arguments]]
"""For each instance's name, a function that parses it."""


class Line(NamedTuple):
    """A line of a file, with its number from 1."""

    number: int
    text: str

    @property
    def width(self) -> int:
        """How many numbers it holds, if it holds nothing else."""
        return len(self.text.split()) if _NUMBERS.fullmatch(self.text) else 0

    @property
    def whole_numbers(self) -> list[int]:
        """Its numbers, if it holds up to six whole ones and nothing else."""
        if re.fullmatch(r"[0-9]{1,15}(\s+[0-9]{1,15}){0,5}", self.text):
            return list(map(int, self.text.split()))
        return []


def content_lines(text: str, most: int = _MOST_LINES) -> list[Line]:
    """The first `most` lines that are neither blank nor comments."""
    lines = (Line(number, line.strip()) for number, line in islice(lines_of(text), _MOST_LINES))
    return list(
        islice((line for line in lines if line.text and not COMMENT.match(line.text)), most)
    )


def number_block(
    lines: list[Line], first: int, rows: int, width: int, least: float = 0
) -> FloatArray:
    """A matrix from `rows` lines of `width` numbers of at least `least`, from index `first` on."""
    if len(lines) < first + rows:
        raise InputError(
            f"Row {lines[-1].number}: the instance ends {first + rows - len(lines)} rows too early."
        )
    found = np.empty((rows, width))
    for row, line in enumerate(lines[first : first + rows]):
        words = line.text.split()
        if len(words) != width:
            raise InputError(
                f"Row {line.number}, column {min(len(words), width) + 1}: expected {width} "
                f"numbers in the row, going by the sizes above it, but found {len(words)}."
            )
        if line.width:
            found[row] = words
        else:
            found[row] = [word if re.fullmatch(_NUMBER, word) else np.nan for word in words]
        for column in np.flatnonzero(~(found[row] >= least))[:1]:
            raise InputError(
                f"Row {line.number}, column {column + 1}: {words[column][:40]!r} is negative or "
                "not a number."
            )
    return found


def checked_sizes(line: Line, sizes: Any) -> tuple[int, int]:
    """The first two of `sizes`, which `line` gives, as checked numbers of jobs and machines."""
    jobs, machines = np.ravel(sizes)[:2]
    if min(jobs, machines) < 1 or jobs % 1 or machines % 1:
        raise InputError(
            f"Row {line.number}: the numbers of jobs and machines must be whole and at least 1."
        )
    check_shape(int(jobs), int(machines))
    return int(jobs), int(machines)


def check_end(lines: list[Line], used: int, jobs: int, options: Options) -> None:
    """Report what follows the first `used` lines, which hold an instance of `jobs` jobs.

    Bounds and results may follow a table. More rows like its own may not.
    """
    if len(lines) <= used:
        return
    last = lines[used - 1]
    rest = lines[used:]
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
    if any(not is_permutation(line) for line in data):
        options.warn(
            "Left out {} below the times, whose meaning is not known. If they hold due dates or "
            "set-ups, give those with {} or {}; if not, delete them.",
            rows,
            Option("jobs"),
            Option("setups"),
        )
    else:
        options.note(f"Left out {rows} below the times.")


def is_permutation(line: Line) -> bool:
    """Whether a line holds the numbers from 0 or 1 upwards, each once, in any order."""
    numbers = sorted(map(float, line.text.split()))
    return len(numbers) > 1 and counts_up(numbers)
