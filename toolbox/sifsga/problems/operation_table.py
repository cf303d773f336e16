"""Tables with a row per operation, and how the rows of two such tables are matched by name."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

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
    """

    jobs: Sequence[str]
    machines: Sequence[str]
    job: IntArray
    machine: IntArray

    def rows_in(self, other: "OperationTable") -> IntArray:
        """For each row, the row of `other` with the same job and machine; -1 if there is none."""
        # The spare last row and column are for the names that `other` lacks.
        rows = np.full((len(other.jobs) + 1, len(other.machines) + 1), -1)
        rows[other.job, other.machine] = np.arange(len(other.job))
        machine = indices_of(self.machines, other.machines)[self.machine]
        return rows[self.job_in(other.jobs), machine]

    def job_in(self, jobs: Sequence[str]) -> IntArray:
        """For each row, the index of its job among other names; -1 if it is not there."""
        return indices_of(self.jobs, jobs)[self.job]

    def label(self, row: int) -> str:
        """An operation as messages name it: "A on Saw"."""
        return f"{self.jobs[self.job[row]]} on {self.machines[self.machine[row]]}"


@dataclass(frozen=True, eq=False)
class RouteTable(OperationTable):
    """A shop's routes. The rows come job by job, and within a job in the order of its route.

    Attributes:
        time: The processing time, in the shop's time unit; NaN at a stage that the job skips.
    """

    time: FloatArray


def indices_of(names: Iterable[str], known: Sequence[str]) -> IntArray:
    """The index of each name in `known`; -1 for one that is not there."""
    index = {name: number for number, name in enumerate(known)}
    return np.array([index.get(name, -1) for name in names], np.int32)


def values_at(column: Array, rows: IntArray, default: float) -> Array:
    """The values of a column in these rows, and `default` where the row is -1."""
    return np.append(column, default)[rows]
