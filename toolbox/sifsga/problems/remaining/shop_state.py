"""What is fixed at the moment of replanning."""

from typing import NamedTuple

from sifsga.problems.timing.workspace import OperationTimes
from sifsga.support.arrays import FloatArray, IntArray


class MachineState(NamedTuple):
    """A machine once it has finished what it has begun."""

    stage: str
    unit: int
    free: float = 0.0
    family: str | None = None
    """What it is set up for; None before its first job."""
    prepared: str | None = None
    """A job that has not started, but whose set-up, below, is done or under way."""
    setup: float = 0.0
    setup_start: float = 0.0
    setup_end: float = 0.0
    wasted: float = 0.0
    """Earlier set-ups that no job made use of."""


class ShopState(NamedTuple):
    """In the shop's time unit."""

    now: float
    order: IntArray
    """The old sequence, without the jobs that are gone."""
    log: OperationTimes
    """A row per job of the shop, with the operations that have started."""
    work: FloatArray
    machines: tuple[MachineState, ...]
    """Stage by stage."""
