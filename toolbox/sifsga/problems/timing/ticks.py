"""A shop's numbers as whole multiples of a small unit, so that sums of decimals are exact."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from sifsga.problems.objectives import OBJECTIVES
from sifsga.problems.timing.working_time import WorkingTime, make_working_time
from sifsga.support.arrays import Array, BoolArray, FloatArray, IntArray

# Powers of ten, and their multiples that turn hours and days into whole seconds.
SCALES = sorted(factor * 10**power for factor in (1, 6, 36, 864) for power in range(10))
BLOCKING, NO_WAIT, NO_IDLE = 1, 2, 3
_ALWAYS = make_working_time([np.array([[0.0, 1.0]])], [np.empty((0, 2))], week=1, whole=True)


class PartialObjectives(NamedTuple):
    """The objectives of the jobs placed so far."""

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
    """Fixed jobs that free ones may finish before, in order of completion.

    `fixed_objectives` lacks only their inventory.
    """

    completion: FloatArray
    inventory_rate: FloatArray
    behind: IntArray
    """How many of the old plan's free jobs stand before each in the sequence."""


class PinnedJobs(NamedTuple):
    """Jobs that come before all others, in this order, wherever a sequence has them."""

    jobs: IntArray
    pinned: BoolArray
    """For each job, whether it is one of them."""
    exempt: BoolArray
    """For each job, whether it is under way, and so may come earlier still."""


class Ticks(NamedTuple):
    """The kernels' read-only view of a shop. What a shop lacks is None, and costs no time, not even to compile.

    Times are int32 where no schedule's working time can overflow that, and otherwise float64. Objectives are always
    summed in float64, which holds whole numbers exactly up to 2⁵³ and beyond that rounds but never wraps.
    Machines are numbered stage by stage.
    """

    times: Array
    release: Array
    due: FloatArray
    inventory_rate: FloatArray
    tardiness_rate: FloatArray
    batch_size: int
    per_time: float
    """Ticks in one unit of time."""
    per_rate: float
    """Ticks in one unit of a rate."""
    columns: IntArray
    """Where the kernels put the objectives that are optimised."""
    per_objective: FloatArray
    """Ticks in one unit of each of those."""
    dated: bool = False
    flow: int | None = None
    skips: BoolArray | None = None
    units: IntArray | None = None
    """The machines of each stage."""
    working_time: WorkingTime | None = None

    setups: Array | None = None
    """Indexed by the stage (0 if all are alike), the previous job's `family`, and this job's `to_family`."""
    family: IntArray | None = None
    to_family: IntArray | None = None
    last: IntArray | None = None
    """The row of `setups` that each machine starts from."""

    # The rest describes what is fixed in a shop that is replanned. The arrays above then hold the free jobs alone.
    ready: Array | None = None
    """When each machine is free."""
    fixed_objectives: PartialObjectives | None = None
    placed: int = 0
    """How many jobs `fixed_objectives` has put into batches."""
    pending: PendingJobs | None = None
    rank: IntArray | None = None
    """Each job's old rank; -1 for a new job."""
    slots: IntArray | None = None
    """The new rank of the first, second, ... old job of a sequence."""
    pinned: PinnedJobs | None = None
    holds: IntArray | None = None
    """The stage that each job blocks until it starts on its next; -1 for none."""


def is_plain(ticks: Ticks) -> bool:
    """Whether it is the paper's shop, from its start."""
    features = (
        ticks.flow is None
        and ticks.skips is None
        and ticks.units is None
        and ticks.working_time is None
    )
    return (
        features
        and ticks.setups is None
        and ticks.ready is None
        and ticks.pinned is None
        and ticks.fixed_objectives is None
    )


def sealed(ticks: Ticks) -> Ticks:
    """With times in the narrowest type that is safe, and no array that can be written to."""
    lengths = {name: getattr(ticks, name) for name in ("times", "release", "setups", "ready")}
    lengths = {name: array for name, array in lengths.items() if array is not None}
    whole = all(array.dtype.kind == "i" or not (array % 1).any() for array in lengths.values())
    dtype = np.int32 if whole and horizon(ticks) < 2**31 else np.float64
    lengths = {name: np.ascontiguousarray(array, dtype) for name, array in lengths.items()}
    return read_only(ticks._replace(**lengths))


