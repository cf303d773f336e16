"""Compile or load the kernels that a shop needs, and no others, before the clock starts."""

import random

import numpy as np

from sifsga.search.budget import Budget
from sifsga.search.compilation import compiling
from sifsga.search.flow.enumeration import Enumeration
from sifsga.search.flow.portfolio import base_shares
from sifsga.search.flow.shop_views import ShopViews
from sifsga.search.flow.worker import Worker
from sifsga.search.front import Front
from sifsga.search.kernels.archive import JOB


@compiling()
def warm_up(views: ShopViews) -> None:
    """Run a task of each method on a worker that has been told to halt."""
    worker = Worker(views, halt=np.ones(1, np.int64))
    front = Front(views.scales, views.jobs)
    front.add(worker.scored(np.arange(views.jobs, dtype=JOB)[None]))
    if views.is_enumerated:
        tasks = [Enumeration(views.jobs, front).plan()]
    else:
        budget = Budget(views.ticks.times.shape, workers=1, seconds=None, evaluations=1000)
        tasks = [
            kind(views, front, budget, random.Random(0)).plan(share)
            for kind, share in base_shares(views).items()
        ]
    for task in filter(None, tasks):
        task.run(worker)
