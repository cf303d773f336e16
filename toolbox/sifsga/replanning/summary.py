"""What `sifsga solve --from ... --json` adds."""

import heapq
from typing import Any

from sifsga.replanning.comparison import JobChange, Promise, changes, promises
from sifsga.results.replan import Replan
from sifsga.results.result import Result
from sifsga.support.text import plain

MOST_OTHERS = 50
"""For each new job. A thousand new jobs would else list millions of changes."""


def replan_summary(result: Result, replan: Replan) -> dict[str, Any]:
    """Of the recommended plan. A key that `result.json` has too means the same there."""
    shop = replan.carry_on.shop
    return {
        "now": plain(replan.past.now),
        "start": shop.start and shop.start.isoformat(),
        "time_unit": shop.time_unit,
        "differences": [difference._asdict() for difference in replan.differences],
        "old_sequence": [shop.jobs[job] for job in replan.past.order],
        "carry_on_values": [*map(plain, replan.carry_on_values)],
        "changes": [*map(_change, changes(result))],
        "new_jobs": [*map(_promise, promises(result))],
    }


def _change(change: JobChange) -> dict[str, Any]:
    return {name: plain(value) for name, value in change._asdict().items()}


def _promise(promise: Promise) -> dict[str, Any]:
    fields = {name: plain(value) for name, value in promise._asdict().items()}
    worst = heapq.nlargest(
        MOST_OTHERS, promise.others, key=lambda change: (change.becomes_late, change.delay)
    )
    return fields | {"others_changed": len(promise.others), "others": [*map(_change, worst)]}
