"""Where a table begins: its header, and the titles and comments above it."""

import re
from collections import Counter
from itertools import pairwise
from statistics import median_low

from sifsga.reading.grids.delimited import COMMENT
from sifsga.reading.grids.grid import UNSAVED, Cell, Grid, Row, is_number, text_of
from sifsga.reading.grids.limits import MARGIN
from sifsga.reading.options import Options
from sifsga.reading.tables.column import NoTable, could_be_time, counts_up, rough
from sifsga.reading.vocabulary.meaning import (
    JOB_DATA,
    NAMING,
    WORK,
    corner_roles,
    is_known,
    machine_number,
    role_of,
)
from sifsga.reading.vocabulary.units import BRACKETS, measure_of, unit_alone
from sifsga.support.errors import InputError

UNSAVED_MEND = (
    "a formula has no saved value. Open the workbook in a spreadsheet program, and save it again."
)


def numbers_in(row: Row) -> int:
    return sum(map(is_number, row.cells))


def has_numbers(row: Row) -> bool:
    return any(map(is_number, row.cells))


def named_rows(rows: list[Row]) -> str:
    first, last = rows[0].number, rows[-1].number
    return f"row {first}" if first == last else f"{len(rows):,} rows from {first} to {last}"


def split_header(grid: Grid, rows: list[Row], options: Options) -> tuple[Row | None, list[Row]]:
    """The likeliest header above the first full row of numbers, and the rows below it."""
    rows = _without_comments(rows, grid.spaced, options)
    rows = _without_title(rows, options) if grid.spaced else rows
    top = [(row, _could_be_header(row, options)) for row in rows[:MARGIN]]
    widths = Counter(row.filled for row, header in top if not header)
    width = max(widths, key=lambda filled: (widths[filled], filled), default=0)
    first_full = next(
        (i for i, (row, header) in enumerate(top) if not header and row.filled >= width), len(top)
    )
    candidates = [
        (min(known, 2), row.filled, -i if known else i, i)
        for i, (row, header) in enumerate(top[:first_full])
        for known in [_known_in(row, options)]
        if header
        and ((row.filled > 1 and (known or 2 * row.filled >= width)) or len(row.cells) >= width)
    ]
    if candidates and options.header is not False:
        start = max(candidates)[-1]
        above, header, body = _merged(rows, start)
    elif widths:
        start = next(i for i, (row, _) in enumerate(top) if _is_data(row, rows[first_full]))
        above, header, body = rows[:start], None, rows[start:]
        if _opens_with_header(body, options):
            header, body = body[0], body[1:]
    else:
        raise NoTable()
    if above:
        _report_above(above, body, options)
    if header and UNSAVED in header.cells:
        raise InputError(
            f"Row {header.number}, column {header.cells.index(UNSAVED) + 1}: {UNSAVED_MEND}"
        )
    return header and Row.of(header.number, [_name(cell) for cell in header.cells]), body


def _without_title(rows: list[Row], options: Options) -> list[Row]:
    """Where spaces separate the cells, `Plan week 12` looks like a job: but for its words, and what follows it."""
    usual = median_low(map(numbers_in, rows[:MARGIN][-5:])) if rows else 0
    for count, (row, below) in enumerate(pairwise(rows[:6]), 1):
        if row.filled - numbers_in(row) < 2 or not 0 < numbers_in(row) < max(usual, 2):
            break
        if below.number > row.number + 1 or not has_numbers(below):
            options.note(f"Left out {named_rows(rows[:count])} above the table.")
            return rows[count:]
    return rows


def _name(cell: Cell) -> Cell:
    """pandas makes up a name for a column that has none."""
    return "" if re.fullmatch(r"Unnamed: \d+(\.\d+)*(_level_\d)?", text_of(cell)) else cell


