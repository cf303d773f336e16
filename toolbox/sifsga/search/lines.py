"""From a shop to the line that the vector lanes time, wherever there is one."""

import math

import numpy as np

from sifsga.problems.objectives import (
    COUNT,
    INVENTORY_COST,
    LATE_JOBS,
    MAKESPAN,
    MAX_TARDINESS,
    MOVED,
    SETUP_TIME,
    TARDINESS_COST,
    TOTAL_TARDINESS,
)
from sifsga.problems.timing.ticks import BLOCKING, NO_IDLE, NO_WAIT, Ticks, horizon
from sifsga.problems.timing.working_time import TO_END, TO_WORK, converted
from sifsga.search.kernels.line import RANKED, TALLY, WAITING_RATE, Features, Line
from sifsga.support.arrays import Array, FloatArray

MOST_NO_WAIT_JOBS = 2000
"""The delays between all pairs of more jobs would take too long to work out."""
CLOCK_BITS = 18
WHOLE = 2**24
"""Up to here, float32 holds every whole number."""


def line_of(shop: Ticks) -> tuple[Line | None, Features | None]:
    if not _fits_lanes(shop):
        return None, None
    if shop.flow == NO_WAIT:
        shop = _as_one_machine(shop)
    release, ready = (
        shop.release,
        np.zeros(shop.times.shape[1]) if shop.ready is None else shop.ready,
    )
    release, ready, due = (
        converted(shop.working_time, 0, TO_WORK, times)
        for times in (release, ready, shop.due.clip(0, 2**50))
    )
    span = horizon(shop._replace(release=release, ready=ready))
    unit = 1.0 if shop.times.dtype == np.int32 else _power_of_two(span) / 2**29
    due = due.clip(max=span) / unit
    deliveries = np.minimum(due.max() - due, max(0, 2**31 - 2**24 - span / unit)).astype(np.int32)
    return _line(shop, release, ready, deliveries, unit), _features(shop, span, unit)


def exactness(shop: Ticks, line: Line | None, features: Features | None) -> tuple[bool, bool]:
    """Whether the lanes give the rule's very values where those are below WHOLE; and whether all must be below it."""
    if line is None or shop.times.dtype != np.int32:
        return False, False
    end = horizon(shop)
    if features is not None and shop.working_time is not None:
        # A job without any work can be complete while the shop is closed, which no working time can say.
        worked = converted(
            shop.working_time,
            0,
            TO_WORK,
            np.append(shop.release, 0 if shop.ready is None else shop.ready),
        )
        rounded = features.clock_shift or (features.clock % 1).any() or (worked % 1).any()
        if rounded or not (line.times[:, : len(line.ready)] > 0).any(axis=1).all():
            return False, False
        end += float(features.clock.max())
    facts = np.concatenate(
        (shop.due, shop.inventory_rate, shop.tardiness_rate, shop.fixed_objectives or ())
    )
    rates = np.maximum(shop.inventory_rate, shop.tardiness_rate).clip(min=1).sum()
    rates += 0 if shop.fixed_objectives is None else shop.fixed_objectives.waiting_rate
    end += np.abs(shop.due).max()
    whole = not (facts % 1).any() and max(end, rates) < WHOLE
    return bool(whole), bool(whole and end * (rates + shop.times.size) < WHOLE)


def _fits_lanes(shop: Ticks) -> bool:
    if (
        any(part is not None for part in (shop.units, shop.pinned, shop.holds, shop.pending))
        or shop.flow == NO_IDLE
    ):
        return False
    if (
        shop.working_time is not None
        and (shop.working_time.bounds != shop.working_time.bounds[0]).any()
    ):
        return False
    if shop.slots is not None and (np.diff(shop.slots) != 1).any():
        return False
    if shop.flow == NO_WAIT:
        simple = shop.skips is None and shop.working_time is None and not _has_gaps(shop)
        return simple and SETUP_TIME not in shop.columns and len(shop.times) <= MOST_NO_WAIT_JOBS
    # The lanes form batches in the order of the sequence, which is that of completion if all jobs end on one machine.
    return shop.skips is None or not shop.skips[:, -1].any() or INVENTORY_COST not in shop.columns


def _has_gaps(shop: Ticks) -> bool:
    if shop.skips is not None:
        return True
    return shop.last is not None and bool(
        (shop.times == 0).any() or (shop.last != shop.last[0]).any()
    )


