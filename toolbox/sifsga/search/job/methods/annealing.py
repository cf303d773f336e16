"""Runs of simulated annealing, each towards one part of the front."""

from dataclasses import dataclass, field

import numpy as np

from sifsga.problems.jobshop.ticks import COUNT, NEW
from sifsga.search.directions import Directions
from sifsga.search.job.goals import Goal
from sifsga.search.job.kernels.annealing import moves
from sifsga.search.job.kernels.annealing.objectives import AIM
from sifsga.search.job.kernels.annealing.search import STATISTICS, Settings, anneal
from sifsga.search.job.methods.method import Method
from sifsga.search.job.views import Solution
from sifsga.search.job.worker import Worker
from sifsga.search.kernels import archive
from sifsga.search.kernels.archive import Archive, Points
from sifsga.search.task import Task
from sifsga.support.arrays import Array, FloatArray, IntArray

WEIGHT, LIMIT, EXCESS_WEIGHT = range(3)


@dataclass(eq=False)
class Run:
    """One cooling, from the share `begin` of the budget until the share `end`."""

    aim: Array
    slopes: FloatArray
    solution: Solution
    begin: float
    end: float
    first_temperature: float
    last_temperature: float
    statistics: Array
    is_running: bool = False

    def temperature(self, progress: float) -> float:
        """The temperature at a share of the budget."""
        share = min(1.0, (progress - self.begin) / (self.end - self.begin))
        return self.first_temperature * (self.last_temperature / self.first_temperature) ** share


@dataclass(kw_only=True, eq=False)
class AnnealingTask(Task):
    """A stretch of a run."""

    run_: Run
    start: Solution
    settings: Settings
    known: Archive
    is_last: bool
    end: Solution = field(init=False)
    values: FloatArray = field(init=False)
    statistics: Array = field(init=False)

    def search(self, worker: Worker) -> Points:
        views = worker.views
        shop = views.annealing
        graph, scratch = worker.annealing
        shop.clear(graph)
        graph.nodes["mode"][shop.node_of] = self.start.modes
        scratch.order.nodes[1:] = shop.node_of[self.start.operations]
        scratch.statistics.fill(0)
        archive.clear(worker.found)
        anneal(worker.work, graph, scratch, self.settings, self.known, worker.found)
        self.statistics = scratch.statistics.copy()
        self.values = graph.values.copy()
        last = np.append(scratch.order.nodes[1:], graph.nodes["mode"][scratch.order.nodes[1:]])
        rows = np.vstack((archive.all_points(worker.found).sequences, last))
        operations = shop.operation_of[rows[:, : views.operations]]
        modes = np.empty_like(operations)
        np.put_along_axis(modes, operations, rows[:, views.operations :], axis=1)
        self.end = Solution(operations[-1].copy(), modes[-1].copy())
        return views.scored(operations, modes)


