"""Tables with a row per operation, and how the rows of two such tables are matched by name."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from sifsga.support.arrays import Array, FloatArray, IntArray


@dataclass(frozen=True, eq=False)
class OperationTable:
    """Which job and machine each row is about. Subclasses add further columns.

    Attributes:
        jobs: The names of the jobs.
        machines: The names of the machines.
        job: For each row, its index in `jobs`.
        machine: For each row, its index in `machines`.
        labels: For each row, the operation's label. None for a flow shop, in which a job's
            operations are told apart by their machines.
    """

    jobs: Sequence[str]
    machines: Sequence[str]
    job: IntArray
    machine: IntArray
    labels: Array | None = field(default=None, kw_only=True)

    def rows_in(self, other: "OperationTable") -> IntArray:
        """For each row, the row of `other` with the same operation; -1 if there is none.

        That is the same job and label, or if either table lacks labels, the same job and machine.
        """
        if self.labels is not None and other.labels is not None:
            keys = zip(other.job.tolist(), other.labels.tolist(), strict=True)
            index = {key: row for row, key in enumerate(keys)}
            keys = zip(self.job_in(other.jobs).tolist(), self.labels.tolist(), strict=True)
            return np.array([index.get(key, -1) for key in keys], int)
        count = len(other.machines)
        machine = indices_of(self.machines, other.machines)[self.machine]
        job = self.job_in(other.jobs).astype(np.int64)
        wanted = np.where((job < 0) | (machine < 0), -1, job * count + machine)
        return find_keys(other.job.astype(np.int64) * count + other.machine, wanted)

    def job_in(self, jobs: Sequence[str]) -> IntArray:
        """For each row, the index of its job among other names; -1 if it is not there."""
        return indices_of(self.jobs, jobs)[self.job]

    def label(self, row: int) -> str:
        """An operation as messages name it: "A on Saw", or "A (step 10) on Saw"."""
        step = "" if self.labels is None else f" (step {self.labels[row]})"
        return f"{self.jobs[self.job[row]]}{step} on {self.machines[self.machine[row]]}"


@dataclass(frozen=True, eq=False)
class RouteTable(OperationTable):
    """A shop's routes. The rows come job by job, and within a job in the order of its route.

    Attributes:
        time: The processing time, in the shop's time unit; NaN at a stage that the job skips.
    """

    time: FloatArray

    def times_of(self, table: OperationTable) -> FloatArray:
        """The time of each of a table's operations on its machine; NaN if the routes have none."""
        return values_at(self.time, table.rows_in(self), np.nan)


def indices_of(names: Iterable[str], known: Sequence[str]) -> IntArray:
    """The index of each name in `known`; -1 for one that is not there."""
    index = {name: number for number, name in enumerate(known)}
    return np.array([index.get(name, -1) for name in names], np.int32)


def find_keys(keys: IntArray, wanted: IntArray) -> IntArray:
    """The index in `keys` of each wanted number; -1 for one that is not there."""
    order = np.append(keys.argsort(kind="stable"), -1)
    found = order[keys[order[:-1]].searchsorted(wanted)]
    return np.where(values_at(keys, found, -1) == wanted, found, -1)


def values_at(column: Array, rows: IntArray, default: float) -> Array:
    """The values of a column in these rows, and `default` where the row is -1."""
    return np.append(column, default)[rows]
