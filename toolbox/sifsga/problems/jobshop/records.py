"""`ShopRecords`: the kernels' own copy of a `JobTicks`, with room for what they work out.

Numba hands every array of a tuple to every function, as seven numbers each, and its compile time
grows with them. So the many columns of a `JobTicks` are gathered into a few arrays of records.
"""

from typing import Any, NamedTuple

import numpy as np

from sifsga.problems.jobshop.ticks import JobTicks
from sifsga.problems.timing.working_time import WorkingTime
from sifsga.support.arrays import Array, FloatArray, IntArray


def record_type(indices: str, times: str) -> Any:
    """A record with these fields of int64, and these of float64."""
    fields = [(name, "i8") for name in indices.split()] + [(name, "f8") for name in times.split()]
    return np.dtype((np.record, fields))


# The fields have the meaning that `JobTicks` gives them. An `end_x` is the next owner's `first_x`.
_JOB = record_type(
    "first_operation end_operation first_after end_after",
    "ready release due deadline inventory_rate tardiness_rate",
)
_OPERATION = record_type(
    "job first_mode end_mode first_copy end_copy family old_unit old_previous", "wait"
)
_MODE = record_type("unit", "time own_setup")
# While operations are placed, a unit is `free` from some time and set up for a `family`, it has a
# `workload`, and `last_old` is its latest operation that is not `NEW`.
_UNIT = record_type(
    "machine setup_table unit_family family last_old",
    "change_time unit_ready unit_workload free workload",
)
_COPY = record_type("", "copy_ready free")


class ShopRecords(NamedTuple):
    """A shop, and its state after the operations that have been placed so far."""

    jobs: Array
    operations: Array
    modes: Array
    units: Array
    copies: Array
    """Those of all tools. An operation without a tool has an empty range of them."""
    after: IntArray
    setups: FloatArray
    working_time: WorkingTime
    job_ready: FloatArray
    """For each job, the end of its latest operation and its wait. In the end, its completion."""
    totals: FloatArray
    """The set-up time and the moved operations, without those that are fixed."""


def as_records(ticks: JobTicks) -> ShopRecords:
    """Copy a shop. `timing.reset` fills in its state."""

    def records(kind: Any, count: int, **more: Array) -> Array:
        array = np.zeros(count, kind)
        for name, column in more.items():
            array[name] = column
        return array

    def columns(*names: str) -> dict[str, Array]:
        return {name: getattr(ticks, name) for name in names}

    def ranges(name: str, first: IntArray) -> dict[str, Array]:
        return {f"first_{name}": first[:-1], f"end_{name}": first[1:]}

    copies = ranges("copy", np.append(ticks.first_copy, ticks.first_copy[-1]))
    return ShopRecords(
        jobs=records(
            _JOB,
            len(ticks.ready),
            **ranges("operation", ticks.first_operation),
            **ranges("after", ticks.first_after),
            **columns("ready", "release", "due", "deadline", "inventory_rate", "tardiness_rate"),
        ),
        operations=records(
            _OPERATION,
            len(ticks.job),
            **ranges("mode", ticks.first_mode),
            **{name: column[ticks.tool] for name, column in copies.items()},
            **columns("job", "family", "old_unit", "old_previous", "wait"),
        ),
        modes=records(_MODE, len(ticks.unit), **columns("unit", "time", "own_setup")),
        units=records(
            _UNIT,
            len(ticks.machine),
            setup_table=ticks.setup_table[ticks.machine],
            change_time=ticks.change_time[ticks.machine],
            **columns("machine", "unit_family", "unit_ready", "unit_workload"),
        ),
        copies=records(_COPY, len(ticks.copy_ready), **columns("copy_ready")),
        after=ticks.after,
        setups=ticks.setups,
        working_time=ticks.working_time,
        job_ready=np.zeros(len(ticks.ready)),
        totals=np.zeros(2),
    )
