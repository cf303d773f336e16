"""Compile or load the kernels that a job shop needs, and no others, before the clock starts."""

import random

import numpy as np

from sifsga.problems.jobshop.ticks import JobTicks
from sifsga.search.budget import Budget
from sifsga.search.compilation import compiling
from sifsga.search.front import Front
from sifsga.search.job.methods.construction import InsertionTask
from sifsga.search.job.portfolio import method_shares
from sifsga.search.job.views import JobViews
from sifsga.search.job.worker import Worker


@compiling()
def ready_views(ticks: JobTicks) -> JobViews:
    """The shop's views. A task of each method has run, on a worker that has been told to halt."""
    views = JobViews(ticks)
    worker = Worker(views, halt=np.ones(1, np.int64))
    front = Front(views.scales, 2 * views.operations)
    points = views.scored(*views.file_order, obeying=False)
    front.add(points)
    InsertionTask(quota=1, keys=views.work.before, work_weight=0).run(worker)
    budget = Budget((1, 1), workers=1, seconds=None, evaluations=1000)
    for kind, share in method_shares(views).items():
        task = kind(views, front, budget, random.Random(0), None).plan(share)
        assert task
        task.run(worker)
    return views
