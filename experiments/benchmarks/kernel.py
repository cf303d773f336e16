"""The lanes against the scalar loop, and two workers against one: 100×20, four objectives."""

import random
from statistics import median

import numpy as np

import sifsga
from harness import judge, row, run_parts, seconds_for, solve
from sifsga.search.budget import Budget
from sifsga.search.flow.methods.annealing import AnnealingTask, SimulatedAnnealing
from sifsga.search.flow.shop_views import ShopViews
from sifsga.search.flow.worker import Worker
from sifsga.search.front import Front
from sifsga.search.kernels.archive import JOB

SHOP = sifsga.random_shop(100, 20, seed=1)
COUNT = 48_000


def lanes() -> None:
    """Each scores so many sequences. The lanes also draw the moves, and make those that gain."""
    views = ShopViews(SHOP.ticks)
    ratios = []
    worker = Worker(views, np.zeros(1, np.int64))
    front = Front(views.scales, SHOP.size)
    front.add(worker.scored(solve(SHOP, time_limit=1).variables.astype(JOB)))
    task = SimulatedAnnealing(
        views, front, Budget(SHOP.times.shape, 1, 10, None), random.Random(1)
    ).plan(1.0)
    assert isinstance(task, AnnealingTask)
    task.quota = COUNT
    task.settings = task.settings._replace(temperature=0.0, offer_margin=0.0)
    sequences = np.resize(task.sequences, (COUNT, SHOP.size)).astype(np.int32)
    for task.seed in range(21):
        vector = seconds_for(lambda: task.run(worker))
        scalar = seconds_for(lambda: views.scorer.scores(sequences))
        assert np.allclose(views.scorer.scores(task.sequences)[:, :4], task.chains.values[:4].T)
        row("ns each", 1e9 * scalar / COUNT, 1e9 * vector / task.spent)
        ratios.append(scalar / vector)
    judge("Lanes over the scalar loop, median", median(ratios), ">=", 15)


def workers() -> None:
    ratios = []
    for seed in range(15):
        one, two = (
            solve(SHOP, time_limit=2, workers=count, seed=seed).evaluations for count in (1, 2)
        )
        row("evaluations", one, two)
        ratios.append(two / one)
    judge("Two workers over one, median", median(ratios), ">=", 1.8)


if __name__ == "__main__":
    run_parts(lanes, workers)
