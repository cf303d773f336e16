"""The ways to improve the front. Each makes a task that starts from the front as it is now."""

import random

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.objectives import FLOW_TIME, MAKESPAN, MAX_TARDINESS, OBJECTIVES, TARDINESS_COST, TOTAL_TARDINESS
from sifsga.search.budget import Budget
from sifsga.search.front import Front
from sifsga.search.kernels import archive
from sifsga.search.kernels.archive import JOB
from sifsga.search.kernels.beam import Guide
from sifsga.search.kernels.greedy import Style, make_walker
from sifsga.search.kernels.lanes import WIDTH
from sifsga.search.tasks import Build, BuildBothWays, Explore, Score, Task, Walk
from sifsga.support.arrays import FloatArray, IntArray

# Settings are drawn afresh for each task, as no one choice suits every shop.
TEMPERATURES = (1, 2, 4, 8)
"""In typical steps."""
REMOVALS, MAKESPAN_REMOVALS = (4, 6, 8), (2, 3, 4)
REACHES = (16, 16, 32, 128)
SPANS = (20, 30, 1000)
IDLE_WEIGHTS = (0.01, 0.03, 0.1, 0.3, 1.0, 3.0)
CORNER_SHARE = 0.15


def typical_steps(shop: FlowShop) -> FloatArray:
    """How much one move near an optimum changes each of the six objectives, roughly, in ticks."""
    ticks, jobs = shop.ticks, shop.size
    inventory, tardiness = ticks.inventory_rate.mean() or 1, ticks.tardiness_rate.mean() or 1
    return (ticks.times.mean() or 1) * np.array([4, 4, 20 * inventory, jobs * tardiness, jobs, 2 * jobs]) / 200


