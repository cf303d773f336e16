"""Read a schedule's original from its workbook's hidden sheet, whose form is in docs/outputs.md."""

from contextlib import suppress
from datetime import datetime

import numpy as np

from sifsga.problems.calendar import unit_name
from sifsga.problems.operation_table import indices_of
from sifsga.reading.grids.grid import Cell, Grid, text_of
from sifsga.reading.plans.columns import NumberColumn
from sifsga.reading.plans.matching import match_names
from sifsga.reading.plans.table import ScheduleTable, operations_table
from sifsga.replanning.old_plan import OldPlan
from sifsga.results.packed import unpacked
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError

SHEET = "sifsga"
FORMATS = ("1", "2")
"""2 is a job shop's, which has the column `operation`."""


def read_hidden_sheet(grid: Grid) -> OldPlan | None:
    """The plan on the sheet; None if it is damaged, since a schedule can be read without it."""
    settings: dict[Cell, list[str]] = {}
    for row in grid.whole().rows:
        if row.cell(0) == "job":
            break
        settings.setdefault(row.cell(0), []).append(text_of(row.cell(1)))
    version = settings.get("format", [""])[0]
    if version.isdecimal() and int(version) > len(FORMATS):
        raise InputError(
            f"It has format {version}, and this version reads 1 and 2. Upgrade sifsga."
        )
    with suppress(ValueError, LookupError):
        if version in FORMATS and (table := operations_table(grid)):
            return _plan(table, settings)
    return None


def _plan(table: ScheduleTable, settings: dict[Cell, list[str]]) -> OldPlan:
    """Raises ValueError or LookupError if the sheet is damaged."""

    def column(name: str, default: float | None = None) -> FloatArray:
        if name not in table.columns and default is not None:
            return np.full(len(table.rows), default, float)
        values = NumberColumn(table, name).times().values
        if np.isnan(values).any():
            raise ValueError(name)
        return values

    shop, state = unpacked(settings["shop"]) if "shop" in settings else (None, None)
    job_names = match_names(table.cells("job"), shop.jobs if shop else ())
    machine_names = match_names(table.cells("machine"), shop.machines if shop else ())
    jobs = tuple(dict.fromkeys(job_names))
    machines = shop.machines if shop else tuple(dict.fromkeys(machine_names))
    [start], [time_unit] = settings["start"], settings["time_unit"]
    labels = None
    if settings["format"] == ["2"]:
        cells = table.cells("operation")
        if "" in cells:
            raise ValueError("operation")
        labels = np.array(match_names(cells, dict.fromkeys(getattr(shop, "labels", ()))), object)
    return OldPlan(
        jobs,
        machines,
        indices_of(job_names, jobs),
        np.array([machines.index(name) for name in machine_names]),
        labels=labels,
        unit=column("unit", 1).astype(int),
        start=column("start"),
        end=column("end"),
        setup=column("setup", 0),
        setup_start=column("setup_start", np.nan),
        origin=datetime.fromisoformat(start) if start else None,
        time_unit=unit_name(time_unit) if time_unit else None,
        shop=shop,
        state=state,
    )
