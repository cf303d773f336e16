"""The plan as it was handed out, from the hidden sheet of its workbook. docs/outputs.md gives the sheet's form."""

from contextlib import suppress
from datetime import datetime

import numpy as np

from sifsga.problems.calendar import unit_name
from sifsga.reading.grids.grid import Cell, Grid, text_of
from sifsga.reading.plans.columns import Numbers
from sifsga.reading.plans.names import spelled
from sifsga.reading.plans.rows import Rows, operations_in
from sifsga.replanning.old_plan import OldPlan
from sifsga.results.packed import unpacked
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError

SHEET, FORMAT = "sifsga", 1


def hidden_plan(grid: Grid) -> OldPlan | None:
    """None if the sheet is damaged: the plan can be read without it."""
    settings: dict[Cell, list[str]] = {}
    for row in grid.whole().rows:
        if row.cell(0) == "job":
            break
        settings.setdefault(row.cell(0), []).append(text_of(row.cell(1)))
    version = settings.get("format", [""])[0]
    if version.isdecimal() and int(version) > FORMAT:
        raise InputError(
            f"It has format {version}, and this version reads {FORMAT}. Upgrade sifsga."
        )
    with suppress(ValueError, LookupError):
        if version == str(FORMAT) and (rows := operations_in(grid)):
            return _plan(rows, settings)
    return None


def _plan(rows: Rows, settings: dict[Cell, list[str]]) -> OldPlan:
    shop, past = unpacked(settings["shop"]) if "shop" in settings else (None, None)
    jobs = spelled(rows.cells("job"), shop.jobs if shop else ())
    stages = spelled(rows.cells("machine"), shop.machines if shop else ())
    row_of = {job: row for row, job in enumerate(dict.fromkeys(jobs))}
    column_of = {
        stage: column
        for column, stage in enumerate(shop.machines if shop else dict.fromkeys(stages))
    }
    places = [row_of[job] for job in jobs], [column_of[stage] for stage in stages]

    def array(name: str, default: float = np.nan) -> FloatArray:
        found = np.zeros((len(row_of), len(column_of)))
        found[places] = Numbers(rows, name).times().values if name in rows.columns else default
        if np.isnan(found).any():
            raise ValueError(name)
        return found

    [start], [time_unit] = settings["start"], settings["time_unit"]
    return OldPlan(
        sequence=tuple(row_of),
        stages=tuple(column_of),
        unit=array("unit", 1).astype(np.int32),
        start=array("start"),
        end=array("end"),
        setup=array("setup", 0),
        setup_start=array("setup_start") if "setup_start" in rows.columns else None,
        origin=datetime.fromisoformat(start) if start else None,
        time_unit=unit_name(time_unit) if time_unit else None,
        shop=shop,
        past=past,
    )
