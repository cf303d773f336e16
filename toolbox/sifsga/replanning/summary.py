"""The key `replan` of the command line's JSON output."""

import heapq
from typing import Any

from sifsga.replanning.comparison import JobChange, Promise, changes, promises
from sifsga.results.replan import Replan
from sifsga.results.result import Result, shop_of
from sifsga.support.text import plain

MOST_OTHERS = 50
"""The changes that are listed for each new job. A thousand new jobs would else list millions."""


def replan_summary(result: Result, replan: Replan) -> dict[str, Any]:
    """Compare the result's recommended plan with its `replan`, as JSON values.

    A key that `result.json` has too means the same there.
    """
    shop = shop_of(result)
    return {
        "now": plain(replan.past.now),
        "start": shop.start and shop.start.isoformat(),
        "time_unit": shop.time_unit,
        "differences": [difference._asdict() for difference in replan.differences],
        "old_sequence": [shop.jobs[job] for job in replan.past.order],
        "carry_on_values": [*map(plain, replan.carry_on_values)],
        "changes": [*map(_as_json, changes(result))],
        "new_jobs": [*map(_promise_as_json, promises(result))],
    }


def _as_json(record: JobChange | Promise) -> dict[str, Any]:
    return {name: plain(value) for name, value in record._asdict().items()}


def _promise_as_json(promise: Promise) -> dict[str, Any]:
    worst = heapq.nlargest(
        MOST_OTHERS, promise.others, key=lambda change: (change.becomes_late, change.delay)
    )
    others = [*map(_as_json, worst)]
    return _as_json(promise) | {"others_changed": len(promise.others), "others": others}
