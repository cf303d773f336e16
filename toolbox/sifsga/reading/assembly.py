"""From the columns that were found, and what sheets and flags state, to a shop."""

from typing import Any

from sifsga.problems.features import check_mix
from sifsga.problems.flowshop import FlowShop
from sifsga.reading.grids.limits import check_shape
from sifsga.reading.grids.workbooks.book import Workbook
from sifsga.reading.options import Options
from sifsga.reading.sheets.changeovers import changeovers
from sifsga.reading.sheets.stated import Stated
from sifsga.reading.tables.column import Column, at
from sifsga.reading.tables.job_data import holds_dates, job_data
from sifsga.reading.tables.jobs import Jobs
from sifsga.reading.tables.numbers import Numbers
from sifsga.reading.tables.times import bases_of, settle_unit, times_of
from sifsga.reading.vocabulary.units import PER_ORDER, without_measure
from sifsga.support.errors import InputError

_RATES = ("inventory_rate", "tardiness_rate")


def assembled(
    jobs: Jobs, name: str, book: Workbook | None, stated: Stated, options: Options
) -> FlowShop:
    check_shape(len(jobs.names), len(jobs.machines))
    bases = bases_of(jobs, options)
    settle_unit(jobs, bases, options)
    if options.start and not options.time_unit:
        with at(stated.place_of("start")):
            raise InputError(
                "--start needs --time-unit, or a row 'time unit' in the sheet Settings: "
                "seconds, minutes, hours or days."
            )
    numbers = _numbers(jobs, options)
    times, skips = times_of(jobs, bases, numbers, options)
    stages = _stage_names(jobs.machines, bases)
    own_skips = options.given.get("skips", True)
    by_stage = {
        kind: stated.by_stage(kind, stages, options) for kind in ("shifts", "closed", "parallel")
    }
    has_shifts = any(str(text).strip().lower() != "always" for text in by_stage["shifts"].values())
    _check_start(by_stage, has_shifts, stated, options)
    arguments: dict[str, Any] = {
        "name": jobs.more.get("name", name),
        "jobs": jobs.names,
        "machines": stages,
    }
    arguments |= {"times": times, "skips": skips if own_skips is True else own_skips}
    arguments |= {kind: values or None for kind, values in by_stage.items()}
    if "parallel" in jobs.more:
        arguments["parallel"] = {
            stage: jobs.more["parallel"][stage] for stage in stages
        } | by_stage["parallel"]
    arguments |= {entry.name: entry.value for entry in stated.entries if entry.name in _RATES}
    arguments |= job_data(jobs.data, numbers, times.sum(), has_shifts, options)
    arguments |= changeovers(jobs, stages, times > 0, numbers, book, stated, options)
    arguments |= {
        key: options.given[key]
        for key in ("start", "time_unit", "batch_size", *_RATES)
        if key in options.given
    }
    for rate in _RATES:
        if rate in jobs.data and rate in options.given:
            options.note(f"--{rate.replace('_', '-')} replaces {jobs.source_of(rate)}.")
    if "tardiness_rate" in options.given and "due" not in jobs.data:
        options.note("--tardiness-rate has no effect, as there are no due dates.")
    return _shop(arguments | {"warnings": dict.fromkeys(options.found.warnings)}, stated, options)


def _shop(arguments: dict[str, Any], stated: Stated, options: Options) -> FlowShop:
    flow, place = options.given.get("flow", "buffered"), stated.place_of("flow")
    if flow != "buffered" and place:  # a mix is refused with the row that asks for it
        features = FlowShop(**arguments).features
        with at(place):
            check_mix(flow, features)
    return FlowShop(**arguments, flow=flow)


def _check_start(
    by_stage: dict[str, dict[Any, Any]], has_shifts: bool, stated: Stated, options: Options
) -> None:
    has_dates = "-" in str(list(by_stage["closed"].values()))
    if not options.start and (has_shifts or (has_dates and stated.place_of("closed"))):
        with at(stated.place_of("shifts" if has_shifts else "closed")):
            raise InputError(
                f"{'Shifts' if has_shifts else 'Closures'} need the date and time at which the plan starts. Add "
                "--start '2027-03-01 08:00' and --time-unit, or the rows 'start' and 'time unit' to a sheet Settings."
            )


def _numbers(jobs: Jobs, options: Options) -> dict[str, Numbers]:
    """A reader for each table, as each has its own way to write numbers."""
    data = [
        column for role, column in jobs.data.items() if role != "job" and not holds_dates(column)
    ]
    columns = [*jobs.machines, *data, *filter(None, jobs.setups)]
    places = {column.place for column in (*columns, *jobs.data.values())}
    return {
        place: Numbers([column for column in columns if column.place == place], options)
        for place in places
    }


def _stage_names(machines: list[Column], bases: list[str]) -> list[str]:
    """`Cut (min/pc)` is `Cut` once its times are those of whole orders."""
    names = [
        c.name if basis == PER_ORDER else without_measure(c.name)
        for c, basis in zip(machines, bases, strict=True)
    ]
    return names if len(set(names)) == len(names) else [column.name for column in machines]
