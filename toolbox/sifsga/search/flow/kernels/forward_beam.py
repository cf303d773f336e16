"""Forward beam search: build sequences job by job, keeping the best prefixes of each length.

On sums over jobs (flow time, tardiness) it reaches in a fraction of a second what local search
does not reach in minutes. Prefixes are ranked by a guide function after Libralesso et al. (2022):
the cost so far, plus the machines' idle time, charged to every job that is still to come.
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
from sifsga.search.flow.kernels.lane_shop import DUE, LaneShop
from sifsga.search.kernels.archive import JOB
from sifsga.search.kernels.lanes import WIDTH, aligned, as_float64, load, maximum, splat
from sifsga.support.arrays import Array, FloatArray, IntArray
from sifsga.support.compiling import inlined, kernel

COST, WORK = range(2)


class Guide(NamedTuple):
    """The weights in the guide function."""

    idle: float
    """What idle time costs for each job that is still to come."""
    work: float
    """What processing time costs for each of them. A higher weight puts short jobs first."""
    makespan: float
    """What idle time costs however few jobs remain. A higher weight favours the makespan."""
    earliness: float
    """0 aims at flow time, and 1 at tardiness: flow time plus earliness, less a constant."""
    machine_bias: float
    """At 0 all machines count alike. At 1 the first counts double, and the last not at all."""


class Beam(NamedTuple):
    """The jobs to place, and the nodes of two levels."""

    times: Array
    """A row per machine, so that jobs lie across the lanes."""
    release: Array
    due: Array
    machine_weights: Array
    """How much each machine's idle time counts."""
    work: FloatArray
    """Each job's times, averaged with those weights."""
    free: Array
    """By parity, node and machine: when the machine is free."""
    totals: FloatArray
    """By parity and node: the COST and the WORK so far."""


def forward_beam_search(
    shop: LaneShop, guide: Guide, prefix: IntArray, candidates: Candidates, halt: Array
) -> IntArray:
    """The best sequences found that start with `prefix`, a row for each; none if halted."""
    jobs = len(shop.times)
    machines = len(shop.ready)
    width = candidates.kept.shape[1]
    rest = np.setdiff1d(np.arange(jobs), prefix).astype(JOB)
    order = np.concatenate((rest, prefix))
    # A row for each machine, and then the releases and the due dates.
    table = aligned((machines + 2, -(-jobs // WIDTH) * WIDTH), np.float32)
    table[:-1, :jobs] = shop.times[order, : machines + 1].T
    table[-1, :jobs] = shop.job_data[order, DUE]
    times = table[:machines]
    weights = 1 + guide.machine_bias * np.linspace(1, -1, machines) * (machines > 1)
    weights = (weights / machines).astype(np.float32)
    beam = Beam(
        times,
        release=table[-2],
        due=table[-1],
        machine_weights=weights,
        work=(times * weights[:, None]).sum(axis=0, dtype=float),
        free=np.zeros((2, width, machines), np.float32),
        totals=np.zeros((2, width, 2)),
    )
    beam.free[0, 0] = shop.ready
    paths = best_paths(candidates, _search(beam, guide, candidates, jobs, halt))
    return np.hstack((np.tile(prefix, (len(paths), 1)), rest[paths]))


@kernel
def _search(beam: Beam, guide: Guide, candidates: Candidates, jobs: int, halt: Array) -> int:
    """Return the number of nodes at the last level. The prefix's jobs are numbered last."""
    levels = len(candidates.kept)
    for job in range(levels, jobs):
        _append_job(beam, guide, 0, 0, 0, 0, job)
    count = 1
    for level in range(levels):
        parity = level % 2
        for parent in range(count):
            if halt[0]:
                return 0
            _expand(beam, guide, candidates, level, parent)
        count = close_level(candidates, level)
        for node in range(count):
            parent, job = keep_child(candidates, level, node)
            _append_job(beam, guide, parity, parent, 1 - parity, node, job)
    return count


@inlined
def _expand(beam: Beam, guide: Guide, candidates: Candidates, level: int, parent: int) -> None:
    """Score the parent's children, 16 at a time, and add them to the candidates."""
    parity = level % 2
    levels = len(candidates.kept)
    free = beam.free[parity, parent]
    cost = beam.totals[parity, parent, COST]
    work = beam.totals[parity, parent, WORK]
    to_come = levels - level - 1
    # Idle time is the machines' mean end less their work.
    per_idle = guide.idle * to_come + guide.makespan
    per_work = guide.work * to_come - per_idle
    for block, lanes in enumerate(candidates.unplaced[parity, parent]):
        if not lanes:
            continue
        first = block * WIDTH
        end = load(beam.release, (first,))
        mean_end = splat(np.float32(0))
        for machine in range(len(free)):
            end = maximum(end, free[machine]) + load(beam.times, (machine, first))
            mean_end = end * beam.machine_weights[machine] + mean_end
        earliness = as_float64(maximum(load(beam.due, (first,)) - end, 0))
        scores = as_float64(end) + earliness * guide.earliness + cost
        scores = scores + as_float64(mean_end) * per_idle
        scores = scores + (load(beam.work, (first,)) + work) * per_work
        add_children(candidates, scores, lanes, parent * levels + first)


@inlined
def _append_job(
    beam: Beam, guide: Guide, old: int, parent: int, new: int, node: int, job: int
) -> None:
    """Make `node` from `parent` and one more job. `old` and `new` are their parities."""
    end = beam.release[job]
    for machine in range(len(beam.times)):
        end = max(end, beam.free[old, parent, machine]) + beam.times[machine, job]
        beam.free[new, node, machine] = end
    earliness_cost = guide.earliness * max(beam.due[job] - end, 0)
    beam.totals[new, node, COST] = beam.totals[old, parent, COST] + end + earliness_cost
    beam.totals[new, node, WORK] = beam.totals[old, parent, WORK] + beam.work[job]
