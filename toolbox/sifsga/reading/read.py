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
from sifsga.reading.assembly import assembled
from sifsga.reading.benchmarks.layouts import benchmark_jobs, read_benchmark
from sifsga.reading.files import grids_of, opened, own_sheet, placed
from sifsga.reading.grids.delimited import text_grid
from sifsga.reading.grids.frames import frame_grid
from sifsga.reading.grids.workbooks.book import Workbook
from sifsga.reading.options import Options
from sifsga.reading.sheets.choosing import read_sheets
from sifsga.reading.sheets.stated import Stated, stated_in
from sifsga.reading.summary import summary
from sifsga.reading.tables.choices import check_used
from sifsga.reading.tables.column import at
from sifsga.reading.tables.jobs import Jobs
from sifsga.reading.tables.parts import jobs_in, note_left_out, with_second_table
from sifsga.support.errors import InputError, InputWarning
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
    """The shop in a spreadsheet, a text table or a benchmark file; or Taillard's `ta001` to `ta120`.

    The options are those of `sifsga solve`, and override what a workbook states. `jobs` is a second file or a sheet,
    with due dates or orders; `setups` is one with set-ups, or anything that `FlowShop` takes.

    A doubt is an `InputWarning` and stays in `shop.warnings`; with `strict` it is an `InputError`. The logger
    "sifsga" gets what was understood (as info) and what was left out or converted (as warnings).
    """
    keywords = {name: value for name, value in locals().items() if name != "path"}
    options = Options.of(**keywords)
    shop, found = understand(path, options)
    with at(str(path)):
        return _announced(shop, found, options, stacklevel=3)


def read_frame(frame: pd.DataFrame, options: Options) -> FlowShop:
    _check_source_flags(options, is_workbook=False, is_benchmark=False)
    shop, jobs = _finished(jobs_in(frame_grid(frame), options), "", None, Stated(), options)
    return _announced(shop, jobs, options, stacklevel=4)


def understand(path: str | PathLike[str], options: Options) -> tuple[FlowShop, Jobs]:
    """What was found on the way stays in `options.found`, also after a refusal."""
    with at(str(path)):
        builtin = None if Path(path).is_file() else re.fullmatch("ta([0-9]{1,4})", str(path), re.I)
        content = "" if builtin else opened(path, options)
        book = content if isinstance(content, Workbook) else None
        benchmark = None
        if builtin:
            shop = taillard(int(builtin[1]))
            benchmark = benchmark_jobs({"times": shop.times, "name": shop.name}, options)
        elif isinstance(content, str):
            benchmark = read_benchmark(content, options)
        _check_source_flags(
            options, is_workbook=bool(book), is_benchmark=bool(benchmark) and not builtin
        )
        stated = stated_in(book, options) if book else Stated()
        if book:
            jobs = read_sheets(book, {*stated.sheets, own_sheet(options.jobs, book)}, options)
        else:
            jobs = benchmark or jobs_in(placed(text_grid(str(content)), str(path)), options)
        return _finished(jobs, Path(path).stem, book, stated, options)


def _finished(
    jobs: Jobs, name: str, book: Workbook | None, stated: Stated, options: Options
) -> tuple[FlowShop, Jobs]:
    if options.jobs is not None:
        jobs = with_second_table(jobs, grids_of(options.jobs, book, options), options)
    check_used(options.columns, options.found.tables)
    shop = assembled(jobs, name, book, stated, options)
    note_left_out(options)
    return shop, jobs


def _check_source_flags(options: Options, is_workbook: bool, is_benchmark: bool) -> None:
    if options.sheet is not None and not is_workbook:
        raise InputError("Only a workbook has sheets. Leave out --sheet.")
    if options.instance not in (None, 1, "1") and not is_benchmark:
        raise InputError("The file holds one shop. Leave out --instance.")
    if options.hidden_rows and not is_workbook and options.jobs is None:
        options.warn("--hidden-rows has no effect, as only a workbook hides rows. Leave it out.")


def _announced(shop: FlowShop, jobs: Jobs, options: Options, stacklevel: int) -> FlowShop:
    if options.strict and shop.warnings:
        raise InputError(
            "\n".join(
                ["--strict refuses a file that leaves doubts:", *map(printable, shop.warnings)]
            )
        )
    for line in summary(shop, jobs, options):
        log.info("%s", printable(line))
    for note in dict.fromkeys(options.found.notes):
        log.warning("%s", printable(note))
    for text in shop.warnings:
        warnings.warn(text, InputWarning, stacklevel=stacklevel)
    return shop
