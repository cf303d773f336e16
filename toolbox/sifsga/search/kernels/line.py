"""A shop as the vector lanes see it: machines in a row, with times in int32 and costs in float32.

A shop that does not fit those types is rounded. The lanes then only steer, and the rule of timing scores their finds.
"""

from typing import NamedTuple

from sifsga.support.arrays import Array, FloatArray, IntArray

DUE, RELEASE, TARDINESS_RATE, INVENTORY_RATE, RANK = FACTS = range(5)
ARRIVAL, TO_FAMILY, FAMILY = EXTRAS = range(3)
WAITING_RATE, RANKED = 9, 10
TALLY = 11
"""A tally holds the nine objectives; the summed rate of jobs that wait to ship; and how many jobs had an old rank."""


class Line(NamedTuple):
    times: IntArray
    """A row per job: its time on each machine, or -1 for a skip; then its EXTRAS."""
    facts: Array
    """A row per job, of its FACTS."""
    holds: Array
    """For each position: 0 where a batch ships, else 1."""
    ready: IntArray
    deliveries: IntArray
    """How much earlier than the last each job is due, in working time."""
    past: Array
    """The tally to start from."""
    units: FloatArray
    base: FloatArray
    """An objective is its tally times its unit, plus its base. What is past stays out of the tally, for precision."""
    wanted: int
    """A bit for each objective that is needed."""


class Features(NamedTuple):
    """What a line has beyond times. A plain shop has None in its place, and so compiles none of this."""

    setups: IntArray
    """By the FAMILY of the job before, the TO_FAMILY of the job after, and the machine, unless all are alike."""
    last_families: IntArray
    """What each machine starts with."""
    has_setups: bool
    has_gaps: bool
    """Whether some job skips a machine, or passes it without a set-up."""
    blocking: bool
    clock: Array
    """What to add to a working time, halved `clock_shift` times, to get the clock time. Empty without a calendar."""
    clock_shift: int
