"""Find the table in a grid: its header, its rows, and what around it to leave out."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from sifsga.reading.grids.grid import MARGIN, Cell, Grid, Row, is_number, text_of
from sifsga.reading.options import Options
from sifsga.reading.tables.vocabulary import is_known, is_total, machine_number, role_of, unit_of
from sifsga.support.errors import InputError

JOB_DATA = ("due", "release", "tardiness_rate", "inventory_rate")


class NoTable(InputError):
    def __init__(self, where: str = "") -> None:
        super().__init__(
            f"Found no table of processing times{where}. Looked for a row per job with a column of times per "
            "machine (job, M1, M2, ..., due), or a row per operation (job, machine, time). "
            "`sifsga example` writes a template."
        )


@dataclass(eq=False)
class Column:
    name: str
    cells: list[Cell]
    number: int
    rows: list[int]
    """The number of each cell's row. Where the table was turned, `number` and `rows` trade meanings."""
    turned: bool = False
    unit: str | None = None

    @property
    def label(self) -> str:
        return repr(self.name) if self.name else f"{'row' if self.turned else 'column'} {self.number}"

    def error(self, index: int, message: str) -> InputError:
        row, column = (self.number, self.rows[index]) if self.turned else (self.rows[index], self.number)
        return InputError(f"Row {row}, column {column}{f' ({self.name})' * bool(self.name)}: {message}")


@dataclass
class Table:
    columns: list[Column]
    has_header: bool
    decimal_mark: str


def find_table(grid: Grid, options: Options) -> Table:
    notes = options.notes
    header, body = _split_header(grid.rows, notes)
    span = _span(header, body, notes)
    body = [row for number, cells in body if (row := Row(number, cells[: span.stop])).filled]
    body = _without_notes(header, body, notes)
    if options.machines_in_rows or _machines_are_rows(header, body, span.start):
        if not options.machines_in_rows:
            notes.append("Each row was read as a machine, going by the names in the first column.")
        return _turned([header, *body] if header else body, span, grid.decimal_mark, notes)
    units = body.pop(0) if header and len(body) > 1 and _holds_units(body[0]) else Row(0, [])
    body = _without_totals(body, notes)
    if not body:
        raise NoTable()
    numbers, columns = [row.number for row in body], []
    for index in span:
        name, cells = text_of(header.cell(index)) if header else "", [row.cell(index) for row in body]
        if name or any(cell != "" for cell in cells):
            unit = unit_of(name) or unit_of(text_of(units.cell(index)))
            columns.append(Column(name, cells, index + 1, numbers, unit=unit))
    return Table(columns, header is not None, grid.decimal_mark)


def counts_up(cells: Sequence[Cell]) -> bool:
    """Whether cells are 1, 2, 3, ... or 0, 1, 2, ..."""
    texts = [text_of(cell) for cell in cells]
    return any(texts == [str(first + i) for i in range(len(texts))] for first in (0, 1))


def _numbers_in(row: Row) -> int:
    return sum(map(is_number, row.cells))


def _known_in(row: Row) -> int:
    return sum(is_known(text_of(cell)) for cell in row.cells[:MARGIN])


def _could_be_header(row: Row) -> bool:
    """It has no numbers, or those are the machines' names."""
    if not _numbers_in(row):
        return True
    numbers = [cell for cell in row.cells if is_number(cell)]
    corner = text_of(row.cells[0])
    named = role_of(corner)[0] in ("job", "machine")
    last = row.cells[1:][-len(JOB_DATA) :]  # as in: 1, 2, 3, due
    names_data = any(isinstance(cell, str) and role_of(cell)[0] in JOB_DATA for cell in last)
    return (named and row.filled > 2) or ((named or names_data or not corner) and counts_up(numbers))


def _split_header(rows: list[Row], notes: list[str]) -> tuple[Row | None, list[Row]]:
    """The likeliest header above the first full row of numbers, and the rows below it."""
    top = [(row, _could_be_header(row)) for row in rows[:MARGIN]]
    widths = Counter(row.filled for row, header in top if not header)
    width = max(widths, key=lambda filled: (widths[filled], filled), default=0)
    first_full = next((i for i, (row, header) in enumerate(top) if not header and row.filled >= width), len(top))
    candidates = [
        (min(_known_in(row), 2), row.filled, -i if _known_in(row) else i, i)
        for i, (row, header) in enumerate(top[:first_full])
        if header and ((row.filled > 1 and (_known_in(row) or 2 * row.filled >= width)) or len(row.cells) >= width)
    ]
    if candidates:
        start = max(candidates)[-1]
        header = _completed(rows[start], rows[start - 1]) if start else rows[start]
    elif widths:
        start, header = next(i for i, (row, _) in enumerate(top) if _is_data(row, rows[first_full])), None
    else:
        raise NoTable()
    if start:
        notes.append(f"Left out {_rows(rows[:start])} above the table.")
    return header, rows[start + bool(header) :]


def _is_data(row: Row, full: Row) -> bool:
    """Whether a row above the first full one, in a table with no header, belongs to it."""
    numbers = _numbers_in(row)
    return bool(numbers) and (numbers == row.filled or is_number(row.cells[0]) or not is_number(full.cells[0]))


