"""Convert a shop's `Ticks` to the `LaneShop` that the vector lanes time, if they can time it."""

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
from sifsga.problems.timing.working_time import TO_END, TO_WORK, convert_times
from sifsga.search.flow.kernels.lane_shop import (
    OLD_JOBS,
    TOTALS,
    WAITING_RATE,
    LaneFeatures,
    LaneShop,
)
from sifsga.support.arrays import Array, FloatArray

MAX_NO_WAIT_JOBS = 2000
"""The delays between all pairs of more jobs would take too long to compute."""
CLOSED_TIME_BITS = 18
"""The table of closed time has at most 2 to this power entries."""
FLOAT32_EXACT = 2**24
"""Up to here, float32 holds every whole number."""


def to_lanes(ticks: Ticks) -> tuple[LaneShop | None, LaneFeatures | None]:
    """The shop and its features. Both are None if the lanes cannot time it."""
    if not _fits_lanes(ticks):
        return None, None
    if ticks.flow == NO_WAIT:
        ticks = _no_wait_as_one_machine(ticks)
    release, ready, due = (
        convert_times(ticks.working_time, 0, TO_WORK, times)
        for times in (ticks.release, _ready(ticks), ticks.due.clip(0, 2**50))
    )
    end = horizon(ticks._replace(release=release, ready=ready))
    # The ticks in one step of the lanes' int32 times.
    scale = 1.0 if ticks.times.dtype == np.int32 else _power_of_two(end) / 2**29
    due = due.clip(max=end) / scale
    longest_delivery = max(0, 2**31 - 2**24 - end / scale)
    delivery_times = np.minimum(due.max() - due, longest_delivery).astype(np.int32)
    return _lane_shop(ticks, release, ready, delivery_times, scale), _features(ticks, end, scale)


def exactness(
    ticks: Ticks, shop: LaneShop | None, features: LaneFeatures | None
) -> tuple[bool, bool]:
    """Whether the lanes' values are exact when below FLOAT32_EXACT, and whether all are exact."""
    if shop is None or ticks.times.dtype != np.int32:
        return False, False
    end = horizon(ticks)
    if features is not None and ticks.working_time is not None:
        starts = convert_times(
            ticks.working_time, 0, TO_WORK, np.append(ticks.release, _ready(ticks))
        )
        rounded = features.closed_time_shift or (np.append(features.closed_time, starts) % 1).any()
        # A job without work can be complete while the shop is closed, which no working time says.
        all_have_work = (shop.times[:, : len(shop.ready)] > 0).any(axis=1).all()
        if rounded or not all_have_work:
            return False, False
        end += float(features.closed_time.max())
    fixed = ticks.fixed_objectives
    numbers = np.concatenate((ticks.due, ticks.inventory_rate, ticks.tardiness_rate, fixed or ()))
    rates = np.maximum(ticks.inventory_rate, ticks.tardiness_rate).clip(min=1).sum()
    rates += fixed.waiting_rate if fixed else 0
    end += np.abs(ticks.due).max()
    exact = not (numbers % 1).any() and max(end, rates) < FLOAT32_EXACT
    return bool(exact), bool(exact and end * (rates + ticks.times.size) < FLOAT32_EXACT)


def _fits_lanes(ticks: Ticks) -> bool:
    unsupported = (ticks.units, ticks.pinned, ticks.blocked_stage, ticks.pending)
    if any(part is not None for part in unsupported) or ticks.flow == NO_IDLE:
        return False
    working_time = ticks.working_time
    if working_time is not None and (working_time.bounds != working_time.bounds[0]).any():
        return False
    if ticks.slots is not None and (np.diff(ticks.slots) != 1).any():
        return False
    if ticks.flow == NO_WAIT:
        simple = working_time is None and not _has_skips(ticks)
        return simple and SETUP_TIME not in ticks.columns and len(ticks.times) <= MAX_NO_WAIT_JOBS
    # The lanes form batches in the order of the sequence. That is the order of completion only if
    # all jobs end on the same machine.
    ends_differ = ticks.skips is not None and ticks.skips[:, -1].any()
    return not (ends_differ and INVENTORY_COST in ticks.columns)


def _has_skips(ticks: Ticks) -> bool:
    """Whether machines can differ in their last family, or some job skips one."""
    if ticks.skips is not None:
        return True
    if ticks.initial_family is None:
        return False
    return not ticks.times.all() or len(set(ticks.initial_family)) > 1


def _ready(ticks: Ticks) -> Array:
    return np.zeros(ticks.times.shape[1], ticks.times.dtype) if ticks.ready is None else ticks.ready


