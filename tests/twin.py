"""The flow shop in plain Python and exact fractions, written from the equations. The kernels are held to it."""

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
    return int(number) if number == int(number) else Fraction(str(number))


def ends(shop, order):
    free, rows = [0] * len(shop.machines), []
    for job in order:
        end = exact(shop.release[job])
        for machine, time in enumerate(shop.times[job].tolist()):
            end = free[machine] = max(end, free[machine]) + exact(time)
        rows.append(list(free))
    return rows


def score(shop, order, names=OBJECTIVES):
    """`order` may hold only some of the jobs."""
    done = [row[-1] for row in ends(shop, order)]
    ships = [
        done[min((i // shop.batch_size + 1) * shop.batch_size, len(done)) - 1]
        for i in range(len(done))
    ]
    late = [
        0 if shop.due is None else max(0, c - exact(shop.due[job]))
        for job, c in zip(order, done, strict=True)
    ]
    values = {
        "makespan": max(done),
        "max_tardiness": max(late),
        "inventory_cost": sum(
            exact(shop.inventory_rate[job]) * (ships[i] - done[i]) for i, job in enumerate(order)
        ),
        "tardiness_cost": sum(
            exact(shop.tardiness_rate[job]) * late[i] for i, job in enumerate(order)
        ),
        "total_tardiness": sum(late),
        "flow_time": sum(done[i] - exact(shop.release[job]) for i, job in enumerate(order)),
    }
    return tuple(float(values[name]) for name in names)


def pareto(points):
    front = []
    for point in sorted(set(map(tuple, points))):
        if not any(all(a <= b for a, b in zip(other, point, strict=True)) for other in front):
            front.append(point)
    return set(front)


def exact_front(shop):
    return pareto(score(shop, order, shop.objectives) for order in permutations(range(shop.size)))


def any_shop(jobs, machines, /, seed=0, kind="whole", **changes):
    """A shop with every feature: zero times, release times, and rates per job.

    `large` is seconds and thousands, whose costs overflow 32 bits; in `huge` the times themselves do.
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
    return sifsga.FlowShop(
        [numbers(machines, 99, time_factor) for _ in range(jobs)], **arguments | changes
    )


def worked_example():
    return sifsga.FlowShop([[3, 2], [1, 4], [2, 2]], due=[6, 5, 8], batch_size=2, jobs="ABC")


def assert_sound(result):
    """The front is distinct and non-dominated, and each sequence scores what is reported."""
    points = [solution.values for solution in result.front]
    assert len(pareto(points)) == len(points)
    for order, point in zip(result.variables.tolist(), points, strict=True):
        assert sorted(order) == list(range(result.problem.size))
        assert score(result.problem, order, result.objectives) == point
