"""DABC: the discrete artificial bee colony (Pan et al. 2011), adapted to many objectives."""

import random
from operator import le

from deap import base

from sifsga.evolution.checks import check_selection
from sifsga.evolution.individual import Individual, set_fitness_by_cost, values_of
from sifsga.evolution.run import Run
from sifsga.evolution.settings import Settings
from sifsga.ifs import Reference
from sifsga.pareto import ranks
from sifsga.problems.problem import Problem, name_of
from sifsga.results.result import Result
from sifsga.support.errors import InputError, check_whole

MOVES = (("insert", 1), ("swap", 1), ("insert", 2), ("swap", 2))
LIST_LENGTH = 20
WINNERS_SHARE = 0.75
SCOUT_INSERTS = 3


def dabc(
    problem: Problem,
    *,
    seed: int | None = None,
    settings: Settings | None = None,
    toolbox: base.Toolbox | None = None,
    reference: Reference | None = None,
    limit: int = 20,
) -> Result:
    """Run our many-objective adaptation of the discrete artificial bee colony (Pan et al. 2011).

    It needs permutations, and moves by the toolbox's `insert` and `swap`.

    Args:
        problem: What is optimised.
        seed: A whole number from 0. By default a random one, which the result reports.
        settings: The population, the budget and the probabilities. By default the paper's.
        toolbox: The operators, made for this problem. By default `make_toolbox(problem)`.
        reference: It only ranks the result. By default, the run's own best values do.
        limit: A scout replaces a food source that has failed so many trials in a row.

    Returns:
        The archive, ranked by similarity to the reference solution.

    Raises:
        InputError: If an argument or a registered operator cannot be used.
    """
    check_whole("limit", limit)
    with Run(problem, seed, settings, toolbox) as run:
        if problem.bounds is not None:
            raise InputError(f"DABC needs permutations, and {name_of(problem)} has real variables.")
        check_selection(run.toolbox)
        colony = _Colony(run)
        while not run.finished:
            colony.visit(list(range(len(colony.sources))))
            colony.visit(colony.onlookers())
            colony.scout(limit)
    return run.result("DABC", reference)


class _Colony:
    """The food sources, each a solution, and the moves that the bees try on them."""

    def __init__(self, run: Run) -> None:
        self.run = run
        first = run.random_generation()
        best_first = ranks(values_of(first)).argsort(kind="stable")
        self.sources = [first[row] for row in best_first[: (len(first) + 1) // 2]]
        self.failures = [0] * len(self.sources)
        self.moves: list[tuple[str, int]] = []
        self.winners: list[tuple[str, int]] = []

    def visit(self, places: list[int]) -> None:
        """Try a neighbour of each source. It wins if it dominates that or enters the archive."""
        moves = [self._next_move() for _ in places]
        known = {member.values for member in self.run.archive}
        neighbours = self.run.evaluate(
            [self._moved(self.sources[p], *m) for p, m in zip(places, moves, strict=True)]
        )
        entered = {member.values for member in self.run.archive} - known
        for place, move, neighbour in zip(places, moves, neighbours, strict=False):
            new, old = neighbour.values, self.sources[place].values
            if new in entered or (new != old and all(map(le, new, old))):
                self.sources[place], self.failures[place] = neighbour, 0
                self.winners.append(move)
            else:
                self.failures[place] += 1

    def onlookers(self) -> list[int]:
        """The sources that the other half of the bees choose, by tournament on Pareto rank."""
        set_fitness_by_cost(self.sources, ranks(values_of(self.sources)).astype(float))
        place = {id(source): index for index, source in enumerate(self.sources)}
        chosen = self.run.toolbox.select(self.sources, self.run.settings.population // 2)
        return [place[id(source)] for source in chosen]

    def scout(self, limit: int) -> None:
        """Replace each source that has failed `limit` times by a changed archive member."""
        stale = [place for place, failures in enumerate(self.failures) if failures >= limit]
        scouts = [
            self._moved(random.choice(self.run.archive), "insert", SCOUT_INSERTS) for _ in stale
        ]
        for place, scout in zip(stale, self.run.evaluate(scouts), strict=False):
            self.sources[place], self.failures[place] = scout, 0

    def _next_move(self) -> tuple[str, int]:
        """Take a move from a list that is refilled mostly with those that have won."""
        if not self.moves:
            for _ in range(LIST_LENGTH):
                repeats_winner = self.winners and random.random() < WINNERS_SHARE
                self.moves.append(random.choice(self.winners if repeats_winner else MOVES))
            self.winners = []
        return self.moves.pop()

    def _moved(self, source: Individual, operator: str, times: int) -> Individual:
        neighbour = self.run.toolbox.clone(source)
        for _ in range(times):
            (neighbour,) = getattr(self.run.toolbox, operator)(neighbour)
        return neighbour
