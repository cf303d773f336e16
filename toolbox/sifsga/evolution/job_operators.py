"""Operators for job shops, in DEAP's conventions. Each keeps an individual valid.

For N operations, an individual has 2N genes. The first N are the sequence: a job's index for each
operation (Bierwirth 1995). The others choose each operation's mode, job by job.
"""

import random
from collections.abc import Iterable

from sifsga.evolution.individual import Individual
from sifsga.problems.jobshop.problem import JobProblem


class JobOperators:
    """The operators for one shop. Its toolbox registers each under the same name."""

    def __init__(self, problem: JobProblem) -> None:
        self._problem = problem
        self._jobs: list[int] = problem.operation_jobs.tolist()
        self._count = len(self._jobs)
        self._mode_counts: list[int] = problem.mode_counts.tolist()
        self._flexible = [each for each, count in enumerate(self._mode_counts) if count > 1]
        self._distinct_jobs = sorted(set(self._jobs))

    def random_individual(self) -> Individual:
        """A uniformly random sequence, with a random mode for each operation."""
        individual = Individual(random.sample(self._jobs, self._count))
        individual += [int(random.random() * count) for count in self._mode_counts]
        return self._repaired(individual)

    def pox(self, first: Individual, second: Individual) -> tuple[Individual, Individual]:
        """Precedence-preserving order-based crossover (POX), and uniform crossover of the modes.

        A random subset of the jobs keeps its places in each parent. The other jobs fill the other
        places, in the order that they have in the other parent.
        """
        kept = {job for job in self._distinct_jobs if random.random() < 0.5}
        sequences = [list(parent[: self._count]) for parent in (first, second)]
        for child, own, other in zip((first, second), sequences, sequences[::-1], strict=True):
            filling = iter([job for job in other if job not in kept])
            _overwrite(child, [job if job in kept else next(filling) for job in own])
        for operation in self._flexible:
            if random.random() < 0.5:
                gene = self._count + operation
                first[gene], second[gene] = second[gene], first[gene]
        return self._repaired(first), self._repaired(second)

    def swap(self, individual: Individual) -> tuple[Individual]:
        """Exchange two entries of the sequence that name different jobs."""
        first = random.randrange(self._count)
        job = individual[first]
        if others := [place for place in range(self._count) if individual[place] != job]:
            second = random.choice(others)
            individual[first], individual[second] = individual[second], job
        return (self._repaired(individual),)

    def insert(self, individual: Individual) -> tuple[Individual]:
        """Move one entry of the sequence to a random place, and draw its operation's mode again."""
        sequence = list(individual[: self._count])
        job = sequence.pop(random.randrange(self._count))
        place = random.randrange(self._count)
        sequence.insert(place, job)
        _overwrite(individual, sequence)
        operation = self._jobs.index(job) + sequence[:place].count(job)
        individual[self._count + operation] = random.randrange(self._mode_counts[operation])
        return (self._repaired(individual),)

    def change_machine(self, individual: Individual) -> tuple[Individual]:
        """Give another mode to one of the operations that have a choice."""
        if self._flexible:
            operation = random.choice(self._flexible)
            count = self._mode_counts[operation]
            gene = self._count + operation
            individual[gene] = (individual[gene] + random.randrange(1, count)) % count
        return (individual,)

    def swap_and_change_machine(self, individual: Individual) -> tuple[Individual]:
        """`swap`, and then `change_machine`."""
        return self.change_machine(*self.swap(individual))

    def _repaired(self, individual: Individual) -> Individual:
        """Defer the jobs that start before one that they come `after`."""
        if len(self._problem.ticks.after):
            _overwrite(individual, self._problem.repair([individual])[0].tolist())
        return individual


def _overwrite(individual: Individual, genes: Iterable[int]) -> None:
    """Set the first genes. One by one, as DEAP's `array` individuals take no list for a slice."""
    for place, gene in enumerate(genes):
        individual[place] = gene
