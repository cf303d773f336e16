"""Search for plans in which jobs may overtake, with the job-shop solver."""

from dataclasses import replace
from functools import partial

import numpy as np

from sifsga.problems.jobshop.frozen import FrozenJobShop
from sifsga.problems.jobshop.remaining import RemainingJobShop
from sifsga.problems.jobshop.shop import JobShop
from sifsga.replanning.frozen_period import keeps_frozen
from sifsga.results.replan import Replan
from sifsga.search.outcome import Outcome
from sifsga.solving.planning.candidates import Candidates, Conditions
from sifsga.solving.planning.focus import RuleFocus
from sifsga.solving.planning.recommendation import Rule
from sifsga.solving.runner import Runner
from sifsga.support.arrays import IntArray


def search_overtaking(shop: JobShop, conditions: Conditions, runner: Runner) -> Candidates:
    """Search from the baselines, where the planner's rule will choose."""
    replan, frozen, first, follows_rule = conditions
    remaining = replan.remaining if replan else RemainingJobShop(shop)
    assert isinstance(remaining, RemainingJobShop)
    problem = remaining
    if replan and len(frozen):
        problem = FrozenJobShop(remaining, replan.queued.operation[frozen], first)
    elif first:
        problem = RemainingJobShop(shop, remaining.state, first)

    def widened(solutions: IntArray) -> IntArray:
        if isinstance(problem, FrozenJobShop):
            return np.array([problem.widened(solution) for solution in solutions])
        return solutions

    starts = problem.starts if replan else problem.starts[::-1]
    baselines = widened(starts)
    if replan and not problem.first and keeps_frozen(replan.carry_on_schedule, replan, frozen):
        baselines = np.vstack((remaining.starts[:1], baselines))
    known = Outcome(baselines, remaining.evaluate(baselines), evaluations=0)
    baseline = known.values[0]

    # The search of a whole shop may begin with the flow-shop solver.
    focus = partial(RuleFocus, Rule(shop, baseline)) if follows_rule else None
    outcome, worst = runner.run(problem if replan or first else shop, starts, focus=focus)
    outcome = outcome._replace(sequences=widened(outcome.sequences))
    if replan:
        schedule = remaining.schedule_of(baselines[0])
        replan = replace(replan, carry_on=schedule, carry_on_values=tuple(baseline.tolist()))
        if follows_rule and _needs_no_change(replan):
            # Another order at the tools moves nothing, but would change the times for no reason.
            moves = outcome.values[:, shop.objectives.index("moved_operations")] > 0
            outcome = outcome._replace(
                sequences=outcome.sequences[moves], values=outcome.values[moves]
            )
    return Candidates(shop, known.followed_by(outcome), remaining.sequence, worst, baseline, replan)


def _needs_no_change(replan: Replan) -> bool:
    """Whether carrying on is on time, with no operation moved or added."""
    schedule = replan.carry_on_schedule
    assert schedule.moved is not None
    free = np.count_nonzero(schedule.start >= replan.past.now)
    is_late = schedule.lateness is not None and (schedule.lateness > 0).any()
    return free == len(replan.queued.operation) and not (is_late or schedule.moved.any())
