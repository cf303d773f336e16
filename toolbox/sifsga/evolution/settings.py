"""The settings that all evolutionary algorithms share."""

from collections.abc import Callable
from dataclasses import dataclass

from sifsga.support.errors import check_between, check_whole


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The defaults are the paper's."""

    population: int = 20
    generations: int = 100
    crossover: float = 0.9
    mutation: float = 0.1
    archive_size: int = 20
    reference_runs: int = 10
    """Single-objective runs per objective that find the reference solution, the paper's q."""
    evaluations: int | None = None
    """A budget to use in place of `generations`."""
    stop: Callable[[int], bool] | None = None
    """Asked after each generation, with the evaluations so far, whether to end early."""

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
