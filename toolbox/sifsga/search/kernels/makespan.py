"""Taillard's acceleration: every move of 16 jobs, one job to a lane, in two passes.

It finds the makespan, with a time of delivery added to each job's end. The earlier a job is due, the longer that can
be made, and so it finds the maximum tardiness too.
"""

from typing import NamedTuple

import numpy as np

from sifsga.search.kernels.lanes import (
    WIDTH,
    Lanes,
    aligned,
    load,
    maximum,
    narrow,
    signed,
    splat,
    store,
    unsigned,
    where,
)
from sifsga.search.kernels.line import FAMILY, TO_FAMILY, Features, Line
from sifsga.support.arrays import IntArray
from sifsga.support.compiling import inlined

TABLE_MEMORY = 2**26


class Tables(NamedTuple):
    """A line with its jobs across the lanes, which are the last axis."""

    times: IntArray
    """A row per machine, and one of release times."""
    into: IntArray
    """The set-ups before each job, by the family before it and the machine."""
    out_of: IntArray
    """The set-ups after each job, by the family after it and the machine. The last row is for the end."""


class Mover(NamedTuple):
    """Scratch space; the last axis is the lanes."""

    tails: IntArray
    """For each row and machine, the time from that operation's start to the end of the schedule."""
    floors: IntArray
    """For each row, the makespan that the release times from there on force."""
    free: IntArray
    """When each machine is free; and in a last row, when the jobs so far are delivered."""
    deliveries: IntArray
    makespans: IntArray
    """The answer: row r holds the makespan with each lane's job moved in front of the job now at r."""


