"""Taillard's acceleration, for makespan alone: every move of 16 jobs, one job to a lane, in two passes."""

from typing import NamedTuple

import numpy as np

from sifsga.problems.ticks import Ticks
from sifsga.search.kernels.lanes import WIDTH, aligned, load, maximum, splat, store, where
from sifsga.support.arrays import Array, IntArray
from sifsga.support.compiling import inlined, kernel


class Mover(NamedTuple):
    """Scratch space; the last axis is the lanes."""

    tails: Array
    """For each row and machine, the time from that operation's start to the end of the schedule."""
    floors: Array
    """For each row, the makespan that the release times from there on force."""
    free: Array
    times: Array
    """The moved jobs' times; in the last row, their release times."""
    makespans: Array
    """The answer: row r holds the makespan with each lane's job moved in front of the job now at r."""


def make_mover(shop: Ticks) -> Mover:
    (jobs, machines), dtype = shop.times.shape, shop.times.dtype
    shapes = (jobs + 1, machines), (jobs + 1,), (machines,), (machines + 1,), (jobs + 1,)
    return Mover(*(aligned((*shape, WIDTH), dtype) for shape in shapes))


@kernel
def score_moves(shop: Ticks, work: Mover, sequence: IntArray, length: int, first: int) -> None:
    """Score all moves within `sequence[:length]` of the jobs at `first` and the 15 positions after it.

    In its own lane a job is taken out by giving it no length and no release time.
    """
    machines = len(work.free)
    for lane in range(min(WIDTH, length - first)):
        job = sequence[first + lane]
        for machine in range(machines):
            work.times[machine, lane] = shop.times[job, machine]
        work.times[machines, lane] = shop.release[job]
    _fill_tails(shop, work, sequence, length, first)
    for machine in range(machines):
        store(work.free, (machine, 0), 0)
    for row in range(length + 1):
        job, present = sequence[min(row, length - 1)], _present(row, first)
        end = where(present, splat(shop.release[job]), 0)
        moved_end, makespan = load(work.times, (machines, 0)), load(work.floors, (row, 0))
        for machine in range(machines):
            free = load(work.free, (machine, 0))
            moved_end = maximum(moved_end, free) + load(work.times, (machine, 0))
            makespan = maximum(makespan, moved_end + load(work.tails, (row, machine, 0)))
            end = maximum(end, free) + where(present, splat(shop.times[job, machine]), 0)
            store(work.free, (machine, 0), end)
        store(work.makespans, (row, 0), makespan)


@inlined
def _fill_tails(shop: Ticks, work: Mover, sequence: IntArray, length: int, first: int) -> None:
    machines = len(work.free)
    for machine in range(machines):
        store(work.tails, (length, machine, 0), 0)
    store(work.floors, (length, 0), 0)
    nothing = floor = load(work.floors, (length, 0))
    for row in range(length - 1, -1, -1):
        job, present, tail = sequence[row], _present(row, first), nothing
        for step in range(machines):
            back = np.uint64(machines - 1 - step)
            tail = maximum(tail, load(work.tails, (row + 1, back, 0)))
            tail = tail + where(present, splat(shop.times[job, back]), 0)
            store(work.tails, (row, back, 0), tail)
        floor = maximum(floor, tail + where(present, splat(shop.release[job]), 0))
        store(work.floors, (row, 0), floor)


@inlined
def _present(row: int, first: int) -> int:
    """The lanes in which the job at `row` stays where it is."""
    return ~(1 << (row - first)) if 0 <= row - first < WIDTH else -1
