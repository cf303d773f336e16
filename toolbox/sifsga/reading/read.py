"""Read a shop from a file or a DataFrame, and say what was understood."""

from __future__ import annotations

import logging
import re
from collections.abc import Sequence
from datetime import date
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.generators import taillard
from sifsga.reading.benchmarks.layouts import benchmark_draft, read_benchmark
from sifsga.reading.grids.decoding import decode
from sifsga.reading.grids.delimited import text_grid
from sifsga.reading.grids.grid import Grid
from sifsga.reading.grids.limits import MOST_BYTES, check_bytes
from sifsga.reading.grids.workbook import Workbook, frame_grid
from sifsga.reading.options import Options
from sifsga.reading.tables.columns import lay_out
from sifsga.reading.tables.sheets import read_sheets, sheet_name
from sifsga.reading.tables.shop import Draft, draft_shop, with_job_data
from sifsga.reading.tables.table import JOB_DATA, NoTable, find_table
from sifsga.support.errors import InputError, listed, within

if TYPE_CHECKING:
    import pandas as pd

log = logging.getLogger("sifsga")

_LABELS = {"job": "Job names", "due": "Due dates", "release": "Release times"}
_LABELS |= {"tardiness_rate": "Tardiness rates", "inventory_rate": "Inventory rates"}


def read(
    path: str | PathLike[str],
    *,
    instance: str | int | None = None,
    sheet: str | int | None = None,
    jobs: str | PathLike[str] | None = None,
    machines: Sequence[str] | None = None,
    machines_in_rows: bool = False,
    batch_size: int | None = None,
    inventory_rate: float | None = None,
    tardiness_rate: float | None = None,
    start: date | str | None = None,
    time_unit: str | None = None,
    flow: str | None = None,
    shifts: Any = None,
    closed: Any = None,
    parallel: Any = None,
) -> FlowShop:
    """The shop in a spreadsheet, a text table or a benchmark file; or Taillard's `ta001` to `ta120`.

    The options are those of `sifsga solve`; `jobs` is a second file, or a sheet, with due dates and rates.
    The logger "sifsga" gets what was understood (as info) and what was left out or assumed (as warnings).
    """
    options = Options.of(
        machines,
        machines_in_rows,
        batch_size=batch_size,
        inventory_rate=inventory_rate,
        tardiness_rate=tardiness_rate,
        start=start,
        time_unit=time_unit,
        flow=flow,
        shifts=shifts,
        closed=closed,
        parallel=parallel,
    )
    with within(str(path)):
        builtin = None if Path(path).is_file() else re.fullmatch("ta([0-9]{1,4})", str(path), re.I)
        content = "" if builtin else _open(Path(path), options)
        if builtin:
            shop = taillard(int(builtin[1]))
            draft = benchmark_draft({"times": shop.times, "name": shop.name}, options)
        elif isinstance(content, Workbook):
            draft = read_sheets(content, sheet, options, join=jobs is None)
        elif sheet is not None:
            raise InputError("Only an xlsx workbook has sheets. Leave out --sheet.")
        elif benchmark := read_benchmark(content, instance, options):
            draft, instance = benchmark, None
        else:
            draft = _draft(text_grid(content), options)
        if instance not in (None, 1, "1"):
            raise InputError("The file holds one shop. Leave out --instance.")
    if jobs is not None:
        with within(str(jobs)):
            plain = Options(notes=options.notes)
            layout = lay_out(find_table(_job_grid(jobs, content, options), plain), plain)
            draft = with_job_data(draft, layout, Path(jobs).name, options)
    with within(str(path)):
        return _finish(draft, Path(path).stem, options)


def read_frame(frame: pd.DataFrame, options: Options) -> FlowShop:
    return _finish(_draft(frame_grid(frame), options), "", options)


def _open(path: Path, options: Options) -> str | Workbook:
    try:
        check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)  # a pipe tells no size
    except OSError as error:
        raise InputError(f"It cannot be read: {error.strerror}. Check the name and the folder.") from None
    check_bytes(len(data))
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("This is an old .xls workbook, or has a password. Save it as xlsx or CSV.")
    return Workbook(data) if data.startswith(b"PK\x03\x04") else decode(data, options.notes)


def _draft(grid: Grid, options: Options) -> Draft:
    layout = lay_out(find_table(grid, options), options)
    if not layout.machines and not layout.is_long:
        raise NoTable()
    return draft_shop(layout, options)


def _job_grid(jobs: str | PathLike[str], main: str | Workbook, options: Options) -> Grid:
    if isinstance(main, Workbook) and not Path(jobs).suffix and not Path(jobs).exists():
        return main.grid(sheet_name(main, str(jobs)))
    content = _open(Path(jobs), options)
    if isinstance(content, str):
        return text_grid(content)
    grids = [content.grid(name) for name in content.visible]
    return max(grids, key=_job_data_columns, default=Grid([]))


def _job_data_columns(grid: Grid) -> int:
    try:
        return len(lay_out(find_table(grid, Options()), Options()).roles.keys() & JOB_DATA)
    except InputError:
        return 0


def _finish(draft: Draft, name: str, options: Options) -> FlowShop:
    if options.start and not options.time_unit:
        raise InputError("--start needs --time-unit: seconds, minutes, hours or days.")
    shop = FlowShop(**dict[str, Any](name=name) | draft.arguments | options.given)
    log.info("%s jobs on %s machines: %s", shop.size, len(shop.machines), listed(shop.machines, most=200))
    used = [f"{_LABELS[role]}: {source}." for role, source in draft.sources.items() if role not in options.given]
    used += ["No due dates."] * (shop.due is None)
    relevant = ("inventory_rate",) if shop.due is None else ("tardiness_rate", "inventory_rate")
    rates = (rate for rate in relevant if rate in options.given or rate not in draft.sources)
    used += [f"{_LABELS[rate]}: {getattr(shop, rate)[0]:g}." for rate in rates]
    log.info("%s Batches of %s.", " ".join(used), shop.batch_size)
    if shop.start:
        log.info(
            "Times are %s from %s. Time runs without breaks: nights and weekends count as working time.",
            shop.time_unit,
            f"{shop.start:%Y-%m-%d %H:%M}",
        )
    overridden = draft.sources.keys() & options.given.keys()
    for note in [
        *options.notes,
        *(f"--{role.replace('_', '-')} replaces {draft.sources[role]}." for role in overridden),
    ]:
        log.warning("%s", note)
    return shop
