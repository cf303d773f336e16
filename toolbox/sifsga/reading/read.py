"""Read a shop from a file or a DataFrame."""

from __future__ import annotations

import logging
import re
import warnings
from collections.abc import Mapping, Sequence
from datetime import date, time
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.generators import taillard
from sifsga.reading.assembly import build_shop
from sifsga.reading.benchmarks.layouts import benchmark_jobs, read_benchmark
from sifsga.reading.errors import located, no_effect
from sifsga.reading.files import grids_of, named_sheet, opened
from sifsga.reading.grids.delimited import text_grid
from sifsga.reading.grids.frames import frame_grid
from sifsga.reading.grids.workbooks.book import Workbook
from sifsga.reading.options import Options
from sifsga.reading.sheets.overrides import WorkbookSettings, read_settings
from sifsga.reading.sheets.times_sheet import read_sheets
from sifsga.reading.summary import summary
from sifsga.reading.tables.given_roles import check_roles_used
from sifsga.reading.tables.job_columns import JobColumns
from sifsga.reading.tables.jobs_from_grids import jobs_in, note_left_out, with_second_table
from sifsga.support.errors import InputError, InputWarning
from sifsga.support.messages import Message, Option
from sifsga.support.text import printable

if TYPE_CHECKING:
    import pandas as pd

log = logging.getLogger("sifsga")


def read(
    path: str | PathLike[str],
    *,
    instance: str | int | None = None,
    sheet: str | int | None = None,
    jobs: str | PathLike[str] | pd.DataFrame | None = None,
    machines: Sequence[str] | None = None,
    machines_in_rows: bool = False,
    jobs_in_rows: bool = False,
    header: bool | None = None,
    columns: str | Sequence[str] | Mapping[str, Any] | None = None,
    hidden_rows: str | None = None,
    strict: bool = False,
    batch_size: int | None = None,
    inventory_rate: float | None = None,
    tardiness_rate: float | None = None,
    start: date | str | None = None,
    time_unit: str | None = None,
    times: str | None = None,
    due_at: time | str | None = None,
    skips: Any = None,
    setups: Any = None,
    flow: str | None = None,
    shifts: Any = None,
    closed: Any = None,
    parallel: Any = None,
) -> FlowShop:
    """Read a shop from a spreadsheet, a text table or a benchmark file.

    The options override what a workbook states. Where one is None, the file decides. The logger
    "sifsga" gets what was understood (as info) and what was left out or converted (as warnings).

    Args:
        path: An xlsx, xls, ods, CSV or text file, or Taillard's "ta001" to "ta120".
        instance: The name or number, from 1, of one of a benchmark file's instances. It is needed
            only if there are several.
        sheet: The name or number, from 1, of the sheet with the times. Default: the likeliest.
        jobs: A second file, a sheet's name or a DataFrame, with due dates or other data of the
            jobs, or with orders of products. Default: the workbook's other sheets.
        machines: The machines to use, in the order that jobs pass them. Default: all, in the
            file's order.
        machines_in_rows: True if each row is a machine and each column a job. Default: False.
        jobs_in_rows: True if each row is a job, whatever it looks like. Default: False, and then
            the names and the shape of the table decide.
        header: Whether the first row holds names or sizes, and is no job. Default: inferred.
        columns: The roles of columns, as `{"due": "Entrega", "ignore": ["Qtd", 7]}` or as
            `"due=Entrega,ignore=Qtd,7"`. A column goes by its header or its number, from 1. The
            roles are job, product, quantity, due, release, tardiness_rate, inventory_rate, family,
            setup, machine, step, time and ignore. Default: inferred from names and values.
        hidden_rows: "read" or "skip", for a sheet's hidden rows. Default: read, with a warning.
        strict: Whether to refuse a file that gives warnings. Default: False.
        batch_size: How many finished jobs ship together. Default: 5.
        inventory_rate: The cost per time unit of a job that waits to ship. Default: 1.
        tardiness_rate: The cost per time unit of a late job. Default: 2.
        start: The date and time of time 0, such as "2027-03-01 08:00". It needs a time unit.
            Default: the shop has no calendar.
        time_unit: "seconds", "minutes", "hours" or "days". Default: the one that the columns'
            names give, if any.
        times: What the times are: "per-order", "per-piece" or "pieces-per-hour". Default: what the
            columns' names say; else per piece for orders of products, and per order for jobs.
        due_at: The time of day, such as "17:00", for due dates that have none. Default: 00:00, or
            the end of the day in a shop with shifts.
        skips: True if an empty cell or a 0 means that the job skips the machine; or the skips as
            `FlowShop` takes them. Default: only a dash is a skip.
        setups: A file, a sheet's name or a DataFrame with set-ups; one time for any change of
            family, such as 15, "15 min" or "Saw=5,Paint=20"; or anything that `FlowShop` takes.
            Default: the file's set-ups, if any.
        flow: "buffered", "blocking", "no-wait" or "no-idle". Default: "buffered".
        shifts: Weekly working time, such as "Mon-Fri 08:00-16:00", as `FlowShop` takes it.
            Default: machines work at all times.
        closed: Dated closures, such as "2027-12-24..2027-12-31", as `FlowShop` takes them.
            Default: none.
        parallel: How many units each machine has, such as `{"Saw": 2}`. Default: one each.

    Returns:
        The shop. Its `warnings` hold the assumptions that may be wrong.

    Raises:
        InputError: If the file or an option cannot be used, or if `strict` is set and there are
            warnings. The message names the file, the row and column, and the remedy.

    Warns:
        InputWarning: For each assumption that may be wrong.
    """
    keywords = {name: value for name, value in locals().items() if name != "path"}
    options = Options.of(**keywords)
    shop = read_file(path, options)
    with located(str(path)):
        return _reported(shop, options, stacklevel=3)


