"""`Ticks`: a flow shop as the kernels read it, with its times and rates in whole ticks.

The kernels number all units of a shop from 0, stage by stage. Without parallel machines, a unit's
number is thus its stage.
"""

from typing import Any, NamedTuple

import numpy as np

from sifsga.problems.timing.working_time import WorkingTime, make_working_time
from sifsga.support.arrays import Array, BoolArray, FloatArray, IntArray

BLOCKING, NO_WAIT, NO_IDLE = 1, 2, 3
"""The values of `Ticks.flow`."""

_ALWAYS_OPEN = make_working_time([np.array([[0.0, 1.0]])], [np.empty((0, 2))], week=1, whole=True)


class PartialObjectives(NamedTuple):
    """The objectives of the jobs that have finished so far, in ticks, in `OBJECTIVES`' order."""

    makespan: float
    max_tardiness: float
    inventory_cost: float
    tardiness_cost: float
    total_tardiness: float
    flow_time: float
    late_jobs: float
    setup_time: float
    moved: float
    waiting_rate: float
    """The summed inventory rate of the finished jobs that have not shipped."""


class PendingJobs(NamedTuple):
    """The fixed jobs that a free job may finish before, in order of completion.

    Their batches depend on the sequence, so `Ticks.fixed_objectives` leaves out their makespan and
    inventory cost. It includes their other objectives.
    """

    completion: FloatArray
    inventory_rate: FloatArray
    old_jobs_before: IntArray
    """For each, how many of the old plan's jobs in `Ticks` come before it in the sequence."""


class PinnedJobs(NamedTuple):
    """Jobs that come first, in a given order, wherever a sequence has them."""

    jobs: IntArray
    is_pinned: BoolArray
    """For each job of the shop, whether it is among `jobs`."""
    is_under_way: BoolArray
    """For each job of the shop, whether it has started, and so may come before the pinned jobs."""


class Ticks(NamedTuple):
    """The kernels' read-only view of a flow shop.

    A feature that the shop lacks is None, and then costs no time, not even to compile.

    Times are int32 where no schedule's working time can overflow that, and otherwise float64.
    Objectives are always summed in float64, which holds whole numbers exactly up to 2⁵³, and beyond
    that rounds but never wraps.
    """

    times: Array
    """The processing times, with a row per job and a column per stage."""
    release: Array
    due: FloatArray
    inventory_rate: FloatArray
    tardiness_rate: FloatArray
    batch_size: int
    per_time: float
    """Ticks in one time unit."""
    per_rate: float
    """Ticks in a rate of 1."""
    columns: IntArray
    """The index in `OBJECTIVES` of each objective that is optimised."""
    per_objective: FloatArray
    """Ticks in a value of 1 of each of those."""
    has_due_dates: bool = False
    """Without them, `due` is all 0."""
    flow: int | None = None
    """`BLOCKING`, `NO_WAIT` or `NO_IDLE`; None or 0 where jobs may wait between the stages."""
    skips: BoolArray | None = None
    """Whether each job skips each stage."""
    units: IntArray | None = None
    """The number of units at each stage."""
    working_time: WorkingTime | None = None

    setups: Array | None = None
    """Set-up times by stage (one table if all are alike), previous `family`, and `to_family`."""
    family: IntArray | None = None
    """The row of `setups` that applies after each job."""
    to_family: IntArray | None = None
    """The column of `setups` that applies before each job."""
    initial_family: IntArray | None = None
    """The row of `setups` that applies before each unit's first job."""

    # The fields below describe what is fixed in a remaining problem. The arrays above then hold
    # only the jobs that have operations left.
    ready: Array | None = None
    """When each unit has finished its fixed operations."""
    fixed_objectives: PartialObjectives | None = None
    """What the fixed operations add to the objectives."""
    batched: int = 0
    """How many jobs `fixed_objectives` has put into batches."""
    pending: PendingJobs | None = None
    old_position: IntArray | None = None
    """Each job's position in the old sequence; -1 for a new job."""
    slots: IntArray | None = None
    """The position, among all old jobs, of the first, second, ... old job of a sequence."""
    pinned: PinnedJobs | None = None
    blocked_stage: IntArray | None = None
    """The stage that each job blocks until it starts on its next; -1 for none."""


