"""Build a shop from the columns that were found, the workbook's settings and the options."""

from typing import Any

from sifsga.problems.features import check_mix
from sifsga.problems.flowshop import FlowShop
from sifsga.reading.errors import EXAMPLE_START, located
from sifsga.reading.grids.limits import check_shape
from sifsga.reading.options import Options
from sifsga.reading.sheets.overrides import ByStage, WorkbookSettings
from sifsga.reading.sheets.setup_rules import families_and_setups
from sifsga.reading.tables.column import Column, all_different
from sifsga.reading.tables.job_columns import JobColumns
from sifsga.reading.tables.job_data import holds_dates, job_data
from sifsga.reading.tables.numbers import NumberParser, Parsers
from sifsga.reading.tables.times import infer_time_unit, settle_bases, times_of
from sifsga.reading.vocabulary.measures import PER_ORDER, without_measure
from sifsga.support.errors import InputError
from sifsga.support.messages import Message, Option

_RATES = ("inventory_rate", "tardiness_rate")


def build_shop(
    jobs: JobColumns, name: str, settings: WorkbookSettings, options: Options
) -> FlowShop:
    """Parse the cells of `jobs`, and make the shop called `name`."""
    check_shape(len(jobs.names), len(jobs.machines))
    settle_bases(jobs, options)
    infer_time_unit(jobs, options)
    if options.start and not options.time_unit:
        with located(settings.place_of("start")):
            raise InputError(
                Message(
                    "{} needs {}, or a row 'time unit' in the sheet Settings: seconds, minutes, "
                    "hours or days.",
                    Option("start"),
                    Option("time_unit"),
                )
            )
    parsers = _number_parsers(jobs, options)
    times, skips = times_of(jobs, parsers, options)
    stages = _stage_names(jobs.machines)
    given_skips = options.given.get("skips", True)
    by_stage = {
        kind: settings.by_stage(kind, stages, options) for kind in ("shifts", "closed", "parallel")
    }
    has_shifts = any(str(text).strip().lower() != "always" for text in by_stage["shifts"].values())
    _check_start(by_stage["closed"], has_shifts, settings, options)
    if counts := jobs.other_arguments.get("parallel"):
        by_stage["parallel"] = {stage: counts[stage] for stage in stages} | by_stage["parallel"]

    arguments: dict[str, Any] = {
        "name": jobs.other_arguments.get("name") or name,
        "jobs": jobs.names,
        "machines": stages,
        "times": times,
        "skips": skips if given_skips is True else given_skips,
    }
    arguments |= {kind: values or None for kind, values in by_stage.items()}
    arguments |= {entry.name: entry.value for entry in settings.entries if entry.name in _RATES}
    arguments |= job_data(jobs.data, parsers, times.sum(), has_shifts, options)
    arguments |= families_and_setups(jobs, stages, times > 0, parsers, settings, options)
    for key in options.given.keys() & {"start", "time_unit", "batch_size", *_RATES}:
        arguments[key] = options.given[key]
    for rate in _RATES:
        if rate in jobs.data and rate in options.given:
            options.note("{} replaces {}.", Option(rate), jobs.source_of(rate))
    if "tardiness_rate" in options.given and "due" not in jobs.data:
        options.note("{} has no effect, as there are no due dates.", Option("tardiness_rate"))
    arguments["warnings"] = dict.fromkeys(options.found.warnings)

    flow = options.given.get("flow", "buffered")
    if flow != "buffered" and settings.place_of("flow"):
        # Check the mix of features here, so that a refusal names the row that sets the flow.
        features = FlowShop(**arguments).features
        with located(settings.place_of("flow")):
            check_mix(flow, features)
    return FlowShop(**arguments, flow=flow)


def _check_start(
    closed: ByStage, has_shifts: bool, settings: WorkbookSettings, options: Options
) -> None:
    """Refuse shifts, or a workbook's dated closures, in a shop that has no start."""
    has_dates = "-" in str(list(closed.values()))
    if not options.start and (has_shifts or (has_dates and settings.place_of("closed"))):
        with located(settings.place_of("shifts" if has_shifts else "closed")):
            raise InputError(
                Message(
                    "{} need the date and time at which the plan starts. Add {} and {}, or the "
                    "rows 'start' and 'time unit' to a sheet Settings.",
                    "Shifts" if has_shifts else "Closures",
                    EXAMPLE_START,
                    Option("time_unit"),
                )
            )


def _number_parsers(jobs: JobColumns, options: Options) -> Parsers:
    """A parser for each table, by its place, as each has its own way to write numbers."""
    data = [
        column for role, column in jobs.data.items() if role != "job" and not holds_dates(column)
    ]
    columns = [*jobs.machines, *data, *filter(None, jobs.setups)]
    places = {column.place for column in (*columns, *jobs.data.values())}
    return {
        place: NumberParser([column for column in columns if column.place == place], options)
        for place in places
    }


def _stage_names(machines: list[Column]) -> list[str]:
    """The machines' names. `Cut (min/pc)` becomes `Cut`, as its times become per order."""
    names = [
        column.name if column.basis == PER_ORDER else without_measure(column.name)
        for column in machines
    ]
    return names if all_different(names) else [column.name for column in machines]