def _completed(header: Row, above: Row) -> Row:
    """A name in a cell that is merged over two rows stands in the upper one."""
    if above.number != header.number - 1 or above.filled < 2 or _numbers_in(above):
        return header
    width = max(len(header.cells), len(above.cells))
    return Row(header.number, [header.cell(i) if header.cell(i) != "" else above.cell(i) for i in range(width)])


def _span(header: Row | None, body: list[Row], notes: list[str]) -> range:
    """The table's columns. An empty column ends it, unless the header goes on with new names."""
    rows = [header, *body] if header else body
    used = sorted({i for row in rows for i, cell in enumerate(row.cells) if cell != ""})
    for last, following in pairwise(used):
        if following > last + 1 and _is_apart(header, body, following):
            notes.append(f"Left out what stands right of the empty column {last + 2}, as another table.")
            return range(used[0], last + 1)
    return range(used[0], used[-1] + 1)


def _is_apart(header: Row | None, body: list[Row], column: int) -> bool:
    if not any(is_number(cell) for row in body[:MARGIN] for cell in row.cells[:column]):
        return False
    if header is None:
        return any(row.cell(column) == "" for row in body)
    left, right = {*header.cells[:column]} - {""}, {*header.cells[column:]} - {""}
    if any(role_of(text_of(name))[0] in JOB_DATA for name in right - left):
        return False
    short = any(len(row.cells) <= column for row in body if _numbers_in(row) and not _is_total(row))
    return not right or bool(left & right) or short or role_of(text_of(header.cell(column)))[0] == "job"


def _without_notes(header: Row | None, body: list[Row], notes: list[str]) -> list[Row]:
    """Leave out repeats of the header, and footnotes or another table below an empty row."""
    body = [row for row in body if not header or row.cells != header.cells[: len(row.cells)] or row.filled < 2]
    for index, (above, row) in enumerate(pairwise(body), 1):
        if row.number > above.number + 1 and not _numbers_in(row):
            below = body[index : index + 2]
            if any(r.filled > 1 and not _numbers_in(r) for r in below) or not any(map(_numbers_in, body[index:])):
                notes.append(f"Left out {_rows(body[index:])} below the table.")
                return body[:index]
    # A remark is a comment or a sentence; a lone short cell may be a job whose times are missing.
    remarks = [row for row in body if row.filled == 1 and _is_remark(text_of(row.cells[-1])) and body[0].filled > 1]
    if remarks:
        notes.append(f"Left out the remarks in {_rows(remarks)}.")
    numbers = {row.number for row in remarks}
    return [row for row in body if row.number not in numbers]


def _is_remark(text: str) -> bool:
    return text.startswith(("# ", "//")) or text.count(" ") > 2 or ": " in text or "：" in text or not text.strip("-: ")


def _holds_units(row: Row) -> bool:
    names = [text_of(cell) for cell in row.cells if cell != ""]
    return all(unit_of(name) or not name.strip("-: ") for name in names) and not _numbers_in(row)


def _is_total(row: Row) -> bool:
    labels = [cell for cell in row.cells[:3] if isinstance(cell, str) and cell and not cell.isdecimal()]
    return bool(labels) and is_total(labels[0])


def _without_totals(body: list[Row], notes: list[str]) -> list[Row]:
    if totals := [row for row in body if _is_total(row)]:
        notes.append(f"Left out the totals in {_rows(totals)}.")
    numbers = {row.number for row in totals}
    return [row for row in body if row.number not in numbers]


def _machines_are_rows(header: Row | None, body: list[Row], first: int) -> bool:
    names = [text_of(cell) for cell in header.cells[first:]] if header else []
    if len(body) > 3 * MARGIN or any(map(is_known, names[1:])):
        return False
    labels = [text_of(row.cell(first)) for row in body if not _is_total(row)]
    if any(role_of(label)[0] == "due" for label in labels) or (names and role_of(names[0])[0] == "machine"):
        return True
    numbers = [machine_number(label) for label in labels if not role_of(label)[0]]
    return len(numbers) > 1 and counts_up([str(number) for number in numbers])


def _turned(rows: list[Row], span: range, decimal_mark: str, notes: list[str]) -> Table:
    """The table of a grid that has a column per job."""
    turned = [Row(index + 1, [row.cell(index) for row in rows]) for index in span]
    turned = [row for row in turned if row.filled]
    if not turned:
        raise NoTable()
    labelled = 2 * _numbers_in(turned[0]) < turned[0].filled or role_of(text_of(turned[0].cells[0]))[0] == "machine"
    names = [text_of(cell) for cell in turned[0].cells] if labelled else [""] * len(rows)
    if labelled and role_of(names[0])[0] == "machine":
        names = ["job", *(f"M{name}" if name.isdecimal() else name for name in names[1:])]
    body = [row for row in turned[labelled:] if not _is_total(row)]
    if len(body) < len(turned) - labelled:
        notes.append("Left out a column of totals.")
    if not body:
        raise NoTable()
    numbers = [row.number for row in body]
    columns = [
        Column(name, [row.cells[i] for row in body], rows[i].number, numbers, turned=True, unit=unit_of(name))
        for i, name in enumerate(names)
    ]
    return Table(columns, labelled, decimal_mark)


def _rows(rows: list[Row]) -> str:
    first, last = rows[0].number, rows[-1].number
    return f"row {first}" if first == last else f"{len(rows)} rows from {first} to {last}"
