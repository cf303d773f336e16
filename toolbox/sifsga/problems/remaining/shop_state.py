"""The shop state at the moment of replanning: what has started, and what each machine is doing."""

from typing import NamedTuple

import numpy as np

from sifsga.problems.shop import Shop
from sifsga.problems.timing.workspace import OperationTimes, make_operation_times
from sifsga.support.arrays import Array, FloatArray, IntArray


class MachineState(NamedTuple):
    """One unit of a machine, once it has finished the work that it has begun.

    Attributes:
        stage: The machine's name.
        unit: Which of its identical copies this is, from 1.
        free: When it can take new work.
        family: What it is set up for; None before its first job.
        prepared: A job that has not started here, but whose set-up is done or under way.
        setup: The working time of that set-up.
        setup_start: When it started.
        setup_end: When it ends.
        wasted: The working time of earlier set-ups that no job made use of.
    """

    stage: str
    unit: int
    free: float = 0.0
    family: str | None = None
    prepared: str | None = None
    setup: float = 0.0
    setup_start: float = 0.0
    setup_end: float = 0.0
    wasted: float = 0.0


def idle_units(shop: Shop) -> tuple[MachineState, ...]:
    """The state of every unit before its first job, machine by machine."""
    return tuple(
        MachineState(machine, unit + 1)
        for machine, count in zip(shop.machines, shop.units, strict=True)
        for unit in range(count)
    )


StartedOperations = dict[str, Array]
"""Columns with a row per operation, as `result.json` stores them: `job` and `stage`, which are
indices in the shop, then the fields of `OperationTimes`, and `work`."""


class ShopState(NamedTuple):
    """The shop state as the flow-shop kernels take it. Times are in the shop's time unit.

    Attributes:
        now: The moment of replanning.
        order: The old plan's sequence as job indices, without the jobs that are gone.
        log: The times of the operations that have started, with a row per job of the shop and a
            column per stage. `unit` is 0 for the others.
        work: Their working times, in the same shape.
        machines: The state of every unit, stage by stage.
    """

    now: float
    order: IntArray
    log: OperationTimes
    work: FloatArray
    machines: tuple[MachineState, ...]

    def started(self) -> StartedOperations:
        """The operations that have started: the inverse of `as_matrices`."""
        job, stage = np.nonzero(self.log.unit)
        matrices = self.log._asdict() | {"work": self.work}
        columns = {name: matrix[job, stage] for name, matrix in matrices.items()}
        return {"job": job, "stage": stage} | columns


def as_matrices(
    started: StartedOperations, shape: tuple[int, ...]
) -> tuple[OperationTimes, FloatArray]:
    """`ShopState.log` and `ShopState.work`, for a flow shop whose times have this shape."""
    log = make_operation_times(*shape)
    work = np.zeros(shape)
    cells = np.array(started["job"], int), np.array(started["stage"], int)
    for name, matrix in (log._asdict() | {"work": work}).items():
        matrix[cells] = started[name]
    return log, work