def _as_one_machine(shop: Ticks) -> Ticks:
    """A job that cannot wait ends a fixed time after the one before: one machine, whose set-ups may be negative."""
    jobs, machines = shop.times.shape
    ends = shop.times.cumsum(axis=1, dtype=shop.times.dtype)
    ready = np.zeros(machines, ends.dtype) if shop.ready is None else shop.ready
    # A row for each job that may come before, and one for the start.
    frees, starts = np.vstack((ends - ends[:, -1:], ready)), ends - shop.times
    setups = np.full((jobs + 1, jobs), -ends.max())
    for machine in range(machines):
        needed = frees[:, [machine]] - starts[:, machine]
        if shop.setups is not None and shop.family is not None and shop.last is not None:
            table = shop.setups[min(machine, len(shop.setups) - 1)]
            needed += table[np.append(shop.family, shop.last[machine])][:, shop.to_family]
        np.maximum(setups, needed, out=setups)
    own = np.arange(jobs)
    return shop._replace(
        times=ends[:, -1:],
        setups=setups[None],
        family=own,
        to_family=own,
        last=np.array([jobs]),
        ready=None,
    )


def _line(
    shop: Ticks, release: FloatArray, ready: FloatArray, deliveries: Array, unit: float
) -> Line:
    jobs = len(shop.times)
    times = _rounded(shop.times, unit)
    if shop.skips is not None:
        times[shop.skips] = -1
    families = [np.zeros(jobs) if each is None else each for each in (shop.to_family, shop.family)]
    rate = _power_of_two(max(shop.inventory_rate.max(), shop.tardiness_rate.max()))
    rank = np.full(jobs, -1) if shop.rank is None else shop.rank
    facts = (
        shop.due / unit,
        shop.release / unit,
        shop.tardiness_rate / rate,
        shop.inventory_rate / rate,
        rank,
    )

    units, base, past = np.full(COUNT, unit), np.zeros(COUNT), np.zeros(TALLY)
    units[[INVENTORY_COST, TARDINESS_COST]] *= rate
    units[[LATE_JOBS, MOVED]] = 1
    if shop.fixed_objectives is not None:
        base[:] = shop.fixed_objectives[:COUNT]
        maxima = [MAKESPAN, MAX_TARDINESS]
        past[maxima], base[maxima] = base[maxima] / unit, 0
        past[WAITING_RATE] = shop.fixed_objectives.waiting_rate / rate
    if shop.slots is not None and len(shop.slots):
        past[RANKED] = shop.slots[0]

    wanted = set(shop.columns.tolist())
    if wanted & {MAX_TARDINESS, LATE_JOBS}:
        wanted.add(TOTAL_TARDINESS)  # it guides the search for these
    return Line(
        times=np.column_stack((times, _rounded(release, unit), *families)).astype(
            np.int32, order="C"
        ),
        facts=np.column_stack(facts).clip(-1e30, 1e30).astype(np.float32, order="C"),
        holds=((shop.placed + np.arange(1, jobs + 1)) % shop.batch_size > 0).astype(np.float32),
        ready=_rounded(ready, unit),
        deliveries=deliveries,
        past=past.astype(np.float32),
        units=units,
        base=base,
        wanted=sum(1 << column for column in wanted),
    )


def _features(shop: Ticks, span: float, unit: float) -> Features | None:
    if (
        shop.setups is None
        and shop.skips is None
        and shop.working_time is None
        and shop.flow is None
    ):
        return None
    clock, shift = np.zeros(0), 0
    if shop.working_time is not None:
        # Rounding adds at most one to each time on a path.
        reach = int(span / unit) + 2 * shop.times.size
        shift = max(0, reach.bit_length() - CLOCK_BITS)
        work = ((np.arange(1, (reach >> shift) + 2) << shift) - 1) * unit
        clock = (converted(shop.working_time, 0, TO_END, work) - work) / unit
    return Features(
        setups=_rounded(
            np.zeros((1, 1, 1)) if shop.setups is None else shop.setups.transpose(1, 2, 0), unit
        ),
        last_families=np.zeros(shop.times.shape[1], np.int32)
        if shop.last is None
        else shop.last.astype(np.int32),
        has_setups=shop.setups is not None,
        has_gaps=_has_gaps(shop),
        blocking=shop.flow == BLOCKING,
        clock=clock.astype(np.float32),
        clock_shift=shift,
    )


def _rounded(times: Array, unit: float) -> Array:
    return (times if unit == 1 and times.dtype.kind == "i" else np.rint(times / unit)).astype(
        np.int32, order="C"
    )


def _power_of_two(number: float) -> float:
    """One near the number. Dividing by it loses nothing."""
    return math.ldexp(1.0, math.frexp(number)[1])
