"""Beam search: build sequences from the front, keeping the most promising prefixes of each length.

On sums over jobs (flow time, tardiness) this reaches in a fraction of a second what local search does not
reach in minutes. The guide follows the idea of Libralesso et al. (2022): the cost so far, plus the machines'
idle time charged to every job still to come. It is only a guide, so it runs in float32.
"""

from typing import NamedTuple

import numpy as np

from sifsga.search.kernels.archive import JOB
from sifsga.search.kernels.lanes import ALL_LANES, WIDTH, aligned, load, maximum, splat, widen
from sifsga.search.kernels.line import DUE, Line
from sifsga.search.kernels.shortlist import Shortlist, close_level, propose, trace
from sifsga.support.arrays import Array, FloatArray, IntArray
from sifsga.support.compiling import inlined, kernel


class Guide(NamedTuple):
    idle: float
    """What idle time costs each job still to come."""
    load: float
    """What processing time costs each of them: higher puts short jobs first."""
    end: float
    """What idle time costs however few jobs remain: higher favours the makespan."""
    earliness: float
    """Tardiness is flow time plus earliness, less a constant: 0 aims at flow time, 1 at tardiness."""
    tilt: float
    """From 0, where all machines count alike, to 1, where the first counts double and the last not at all."""


class Beam(NamedTuple):
    times: Array
    """A row per machine, so that jobs lie across the lanes."""
    release: Array
    due: Array
    shares: Array
    """How much each machine's idle time counts."""
    work: FloatArray
    """Each job's times, averaged with those shares."""
    free: Array
    waiting: IntArray
    totals: FloatArray
    """For two levels in turn, of each node: when the machines are free, a bit per job to come, (cost, work)."""


def beam_search(
    line: Line, guide: Guide, prefix: IntArray, shortlist: Shortlist, halt: Array
) -> IntArray:
    """Some of the best sequences that start with `prefix`; none if halted."""
    jobs, machines, width = len(line.times), len(line.ready), shortlist.history.shape[1]
    rest = np.setdiff1d(np.arange(jobs), prefix).astype(JOB)
    order = np.concatenate((rest, prefix))
    blocks = -(-jobs // WIDTH)
    times, dates = (
        aligned((machines, blocks * WIDTH), np.float32),
        aligned((2, blocks * WIDTH), np.float32),
    )
    times[:, :jobs], dates[:, :jobs] = (
        line.times[order, :machines].T,
        (line.times[order, machines], line.facts[order, DUE]),
    )
    shares = 1 + guide.tilt * np.linspace(1, -1, machines) * (machines > 1)
    shares = (shares / machines).astype(np.float32)
    beam = Beam(
        times,
        dates[0],
        dates[1],
        shares,
        work=(times * shares[:, None]).sum(axis=0, dtype=float),
        free=np.zeros((2, width, machines), np.float32),
        waiting=np.zeros((2, width, -(-len(rest) // WIDTH)), np.uint16),
        totals=np.zeros((2, width, 2)),
    )
    beam.free[0, 0] = line.ready
    paths = trace(shortlist, _search(beam, guide, shortlist, jobs, halt), len(rest))
    return np.hstack((np.tile(prefix, (len(paths), 1)), rest[paths]))


@kernel
def _search(beam: Beam, guide: Guide, shortlist: Shortlist, jobs: int, halt: Array) -> int:
    levels = len(shortlist.history)
    for job in range(levels, jobs):
        _extend(beam, guide, 0, 0, 0, 0, job)
    for job in range(levels):
        beam.waiting[0, 0, job // WIDTH] |= 1 << (job % WIDTH)
    count = 1
    for level in range(levels):
        side = level % 2
        for parent in range(count):
            if halt[0]:
                return 0
            _expand(beam, guide, shortlist, level, parent)
        count = close_level(shortlist, level)
        for node in range(count):
            parent, job = divmod(shortlist.history[level, node], levels)
            _extend(beam, guide, side, parent, 1 - side, node, job)
            for block in range(beam.waiting.shape[2]):
                beam.waiting[1 - side, node, block] = beam.waiting[side, parent, block]
            beam.waiting[1 - side, node, job // WIDTH] ^= 1 << (job % WIDTH)
    return count


@inlined
def _expand(beam: Beam, guide: Guide, shortlist: Shortlist, level: int, parent: int) -> None:
    """Score the parent's children, 16 at a time."""
    side, levels = level % 2, len(shortlist.history)
    free, cost, work = (
        beam.free[side, parent],
        beam.totals[side, parent, 0],
        beam.totals[side, parent, 1],
    )
    per_idle = guide.idle * (levels - level - 1) + guide.end
    per_work = guide.load * (levels - level - 1) - per_idle
    for block in range(beam.waiting.shape[2]):
        bits = beam.waiting[side, parent, block] & ALL_LANES
        if not bits:
            continue
        first = block * WIDTH
        end, mean_end = load(beam.release, (first,)), splat(np.float32(0))
        for machine in range(len(free)):
            end = maximum(end, free[machine]) + load(beam.times, (machine, first))
            mean_end = end * beam.shares[machine] + mean_end
        early = widen(maximum(load(beam.due, (first,)) - end, 0))
        scores = widen(end) + early * guide.earliness + cost
        scores = scores + widen(mean_end) * per_idle + (load(beam.work, (first,)) + work) * per_work
        propose(shortlist, scores, bits, parent * levels + first)


@inlined
def _extend(
    beam: Beam, guide: Guide, side: int, parent: int, new_side: int, node: int, job: int
) -> None:
    end = beam.release[job]
    for machine in range(len(beam.times)):
        end = max(end, beam.free[side, parent, machine]) + beam.times[machine, job]
        beam.free[new_side, node, machine] = end
    beam.totals[new_side, node, 0] = (
        beam.totals[side, parent, 0] + end + guide.earliness * max(beam.due[job] - end, 0)
    )
    beam.totals[new_side, node, 1] = beam.totals[side, parent, 1] + beam.work[job]