def is_plain(ticks: Ticks) -> bool:
    """Whether it is the paper's permutation flow shop, with nothing fixed or pinned."""
    features = (ticks.flow, ticks.skips, ticks.units, ticks.working_time, ticks.setups)
    fixed = (ticks.ready, ticks.pinned, ticks.fixed_objectives)
    return all(part is None for part in features + fixed)


def with_narrowest_times(ticks: Ticks) -> Ticks:
    """The same shop, read-only, with its times as int32 if that is safe and else as float64."""
    times = {
        name: array
        for name in ("times", "release", "setups", "ready")
        if (array := getattr(ticks, name)) is not None
    }
    whole = all(array.dtype.kind == "i" or not (array % 1).any() for array in times.values())
    dtype = np.int32 if whole and horizon(ticks) < 2**31 else np.float64
    times = {name: np.ascontiguousarray(array, dtype) for name, array in times.items()}
    return read_only(ticks._replace(**times))


def read_only(ticks: Ticks) -> Ticks:
    """Protect the arrays from writing. Numba would compile anew for one that is writable."""
    for part in ticks:
        if isinstance(part, np.ndarray):
            part.flags.writeable = False
    return ticks


def latest_release(ticks: Ticks) -> float:
    """The time by which every job is released and every unit is ready."""
    ready = 0 if ticks.ready is None else ticks.ready.max()
    return float(max(ticks.release.max(), ready))


def horizon(ticks: Ticks) -> float:
    """An upper bound on the makespan of any sequence, if the shop never closes."""
    times = ticks.times
    setup = 0.0 if ticks.setups is None else float(ticks.setups.max())
    bound = latest_release(ticks) + setup * sum(times.shape)
    if ticks.flow is None and ticks.units is None:
        # Each operation of a critical path is the path's first of its job or of its machine.
        longest = times.max(axis=0).sum(dtype=float) + times.max(axis=1).sum(dtype=float)
        return bound + float(longest)
    return bound + setup * times.size + float(times.sum(dtype=float))


def stage_of_units(ticks: Ticks) -> IntArray:
    """The stage of each of the shop's units."""
    return np.repeat(np.arange(ticks.times.shape[1]), 1 if ticks.units is None else ticks.units)


def first_units(ticks: Ticks) -> IntArray:
    """The number of each stage's first unit, followed by the count of all units."""
    stages = np.arange(ticks.times.shape[1] + 1)
    return np.searchsorted(stage_of_units(ticks), stages).astype(np.int32)


def with_all_features(ticks: Ticks) -> Ticks:
    """The same shop, with parts that have no effect in place of those that are None.

    All such shops have the same Numba type, but for `units` and the type of their times. So one
    compiled kernel serves every mix of features.
    """
    jobs, stages = ticks.times.shape
    units = len(stage_of_units(ticks))
    zeros = np.zeros(jobs, np.int32)
    no_job = np.zeros(jobs, bool)
    neutral: dict[str, Any] = {
        "flow": 0,
        "skips": np.zeros((jobs, stages), bool),
        "setups": np.zeros((1, 1, 1), ticks.times.dtype),
        "family": zeros,
        "to_family": zeros,
        "initial_family": np.zeros(units, np.int32),
        "ready": np.zeros(units, ticks.times.dtype),
        "fixed_objectives": PartialObjectives(*[0.0] * len(PartialObjectives._fields)),
        "pending": PendingJobs(np.zeros(0), np.zeros(0), np.zeros(0, np.int32)),
        "old_position": zeros - 1,
        "slots": zeros,
        "pinned": PinnedJobs(np.zeros(0, np.int32), no_job, no_job),
        "blocked_stage": zeros - 1,
        "working_time": _ALWAYS_OPEN._replace(
            bounds=_ALWAYS_OPEN.bounds.repeat(stages, axis=0), always_open=np.ones(stages, bool)
        ),
    }
    missing = {name: part for name, part in neutral.items() if getattr(ticks, name) is None}
    return read_only(ticks._replace(**missing))