def _report_above(above: list[Row], body: list[Row], options: Options) -> None:
    model = body[0] if body else Row(0, [], 0)
    like_jobs = [
        row
        for row in above
        if len(row.cells) == len(model.cells) and numbers_in(row) >= numbers_in(model) > 1
    ]
    if like_jobs and options.header is None:
        options.warn(
            f"Left out {named_rows(like_jobs)} above the header, although the numbers there could be times. "
            "Move any jobs below the header, or confirm it with --header."
        )
    else:
        options.note(f"Left out {named_rows(above)} above the table.")


def _without_comments(rows: list[Row], spaced: bool, options: Options) -> list[Row]:
    """A row that starts with # or the like is a comment, unless it is a job or the header."""
    marked = {
        row.number for row in rows if isinstance(row.cells[0], str) and COMMENT.match(row.cells[0])
    }
    plain = (
        [row for row in rows if row.number not in marked and has_numbers(row)][:1] if marked else []
    )
    if not plain:
        return [row for row in rows if not (row.number in marked and row.filled == 1)]
    kept: list[Row] = []
    comments, model = [], plain[0]
    for row in rows:
        if row.number not in marked or _is_like(row, model):
            kept.append(row)
        elif row.number < model.number and (header := _as_header(row, model, spaced)):
            kept.append(header)
        else:
            comments.append(row)
    if comments:
        options.note(f"Left out the comments and fences in {named_rows(comments)}.")
    return kept


def _is_like(row: Row, model: Row) -> bool:
    """Whether a row is a job with a name such as #101, and not one that a mark has struck out."""
    is_name = re.match(r"[#%]\S", text_of(row.cells[0]))
    return bool(is_name) and numbers_in(row) >= numbers_in(model) - is_number(model.cells[0]) > 0


def _as_header(row: Row, model: Row, spaced: bool) -> Row | None:
    """NumPy writes its header as a comment."""
    cells = (
        row.cells[1:]
        if len(row.cells) == len(model.cells) + 1 and row.cells[0] == "#"
        else row.cells
    )
    names = [re.sub(r"^(#|//|%)\s+", "", text_of(cell)) for cell in cells]
    telling = sum(is_known(name) or role_of(name) in WORK for name in names)
    fits = len(names) >= len(model.cells) > 1 and not has_numbers(row)
    if spaced:  # where any sentence has cells
        fits = fits and len(names) == len(model.cells) and 2 * telling >= len(names)
    return Row.of(row.number, list(names)) if fits else None


def _known_in(row: Row, options: Options) -> int:
    chosen = {
        choice.column.casefold() for choice in options.columns if not choice.column.isdecimal()
    }
    names = [text_of(cell) for cell in row.cells[:MARGIN]]
    return sum(is_known(name) or name.casefold() in chosen for name in names if name)


def _could_be_header(row: Row, options: Options) -> bool:
    """It has no numbers, or those are the machines' names."""
    if not has_numbers(row):
        return not any(map(could_be_time, row.cells[1:])) or _known_in(row, options) > 1
    numbers = [cell for cell in row.cells if is_number(cell)]
    corner = text_of(row.cells[0])
    named = role_of(corner) in (*NAMING, "machine") or bool(corner_roles(corner))
    last = row.cells[1:][-len(JOB_DATA) :]  # as in: 1, 2, 3, due
    names_data = any(isinstance(cell, str) and role_of(cell) in JOB_DATA for cell in last)
    if (
        named
        and role_of(corner) not in ("job", "machine")
        and not corner_roles(corner)
        and not _is_series(numbers)
    ):
        return (
            role_of(corner) in ("order", "serial") and row.filled > 2
        )  # a job may well be called Part
    return (named and row.filled > 2) or (
        (named or names_data or not corner) and counts_up(numbers)
    )


def _is_series(cells: list[Cell]) -> bool:
    """1, 2, 3 or 10, 20, 30."""
    steps = {rough(b) - rough(a) for a, b in pairwise(cells)}
    return counts_up(cells) or (
        len(cells) > 2 and len(steps) == 1 and steps <= {1, 10, 100} and rough(cells[0]) >= 10
    )