def read_frame(frame: pd.DataFrame, options: Options) -> FlowShop:
    """The shop in a DataFrame. This is `FlowShop.from_frame`."""
    _check_options_apply(options, is_workbook=False, is_benchmark=False)
    shop = _finish_shop(jobs_in(frame_grid(frame), options), "", WorkbookSettings(), options)
    return _reported(shop, options, stacklevel=4)


def read_file(path: str | PathLike[str], options: Options) -> FlowShop:
    """The shop in a file, with nothing reported yet.

    The findings stay in `options.found`, also after a refusal.
    """
    with located(str(path)):
        builtin = None if Path(path).is_file() else re.fullmatch("ta([0-9]{1,4})", str(path), re.I)
        content = "" if builtin else opened(path, options)
        book = content if isinstance(content, Workbook) else None
        benchmark = None
        if builtin:
            shop = taillard(int(builtin[1]))
            benchmark = benchmark_jobs(shop.name, {"times": shop.times}, options)
        elif isinstance(content, str):
            benchmark = read_benchmark(content, options)
        _check_options_apply(
            options, is_workbook=bool(book), is_benchmark=bool(benchmark) and not builtin
        )
        settings = read_settings(book, options) if book else WorkbookSettings()
        if book:
            jobs = read_sheets(book, {*settings.sheets, named_sheet(options.jobs, book)}, options)
        else:
            jobs = benchmark or jobs_in(text_grid(str(content), str(path)), options)
        return _finish_shop(jobs, Path(path).stem, settings, options)


def _finish_shop(
    jobs: JobColumns, name: str, settings: WorkbookSettings, options: Options
) -> FlowShop:
    """Add the table that the option `jobs` names, and build the shop."""
    if options.jobs is not None:
        jobs = with_second_table(jobs, grids_of(options.jobs, settings.book, options), options)
    check_roles_used(options.columns, options.found.tables)
    shop = build_shop(jobs, name, settings, options)
    note_left_out(options)
    options.found.summary = summary(shop, jobs, options)
    return shop


def _check_options_apply(options: Options, is_workbook: bool, is_benchmark: bool) -> None:
    """Refuse, or warn of, the options that are for another kind of file."""
    if options.sheet is not None and not is_workbook:
        raise InputError(Message("Only a workbook has sheets. Leave out {}.", Option("sheet")))
    if options.instance not in (None, 1, "1") and not is_benchmark:
        raise InputError(Message("The file holds one shop. Leave out {}.", Option("instance")))
    if options.hidden_rows and not is_workbook and options.jobs is None:
        options.warn(no_effect(Option("hidden_rows"), "only a workbook hides rows"))


def _reported(shop: FlowShop, options: Options, stacklevel: int) -> FlowShop:
    """The shop, once its summary and notices are logged and its warnings are issued."""
    if options.strict and shop.warnings:
        refusal = Message("{} refuses a file that leaves doubts:", Option("strict", True))
        for warning in shop.warnings:
            refusal += "\n" + _printable(warning)
        raise InputError(refusal)
    for line in options.found.summary:
        log.info("%s", printable(line))
    for note in dict.fromkeys(options.found.notes):
        log.warning(_printable(note))
    for warning in shop.warnings:
        warnings.warn(warning, InputWarning, stacklevel=stacklevel)
    return shop


def _printable(message: str) -> Message:
    return Message(message).map_text(printable)
