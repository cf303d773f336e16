"""One seeded run: its budget, its archive and its logbook."""

import time
from typing import Self

import numpy as np
from deap import base, tools

from sifsga.evolution.checks import check_problem, check_scored_problem, other_problem
from sifsga.evolution.evaluation import Evaluation
from sifsga.evolution.fitness import ByHand
from sifsga.evolution.individual import (
    Population,
    expect_objectives,
    scores_by_hand,
    set_objectives,
)
from sifsga.evolution.settings import Settings
from sifsga.evolution.toolbox import make_toolbox
from sifsga.ifs import Reference, similarity
from sifsga.pareto import least_crowded, nondominated
from sifsga.problems.problem import Problem, name_of
from sifsga.results.result import Result
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError
from sifsga.support.seeds import given_or_new_seed, seeded, take_turns


class Run:
    """The bookkeeping of an algorithm, so that all spend one budget and report through one archive.

    Inside `with Run(...) as run`, the global random generators are seeded.

    Args:
        problem: What is optimised.
        seed: A whole number from 0. By default a random one, which the result reports.
        settings: The budget and the archive's size. By default the paper's.
        toolbox: The operators, made for this problem. By default `make_toolbox(problem)`.

    Attributes:
        evaluations: How many have been spent.
        archive: Copies of the best trade-offs so far: non-dominated, distinct, and cut by
            crowding distance.
        logbook: A row for each call of `evaluate`.

    Raises:
        InputError: If the problem or the seed cannot be used.
    """

    def __init__(
        self,
        problem: Problem,
        seed: int | None = None,
        settings: Settings | None = None,
        toolbox: base.Toolbox | None = None,
    ) -> None:
        check_problem(problem)
        self.problem = problem
        self.seed = given_or_new_seed(seed)
        self.settings = settings or Settings()
        self.toolbox = toolbox or make_toolbox(problem)
        self._other_problem = other_problem(self.toolbox, problem)
        self.evaluations = 0
        self.archive: Population = []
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
        """Whether the budget is spent, or `settings.stop` has ended the run."""
        # A permutation of one has no neighbour, and DEAP's operators fail on it.
        is_trivial = self.problem.bounds is None and self.problem.size == 1
        budget = 1 if is_trivial else self.settings.budget
        return self._stopped or self.evaluations >= budget

    def random_generation(self) -> Population:
        """Make and evaluate a random population.

        Returns:
            `settings.population` individuals, or as many as the budget allows.
        """
        return self.evaluate(self.toolbox.population(self.settings.population))

    def evaluate(self, individuals: Population) -> Population:
        """Evaluate as many individuals as the budget allows, and archive and log them.

        Each gets the objectives as its `values`, and as its `fitness` unless all have been given a
        score by hand.

        Args:
            individuals: They are changed in place.

        Returns:
            Those that were evaluated.

        Raises:
            InputError: If the values are not finite or have the wrong shape, or if the toolbox
                scores another problem.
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
        self._update_archive(individuals, values)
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
        """The archive, ranked by similarity.

        Args:
            algorithm: The name that the result reports.
            reference: What similarity is measured to. By default, this run's own best values.

        Returns:
            A result whose front is the archive.

        Raises:
            InputError: If nothing has been evaluated.
        """
        if not self.archive:
            raise InputError("The run has no result, as it has evaluated nothing.")
        values = self._archive_values
        if reference is None:
            worst = np.maximum(self._first_worst, values.max(axis=0))
            reference = Reference(tuple(self._best), tuple(worst))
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
        if self._other_problem is not None:
            check_scored_problem(
                self.toolbox, self._other_problem, self.problem, individuals, values
            )
        expected = len(individuals), len(self.problem.objectives)
        if values.shape != expected:
            raise InputError(
                f"Evaluating {name_of(self.problem)} must give shape {expected}, "
                f"not {values.shape}."
            )
        if not np.isfinite(values).all():
            raise InputError(f"Evaluating {name_of(self.problem)} gave a value that is not finite.")
        return values

    def _update_archive(self, individuals: Population, values: FloatArray) -> None:
        members = len(self.archive)
        merged = np.concatenate((self._archive_values, values))
        kept = nondominated(merged)
        if len(kept) > self.settings.archive_size:
            kept = kept[least_crowded(merged[kept], self.settings.archive_size)]
        self.archive = [
            self.archive[row] if row < members else self.toolbox.clone(individuals[row - members])
            for row in kept.tolist()
        ]
        self._archive_values = merged[kept]