def make_tables(line: Line, features: Features | None) -> Tables | None:
    """None where the acceleration does not hold, or would take too much memory."""
    jobs, machines = len(line.times), len(line.ready)
    setups = np.zeros((1, 1, 1), np.int32) if features is None else features.setups
    before, after, stages = setups.shape
    if (features and features.has_gaps) or 4 * jobs * stages * (before + after) > TABLE_MEMORY:
        return None
    width = -(-jobs // WIDTH) * WIDTH
    shapes = (machines + 1, width), (before, stages, width), (after + 1, stages, width)
    tables = Tables(*(aligned(shape, np.int32) for shape in shapes))
    tables.times[:, :jobs] = line.times[:, : machines + 1].T
    tables.into[:, :, :jobs] = setups[:, line.times[:, machines + TO_FAMILY]].transpose(0, 2, 1)
    tables.out_of[:-1, :, :jobs] = setups[line.times[:, machines + FAMILY]].transpose(1, 2, 0)
    return tables


def make_mover(line: Line) -> Mover:
    jobs, machines = len(line.times), len(line.ready)
    shapes = (jobs + 1, machines), (jobs + 1,), (machines + 1,), (jobs + 1,)
    tails, floors, free, makespans = (aligned((*shape, WIDTH), np.int32) for shape in shapes)
    return Mover(tails, floors, free, aligned((jobs + WIDTH,), np.int32), makespans)


@inlined
def score_moves(
    line: Line,
    features: Features | None,
    tables: Tables,
    mover: Mover,
    sequence: IntArray,
    first: int,
) -> None:
    """Score all moves of the jobs numbered from `first` to `first` + 15, be they in the sequence or not.

    In its own lane a job is passed over. The two rows that would leave it where it is mean nothing.
    """
    machines, length = len(line.ready), len(sequence)
    _fill_tails(line, features, mover, sequence, first)
    for machine in range(machines):
        store(mover.free, (machine, 0), line.ready[machine])
    store(mover.free, (machines, 0), 0)
    for row in range(length + 1):
        _insert(line, features, tables, mover, sequence, row, first)
        if row < length:
            _pass(line, features, mover, sequence, row, first)


@inlined
def _insert(
    line: Line,
    features: Features | None,
    tables: Tables,
    mover: Mover,
    sequence: IntArray,
    row: int,
    first: int,
) -> None:
    machines = len(line.ready)
    end, makespan = load(tables.times, (machines, first)), load(mover.floors, (row, 0))
    if features is not None:
        before, per_machine = _family(line, features, sequence, row - 1), tables.into.shape[1] > 1
        after = (
            line.times[sequence[row], machines + TO_FAMILY]
            if row < len(sequence)
            else len(tables.out_of) - 1
        )
        held = end - end
    for machine in range(machines):
        free, tail = load(mover.free, (machine, 0)), load(mover.tails, (row, machine, 0))
        if features is not None:
            free = free + load(tables.into, (before, machine * per_machine, first))
            tail = tail + load(tables.out_of, (after, machine * per_machine, first))
        start = maximum(end, free)
        end = start + load(tables.times, (machine, first))
        makespan = maximum(makespan, end + tail)
        if features is not None and features.blocking:
            makespan, held = maximum(makespan, start + held), tail
    delivered = maximum(load(mover.free, (machines, 0)), end + load(mover.deliveries, (first,)))
    store(mover.makespans, (row, 0), maximum(makespan, delivered))


@inlined
def _pass(
    line: Line, features: Features | None, mover: Mover, sequence: IntArray, row: int, first: int
) -> None:
    """Add the job at `row` to the machines' free times."""
    machines, job = len(line.ready), sequence[row]
    present, end = ~_lane(job, first), splat(line.times[job, machines])
    whole = _lane(job, first) == 0
    if features is not None:
        gone = _lane(sequence[row - 1], first) if row else 0
        to, per_machine = line.times[job, machines + TO_FAMILY], features.setups.shape[2] > 1
        near = features.setups[_family(line, features, sequence, row - 1), to]
        far = features.setups[_family(line, features, sequence, row - 2), to]
        held = end
    for machine in range(machines):
        ready = free = load(mover.free, (machine, 0))
        if features is not None:
            ready = free + _either(gone, far[machine * per_machine], near[machine * per_machine])
        start = maximum(end, ready)
        end = start + line.times[job, machine]
        store(mover.free, (machine, 0), end if whole else where(present, end, free))
        if features is not None and features.blocking:
            if machine:
                store(
                    mover.free,
                    (unsigned(machine - 1), 0),
                    start if whole else where(present, start, held),
                )
            held = free
    delivered = load(mover.free, (machines, 0))
    store(
        mover.free,
        (machines, 0),
        where(present, maximum(delivered, end + mover.deliveries[job]), delivered),
    )


@inlined
def _fill_tails(
    line: Line, features: Features | None, mover: Mover, sequence: IntArray, first: int
) -> None:
    machines, length = len(line.ready), len(sequence)
    for machine in range(machines):
        store(mover.tails, (length, machine, 0), 0)
    floor = splat(np.int32(0))
    store(mover.floors, (length, 0), floor)
    for row in range(length - 1, -1, -1):
        job = sequence[row]
        tail = splat(mover.deliveries[job])
        present, whole = ~_lane(job, first), _lane(job, first) == 0
        if features is not None:
            # Past the end there is no set-up, which a factor of 0 says.
            gone = _lane(sequence[row + 1], first) if row + 1 < length else 0
            rows, per_machine = (
                features.setups[line.times[job, machines + FAMILY]],
                features.setups.shape[2] > 1,
            )
            near = rows[line.times[sequence[min(row + 1, length - 1)], machines + TO_FAMILY]]
            far = rows[line.times[sequence[min(row + 2, length - 1)], machines + TO_FAMILY]]
            has_near, has_far = row + 1 < length, row + 2 < length
        for step in range(machines):
            machine = unsigned(machines - 1 - step)
            onward = later = load(mover.tails, (row + 1, machine, 0))
            if features is not None:
                stage = machine if per_machine else unsigned(0)
                onward = later + _either(
                    gone, narrow(far[stage] * has_far), narrow(near[stage] * has_near)
                )
                if (
                    features.blocking and step
                ):  # the next job waits for this one to start on the machine after
                    tail = maximum(tail, onward)
                    after = machine + unsigned(1)
                    store(
                        mover.tails,
                        (row, after, 0),
                        where(present, tail, load(mover.tails, (row, after, 0))),
                    )
            tail = maximum(tail, onward) + line.times[job, machine]
            store(mover.tails, (row, machine, 0), tail if whole else where(present, tail, later))
        floor = where(present, maximum(floor, tail + line.times[job, machines]), floor)
        store(mover.floors, (row, 0), floor)


@inlined
def _lane(job: int, first: int) -> int:
    """The bit of the job's lane, or 0 if it has none."""
    lane = signed(job) - first
    return 1 << lane if 0 <= lane < WIDTH else 0


@inlined
def _either(lanes: int, chosen: int, otherwise: int) -> Lanes:
    return where(lanes, splat(chosen), otherwise) if lanes else splat(otherwise)


@inlined
def _family(line: Line, features: Features, sequence: IntArray, row: int) -> int:
    """The family of the job at a row, or before the first row that which the machines start with."""
    return (
        line.times[sequence[row], len(line.ready) + FAMILY]
        if row >= 0
        else features.last_families[0]
    )