def _opens_with_header(body: list[Row], options: Options) -> bool:
    """Whether a first row of numbers names the machines."""
    if options.header is not None or len(body) < 2:
        return bool(options.header)
    first, *rest = body[:MARGIN]
    numbers = [[cell for cell in row.cells if is_number(cell)] for row in (first, *rest)]
    has_corner = (
        not is_number(first.cells[0]) and len(first.cells) == len(rest[0].cells) and len(rest) > 1
    )
    if first.cells[0] == "" and machine_number(text_of(rest[0].cells[0])) in (
        0,
        1,
    ):  # the jobs' numbers
        return True
    if has_corner and first.cells[0] != "" and all(is_number(row.cells[0]) for row in rest):
        why = "its first cell is no number, as those below it are"
    elif (
        len(numbers[0]) > 1 + (rough(first.cells[0]) != 0)
        and _is_series(numbers[0])
        and not all(map(_is_series, numbers))
    ):
        why = "its numbers count up"
        if rough(numbers[0][-1]) in (1, 3) and len(numbers[0]) < 4:  # as times may by chance
            options.warn(
                f"Row {first.number} was read as a job, although {why}. Settle it with --header or --no-header."
            )
            return False
    else:
        return False
    options.warn(
        f"Row {first.number} was read as the machines' names: {why}. Settle it with --header or --no-header."
    )
    return True


def _is_data(row: Row, full: Row) -> bool:
    """Whether a row above the first full one, in a table with no header, belongs to it."""
    numbers = numbers_in(row)
    if row is full or not numbers:
        return row is full
    return numbers == row.filled or is_number(row.cells[0]) or not is_number(full.cells[0])


def _merged(rows: list[Row], start: int) -> tuple[list[Row], Row, list[Row]]:
    """The rows above, the header and the rows below, where the header may take two rows."""
    header = rows[start]
    if start + 2 < len(rows) and _continues(header, rows[start + 1]):
        return rows[:start], _joined(header, rows[start + 1]), rows[start + 2 :]
    above = rows[start - 1] if start else None
    if above and above.number == header.number - 1 and above.filled > 1 and not has_numbers(above):
        return rows[: start - 1], _joined(above, header), rows[start + 1 :]
    return rows[:start], header, rows[start + 1 :]


def _continues(header: Row, below: Row) -> bool:
    """Whether a row names the columns under a cell of the header that is merged over several."""
    names = [cell for cell in below.cells if cell != ""]
    fills_gaps = any(cell != "" and header.cell(i) == "" for i, cell in enumerate(below.cells))
    is_names = not has_numbers(below) or (below.cells[0] == "" and _is_series(names))
    return (
        below.number == header.number + 1
        and fills_gaps
        and is_names
        and len(names) > 1
        and not holds_units(below)
    )


def holds_units(row: Row) -> bool:
    names = [text_of(cell) for cell in row.cells if cell != ""]
    return not has_numbers(row) and all(
        unit_alone(n) or measure_of(n).basis or not n.strip("-: ") for n in names
    )


def _joined(upper: Row, lower: Row) -> Row:
    """One header from two rows. A name in the upper row spans the columns up to the next."""
    names = [text_of(lower.cell(i)) for i in range(max(len(upper.cells), len(lower.cells)))]
    counts = Counter(names)
    joined: list[Cell] = []
    group = ""
    for index, name in enumerate(names):
        own = text_of(upper.cell(index))
        group = (own or group) if name else ""
        joined.append(_within(group, name, counts[name] > 1) if group else name or own)
    return Row.of(lower.number, joined)


def _within(group: str, name: str, is_repeated: bool) -> str:
    """The full name of a column that stands under a wider heading."""
    if is_repeated and role_of(name) == "time":
        return group
    if role_of(name) == "setup" and is_repeated:
        return f"{group} {name}"
    if role_of(name) not in ("", *WORK):
        return name
    if role_of(group) == "setup":
        return f"{name} {group}"
    unit = BRACKETS.search(group)
    return (
        f"{name} {unit[0]}"
        if unit and any(measure_of(group)) and not any(measure_of(name))
        else name
    )
