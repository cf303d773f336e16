"""The compiled flow-shop solver: dispatch rules, and then enumeration or the heuristics."""

import math

import numpy as np

from sifsga.search.budget import Budget, PaceCheck
from sifsga.search.flow.dispatch_rules import dispatch_rules
from sifsga.search.flow.enumeration import Enumeration
from sifsga.search.flow.portfolio import Portfolio
from sifsga.search.flow.shop_views import ShopViews
from sifsga.search.flow.worker import ScoreTask, Worker
from sifsga.search.front import Front
from sifsga.search.kernels.archive import JOB, all_points
from sifsga.search.kernels.workspace import SPENT
from sifsga.search.outcome import Outcome, ShouldStop
from sifsga.search.pool import Pool
from sifsga.support.arrays import IntArray


def search(
    views: ShopViews,
    budget: Budget,
    *,
    seed: int,
    workers: int,
    should_stop: ShouldStop,
    starts: IntArray,
) -> Outcome:
    """Search on `workers` threads until the evaluations are spent or `should_stop` says so.

    The front is at least as good as the sequences `starts`. Those and the sequences found hold the
    free jobs alone. An enumeration is cut short as soon as it proves too slow for a time limit.
    """
    ticks = views.ticks
    halt = np.zeros(1, np.int64)
    team = [Worker(views, halt) for _ in range(workers)]
    front = Front(views.scales, views.jobs)

    def evaluations() -> int:
        return int(sum(worker.work.counters[SPENT] for worker in team))

    def should_halt() -> bool:
        return should_stop(evaluations(), (front.ideal / ticks.per_objective)[None])

    # The kernels' sequences also hold the pinned jobs. Those are numbered last, and are timed
    # first wherever they stand.
    free_jobs = starts.shape[1]
    pinned = np.tile(np.arange(free_jobs, views.jobs), (len(starts), 1))
    initial = np.vstack((np.hstack((starts, pinned)), dispatch_rules(ticks))).astype(JOB)
    quota = max(len(starts), int(min(len(initial), budget.left)))
    first = ScoreTask(quota=quota, sequences=initial)
    budget.reserve(first)
    first.run(team[0])
    budget.charge(first)
    front.add(first.found)

    proven = cut_short = False
    if views.is_enumerated:
        enumeration = Enumeration(views.jobs, front)
        pace = PaceCheck(budget, math.factorial(views.jobs))
        pool = Pool(enumeration, team, halt, repeatable=True)
        pool.run(lambda: should_halt() or pace.is_too_slow(evaluations() - first.spent), 0.002)
        cut_short = enumeration.tasks_left > 0
        # With parallel machines, the best timetables need not come from any sequence.
        proven = not cut_short and not front.thinned and ticks.units is None
    else:
        portfolio = Portfolio(views, front, budget, seed)
        Pool(portfolio, team, halt, repeatable=not budget.seconds).run(should_halt, 0.01)

    values, sequences = all_points(front.archive)
    if free_jobs < views.jobs:
        sequences = sequences[sequences < free_jobs].reshape(-1, free_jobs)
    return Outcome(
        sequences.view(np.int32),
        values / ticks.per_objective,
        evaluations(),
        proven or front.is_zero(),
        cut_short,
    )
