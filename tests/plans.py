"""Quick calls of `plan`, and independent checks of what it promises."""

from pathlib import Path

import job_checker
import sifsga

SHOPS = Path(__file__).parent / "solving" / "planning" / "shops"
EIGHT_ORDERS = {
    "start": "2027-01-11 08:00",
    "time_unit": "minutes",
    "shifts": "Mon-Fri 08:00-16:00",
}


def plan(shop, evaluations=4000, **options):
    usual = {"seed": 1, "workers": 1, "exact": False, "progress": False}
    return sifsga.plan(shop, evaluations=evaluations, **usual | options)


def values(result):
    """The objectives of the plan that is handed out, by name."""
    return dict(zip(result.objectives, result.recommended.values, strict=True))


def finish(schedule, job):
    return schedule.completion[schedule.order == schedule.shop.jobs.index(job)].item()


def operations(schedule):
    """By job and step, the machine, unit, start and end."""
    return {
        (schedule.shop.jobs[row.job], row.step): (row.machine, row.unit, row.start, row.end)
        for row in job_checker.rows(schedule)
    }


def waiting_queues(schedule, now):
    """For each (machine, unit), the (job, step) of what starts from `now` on, in order."""
    rows = [row for row in job_checker.rows(schedule) if row.start >= now]
    return {
        unit: [(schedule.shop.jobs[row.job], row.step) for row in queue]
        for unit, queue in job_checker.queues(rows).items()
    }


def assert_frozen(old, new, until, closed=()):
    """What was to start before `until` heads its old queue, but on the machines `closed`."""
    planned, queues = operations(old), waiting_queues(new, new.now)
    for unit, queue in waiting_queues(old, new.now).items():
        frozen = [each for each in queue if planned[each][2] < until]
        if unit[0] not in closed:
            assert queues.get(unit, [])[: len(frozen)] == frozen


def with_job(shop, like, name, due):
    """The shop with a further job, which has the route and the family of the job `like`."""
    arguments = shop.arguments()
    index = shop.jobs.index(like)
    for key in ("routes", "times", "skips", "families", "inventory_rate", "tardiness_rate"):
        if arguments.get(key) is not None:
            arguments[key] = [*arguments[key], arguments[key][index]]
    for key, value in (("jobs", name), ("due", due), ("release", 0)):
        arguments[key] = [*arguments[key], value]
    return type(shop)(**arguments)
