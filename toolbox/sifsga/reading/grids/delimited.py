"""A grid from CSV, TSV or aligned text."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from sifsga.reading.grids.grid import Grid, collect, is_number, tidy
from sifsga.support.errors import InputError

_WIDE, _SPACE = "  ", " "
# Spaces also occur inside cells, so they need clearer evidence.
_CREDIT = {"\t": 1, ";": 1, ",": 1, "|": 1, "，": 1, _WIDE: 0.95, _SPACE: 0.7}
_WORD = re.compile(r'"[^"]*"|(?:due|release) (?:date|time)\b|[^ \t]+', re.I)
_LONGEST_LINE = 2**20


def lines_of(text: str) -> Iterator[str]:
    """Lines with their ends, one at a time, so that a file beyond the limits is never split whole."""
    for match in re.finditer(r"[^\r\n]*(?:\r*\n|\r)|[^\r\n]+", text):
        if match.end() - match.start() > _LONGEST_LINE:
            raise InputError("A line is longer than the limits of 5,000 jobs and 200 machines allow.")
        yield match[0].rstrip("\r\n") + "\n"


def text_grid(text: str) -> Grid:
    declared = re.match(r'"?sep=(.)"?[\r\n]', text)
    sample = list(islice((line[:5000] for line in lines_of(text) if line.strip()), 60))
    delimiter = declared[1] if declared else max(_CREDIT, key=lambda d: _CREDIT[d] * _fit(sample, d))
    rows = collect(islice(_split(lines_of(text), delimiter), bool(declared), None))
    return Grid(rows, {",": ".", ";": ","}.get(delimiter, ""))


def _fit(sample: list[str], delimiter: str) -> float:
    """How many rows a delimiter splits alike, times the share of numbers among the pieces."""
    try:
        rows = [[cell for cell in cells if cell] or [""] for _, cells in _split(sample, delimiter, strict=False)]
        widths = Counter(len(cells) for _, cells in _split(sample, delimiter, strict=False) if len(cells) > 1)
    except InputError:
        return 0
    cells = [cell for row in rows if len(row) > 1 for cell in row]
    numbers = sum(is_number(cell) and (delimiter != _WIDE or " " not in cell) for cell in cells)
    return max(widths.values(), default=0) * (numbers / max(len(cells), 1) + 0.01)


def _split(lines: Iterable[str], delimiter: str, strict: bool = True) -> Iterator[tuple[int, list[str]]]:
    if delimiter in (_WIDE, _SPACE):
        yield from _split_aligned(lines, delimiter)
        return
    number = 0
    try:
        for number, cells in enumerate(csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 1):
            if strict and any(cell.count(delimiter) > 1 and "\n" in cell for cell in cells):
                _check_quotes(number, cells, delimiter)
            yield number, [tidy(cell) for cell in cells]
    except csv.Error:
        raise InputError(f'Row {number + 1}: a cell never ends. Close its quotation mark (").') from None


def _check_quotes(number: int, cells: list[str], delimiter: str) -> None:
    """An open quotation mark swallows the rows below it."""
    for column, cell in enumerate(cells, 1):
        if any(is_number(piece) for line in cell.split("\n")[1:] for piece in line.split(delimiter)[1:]):
            raise InputError(
                f'Row {number}, column {column}: the cell runs on into other rows. Close its quotation mark (").'
            )


def _split_aligned(lines: Iterable[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    def pieces(line: str) -> list[str]:
        found = re.split(r"[ \t]{2,}|\t", line.strip()) if delimiter == _WIDE else _WORD.findall(line.strip())
        return [tidy(piece.strip('"')) for piece in found]

    held: tuple[int, list[str]] | None = None
    for number, line in enumerate(lines, 1):
        if not line.strip("-=+ \t\n"):
            continue
        cells = pieces(line)
        if held:
            # An indented header that is one name short has a blank corner.
            yield held[0], [""] * (len(cells) == len(held[1]) + 1) + held[1]
            held = None
        if line[0] in " \t" and not any(map(is_number, cells)):
            held = number, cells
        else:
            yield number, cells
    if held:
        yield held
