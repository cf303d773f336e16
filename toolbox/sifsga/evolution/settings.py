"""The settings that all evolutionary algorithms share."""

from collections.abc import Callable
from dataclasses import dataclass

from sifsga.support.errors import check_between, check_whole


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The settings of the evolutionary algorithms. The defaults are the paper's.

    Attributes:
        population: Individuals in a generation; 20.
        generations: Generations after the first, random one; 100.
        crossover: The probability that a pair is crossed; 0.9.
        mutation: The probability that an individual is mutated; 0.1.
        archive_size: The most solutions that a result has, the paper's W_max; 20.
        reference_runs: Runs per objective that find the reference solution, the paper's q; 10.
        evaluations: A budget to use in place of `generations`; none.
        stop: Gets the evaluations so far after each generation, and ends the run by returning
            true; none.

    Raises:
        InputError: If a value is out of range.
    """

    population: int = 20
    generations: int = 100
    crossover: float = 0.9
    mutation: float = 0.1
    archive_size: int = 20
    reference_runs: int = 10
    evaluations: int | None = None
    stop: Callable[[int], bool] | None = None

    def __post_init__(self) -> None:
        check_whole("population", self.population, least=2)
        check_whole("generations", self.generations, least=0)
        check_between("crossover", self.crossover, 0, 1)
        check_between("mutation", self.mutation, 0, 1)
        check_whole("archive_size", self.archive_size)
        check_whole("reference_runs", self.reference_runs)
        if self.evaluations is not None:
            check_whole("evaluations", self.evaluations)

    @property
    def budget(self) -> int:
        """Evaluations in one run: the first population and every offspring, changed or not."""
        return self.evaluations or self.population * (self.generations + 1)