def _no_wait_as_one_machine(ticks: Ticks) -> Ticks:
    """One machine whose set-ups, which may be negative, are the delays between pairs of jobs."""
    jobs, machines = ticks.times.shape
    ends = ticks.times.cumsum(axis=1, dtype=ticks.times.dtype)
    starts = ends - ticks.times
    # When each machine is free: a row for each job that may come before, and one for the start.
    free = np.vstack((ends - ends[:, -1:], _ready(ticks)))
    delays = np.full((jobs + 1, jobs), -ends.max())
    for machine in range(machines):
        needed = free[:, [machine]] - starts[:, machine]
        if (
            ticks.setups is not None
            and ticks.family is not None
            and ticks.initial_family is not None
        ):
            table = ticks.setups[min(machine, len(ticks.setups) - 1)]
            needed += table[np.append(ticks.family, ticks.initial_family[machine])][
                :, ticks.to_family
            ]
        np.maximum(delays, needed, out=delays)
    families = np.arange(jobs)
    return ticks._replace(
        times=ends[:, -1:],
        setups=delays[None],
        family=families,
        to_family=families,
        initial_family=np.array([jobs]),
        ready=None,
    )


def _lane_shop(
    ticks: Ticks, release: FloatArray, ready: FloatArray, delivery_times: Array, scale: float
) -> LaneShop:
    jobs = len(ticks.times)
    times = _rounded(ticks.times, scale)
    if ticks.skips is not None:
        times[ticks.skips] = -1
    families = [
        np.zeros(jobs) if each is None else each for each in (ticks.to_family, ticks.family)
    ]
    times = np.column_stack((times, _rounded(release, scale), *families))
    rate_scale = _power_of_two(max(ticks.inventory_rate.max(), ticks.tardiness_rate.max()))
    job_data = (
        ticks.due / scale,
        ticks.release / scale,
        ticks.tardiness_rate / rate_scale,
        ticks.inventory_rate / rate_scale,
        np.full(jobs, -1) if ticks.old_position is None else ticks.old_position,
    )

    factors = np.full(COUNT, scale)
    factors[[INVENTORY_COST, TARDINESS_COST]] *= rate_scale
    factors[[LATE_JOBS, MOVED]] = 1
    offsets = np.zeros(COUNT)
    totals = np.zeros(TOTALS, np.float32)
    if ticks.fixed_objectives is not None:
        offsets[:] = ticks.fixed_objectives[:COUNT]
        maxima = [MAKESPAN, MAX_TARDINESS]
        totals[maxima] = offsets[maxima] / scale
        offsets[maxima] = 0
        totals[WAITING_RATE] = ticks.fixed_objectives.waiting_rate / rate_scale
    if ticks.slots is not None and len(ticks.slots):
        totals[OLD_JOBS] = ticks.slots[0]

    needed = set(ticks.columns.tolist())
    if needed & {MAX_TARDINESS, LATE_JOBS}:
        needed.add(TOTAL_TARDINESS)  # it guides the search for these
    return LaneShop(
        times=times.astype(np.int32, order="C"),
        job_data=np.column_stack(job_data).clip(-1e30, 1e30).astype(np.float32, order="C"),
        batch_open=((ticks.batched + np.arange(1, jobs + 1)) % ticks.batch_size > 0).astype(
            np.float32
        ),
        ready=_rounded(ready, scale),
        delivery_times=delivery_times,
        initial_totals=totals,
        factors=factors,
        offsets=offsets,
        needed=sum(1 << column for column in needed),
    )


def _features(ticks: Ticks, end: float, scale: float) -> LaneFeatures | None:
    if all(part is None for part in (ticks.setups, ticks.skips, ticks.working_time, ticks.flow)):
        return None
    closed_time = np.zeros(0)
    shift = 0
    if ticks.working_time is not None:
        # Rounding adds at most one to each time on a path.
        latest = int(end / scale) + 2 * ticks.times.size
        shift = max(0, latest.bit_length() - CLOSED_TIME_BITS)
        work = ((np.arange(1, (latest >> shift) + 2) << shift) - 1) * scale
        closed_time = (convert_times(ticks.working_time, 0, TO_END, work) - work) / scale
    setups = np.zeros((1, 1, 1)) if ticks.setups is None else ticks.setups.transpose(1, 2, 0)
    last_families = (
        np.zeros(ticks.times.shape[1]) if ticks.initial_family is None else ticks.initial_family
    )
    return LaneFeatures(
        setups=_rounded(setups, scale),
        last_families=last_families.astype(np.int32),
        has_setups=ticks.setups is not None,
        has_skips=_has_skips(ticks),
        blocking=ticks.flow == BLOCKING,
        closed_time=closed_time.astype(np.float32),
        closed_time_shift=shift,
    )


def _rounded(times: Array, scale: float) -> Array:
    if scale != 1 or times.dtype.kind != "i":
        times = np.rint(times / scale)
    return times.astype(np.int32, order="C")


def _power_of_two(number: float) -> float:
    """The next power of two above the number. Dividing by it loses no precision."""
    return math.ldexp(1.0, math.frexp(number)[1])
