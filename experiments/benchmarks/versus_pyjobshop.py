"""Total tardiness with set-ups and parallel machines: our 10 seconds against 60 of PyJobShop.

It needs `pip install pyjobshop`. PyJobShop's CP-SAT gets the same cores, and the timetable of
due-date order to start from. It may order each stage freely, so every plan of ours is open to it.
"""

from itertools import pairwise, permutations
from typing import Any

import numpy as np
from pyjobshop import Model, ScheduledTask, Solution

import sifsga
from harness import WORKERS, judge, row, solve
from sifsga.support.arrays import IntArray

SIZES = [(30, 3), (30, 5), (60, 4), (100, 3), (100, 5), (200, 4)]
FAMILIES = 6
PEER_SECONDS = 60


def generated(jobs: int, stages: int) -> tuple[sifsga.FlowShop, IntArray]:
    """A shop in which many jobs must be late, and its set-ups by stage and pair of jobs."""
    draw = np.random.default_rng([jobs, stages])
    units = draw.integers(2, 4, stages)
    family = np.arange(jobs) % FAMILIES
    tables = draw.integers(10, 50, (stages, FAMILIES, FAMILIES)) * (1 - np.eye(FAMILIES, dtype=int))
    times = draw.integers(1, 100, (jobs, stages))
    due = times.sum(axis=1) + draw.integers(0, 0.9 * (times.sum(axis=0) / units).max(), jobs)
    features: dict[str, Any] = {
        "families": [f"F{each}" for each in family],
        "setups": tables,
        "parallel": units,
    }
    shop = sifsga.FlowShop(times, due=due, objectives=["total_tardiness"], **features)
    return shop, tables[:, family][:, :, family]


def peer(shop: sifsga.FlowShop, setups: IntArray) -> float:
    assert shop.due is not None
    model = Model()
    table = sifsga.timetable(shop, shop.due.argsort(kind="stable"))
    machines = [[model.add_machine() for _ in range(count)] for count in shop.units]
    tasks = []
    start = []
    for job, position in enumerate(table.order.argsort()):
        order = model.add_job(due_date=int(shop.due[job]))
        tasks.append([model.add_task(order) for _ in machines])
        for stage, task in enumerate(tasks[job]):
            unit = int(table.unit[position, stage]) - 1
            modes = len(model.modes)
            for machine in machines[stage]:
                model.add_mode(task, machine, int(shop.times[job, stage]))
            times = int(table.start[position, stage]), int(table.end[position, stage])
            start.append(ScheduledTask(modes + unit, [int(sum(shop.units[:stage])) + unit], *times))
        for earlier, later in pairwise(tasks[job]):
            model.add_end_before_start(earlier, later)
    for stage, units in enumerate(machines):
        for one, other in permutations(range(shop.size), 2):
            for machine in units if setups[stage, one, other] else ():
                model.add_setup_time(
                    machine, tasks[one][stage], tasks[other][stage], int(setups[stage, one, other])
                )
    model.set_objective(weight_total_tardiness=1)
    first = Solution(model.data(), start)
    result = model.solve(
        time_limit=PEER_SECONDS, num_workers=WORKERS, display=False, initial_solution=first
    )
    return float(min(result.objective, shop.score(table.order)["total_tardiness"]))


def main() -> None:
    ratios = []
    row("shop", "ours", "PyJobShop", "due date")
    for size in SIZES:
        shop, setups = generated(*size)
        assert shop.due is not None
        ours = float(solve(shop).values.min())
        theirs = peer(shop, setups)
        ratios.append(ours / theirs)
        row(
            "{}x{}".format(*size),
            ours,
            theirs,
            float(shop.score(shop.due.argsort(kind="stable"))["total_tardiness"]),
        )
    judge("Our total tardiness over PyJobShop's, most", max(ratios), "<=", 1)


if __name__ == "__main__":
    main()
