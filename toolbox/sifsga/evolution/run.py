"""One seeded run: its budget, its archive and its logbook."""

import time
from typing import Self

import numpy as np
from deap import base, tools

from sifsga.evolution.evaluation import Evaluation
from sifsga.evolution.fitness import ByHand
from sifsga.evolution.individual import (
    Population,
    expect_objectives,
    scores_by_hand,
    set_objectives,
)
from sifsga.evolution.settings import Settings
from sifsga.evolution.toolbox import check_problem, make_toolbox
from sifsga.ifs import Reference, similarity
from sifsga.pareto import least_crowded, nondominated
from sifsga.problems.problem import Problem, name_of
from sifsga.results.result import Result
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError
from sifsga.support.seeds import given_or_new_seed, seeded, take_turns


class Run:
    """The bookkeeping of an algorithm, so that all spend the same budget and report through the same archive.

    Inside `with Run(...) as run`, the global random generators are seeded.
    """

    def __init__(
        self,
        problem: Problem,
        seed: int | None = None,
        settings: Settings | None = None,
        toolbox: base.Toolbox | None = None,
    ) -> None:
        check_problem(problem)
        self.problem, self.seed = problem, given_or_new_seed(seed)
        self.settings = settings or Settings()
        self.toolbox = toolbox or make_toolbox(problem)
        self.evaluations = 0
        self.archive: Population = []
        """Copies of the best trade-offs so far: non-dominated, distinct, and cut by crowding distance."""
        self.logbook = tools.Logbook()
        self.logbook.header = ("gen", "evals", "best")
        self._archive_values = np.empty((0, len(problem.objectives)))
        self._best = np.full(len(problem.objectives), np.inf)
        self._first_worst = self._best
        self._stopped = False

    def __enter__(self) -> Self:
        self._seeded = seeded(self.seed)
        self._seeded.__enter__()
        self._started = time.perf_counter()
        return self

    def __exit__(self, *error: object) -> None:
        self._seeded.__exit__(None, None, None)

    @property
    def finished(self) -> bool:
        # A permutation of one has no neighbour, and DEAP's operators fail on it.
        exhausted = self.evaluations > 0 and self.problem.bounds is None and self.problem.size == 1
        return self._stopped or exhausted or self.evaluations >= self.settings.budget

    def random_generation(self) -> Population:
        """A random population, evaluated."""
        return self.evaluate(self.toolbox.population(self.settings.population))

    def evaluate(self, individuals: Population) -> Population:
        """Evaluate as many individuals as the budget allows, archive and log them, and return those.

        Each gets the objectives as its `values`, and as its `fitness` unless all have been scored by hand.
        """
        individuals = individuals[: self.settings.budget - self.evaluations]
        if not individuals:
            return []
        scores = scores_by_hand(individuals)
        values = self._values(individuals)
        set_objectives(individuals, values)
        for individual, score in zip(individuals, scores, strict=False):
            individual.fitness.wvalues = ByHand([score])
        if not self.evaluations:
            self._first_worst = values.max(axis=0)
        self.evaluations += len(individuals)
        self._best = np.minimum(self._best, values.min(axis=0))
        self._take_in(individuals, values)
        self.logbook.record(
            gen=len(self.logbook),
            evals=self.evaluations,
            best=self._best.tolist(),
            archive=self._archive_values,
        )
        if self.settings.stop and self.settings.stop(self.evaluations):
            self._stopped = True
        take_turns()
        return individuals

    def result(self, algorithm: str = "custom", reference: Reference | None = None) -> Result:
        """The archive, ranked by similarity to the reference, or else to this run's own best values."""
        if not self.archive:
            raise InputError("The run has no result, as it has evaluated nothing.")
        values = self._archive_values
        reference = reference or Reference(
            tuple(self._best), tuple(np.maximum(self._first_worst, values.max(axis=0)))
        )
        return Result(
            problem=self.problem,
            algorithm=algorithm,
            seed=self.seed,
            variables=np.array(self.archive),
            values=values,
            similarity=similarity(values, reference),
            reference=reference,
            evaluations=self.evaluations,
            seconds=time.perf_counter() - self._started,
            logbook=self.logbook,
        )

    def _values(self, individuals: Population) -> FloatArray:
        if not Evaluation.behind(self.toolbox.evaluate):
            expect_objectives(individuals, len(self.problem.objectives))
        rows = self.toolbox.map(self.toolbox.evaluate, individuals)
        values = np.asarray(rows if isinstance(rows, np.ndarray) else list(rows), dtype=float)
        expected = len(individuals), len(self.problem.objectives)
        if values.shape != expected:
            raise InputError(
                f"Evaluating {name_of(self.problem)} must give shape {expected}, not {values.shape}."
            )
        if not np.isfinite(values).all():
            raise InputError(f"Evaluating {name_of(self.problem)} gave a value that is not finite.")
        return values

    def _take_in(self, individuals: Population, values: FloatArray) -> None:
        members, merged = len(self.archive), np.concatenate((self._archive_values, values))
        kept = nondominated(merged)
        if len(kept) > self.settings.archive_size:
            kept = kept[least_crowded(merged[kept], self.settings.archive_size)]
        self.archive = [
            self.archive[row] if row < members else self.toolbox.clone(individuals[row - members])
            for row in kept.tolist()
        ]
        self._archive_values = merged[kept]