def read_only(ticks: Ticks) -> Ticks:
    for part in ticks:
        if isinstance(part, np.ndarray):
            part.flags.writeable = False
    return ticks


def horizon(ticks: Ticks) -> float:
    """A time by which any sequence is done, if the shop never closes."""
    times, begin = ticks.times, float(ticks.release.max())
    if ticks.ready is not None:
        begin = max(begin, float(ticks.ready.max()))
    if ticks.setups is not None:
        begin += float(ticks.setups.max()) * sum(times.shape)
    if (
        ticks.flow is None and ticks.units is None
    ):  # each step of a critical path enters a new job or a new machine
        return begin + float(
            times.max(axis=0).sum(dtype=float) + times.max(axis=1).sum(dtype=float)
        )
    if ticks.setups is not None:
        begin += float(ticks.setups.max()) * times.size
    return begin + float(times.sum(dtype=float))


def stage_of_machines(ticks: Ticks) -> IntArray:
    return np.repeat(np.arange(ticks.times.shape[1]), 1 if ticks.units is None else ticks.units)


def first_machines(ticks: Ticks) -> IntArray:
    """Each stage's first machine, and then the number of machines."""
    return np.searchsorted(stage_of_machines(ticks), np.arange(ticks.times.shape[1] + 1)).astype(
        np.int32
    )


def general(ticks: Ticks) -> Ticks:
    """With parts that do nothing in place of those that it lacks, so that one compiled kernel serves every mix."""
    (jobs, stages), machines = ticks.times.shape, len(stage_of_machines(ticks))
    nobody, zeros = np.full(jobs, -1, np.int32), np.zeros(jobs, np.int32)
    neutral: dict[str, Any] = {
        "flow": 0,
        "skips": np.zeros((jobs, stages), bool),
        "setups": np.zeros((1, 1, 1), ticks.times.dtype),
        "family": zeros,
        "to_family": zeros,
        "last": np.zeros(machines, np.int32),
        "ready": np.zeros(machines, ticks.times.dtype),
        "fixed_objectives": PartialObjectives(*[0.0] * len(PartialObjectives._fields)),
        "pending": PendingJobs(np.zeros(0), np.zeros(0), np.zeros(0, np.int32)),
        "rank": nobody,
        "slots": zeros,
        "pinned": PinnedJobs(np.zeros(0, np.int32), np.zeros(jobs, bool), np.zeros(jobs, bool)),
        "holds": nobody,
        "working_time": _ALWAYS._replace(
            bounds=_ALWAYS.bounds.repeat(stages, axis=0), always=np.ones(stages, bool)
        ),
    }
    return read_only(
        ticks._replace(
            **{name: part for name, part in neutral.items() if getattr(ticks, name) is None}
        )
    )


def layout(
    objectives: Sequence[str], per_time: float, per_rate: float
) -> tuple[IntArray, FloatArray]:
    """Where the kernels put these objectives, and how many ticks make one unit of each."""
    kinds = [OBJECTIVES[name] for name in objectives]
    per_objective = [
        1.0 if kind.is_count else per_time * (per_rate if kind.is_cost else 1.0) for kind in kinds
    ]
    columns = [list(OBJECTIVES).index(name) for name in objectives]
    return np.array(columns, dtype=np.int64), np.array(per_objective)


def scale_of(*arrays: FloatArray) -> float | None:
    """The smallest scale that makes all values whole, if there is one."""
    for scale in SCALES:
        # A few values first: most scales fail at once.
        if all(_is_whole(a.flat[:64] * scale) for a in arrays) and all(
            _is_whole(a * scale) for a in arrays
        ):
            return float(scale)
    return None


def scaled(array: FloatArray, scale: float | None) -> FloatArray:
    return array.copy() if scale is None else np.rint(array * scale)


def _is_whole(values: FloatArray) -> bool:
    # The tolerance forgives a spreadsheet's 0.1 + 0.2.
    return bool((np.abs(values - np.rint(values)) <= 1e-15 * np.abs(values)).all())
