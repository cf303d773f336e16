"""The key `replan` of the command line's JSON output."""

import heapq
from typing import Any

from sifsga.problems.schedule import Schedule
from sifsga.replanning.comparison import JobChange, changes, earliest_schedules
from sifsga.replanning.promises import PromiseChange, promise_changes
from sifsga.results.planning import Planning
from sifsga.results.replan import Replan
from sifsga.support.text import plain

MOST_OTHERS = 50
"""The changes that are listed for each new job. A thousand new jobs would else list millions."""


def replan_summary(
    replan: Replan, schedule: Schedule, planning: Planning | None = None
) -> dict[str, Any]:
    """Compare one of a replan's schedules with carrying on, as JSON values.

    A key that `result.json` has too means the same there.
    """
    shop = schedule.shop
    summary = {
        "now": plain(replan.past.now),
        "start": shop.start and shop.start.isoformat(),
        "time_unit": shop.time_unit,
        "differences": [difference._asdict() for difference in replan.differences],
        "old_sequence": [shop.jobs[job] for job in replan.past.order],
        "carry_on_values": [*map(plain, replan.carry_on_values)],
        "changes": _as_json(changes(replan.carry_on_schedule, schedule, replan.new_jobs)),
        "new_jobs": [
            _new_job(shop.jobs[job], changes(schedule, earliest, replan.new_jobs))
            for job, earliest in earliest_schedules(replan, schedule, planning)
        ],
    }
    if planning and replan.handed_out:
        summary["frozen_until"] = plain(planning.frozen_until)
        summary["against_handed_out"] = _as_json(promise_changes(replan.handed_out, schedule))
    return summary


def _as_json(records: list[JobChange] | list[PromiseChange]) -> list[dict[str, Any]]:
    return [{name: plain(value) for name, value in each._asdict().items()} for each in records]


def _new_job(name: str, if_earliest: list[JobChange]) -> dict[str, Any]:
    """A new job's entry, from the changes that finishing it earliest would bring."""
    [own] = (change for change in if_earliest if change.job == name)
    others = [change for change in if_earliest if change.delay and change is not own]
    worst = heapq.nlargest(MOST_OTHERS, others, lambda change: (change.becomes_late, change.delay))
    return {
        "job": name,
        "completion": plain(own.completion_before),
        "earliest": plain(own.completion),
        "lateness": plain(own.lateness_before),
        "others": _as_json(worst),
        "others_changed": len(others),
    }
