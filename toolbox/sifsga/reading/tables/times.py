"""Processing times: per order, per piece or as rates, and with skips."""

import re

import numpy as np

from sifsga.problems.calendar import SECONDS
from sifsga.reading.errors import MACHINES_IN_ROWS, role_option
from sifsga.reading.grids.grid import UNSAVED
from sifsga.reading.options import Options
from sifsga.reading.tables.column import DASHES, Column, could_be_time, labels_of
from sifsga.reading.tables.job_columns import JobColumns
from sifsga.reading.tables.numbers import Parsers, in_time_unit
from sifsga.reading.vocabulary.measures import PER_ORDER, PER_PIECE, RATE
from sifsga.support.arrays import BoolArray, FloatArray
from sifsga.support.errors import InputError
from sifsga.support.messages import Message, Option

_SPECIAL = (*DASHES, UNSAVED)
_NO_TIME = Message(
    "Fill in the time, or - if the job skips this machine; with {}, every empty cell is a skip.",
    Option("skips", True),
)


def settle_bases(jobs: JobColumns, options: Options) -> None:
    """Set the `basis` of each machine's column: `PER_ORDER`, `PER_PIECE` or `RATE`.

    The option `times` counts first, and then the header.
    """
    given = options.given.get("times")
    if "quantity" in jobs.data:
        usual = PER_PIECE if jobs.are_orders else PER_ORDER
        for column in jobs.machines:
            column.basis = given or column.measure.basis or usual
    elif not given:
        _check_without_quantities(jobs.machines, options)
    elif given != PER_ORDER:
        raise InputError(
            f"Times {given.replace('-', ' ')} need each job's quantity. "
            + Message("Add a column quantity, or name it with {}.", role_option("quantity"))
        )


def _check_without_quantities(machines: list[Column], options: Options) -> None:
    """Refuse or report columns whose names say that they need the jobs' quantities."""
    if rates := [column for column in machines if column.measure.basis == RATE]:
        raise InputError(
            Message(
                "The numbers in {} are rates, not times, and no column gives the quantities. Add "
                "a column quantity, or orders with {}; if they are times after all, add {}.",
                labels_of(rates, most=4),
                Option("jobs"),
                Option("times", PER_ORDER),
            )
        )
    if per_many := [column for column in machines if column.measure.pieces]:
        options.warn(
            "The times in {} are for so many pieces, and no column gives the quantities. Add one, "
            "or confirm the times as they are with {}.",
            labels_of(per_many, most=4),
            Option("times", PER_ORDER),
        )
    elif any(column.measure.basis == PER_PIECE for column in machines):
        options.note(
            "The times are per piece, and no column gives quantities, so each job counts as one "
            "piece."
        )


def infer_time_unit(jobs: JobColumns, options: Options) -> None:
    """Take the shop's time unit from the columns' names, unless it is given.

    They must all name the same one, or each name its own, and then the shortest is taken.
    """
    if options.time_unit:
        return
    rates = [column for column in jobs.machines if column.basis == RATE]
    timed = [column for column in jobs.machines if column not in rates]
    others = [
        *filter(None, jobs.setups),
        *(jobs.data[role] for role in ("due", "release") if role in jobs.data),
    ]
    time_units = {
        column.measure.time_unit: column for column in (*timed, *others) if column.measure.time_unit
    }
    if len(time_units) > 1 and all(column.measure.time_unit for column in (*timed, *others)):
        shortest = min(
            (str(column.measure.time_unit) for column in timed or others), key=SECONDS.__getitem__
        )
        time_units = {shortest: time_units[shortest]}
    if len(time_units) > 1 or (not time_units and timed and rates):
        columns = list(time_units.values()) or [timed[0], rates[0]]
        raise InputError(
            Message(
                "The columns {} are in different units. Say with {} which one to plan in; "
                "columns that name no unit are taken to be in it.",
                labels_of(columns),
                Option("time_unit"),
            )
        )
    if time_units or rates:
        options.given["time_unit"] = next(iter(time_units), None) or _time_unit_of_rate(
            jobs.machines[0]
        )


