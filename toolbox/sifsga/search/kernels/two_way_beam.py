"""Beam search for the makespan, which builds a sequence from both ends (Libralesso et al. 2022).

A node's bound is the most that any machine needs: its two ends plus the work between them. Each node grows
at the end where fewer children can still beat the best makespan. Index 0 is the front and 1 the back, where
the machines are stored in reverse so that one loop serves both.
"""

from typing import NamedTuple

import numpy as np

from sifsga.search.kernels.archive import JOB
from sifsga.search.kernels.lanes import (
    WIDTH,
    aligned,
    at_most,
    divide,
    load,
    maximum,
    splat,
    store,
    where,
    widen,
)
from sifsga.search.kernels.line import Line
from sifsga.search.kernels.shortlist import Shortlist, close_level, propose, trace
from sifsga.support.arrays import Array, IntArray
from sifsga.support.compiling import inlined, kernel

FREE, BUSY = 0, 1
BOUND, USE = 0, 1


class TwoWayBeam(NamedTuple):
    times: Array
    """By end, machine and job."""
    release: Array
    loads: Array
    """By end and machine: the work of all jobs."""
    nodes: Array
    """By level (two in turn), node, end, FREE or BUSY time, and machine."""
    waiting: IntArray
    children: Array
    """Of the current parent, by end, BOUND or USE of that end's machines, and job."""
    promises: Array
    ceiling: float
    """The largest bound worth following."""
    idle_weight: float


def two_way_beam_search(
    line: Line, best: float, idle_weight: float, shortlist: Shortlist, halt: Array
) -> IntArray:
    """Some sequences that may beat the makespan `best`; none if halted."""
    jobs, machines, width = len(line.times), len(line.ready), shortlist.history.shape[1]
    blocks = -(-jobs // WIDTH)
    times, release = (
        aligned((2, machines, blocks * WIDTH), np.float32),
        aligned((2, blocks * WIDTH), np.float32),
    )
    times[0, :, :jobs], release[0, :jobs] = line.times[:, :machines].T, line.times[:, machines]
    times[1] = times[0, ::-1]
    beam = TwoWayBeam(
        times,
        release,
        loads=times.sum(axis=2, dtype=float).astype(np.float32),
        nodes=np.zeros((2, width, 2, 2, machines), np.float32),
        waiting=np.zeros((2, width, blocks), np.uint16),
        children=aligned((2, 2, blocks * WIDTH), np.float32),
        promises=aligned((WIDTH,), np.float32),
        ceiling=best * (1 - 1e-6),
        idle_weight=idle_weight,
    )
    beam.nodes[0, 0, :, FREE] = 1e-9  # no division by zero
    beam.nodes[0, 0, 0, FREE] += line.ready
    at_back, placed = np.divmod(trace(shortlist, _search(beam, shortlist, halt), 2 * jobs), jobs)
    places = np.where(at_back, 2 * jobs - np.arange(jobs), np.arange(jobs))
    return np.take_along_axis(placed, places.argsort(axis=1), axis=1).astype(JOB)


@kernel
def _search(beam: TwoWayBeam, shortlist: Shortlist, halt: Array) -> int:
    jobs, count = len(shortlist.history), 1
    for job in range(jobs):
        beam.waiting[0, 0, job // WIDTH] |= 1 << (job % WIDTH)
    for level in range(jobs):
        for parent in range(count):
            if halt[0]:
                return 0
            _expand(beam, shortlist, level, parent)
        count = close_level(shortlist, level)
        for node in range(count):
            parent, move = divmod(shortlist.history[level, node], 2 * jobs)
            _extend(beam, level % 2, parent, node, move // jobs, move % jobs)
    return count


@inlined
def _expand(beam: TwoWayBeam, shortlist: Shortlist, level: int, parent: int) -> None:
    jobs, node, waiting = (
        len(shortlist.history),
        beam.nodes[level % 2, parent],
        beam.waiting[level % 2, parent],
    )
    end = int(_score_children(beam, node, waiting, 1) > _score_children(beam, node, waiting, 0))
    machines, other_use = node.shape[2], 0.0
    for machine in range(machines):
        other_use += node[1 - end, BUSY, machine] / node[1 - end, FREE, machine]
    # Early on, idle time tells more than the bound; at the end only the bound counts.
    done = (level + 1) / jobs
    per_idle = beam.idle_weight * (1 - done) / machines
    for block in range(len(waiting)):
        if waiting[block]:
            bound = widen(load(beam.children, (end, BOUND, block * WIDTH)))
            idle = splat(2 * machines - other_use) - widen(
                load(beam.children, (end, USE, block * WIDTH))
            )
            bits = waiting[block] & at_most(bound, beam.ceiling)
            propose(
                shortlist,
                bound * (idle * per_idle + done),
                bits,
                (2 * parent + end) * jobs + block * WIDTH,
            )


@inlined
def _score_children(beam: TwoWayBeam, node: Array, waiting: IntArray, end: int) -> float:
    """Fill in one end's children. Return how promising that end is to branch on: few children, high bounds."""
    last, promise = node.shape[2] - 1, splat(np.float32(0))
    for block in range(len(waiting)):
        if not waiting[block]:
            continue
        first = block * WIDTH
        finish = load(beam.release, (end, first))
        bound = use = splat(np.float32(0))
        for machine in range(last + 1):
            facing = np.uint64(last - machine)
            busy, time = node[end, BUSY, machine], load(beam.times, (end, machine, first))
            ahead = (
                beam.loads[end, machine]
                - busy
                + node[1 - end, FREE, facing]
                - node[1 - end, BUSY, facing]
            )
            start = maximum(finish, node[end, FREE, machine])
            bound, finish = maximum(bound, start + ahead), start + time
            use = divide(time + busy, finish) + use
        store(beam.children, (end, BOUND, first), bound)
        store(beam.children, (end, USE, first), use)
        # A child that is left counts against its end, and the more so the more room it has.
        room = bound - beam.ceiling * 1.01
        promise = where(waiting[block] & at_most(bound, beam.ceiling), room + promise, promise)
    store(beam.promises, (0,), promise)
    total = 0.0
    for lane in range(WIDTH):
        total += beam.promises[lane]
    return total


@inlined
def _extend(beam: TwoWayBeam, side: int, parent: int, child: int, end: int, job: int) -> None:
    old, new = beam.nodes[side, parent], beam.nodes[1 - side, child]
    finish = beam.release[end, job]
    for machine in range(old.shape[2]):
        finish = max(finish, old[end, FREE, machine]) + beam.times[end, machine, job]
        new[end, FREE, machine] = finish
        new[end, BUSY, machine] = old[end, BUSY, machine] + beam.times[end, machine, job]
        new[1 - end, FREE, machine] = old[1 - end, FREE, machine]
        new[1 - end, BUSY, machine] = old[1 - end, BUSY, machine]
    for block in range(beam.waiting.shape[2]):
        beam.waiting[1 - side, child, block] = beam.waiting[side, parent, block]
    beam.waiting[1 - side, child, job // WIDTH] ^= 1 << (job % WIDTH)
