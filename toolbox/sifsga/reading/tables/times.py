"""Processing times: per order, per piece or as rates, and with skips."""

import re

import numpy as np

from sifsga.problems.calendar import SECONDS
from sifsga.reading.grids.grid import UNSAVED
from sifsga.reading.options import Options
from sifsga.reading.tables.column import Column, could_be_time
from sifsga.reading.tables.jobs import Jobs
from sifsga.reading.tables.naming import DASHES
from sifsga.reading.tables.numbers import Numbers, in_time_unit
from sifsga.reading.vocabulary.units import PER_ORDER, PER_PIECE, RATE
from sifsga.support.arrays import BoolArray, FloatArray
from sifsga.support.errors import InputError, listed

_SPECIAL = (*DASHES, UNSAVED)
_NO_TIME = "Fill in the time, or - if the job skips this machine; with --skips, every empty cell is a skip."


def bases_of(jobs: Jobs, options: Options) -> list[str]:
    """What each machine's numbers are. The user's word counts first, then the header's."""
    usual = PER_PIECE if jobs.are_orders and "quantity" in jobs.data else PER_ORDER
    bases = [
        options.given.get("times") or column.measure.basis or usual for column in jobs.machines
    ]
    if "quantity" in jobs.data:
        return bases
    if options.given.get("times", PER_ORDER) != PER_ORDER:
        raise InputError(
            f"Times {bases[0].replace('-', ' ')} need each job's quantity. "
            "Add a column quantity, or name it with --columns quantity=NAME."
        )
    if rates := [
        column.label for column, basis in zip(jobs.machines, bases, strict=True) if basis == RATE
    ]:
        raise InputError(
            f"The numbers in {listed(rates, most=4)} are rates, not times, and no column gives the quantities. "
            "Add a column quantity, or orders with --jobs; if they are times after all, add --times per-order."
        )
    if per_many := [
        column.label
        for column in jobs.machines
        if column.measure.pieces and "times" not in options.given
    ]:
        options.warn(
            f"The times in {listed(per_many, most=4)} are for so many pieces, and no column gives the quantities. "
            "Add one, or confirm the times as they are with --times per-order."
        )
    elif PER_PIECE in bases:
        options.note(
            "The times are per piece, and no column gives quantities, so each job counts as one piece."
        )
    return [PER_ORDER] * len(bases)


def settle_unit(jobs: Jobs, bases: list[str], options: Options) -> None:
    """A unit in the columns' names will do for --time-unit, if there is only one, or if each column has its own."""
    if options.time_unit:
        return
    timed = [column for column, basis in zip(jobs.machines, bases, strict=True) if basis != RATE]
    others = [
        *filter(None, jobs.setups),
        *(jobs.data[role] for role in ("due", "release") if role in jobs.data),
    ]
    units = {column.measure.unit: column for column in (*timed, *others) if column.measure.unit}
    if len(units) > 1 and all(column.measure.unit for column in (*timed, *others)):
        shortest = min(
            (str(column.measure.unit) for column in timed or others), key=SECONDS.__getitem__
        )
        units = {shortest: units[shortest]}
    if len(units) > 1 or (not units and timed and RATE in bases):
        columns = list(units.values()) or [timed[0], jobs.machines[bases.index(RATE)]]
        raise InputError(
            f"The columns {listed([column.label for column in columns])} are in different units. "
            "Say with --time-unit which one to plan in; columns that name no unit are taken to be in it."
        )
    if units or RATE in bases:
        options.given["time_unit"] = next(iter(units), None) or _rate_unit(jobs.machines[0])


def times_of(
    jobs: Jobs, bases: list[str], numbers: dict[str, Numbers], options: Options
) -> tuple[FloatArray, BoolArray]:
    """The time of each job on each machine, and whether it skips that."""
    zero_skips = options.given.get("skips") is True
    _check_rows(jobs)
    quantity = _quantities(jobs, bases, numbers, options)
    times = []
    for column, basis in zip(jobs.machines, bases, strict=True):
        values = numbers[column.place].column(
            column, empty=np.nan if zero_skips else _NO_TIME, dash=np.nan
        )
        values = np.where(values == 0, np.nan, values) if zero_skips else values
        if basis == RATE:
            for index in np.flatnonzero(values == 0)[:1]:
                raise column.error(
                    index,
                    "at a rate of 0 the job would never end. Give its rate, or - if it skips this machine.",
                )
            times.append(
                quantity * SECONDS[_rate_unit(column)] / SECONDS[str(options.time_unit)] / values
            )
        elif column.measure.basis == RATE:  # the header is overruled, and so is its unit
            times.append(values * (quantity if basis == PER_PIECE else 1))
        else:
            values = in_time_unit(values, column, options)
            times.append(
                np.round(values * quantity / (column.measure.pieces or 1), 9)
                if basis == PER_PIECE
                else values
            )
    skips = np.isnan(times).T
    unknown = (
        column
        for column in jobs.machines
        if not column.is_floats and {"n/a", "N/A"} & {*column.distinct}
    )
    if not zero_skips and (first := next(unknown, None)):
        options.warn(
            f"N/A in {first.origin.label} was read as a skip, although a time may be missing. "
            "Fill it in, write -, or confirm it with --skips."
        )
    for index in np.flatnonzero(skips.all(axis=1))[:1]:
        raise jobs.machines[0].error(
            index, f"job {jobs.names[index]!r} skips every machine. Give it a time, or delete it."
        )
    if zero_skips and not skips.any():
        options.note("--skips has no effect, as no time is empty or 0.")
    return np.where(skips, 0, np.transpose(times)), skips


def _check_rows(jobs: Jobs) -> None:
    """A row without any time is seldom a job."""
    first = jobs.machines[0]
    for index in range(len(jobs.names) if len(jobs.machines) > 1 and not first.is_floats else 0):
        cells = (column.cells[index] for column in jobs.machines)
        if any(
            could_be_time(cell) or cell in _SPECIAL or re.search(r"\d", str(cell)) for cell in cells
        ):
            continue
        fault = f"{jobs.names[index]!r} has no times at all. Fill them in, or delete it if it is no job."
        is_full = all(column.cells[index] != "" for column in jobs.machines) and not first.turned
        raise first.error(
            index, fault + " If each column is a job, add --machines-in-rows." * is_full
        )


def _rate_unit(column: Column) -> str:
    return (column.measure.basis == RATE and column.measure.unit) or "hours"


def _quantities(
    jobs: Jobs, bases: list[str], numbers: dict[str, Numbers], options: Options
) -> FloatArray:
    column = jobs.data.get("quantity")
    if column is None or set(bases) == {PER_ORDER}:
        if column and "times" not in options.given:
            options.note(
                f"Left out the quantities in {column.label}: times are per order. "
                "If they are per piece, add --times per-piece."
            )
        return np.ones(len(jobs.names))
    whole = [
        machine.label
        for machine, basis in zip(jobs.machines, bases, strict=True)
        if basis == PER_ORDER
    ]
    kinds = " or ".join(
        basis.replace("-", " ") for basis in dict.fromkeys(bases) if basis != PER_ORDER
    )
    options.note(
        f"Times are {kinds}, for the quantities in {column.label}{f'; but per order in {listed(whole)}' * bool(whole)}."
    )
    if not column.meaning.is_sure and not column.is_told:
        options.warn(
            f"{column.label} was read as the quantity, going by a part of its name. "
            f"Settle it with --columns quantity={column.handle}."
        )
    return numbers[column.place].column(column, empty="Give the quantity.")
