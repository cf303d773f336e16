"""A flow shop in the form that the vector lanes time: int32 times and float32 costs.

A shop that does not fit those types is rounded. The lanes then only guide the search, and the
exact `Scorer` scores what they find. `to_lanes.py` makes this form.
"""

from typing import NamedTuple

from sifsga.support.arrays import Array, FloatArray, IntArray

DUE, RELEASE, TARDINESS_RATE, INVENTORY_RATE, OLD_RANK = JOB_DATA = range(5)
EARLIEST_START, TO_FAMILY, FAMILY = EXTRA_COLUMNS = range(3)
WAITING_RATE, OLD_JOBS = 9, 10
TOTALS = 11
"""The running totals of a sequence are the nine objectives, the summed inventory rate of the jobs
that wait to ship, and the number of jobs so far that were in the old plan."""


class LaneShop(NamedTuple):
    """The jobs, and the state of the shop before the first of them."""

    times: IntArray
    """A row per job: its time on each machine, or -1 for a skip, and then the EXTRA_COLUMNS."""
    job_data: Array
    """A row per job, with the columns JOB_DATA."""
    batch_open: Array
    """For each position: 0 if a batch ships there, else 1."""
    ready: IntArray
    """When each machine is free."""
    delivery_times: IntArray
    """How much earlier than the latest due date each job is due, in working time."""
    initial_totals: Array
    """The TOTALS before the first job."""
    factors: FloatArray
    offsets: FloatArray
    """An objective in ticks is its total times its factor, plus its offset. The offset keeps the
    sums of a replan's fixed jobs out of float32."""
    needed: int
    """A bit for each objective that must be computed."""


class LaneFeatures(NamedTuple):
    """Set-ups, skips, blocking and working time. A plain shop has None, and compiles none of it."""

    setups: IntArray
    """By the FAMILY of the job before, the TO_FAMILY of the job after, and the machine. The last
    axis has length 1 if all machines are alike."""
    last_families: IntArray
    """The family that each machine starts with."""
    has_setups: bool
    has_skips: bool
    """Whether some job skips a machine, or passes it without a set-up."""
    blocking: bool
    closed_time: Array
    """What to add to a working time to get the elapsed time. Empty if the shop never closes."""
    closed_time_shift: int
    """The index into `closed_time` is the working time shifted right by so many bits."""