def times_of(jobs: JobColumns, parsers: Parsers, options: Options) -> tuple[FloatArray, BoolArray]:
    """The time of each job on each machine, and whether it skips that machine."""
    zero_skips = options.given.get("skips") is True
    _check_rows(jobs)
    quantity = _quantities(jobs, parsers, options)
    times = []
    for column in jobs.machines:
        values = parsers[column.place].column(
            column, empty=np.nan if zero_skips else _NO_TIME, dash=np.nan
        )
        if zero_skips:
            values = np.where(values == 0, np.nan, values)
        if column.basis == RATE:
            for index in np.flatnonzero(values == 0)[:1]:
                raise column.error(
                    index,
                    "at a rate of 0 the job would never end. Give its rate, or - if it skips "
                    "this machine.",
                )
            times.append(
                quantity
                * SECONDS[_time_unit_of_rate(column)]
                / SECONDS[str(options.time_unit)]
                / values
            )
        elif column.measure.basis == RATE:  # the header is overruled, and so is its unit
            times.append(values * (quantity if column.basis == PER_PIECE else 1))
        else:
            values = in_time_unit(values, column, options)
            if column.basis == PER_PIECE:
                values = np.round(values * quantity / (column.measure.pieces or 1), 9)
            times.append(values)
    skips = np.isnan(times).T
    unknown = (
        column
        for column in jobs.machines
        if not column.is_floats and {"n/a", "N/A"} & {*column.distinct}
    )
    if not zero_skips and (first := next(unknown, None)):
        options.warn(
            "N/A in {} was read as a skip, although a time may be missing. Fill it in, write -, or "
            "confirm it with {}.",
            first.origin.label,
            Option("skips", True),
        )
    for index in np.flatnonzero(skips.all(axis=1))[:1]:
        raise jobs.machines[0].error(
            index, f"job {jobs.names[index]!r} skips every machine. Give it a time, or delete it."
        )
    if zero_skips and not skips.any():
        options.note("{} has no effect, as no time is empty or 0.", Option("skips", True))
    return np.where(skips, 0, np.transpose(times)), skips


def _check_rows(jobs: JobColumns) -> None:
    """Refuse a row without any time, which is seldom a job."""
    first = jobs.machines[0]
    if len(jobs.machines) < 2 or first.is_floats:
        return
    for index, name in enumerate(jobs.names):
        cells = (column.cells[index] for column in jobs.machines)
        if any(
            could_be_time(cell) or cell in _SPECIAL or re.search(r"\d", str(cell)) for cell in cells
        ):
            continue
        fault = f"{name!r} has no times at all. Fill them in, or delete it if it is no job."
        if all(column.cells[index] != "" for column in jobs.machines) and not first.transposed:
            fault += Message(" If each column is a job, add {}.", MACHINES_IN_ROWS)
        raise first.error(index, fault)


def _time_unit_of_rate(column: Column) -> str:
    return (column.measure.basis == RATE and column.measure.time_unit) or "hours"


def _quantities(jobs: JobColumns, parsers: Parsers, options: Options) -> FloatArray:
    """Each job's quantity, or ones where the times are per order."""
    column = jobs.data.get("quantity")
    bases = dict.fromkeys(machine.basis for machine in jobs.machines if machine.basis != PER_ORDER)
    if column is None or not bases:
        if column and "times" not in options.given:
            options.note(
                "Left out the quantities in {}: times are per order. If they are per piece, add "
                "{}.",
                column.label,
                Option("times", PER_PIECE),
            )
        return np.ones(len(jobs.names))
    whole = [machine for machine in jobs.machines if machine.basis == PER_ORDER]
    kinds = " or ".join(bases).replace("-", " ")
    exceptions = f"; but per order in {labels_of(whole)}" if whole else ""
    options.note(f"Times are {kinds}, for the quantities in {column.label}{exceptions}.")
    if not column.meaning.is_sure and not column.is_given:
        options.warn(
            f"{column.label} was read as the quantity, going by a part of its name. "
            + column.settle("quantity")
        )
    return parsers[column.place].column(column, empty="Give the quantity.")
