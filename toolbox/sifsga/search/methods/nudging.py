"""For the end of an evaluation budget, when too little is left for any other method."""

import numpy as np

from sifsga.search.methods.method import Method
from sifsga.search.tasks import Score, Task


class Nudging(Method):
    """Random swaps of neighbours."""

    def plan(self, share: float) -> Task:
        count = int(self.budget.left)
        sequences = self.front.sample(self.draw, count).sequences
        for sequence in sequences:
            place = self.draw.randrange(self.jobs)
            sequence[[place - 1, place]] = sequence[[place, place - 1]]
        return Score(quota=count, sequences=np.ascontiguousarray(sequences))