class Annealing(Method):
    """Keeps one run going for each worker."""

    def __post_init__(self) -> None:
        super().__post_init__()
        views = self.views
        self._runs: list[Run] = []
        self._count = 0
        self._spent = 0
        self._temperatures = views.temperatures[views.columns]
        self._directions = Directions(self.front, self._temperatures / 5, self.rng)
        self._usable = self._usable_moves()
        self._statistics = np.zeros(2 * moves.KINDS, STATISTICS)

    def plan(self, share: float) -> Task | None:
        budget = self.budget
        run = next((run for run in self._runs if not run.is_running), None)
        if not run:
            if len(self._runs) >= budget.parallel_runs:
                return None
            run = self._new_run(share)
            self._runs.append(run)
        run.is_running = True
        progress = budget.progress()
        per_share = budget.evaluations_for(self.name, share) / budget.parallel_runs
        quota = max(budget.evaluations_for(self.name, 2 * budget.task_share), self.views.operations)
        if budget.seconds:
            quota = min(quota, 200 + 4 * self._spent)  # until the speed is known
        until = progress + quota / max(per_share, 1)
        if until >= run.end:
            quota = min(quota, max(int((run.end - progress) * per_share), quota // 20) + 1)
        temperature = run.temperature(progress)
        settings = Settings(
            aim=run.aim,
            slopes=run.slopes,
            moves=self._move_table(run),
            temperature=temperature,
            cooling=(run.temperature(until) / temperature) ** (1 / quota),
        )
        return AnnealingTask(
            quota=quota,
            run_=run,
            start=run.solution,
            settings=settings,
            known=archive.snapshot(self.front.archive),
            is_last=until >= run.end,
        )

    def collect(self, task: Task) -> None:
        assert isinstance(task, AnnealingTask)
        run = task.run_
        run.solution = task.end
        run.is_running = False
        self._spent += task.spent
        table = run.statistics.view(float)
        table *= 0.9
        table += task.statistics.view(float)
        if task.is_last:
            self._runs.remove(run)

    def _new_run(self, share: float) -> Run:
        views = self.views
        budget = self.budget
        begin = budget.progress()
        values, rows = self._front_values()
        goal = self.focus(values / views.ticks.per_objective, begin) if self.focus else None
        aim = np.zeros((3, COUNT))
        if goal:
            aim[:, views.columns] = self._aim_for(goal)
            length = goal.until - begin
        elif len(views.columns) == 1:
            aim[WEIGHT, views.columns] = 1
            length = 1.0
        else:
            aim[:, views.columns] = self._aim_anywhere(values)
            length = 0.12 if begin < 0.6 else 0.01
        self._count += 1

        per_share = max(1.0, budget.evaluations_for(self.name, share) / budget.parallel_runs)
        if self._spent or not budget.seconds:
            length = min(length, 40 * views.operations**2 / per_share)
        else:
            length = 1e-9  # to measure the speed
        left = max(1 - begin, 1e-9) if not goal else max(goal.until - begin, 1e-9)
        length = left / max(1, round(left / max(length, 1e-9)))
        sweeps = length * per_share / views.operations

        chosen = aim[:, views.columns]
        costs = (
            values @ chosen[WEIGHT] + (values - chosen[LIMIT]).clip(min=0) @ chosen[EXCESS_WEIGHT]
        )
        start = archive.points_at(self.front.archive, rows[[costs.argmin()]]).sequences[0]
        slopes = aim[WEIGHT] + aim[EXCESS_WEIGHT]
        scale = float(np.sqrt(np.square(aim[WEIGHT] * views.temperatures).sum()))
        heat = 1.0 * min(1.0, (sweeps / 3000) ** 0.5)
        last = min(0.15, heat * 0.2)
        return Run(
            aim=aim.T.copy().view(AIM).ravel(),
            slopes=slopes,
            solution=Solution.of(start),
            begin=begin,
            end=begin + length,
            first_temperature=scale * heat,
            last_temperature=scale * last,
            statistics=np.zeros(2 * moves.KINDS, STATISTICS),
        )

    def _front_values(self) -> tuple[FloatArray, IntArray]:
        slots = archive.used_slots(self.front.archive)
        return self.front.archive.points[:, slots].T, slots

    def _aim_for(self, goal: Goal) -> FloatArray:
        aim = np.zeros((3, len(self._temperatures)))
        aim[WEIGHT] = 0.02
        for objective in goal.objectives:
            aim[WEIGHT, objective] = 2 ** self.rng.uniform(-1, 1)
        for objective, limit in goal.limits.items():
            aim[LIMIT, objective] = limit * self.views.ticks.per_objective[objective]
            aim[EXCESS_WEIGHT, objective] = 10
        aim[[WEIGHT, EXCESS_WEIGHT]] /= self._temperatures
        return aim

    def _aim_anywhere(self, values: FloatArray) -> FloatArray:
        """A random direction. Every other time, the cost also bends at a point of the front.

        That reaches the points between the corners of the front's convex hull.
        """
        aim = np.zeros((3, values.shape[1]))
        direction = self._directions.at_random(1)
        if self._count < self.budget.parallel_runs + 2:
            direction[:] = 1
        aim[WEIGHT] = self._directions.weights(direction)[0]
        if self._count % 2 and self.budget.progress() > 0.3:
            one = values[self.rng.randrange(len(values))]
            aim[LIMIT] = one
            objective = self.rng.randrange(len(one))
            aim[LIMIT, objective] -= self._temperatures[objective] * self.rng.uniform(0.5, 2)
            aim[EXCESS_WEIGHT] = 2 * self._directions.weights(np.ones(len(one))) / len(one)
        return aim

    def _usable_moves(self) -> FloatArray:
        """For each row of the statistics, whether the shop has a use for that move."""
        ticks = self.views.ticks
        usable = np.ones((moves.KINDS, 2))
        usable[[moves.REASSIGN, moves.EXCHANGE]] = self.views.has_choice
        usable[moves.MOVE_BATCH] = ticks.has_setups
        usable[moves.MOVE_BACK] = (ticks.old_unit != NEW).any()
        return usable.ravel()

    def _move_table(self, run: Run) -> IntArray:
        """Give each move a share of the effort by what it has lately gained for its effort."""
        statistics = run.statistics
        effort = (statistics["effort"] + 100) / (statistics["tried"] + 1)
        yields = statistics["gain"] / (statistics["effort"] + 1)
        shares = self._usable * (0.3 / self._usable.sum() + yields / (yields.sum() or 1))
        counts = shares / effort
        counts = np.ceil(256 * counts / counts.sum()).astype(np.int64)
        return np.repeat(np.arange(len(counts)), counts)
