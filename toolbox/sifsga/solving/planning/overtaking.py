"""Search for plans in which jobs may overtake, with the job-shop solver."""

from dataclasses import replace
from functools import partial

import numpy as np

from sifsga.pareto import spread
from sifsga.problems.flowshop import FlowShop
from sifsga.problems.jobshop.frozen import FrozenJobShop
from sifsga.problems.jobshop.naming import find_modes
from sifsga.problems.jobshop.remaining import RemainingJobShop
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.timetable import as_schedule, timetable_in_order
from sifsga.replanning.frozen_period import keeps_frozen
from sifsga.results.ranking import reference_of
from sifsga.results.replan import Replan
from sifsga.search.outcome import Outcome
from sifsga.solving.planning.candidates import Candidates, Conditions
from sifsga.solving.planning.focus import RuleFocus
from sifsga.solving.planning.recommendation import Rule
from sifsga.solving.planning.same_order import search_same_order
from sifsga.solving.runner import Runner
from sifsga.support.arrays import IntArray
from sifsga.support.compiling import JIT_DISABLED

FLOW_SHARE = 0.3
"""The share of a first plan's budget in which the flow-shop solver finds plans to start from."""
FLOW_STARTS = 20


def search_overtaking(
    shop: JobShop, in_one_order: FlowShop | None, conditions: Conditions, runner: Runner
) -> Candidates:
    """Search a job shop. `in_one_order` is the flow shop that it was made from, if any."""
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
    runner.best = dict(zip(shop.objectives, baseline.tolist(), strict=True))
    if in_one_order and not replan and _can_start_from(in_one_order, shop, runner):
        starts = np.vstack((starts, _flow_shop_plans(shop, in_one_order, conditions, runner)))

    focus = partial(RuleFocus, Rule(shop, baseline)) if follows_rule else None
    outcome, worst = runner.run(problem, starts, focus=focus)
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


def _can_start_from(in_one_order: FlowShop, shop: JobShop, runner: Runner) -> bool:
    """Whether the flow-shop solver is worth its time. On parallel machines it is the slower one."""
    is_compiled = runner.algorithm == "solver" and shop.is_compiled and not JIT_DISABLED
    return is_compiled and not in_one_order.parallel


def _flow_shop_plans(
    shop: JobShop, in_one_order: FlowShop, conditions: Conditions, runner: Runner
) -> IntArray:
    """The plan that the flow-shop solver recommends, and some more of its front, as solutions."""
    if set(shop.objectives) <= set(in_one_order.OBJECTIVES) and not conditions.follows_rule:
        in_one_order = in_one_order.replace(objectives=shop.objectives)
    found = search_same_order(in_one_order, conditions, runner, until=FLOW_SHARE)
    values = found.outcome.values
    keep = values.argmin(axis=0).tolist()
    if conditions.follows_rule:
        rule = Rule(in_one_order, found.baseline)
        reference = reference_of(values, found.worst)
        keep += [rule.most_punctual(values, reference), rule.recommended(values, reference)]
    solutions = []
    for row in spread(values, FLOW_STARTS, keep):
        sequence = found.sequence(found.outcome.sequences[row])
        schedule = as_schedule(timetable_in_order(in_one_order, sequence))
        by_job = schedule.job.argsort(kind="stable")
        operations = np.arange(len(schedule))
        modes = find_modes(shop, operations, schedule.machine[by_job], schedule.unit[by_job])
        jobs = schedule.job[np.lexsort((schedule.end, schedule.start))]
        solutions.append(np.concatenate((jobs, modes - shop.ticks.first_mode[:-1])))
    return np.array(solutions, np.int32)
