"""Which of a workbook's sheets hold the times and the job data."""

from dataclasses import replace

from sifsga.reading.grids.grid import text_of
from sifsga.reading.grids.workbook import Workbook
from sifsga.reading.options import Options
from sifsga.reading.tables.columns import Layout, lay_out
from sifsga.reading.tables.shop import Draft, draft_shop, with_job_data
from sifsga.reading.tables.table import JOB_DATA, NoTable, find_table
from sifsga.support.errors import InputError, listed, within


def read_sheets(book: Workbook, sheet: str | int | None, options: Options, *, join: bool) -> Draft:
    """The chosen sheet, or the first with a table of times. With `join`, a sheet of job data is added."""
    name, layout = _times_sheet(book, book.visible if sheet is None else [sheet_name(book, sheet)], options)
    with within(f"sheet {name!r}"):
        draft = draft_shop(layout, options)
    left_out = []
    for other in (other for other in book.visible if other != name):
        data = _job_data_in(book, other, draft) if join else None
        if data:
            with within(f"sheet {other!r}"):
                draft = with_job_data(draft, data, f"sheet {other!r}", options)
        else:
            left_out.append(repr(other))
    if left_out and join:
        options.notes.append(f"Read the sheet {name!r} and left out {listed(left_out)}. Choose another with --sheet.")
    return draft


def sheet_name(book: Workbook, sheet: str | int) -> str:
    keys = {str(i): name for i, name in enumerate(book.names, 1)} | {name.casefold(): name for name in book.names}
    if str(sheet).casefold() not in keys:
        raise InputError(f"There is no sheet {sheet!r}. Choose from: {listed(book.names, most=40)}.")
    return keys[str(sheet).casefold()]


def _times_sheet(book: Workbook, names: list[str], options: Options) -> tuple[str, Layout]:
    """A cover sheet with a few numbers on it counts only if there is nothing better."""
    found: list[tuple[int, str, Layout, list[str]]] = []
    for name in names:
        trial = replace(options, notes=[])
        try:
            with within(f"sheet {name!r}"):
                table = find_table(book.grid(name), trial)
                present = {column.name.casefold() for column in table.columns}
                wanted = {machine.casefold() for machine in options.machines or ()}
                elsewhere = wanted and not wanted & present and not lay_out(table, Options()).is_long
                if elsewhere and table.has_header and name != names[-1]:
                    continue
                layout = lay_out(table, trial)
        except NoTable:
            continue
        if layout.machines or layout.is_long:
            several = layout.is_long or (len(layout.machines) > 1 and len(layout.machines[0].cells) > 1)
            found.append((2 * several + table.has_header, name, layout, trial.notes))
            if several and table.has_header:
                break
    if not found:
        raise NoTable(f" in the sheet{'s' * (len(names) > 1)} {listed([repr(name) for name in names])}")
    _, name, layout, notes = max(found, key=lambda entry: entry[0])
    options.notes += notes
    return name, layout


def _job_data_in(book: Workbook, name: str, draft: Draft) -> Layout | None:
    """The sheet's layout, if it has something new about these jobs and is no shop of its own."""
    try:
        layout = lay_out(find_table(book.grid(name), Options()), Options())
    except InputError:
        return None
    new = any(role in layout.roles and role not in draft.sources for role in JOB_DATA)
    names = {text_of(cell) for cell in layout.roles["job"].cells} if "job" in layout.roles else set()
    own_times = layout.is_long or len(layout.machines) > 1
    return layout if new and not own_times and names & set(draft.arguments["jobs"]) else None
