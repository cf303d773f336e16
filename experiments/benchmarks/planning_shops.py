"""The generated shops of planning.py. Each takes its due dates from a plan that is known."""

import random
from typing import Any

import numpy as np

import sifsga
from sifsga.support.arrays import FloatArray

Shop = sifsga.FlowShop | sifsga.JobShop
SHIFTS = {"start": "2027-01-11 06:00", "time_unit": "minutes", "shifts": "Mon-Fri 06:00-22:00"}


def undated(number: int, jobs: int, machines: int, features: set[str]) -> Shop:
    """A flow shop for an even number, and a job shop for an odd one."""
    draw = random.Random(number)
    arguments: dict[str, Any] = dict(SHIFTS) if "shifts" in features else {}
    if "set-ups" in features:
        arguments["families"] = [draw.choice("abcde") for _ in range(jobs)]
        arguments["setups"] = {
            (a, b): draw.randint(5, 30) for a in "abcde" for b in "abcde" if a != b
        }
    if number % 2:
        choices = 2 if "choice" in features else 1
        routes = sifsga.random_job_shop(jobs, machines, seed=number, choices=choices).routes
        return sifsga.JobShop(routes, **arguments)
    if "choice" in features:
        arguments["parallel"] = [draw.randint(1, 2) for _ in range(machines)]
    return sifsga.FlowShop(sifsga.random_shop(jobs, machines, seed=number).times, **arguments)


def known_completions(shop: Shop, number: int) -> FloatArray:
    """Those of the plan that serves the jobs in a random order."""
    order = random.Random(number).sample(range(len(shop.jobs)), len(shop.jobs))
    if isinstance(shop, sifsga.JobShop):
        plan: Any = shop.schedule_of(shop.dispatched(np.argsort(order)))
    else:
        plan = sifsga.timetable(shop, order)
    return np.asarray(plan.completion[plan.order.argsort()])


def with_on_time_plan(number: int) -> Shop:
    """From 5 to 60 jobs. Half are due just as the known plan ends them, and the rest later."""
    draw = random.Random(-number)
    features = {feature for feature in ("shifts", "set-ups", "choice") if draw.random() < 0.4}
    shop = undated(number, draw.randint(5, 60), draw.randint(3, 8), features)
    due = known_completions(shop, number)
    due += [draw.choice((0, draw.randint(0, 300))) for _ in due]
    return shop.replace(due=due, objectives=None)


def with_slack(number: int, jobs: int, machines: int, factor: float) -> Shop:
    """With every feature. A job is due up to a day after `factor` times its known completion."""
    draw = random.Random(-number)
    shop = undated(number, jobs, machines, {"shifts", "set-ups", "choice"})
    due = factor * known_completions(shop, number) + [draw.randint(0, 24 * 60) for _ in shop.jobs]
    return shop.replace(due=due.round(), objectives=None)


def with_rush_order(shop: Shop, now: float) -> Shop:
    """With one more job like the first, which is due within three times its work."""
    arguments = shop.arguments()
    for name in ("routes", "times", "families", "release", "inventory_rate", "tardiness_rate"):
        if name in arguments:
            arguments[name] = [*arguments[name], arguments[name][0]]
    routes = shop.route_table()
    arguments["jobs"] = [*shop.jobs, "Rush"]
    arguments["due"] = [*arguments["due"], now + 3 * routes.time[routes.job == 0].sum()]
    return type(shop)(**arguments)


def with_breakdown(shop: Shop, now: float, schedule: sifsga.Schedule) -> Shop:
    """With its busiest machine down for four hours."""
    load = np.bincount(schedule.machine, schedule.work) / shop.units
    return shop.replace(closed=f"{shop.machines[load.argmax()]}={now}..{now + 240}")
