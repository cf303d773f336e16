"""Flexible job shops with set-ups, by the solver and by PyJobShop's CP-SAT on the same cores.

It needs `pip install pyjobshop`. The part `large` gives the solver 10 s, and PyJobShop 60 s and the
plan of due-date order to start from. The part `optima` lets PyJobShop prove the optima of small
shops, and writes them to the file that the tests compare the solver with.
"""

import json
from functools import partial
from itertools import pairwise, permutations
from typing import Any

import numpy as np
from pyjobshop import Model, ScheduledTask, Solution, SolveStatus

import sifsga
from harness import ROOT, WORKERS, judge, new_parser, solve
from resumable import Figures, add_arguments

LARGE = [
    (10, 6, "makespan"),
    (15, 8, "total_tardiness"),
    (20, 10, "makespan"),
    (30, 6, "total_tardiness"),
    (50, 10, "makespan"),
    (100, 10, "total_tardiness"),
]
PEER_SECONDS = 60
FAMILIES = 4
OPTIMA = ROOT / "tests" / "search" / "job" / "pyjobshop_optima.json"
WEIGHTS = {"makespan": "weight_makespan", "total_tardiness": "weight_total_tardiness"}


def generated(jobs: int, machines: int, objective: str, seed: int) -> dict[str, Any]:
    """The arguments of a shop. Its set-ups obey the triangle inequality."""
    draw = np.random.default_rng([jobs, machines, seed])
    routes = [
        [
            {f"M{each + 1}": int(draw.integers(10, 100)) for each in sorted(chosen)}
            for _ in range(draw.integers(3, machines + 1))
            for chosen in [draw.choice(machines, draw.integers(1, 4), replace=False)]
        ]
        for _ in range(jobs)
    ]
    work = np.array([sum(min(modes.values()) for modes in route) for route in routes])
    setups = draw.integers(20, 40, (machines, FAMILIES, FAMILIES)) * (
        1 - np.eye(FAMILIES, dtype=int)
    )
    return {
        "routes": routes,
        "machines": [f"M{each + 1}" for each in range(machines)],
        "due": (work + draw.integers(0, work.sum() // machines, jobs)).tolist(),
        "families": [f"F{job % FAMILIES}" for job in range(jobs)],
        "setups": {f"M{each + 1}": table.tolist() for each, table in enumerate(setups)},
        "objectives": [objective],
    }


def peer(shop: dict[str, Any], seconds: float) -> tuple[float, bool]:
    """PyJobShop's best value, and whether it is proven."""
    ours = sifsga.JobShop(**shop)
    first = ours.schedule_of(ours.due_date_order())
    rows = iter(np.lexsort((first.step, first.job)))
    model = Model()
    machines = {name: model.add_machine() for name in shop["machines"]}
    users: dict[str, list[tuple[Any, int]]] = {name: [] for name in machines}
    start = []
    for job, route in enumerate(shop["routes"]):
        order = model.add_job(due_date=shop["due"][job])
        tasks = [model.add_task(order) for _ in route]
        for task, modes, row in zip(tasks, route, rows, strict=False):
            machine = int(first.machine[row])
            mode = len(model.modes) + list(modes).index(shop["machines"][machine])
            start.append(ScheduledTask(mode, [machine], int(first.start[row]), int(first.end[row])))
            for name, time in modes.items():
                model.add_mode(task, machines[name], time)
                users[name].append((task, job % FAMILIES))
        for earlier, later in pairwise(tasks):
            model.add_end_before_start(earlier, later)
    for name, table in shop["setups"].items():
        for (one, before), (other, after) in permutations(users[name], 2):
            if table[before][after]:
                model.add_setup_time(machines[name], one, other, table[before][after])
    model.set_objective(**{WEIGHTS[shop["objectives"][0]]: 1})
    options = {"num_workers": WORKERS, "initial_solution": Solution(model.data(), start)}
    result = model.solve(time_limit=seconds, display=False, **options)
    value = min(result.objective, ours.evaluate([ours.due_date_order()]).item())
    return float(value), result.status == SolveStatus.OPTIMAL


def both(shop: dict[str, Any]) -> list[float]:
    return [float(solve(sifsga.JobShop(**shop)).values.min()), peer(shop, PEER_SECONDS)[0]]


def large(figures: Figures) -> None:
    pairs = [
        figures.get("{}x{} {}".format(*size), partial(both, generated(*size, 0))) for size in LARGE
    ]
    if ratios := [ours / theirs for ours, theirs in filter(None, pairs)]:
        judge(f"Ours over PyJobShop's, most of {len(ratios)} shops", max(ratios), "<=", 1)


def optima() -> None:
    shops = [generated(5, 4, objective, seed) for objective in WEIGHTS for seed in range(5)]
    lines = []
    for shop in shops:
        value, is_proven = peer(shop, PEER_SECONDS)
        assert is_proven
        lines.append(json.dumps({"optimum": value, "shop": shop}))
    OPTIMA.write_text("[\n" + ",\n".join(lines) + "\n]\n")


if __name__ == "__main__":
    parser = new_parser()
    parser.add_argument("--part", choices=["large", "optima"], default="large")
    add_arguments(parser)
    given = parser.parse_args()
    if given.part == "optima":
        optima()
    else:
        large(Figures(given))
