"""The objectives of a solution, kept up to date job by job, and the cost that is annealed."""

from typing import Any, NamedTuple

import numpy as np

from sifsga.problems.jobshop.ticks import COUNT, MAX_WORKLOAD, OVERRUN
from sifsga.problems.objectives import (
    FLOW_TIME,
    INVENTORY_COST,
    LATE_JOBS,
    MAKESPAN,
    MAX_TARDINESS,
    TARDINESS_COST,
    TOTAL_TARDINESS,
)
from sifsga.search.job.kernels.annealing.graph import Graph
from sifsga.support.arrays import Array, FloatArray, IntArray
from sifsga.support.compiling import inlined

AIM = np.dtype([(name, float) for name in ("weight", "limit", "excess_weight")])
"""An *aim* has this for each of the `COUNT` values. The cost is a weighted
sum, in which what exceeds an objective's limit has a further weight."""


class Shipping(NamedTuple):
    """What the inventory cost needs."""

    batch_size: int
    """0 if that cost is no objective."""
    jobs: IntArray
    """In the order in which they last finished, which is a good start for sorting."""
    completions: FloatArray


@inlined
def cost_of(aim: Array, values: FloatArray) -> float:
    """The cost of these values. It never falls when one of them rises."""
    weighted = excess = 0.0
    for column in range(COUNT):
        weighted += aim[column].weight * values[column]
        excess += aim[column].excess_weight * max(0.0, values[column] - aim[column].limit)
    return weighted + excess


@inlined
def change_completion(
    values: FloatArray, job: Any, old: float, new: float, tolerance: float
) -> None:
    """Update the sums over jobs."""
    old_tardiness = max(0.0, old - job.due)
    new_tardiness = max(0.0, new - job.due)
    values[FLOW_TIME] += new - old
    values[TOTAL_TARDINESS] += new_tardiness - old_tardiness
    values[TARDINESS_COST] += job.tardiness_rate * (new_tardiness - old_tardiness)
    values[LATE_JOBS] += (new_tardiness > tolerance) - (old_tardiness > tolerance)
    values[OVERRUN] += (new > job.deadline + tolerance) - (old > job.deadline + tolerance)


@inlined
def completion_of(graph: Graph, job: Any) -> float:
    """When a job is complete."""
    return graph.nodes[job.last].end + graph.nodes[job.last].wait


@inlined
def update_maxima(graph: Graph) -> None:
    """Compute the makespan and the maximum tardiness."""
    makespan = tardiness = 0.0
    for index in range(graph.job_count):
        job = graph.jobs[index]
        completion = completion_of(graph, job)
        makespan = max(makespan, completion)
        tardiness = max(tardiness, completion - job.due)
    graph.values[MAKESPAN] = makespan
    graph.values[MAX_TARDINESS] = tardiness


@inlined
def update_max_workload(graph: Graph) -> None:
    """Compute the largest workload."""
    most = 0.0
    for ring in range(graph.first_ring, graph.first_ring + graph.units):
        most = max(most, graph.nodes[ring].workload)
    graph.values[MAX_WORKLOAD] = most


@inlined
def update_inventory_cost(graph: Graph, shipping: Shipping) -> None:
    """Compute the inventory cost. Jobs that end together are batched by their index."""
    jobs = shipping.jobs
    times = shipping.completions
    for position in range(graph.job_count):
        job = jobs[position]
        time = completion_of(graph, graph.jobs[job])
        place = position
        while place and times[place - 1] >= time:
            if times[place - 1] == time and jobs[place - 1] < job:
                break
            jobs[place] = jobs[place - 1]
            times[place] = times[place - 1]
            place -= 1
        jobs[place] = job
        times[place] = time
    cost = 0.0
    for first in range(0, graph.job_count, shipping.batch_size):
        last = min(first + shipping.batch_size, graph.job_count) - 1
        for position in range(first, last):
            cost += graph.jobs[jobs[position]].inventory_rate * (times[last] - times[position])
    graph.values[INVENTORY_COST] = cost