class Methods:
    def __init__(self, shop: FlowShop, front: Front, budget: Budget, draw: random.Random) -> None:
        self.front, self.budget, self.draw = front, budget, draw
        self.jobs, self.columns, self.steps = shop.size, shop.ticks.columns, typical_steps(shop)
        self.guides: list[tuple[Guide, FloatArray]] = []
        """What each guide has built, so that wider beams can follow the better ones."""

    def construct(self, objective: int, rules: dict[str, IntArray]) -> Task:
        """NEH for one objective, inserting the jobs in the order of the rule that suits it."""
        column = self.columns[objective]
        dated = list(OBJECTIVES.values())[column].needs_due
        order = rules["longest" if column == MAKESPAN else "due date" if dated else "shortest"]
        affordable = self.budget.buys("walk", 0.025 / len(self.columns)) // self.jobs
        style = self._style(self._favouring(objective, 1e-3) / self.steps[self.columns])
        style = style._replace(reach=max(WIDTH // 2, min(self.jobs, affordable)))
        quota = self.jobs * min(self.jobs, 2 * style.reach)
        return Walk(quota=quota, method="walk", walker=make_walker(style, order, construct=True))

    def walk(self) -> Task:
        """Iterated greedy on a random weighted sum, from the front's best for it."""
        weights = self._weights()
        slot = self.front.best(weights)
        walker = make_walker(self._style(weights), self.front.sequence(slot), construct=False)
        # More objectives call for more directions, and so for shorter walks.
        life = self.budget.buys("walk", 0.01 / len(self.columns) ** 2)
        return Walk(quota=self._slice("walk"), known=self.front.around(slot), walker=walker, life=life)

    def walk_makespan(self) -> Task:
        """Iterated greedy on the makespan alone, with Taillard's acceleration."""
        temperature = 2 * float(self.steps[MAKESPAN])
        style = Style(np.zeros(6), temperature, self.draw.choice(MAKESPAN_REMOVALS), self.jobs, self.jobs)
        walker = make_walker(style, self.front.sequence(self._shortest()), construct=False)
        life = self.budget.buys("walk_makespan", 0.03 / len(self.columns) ** 2)
        quota = max(self._slice("walk_makespan"), 2 * WIDTH * self.jobs)
        return Walk(quota=quota, walker=walker, makespan_only=True, life=life)

    def explore(self) -> Task | None:
        """Pareto local search from a point whose neighbours have not been tried, if there is one."""
        slot = self.front.take_fresh(self._weights())
        if slot is None:
            return None
        known, sequence = self.front.around(slot), self.front.sequence(slot)
        return Explore(quota=self._slice("explore"), known=known, sequence=sequence, reach=self.draw.choice(REACHES))

    def build(self) -> Task:
        """A beam search from nothing. Beams widen as more is known of the guides."""
        quota = self._widening("build", growth=0.1)
        return Build(quota=quota, guide=self._guide(self._weights()), prefix=np.empty(0, JOB))

    def rebuild(self) -> Task:
        """A beam search for the end of a good sequence."""
        weights = self._weights()
        prefix = self.front.sequence(self.front.best(weights))[: self.draw.randrange(max(1, self.jobs - 5))]
        return Build(quota=self._slice("rebuild"), guide=self._guide(weights), prefix=prefix)

    def build_makespan(self) -> Task:
        """A beam search from both ends that follows only what could beat the best makespan."""
        best = self.front.values(self._shortest())[self.columns == MAKESPAN].item()
        quota = self._widening("build_makespan", growth=0.3)
        return BuildBothWays(quota=quota, best=best, idle_weight=self.draw.choice(IDLE_WEIGHTS))

    def nudge(self, count: int) -> Task:
        """Random swaps of neighbours, for a remainder that is too small for any other method."""
        sequences = np.tile(self.front.sequence(self.front.best(self._weights())), (count, 1))
        for sequence in sequences:
            place = self.draw.randrange(self.jobs)
            sequence[[place - 1, place]] = sequence[[place, place - 1]]
        return Score(quota=count, sequences=sequences)

    def _slice(self, method: str) -> int:
        return max(self.budget.buys(method, self.budget.slice), 2 * self.jobs)

    def _widening(self, method: str, growth: float) -> int:
        """A quota in proportion to what the method has had, but not so large that time runs out on it."""
        share = min(growth * self.budget.used(method), 0.1 * (1 - self.budget.progress()))
        return max(self.budget.buys(method, share), 2 * self.jobs + 4)

    def _shortest(self) -> int:
        return self.front.best(np.where(self.columns == MAKESPAN, 1.0, 0.0))

    def _favouring(self, objective: int, others: float) -> FloatArray:
        return np.where(np.arange(len(self.columns)) == objective, 1, others)

    def _weights(self) -> FloatArray:
        """Uniform on the simplex, or now and then at a corner, in units of the front's extent."""
        count, draw = len(self.columns), self.draw
        if draw.random() < CORNER_SHARE:
            shares = self._favouring(draw.randrange(count), draw.choice((1e-3, 0.02)))
        else:
            shares = np.diff([0, *sorted(draw.random() for _ in range(count - 1)), 1])
        return shares / np.maximum(archive.extent(self.front.archive), 10 * self.steps[self.columns])

    def _style(self, chosen: FloatArray) -> Style:
        weights, pick = np.zeros(6), self.draw.choice
        weights[self.columns] = chosen
        # A maximum is flat almost everywhere; the sum shows the way across.
        weights[TOTAL_TARDINESS] += 0.01 * weights[MAX_TARDINESS]
        temperature = float((weights * self.steps).sum()) * pick(TEMPERATURES)
        return Style(weights, temperature, pick(REMOVALS), pick(REACHES), pick(SPANS))

    def _guide(self, weights: FloatArray) -> Guide:
        """At first a random guide; later mostly a variation on one that did well under these weights."""
        draw = self.draw
        if len(self.guides) >= 12 and draw.random() < 0.9:
            ranked = sorted(self.guides, key=lambda tried: (tried[1] * weights).sum(axis=1).min())
            return Guide(*(setting * draw.uniform(0.75, 1.3) for setting in draw.choice(ranked[:3])[0]))
        dated = TOTAL_TARDINESS in self.columns or TARDINESS_COST in self.columns
        dated = dated and (FLOW_TIME not in self.columns or draw.random() < 0.5)
        return Guide(
            idle=draw.uniform(0.5, 2),
            load=draw.uniform(0, 0.2),
            end=draw.random() * draw.random() * 2 * self.jobs * (MAKESPAN in self.columns),
            earliness=draw.uniform(0.5, 3) * dated,
            tilt=draw.uniform(0, 0.8),
        )
