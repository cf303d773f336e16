"""`JobTicks`: a job shop as the kernels read it, in flat arrays of whole ticks."""

from typing import Any, NamedTuple

import numpy as np

from sifsga.problems.timing.working_time import WorkingTime
from sifsga.support.arrays import FloatArray, IntArray

TOTAL_WORKLOAD, MAX_WORKLOAD, OVERRUN = range(9, 12)
"""The kernels' values begin with `JOB_SHOP_OBJECTIVES`, whose first nine columns are numbered as a
flow shop's. `OVERRUN` is no objective, but the sum of the times by which deadlines are missed."""
COUNT = 12

NEW = -1
"""In `old_unit`: an operation that the old plan lacked, and that therefore cannot move."""
GONE = -2
"""In `old_unit`: a unit that the shop no longer has."""
NO_FAMILY = 0
"""The family of a unit that has had no job."""


class JobTicks(NamedTuple):
    """The kernels' read-only view of a job shop, or of what is left of one that is under way.

    Operations are numbered job by job, in the order of each route. Units are numbered through the
    shop, machine by machine. A *mode* is a unit and a time; modes are numbered operation by
    operation. An array `first_x` has one more entry than there are owners, so that owner `i` has
    the items in `range(first_x[i], first_x[i + 1])`.

    All shops have the same Numba type, so each kernel is compiled once. Indices are int32, and
    times are float64, which are whole numbers if some scale makes them so.
    """

    # For each job
    first_operation: IntArray
    """A job that is under way may have no operation left."""
    ready: FloatArray
    """The earliest start of its first operation, or its completion if it has none."""
    release: FloatArray
    """From when its flow time counts."""
    due: FloatArray
    deadline: FloatArray
    """A completion that no plan may pass. It is infinite unless the job was put first."""
    inventory_rate: FloatArray
    tardiness_rate: FloatArray
    first_after: IntArray
    after: IntArray
    """The jobs that must be complete before its first operation. Each has operations."""

    # For each operation
    job: IntArray
    first_mode: IntArray
    wait: FloatArray
    tool: IntArray
    """-1 if it needs none."""
    family: IntArray
    """Its job's family, from 1."""
    old_unit: IntArray
    """Its unit in the old plan, or `NEW` or `GONE`."""
    old_previous: IntArray
    """The operation before it there, among those that are not `NEW`; -1 for the first."""

    # For each mode
    unit: IntArray
    time: FloatArray
    own_setup: FloatArray
    """The time of a change to this operation's family; -1 where the machine's rule holds."""

    # For each unit
    machine: IntArray
    unit_ready: FloatArray
    unit_family: IntArray
    """What it is set up for. A negative number is a family whose set-up was made in advance."""
    unit_workload: FloatArray
    """The work of its fixed operations."""

    # For each tool, and for each of its copies
    first_copy: IntArray
    copy_ready: FloatArray

    # For each machine
    setup_table: IntArray
    """Its table in `setups`; -1 if it has none."""
    change_time: FloatArray
    """Without a table, the time of any change of family."""
    setups: FloatArray
    """Set-up times by table, previous family and next family."""
    working_time: WorkingTime

    has_setups: bool
    batch_size: int
    has_due_dates: bool
    """Whether the shop has due dates. Without them, `due` is all 0."""
    fixed_setup_time: float
    fixed_moved: float
    per_time: float
    """Ticks in one time unit."""
    per_rate: float
    """Ticks in a rate of 1."""
    columns: IntArray
    """The index among the kernels' values of each objective that is optimised."""
    per_objective: FloatArray
    """Ticks in a value of 1 of each of those."""


def with_kernel_types(ticks: JobTicks) -> JobTicks:
    """The same shop with contiguous, read-only arrays of int32 or float64."""
    arrays: dict[str, Any] = {}
    for name, array in ticks._asdict().items():
        if isinstance(array, np.ndarray):
            is_time = JobTicks.__annotations__[name] == FloatArray
            arrays[name] = np.ascontiguousarray(array, np.float64 if is_time else np.int32)
            arrays[name].flags.writeable = False
    return ticks._replace(**arrays)


def first_indices(counts: IntArray | list[int] | tuple[int, ...]) -> IntArray:
    """An array `first_x` for owners with so many items each."""
    return np.append(0, np.cumsum(counts, dtype=np.int64))


def owners(first: IntArray) -> IntArray:
    """The owner of each item, from an array `first_x`."""
    return np.repeat(np.arange(len(first) - 1, dtype=np.int32), np.diff(first))
