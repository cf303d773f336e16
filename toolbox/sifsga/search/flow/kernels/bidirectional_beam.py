"""Beam search for the makespan that builds a sequence from both ends (Libralesso et al. 2022).

A node's lower bound is the most that any machine needs: its two ends and the work between them.
Each node grows on the *side* where fewer children can still beat the best makespan. Side 0 is the
start and side 1 the end, whose machines are stored in reverse so that one loop serves both.
"""

from typing import NamedTuple

import numpy as np

from sifsga.search.flow.kernels.beam_candidates import (
    Candidates,
    add_children,
    best_paths,
    close_level,
    keep_child,
)
from sifsga.search.flow.kernels.lane_shop import LaneShop
from sifsga.search.kernels.archive import JOB
from sifsga.search.kernels.lanes import (
    WIDTH,
    aligned,
    as_float64,
    at_most,
    divide,
    load,
    maximum,
    splat,
    store,
    where,
)
from sifsga.support.arrays import Array, IntArray
from sifsga.support.compiling import inlined, kernel

FREE, BUSY = range(2)
BOUND, UTILISATION = range(2)


class BidirectionalBeam(NamedTuple):
    """The jobs to place, and the nodes of two levels."""

    times: Array
    """By side, machine and job."""
    release: Array
    loads: Array
    """By side and machine: the work of all jobs."""
    nodes: Array
    """By parity, node, side, FREE or BUSY time, and machine."""
    children: Array
    """Of the current parent: by side, BOUND or summed UTILISATION of the machines, and job."""
    scratch: Array
    max_bound: float
    """A node with a higher bound cannot beat the best makespan."""
    idle_weight: float


def bidirectional_beam_search(
    shop: LaneShop, best: float, idle_weight: float, candidates: Candidates, halt: Array
) -> IntArray:
    """Sequences that may beat the makespan `best`, a row for each; none if halted.

    `idle_weight` is how much idle time counts beside the bound, when nodes are ranked.
    """
    jobs = len(shop.times)
    machines = len(shop.ready)
    width = candidates.kept.shape[1]
    columns = -(-jobs // WIDTH) * WIDTH
    times = aligned((2, machines, columns), np.float32)
    times[0, :, :jobs] = shop.times[:, :machines].T
    times[1] = times[0, ::-1]
    release = aligned((2, columns), np.float32)
    release[0, :jobs] = shop.times[:, machines]
    beam = BidirectionalBeam(
        times,
        release,
        loads=times.sum(axis=2, dtype=float).astype(np.float32),
        nodes=np.zeros((2, width, 2, 2, machines), np.float32),
        children=aligned((2, 2, columns), np.float32),
        scratch=aligned((WIDTH,), np.float32),
        max_bound=best * (1 - 1e-6),
        idle_weight=idle_weight,
    )
    beam.nodes[0, 0, :, FREE] = 1e-9  # no division by zero
    beam.nodes[0, 0, 0, FREE] += shop.ready
    paths = best_paths(candidates, _search(beam, candidates, halt))
    sides, placed = np.divmod(paths, jobs)
    keys = np.where(sides, 2 * jobs - np.arange(jobs), np.arange(jobs))
    return np.take_along_axis(placed, keys.argsort(axis=1), axis=1).astype(JOB)


@kernel
def _search(beam: BidirectionalBeam, candidates: Candidates, halt: Array) -> int:
    """Return the number of nodes at the last level."""
    jobs = len(candidates.kept)
    count = 1
    for level in range(jobs):
        for parent in range(count):
            if halt[0]:
                return 0
            _expand(beam, candidates, level, parent)
        count = close_level(candidates, level)
        for node in range(count):
            parent, move = keep_child(candidates, level, node)
            _add_job(beam, level % 2, parent, node, move // jobs, move % jobs)
    return count


@inlined
def _expand(beam: BidirectionalBeam, candidates: Candidates, level: int, parent: int) -> None:
    """Add the parent's children on its better side to the candidates."""
    jobs = len(candidates.kept)
    node = beam.nodes[level % 2, parent]
    unplaced = candidates.unplaced[level % 2, parent]
    side = int(_bound_children(beam, node, unplaced, 1) > _bound_children(beam, node, unplaced, 0))
    machines = node.shape[2]
    other_utilisation = 0.0
    for machine in range(machines):
        other_utilisation += node[1 - side, BUSY, machine] / node[1 - side, FREE, machine]
    # Early on, idle time tells more than the bound. At the last level only the bound counts.
    depth = (level + 1) / jobs
    per_idle = beam.idle_weight * (1 - depth) / machines
    for block in range(len(unplaced)):
        if unplaced[block]:
            first = block * WIDTH
            bound = as_float64(load(beam.children, (side, BOUND, first)))
            utilisation = as_float64(load(beam.children, (side, UTILISATION, first)))
            idle = splat(2 * machines - other_utilisation) - utilisation
            lanes = unplaced[block] & at_most(bound, beam.max_bound)
            scores = bound * (idle * per_idle + depth)
            add_children(candidates, scores, lanes, (2 * parent + side) * jobs + first)


@inlined
def _bound_children(beam: BidirectionalBeam, node: Array, unplaced: IntArray, side: int) -> float:
    """Fill in one side's children. Return its merit, which is high for few with high bounds."""
    last = node.shape[2] - 1
    merit = splat(np.float32(0))
    for block in range(len(unplaced)):
        if not unplaced[block]:
            continue
        first = block * WIDTH
        end = load(beam.release, (side, first))
        bound = utilisation = splat(np.float32(0))
        for machine in range(last + 1):
            mirrored = np.uint64(last - machine)
            busy = node[side, BUSY, machine]
            time = load(beam.times, (side, machine, first))
            # The machine's remaining work, and its idle time on the other side.
            remaining = beam.loads[side, machine] - busy
            remaining = remaining + node[1 - side, FREE, mirrored] - node[1 - side, BUSY, mirrored]
            start = maximum(end, node[side, FREE, machine])
            bound = maximum(bound, start + remaining)
            end = start + time
            utilisation = divide(time + busy, end) + utilisation
        store(beam.children, (side, BOUND, first), bound)
        store(beam.children, (side, UTILISATION, first), utilisation)
        # Each child that survives lowers the merit, and the more so the lower its bound is.
        surviving = unplaced[block] & at_most(bound, beam.max_bound)
        merit = where(surviving, bound - beam.max_bound * 1.01 + merit, merit)
    store(beam.scratch, (0,), merit)
    total = 0.0
    for lane in range(WIDTH):
        total += beam.scratch[lane]
    return total


@inlined
def _add_job(
    beam: BidirectionalBeam, parity: int, parent: int, child: int, side: int, job: int
) -> None:
    """Make the node `child` of the next level from `parent` and one more job on a side."""
    old = beam.nodes[parity, parent]
    new = beam.nodes[1 - parity, child]
    end = beam.release[side, job]
    for machine in range(old.shape[2]):
        time = beam.times[side, machine, job]
        end = max(end, old[side, FREE, machine]) + time
        new[side, FREE, machine] = end
        new[side, BUSY, machine] = old[side, BUSY, machine] + time
        new[1 - side, FREE, machine] = old[1 - side, FREE, machine]
        new[1 - side, BUSY, machine] = old[1 - side, BUSY, machine]
