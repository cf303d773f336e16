"""A reference for the kernels: the plain flow shop in Python and exact fractions.

It is written from the paper's equations, and shares no code with the package. Small shops for tests
are here too.
"""

import random
from fractions import Fraction
from itertools import permutations

import sifsga

OBJECTIVES = (
    "makespan",
    "max_tardiness",
    "inventory_cost",
    "tardiness_cost",
    "total_tardiness",
    "flow_time",
)


def exact(number):
    """The number as it is written in decimals, without a float's rounding."""
    return int(number) if number == int(number) else Fraction(str(number))


def ends(shop, order):
    """The end of every operation, with a row per position."""
    free = [0] * len(shop.machines)
    rows = []
    for job in order:
        end = exact(shop.release[job])
        for machine, time in enumerate(shop.times[job].tolist()):
            end = free[machine] = max(end, free[machine]) + exact(time)
        rows.append(list(free))
    return rows


def score(shop, order, names=OBJECTIVES):
    """The objectives with these names. `order` may hold only some of the jobs."""
    completions = [row[-1] for row in ends(shop, order)]
    values = dict.fromkeys(OBJECTIVES, 0)
    for position, (job, completion) in enumerate(zip(order, completions, strict=True)):
        batch_end = (position // shop.batch_size + 1) * shop.batch_size
        shipping = completions[min(batch_end, len(completions)) - 1]
        tardiness = 0 if shop.due is None else max(0, completion - exact(shop.due[job]))
        values["makespan"] = max(values["makespan"], completion)
        values["max_tardiness"] = max(values["max_tardiness"], tardiness)
        values["inventory_cost"] += exact(shop.inventory_rate[job]) * (shipping - completion)
        values["tardiness_cost"] += exact(shop.tardiness_rate[job]) * tardiness
        values["total_tardiness"] += tardiness
        values["flow_time"] += completion - exact(shop.release[job])
    return tuple(float(values[name]) for name in names)


def pareto(points):
    """The set of the points that no other dominates."""
    front = []
    for point in sorted(set(map(tuple, points))):
        if not any(all(a <= b for a, b in zip(other, point, strict=True)) for other in front):
            front.append(point)
    return set(front)


def exact_front(shop):
    """The front's values, by trying every sequence."""
    return pareto(score(shop, order, shop.objectives) for order in permutations(range(shop.size)))


def any_shop(jobs, machines, /, seed=0, kind="whole", **changes):
    """A random plain flow shop with zero times, releases, and rates per job.

    `kind` sets the size of its numbers. The costs of a `large` shop overflow 32 bits, and so do the
    times of a `huge` one. `changes` are arguments of `FlowShop`.
    """
    draw = random.Random(seed)
    time_factor, rate_factor = {
        "whole": (1, 1),
        "decimal": (0.01, 0.1),
        "large": (3601, 1001),
        "huge": (10**8, 1),
    }[kind]

    def numbers(count, most, factor):
        return [round(draw.randint(0, most) * factor, 2) for _ in range(count)]

    arguments = {
        "due": numbers(jobs, 40 * (jobs + machines), time_factor),
        "release": numbers(jobs, 20 * jobs, time_factor),
        "inventory_rate": numbers(jobs, 9, rate_factor),
        "tardiness_rate": numbers(jobs, 9, rate_factor),
        "batch_size": draw.randint(1, 7),
        "objectives": OBJECTIVES,
    }
    times = [numbers(machines, 99, time_factor) for _ in range(jobs)]
    return sifsga.FlowShop(times, **arguments | changes)


def worked_example():
    """Three jobs on two machines, small enough to check by hand."""
    return sifsga.FlowShop([[3, 2], [1, 4], [2, 2]], due=[6, 5, 8], batch_size=2, jobs="ABC")


def assert_sound(result):
    """The front is distinct and non-dominated, and each sequence scores what is reported."""
    points = [solution.values for solution in result.front]
    assert len(pareto(points)) == len(points)
    for order, point in zip(result.variables.tolist(), points, strict=True):
        assert sorted(order) == list(range(result.problem.size))
        assert score(result.problem, order, result.objectives) == point
