"""Random swaps of adjacent jobs, for the last few evaluations of a budget."""

from sifsga.search.flow.methods.method import Method
from sifsga.search.flow.worker import ScoreTask
from sifsga.search.task import Task


class AdjacentSwaps(Method):
    """Spends what is too little for a task of any other method."""

    def plan(self, share: float) -> Task:
        count = int(self.budget.left)
        sequences = self.front.sample(self.rng, count).sequences
        for sequence in sequences:
            position = self.rng.randrange(self.jobs)
            sequence[[position - 1, position]] = sequence[[position, position - 1]]
        return ScoreTask(quota=count, sequences=sequences)
