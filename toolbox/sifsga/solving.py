"""From a shop to a ranked front."""

import re
import signal
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Literal

from sifsga.evolution.budgeted import ALGORITHMS, run_within
from sifsga.problems.flowshop import FlowShop
from sifsga.results.ranking import objective_weights, rank, worst_at_random
from sifsga.results.result import Result
from sifsga.search.budget import Budget
from sifsga.search.slow import search_slowly
from sifsga.search.solver import Found, search
from sifsga.search.warm_up import warm_up
from sifsga.support.cores import worker_count
from sifsga.support.errors import InputError, check_choice, check_positive, check_whole
from sifsga.support.progress import progress_bar
from sifsga.support.seeds import settle

DEFAULT_SECONDS = 10.0
WHOLE_ARCHIVE = 1000
"""What `front_size="all"` means to an evolutionary algorithm."""


def solve(
    shop: FlowShop,
    *,
    objectives: Sequence[str] | None = None,
    algorithm: str = "solver",
    time_limit: float | None = None,
    evaluations: int | None = None,
    seed: int | None = None,
    workers: int | None = None,
    weights: Mapping[str, float] | None = None,
    front_size: int | Literal["all"] | None = 50,
    exact: bool = True,
    progress: bool = True,
) -> Result:
    """The best trade-offs between the objectives, ranked by similarity to the best value of each.

    Give `time_limit` in seconds (10 by default) or `evaluations`; with a seed, the latter gives the same
    front on any machine and number of `workers`. Ctrl-C returns the front so far. Up to 10 jobs the solver
    tries every sequence, however many evaluations that takes, unless `exact` is false.
    """
    if not isinstance(shop, FlowShop):
        raise InputError(f"solve needs a FlowShop, not {type(shop).__name__}. For a file, use sifsga.read.")
    shop = shop if objectives is None else shop.replace(objectives=objectives)
    algorithm, seed, shares = _algorithm(algorithm), settle(seed), objective_weights(shop, weights)
    seconds, workers = _seconds(time_limit, evaluations), worker_count(workers)
    if seconds:  # threads beyond the cores would gain nothing, and overrun the limit as they wind down
        workers = min(workers, worker_count(None))
    size = None if front_size == "all" else front_size
    check_whole("front_size", 1 if size is None else size)
    fast = shop.is_compiled and not shop.features and shop.ticks.columns.max() < 6
    if algorithm == "solver" and fast:
        warm_up(shop)
    shop.score()  # loads the plain kernels, too, before the clock starts

    with _interruption() as interrupted, progress_bar("Solving", progress) as show:
        budget = Budget(shop.times.shape, workers, seconds, evaluations)
        worst = worst_at_random(shop, seed)

        def stop(spent: int | None = None) -> bool:
            share = spent / evaluations if evaluations and spent else budget.progress()
            show(share)
            return interrupted.is_set() or (seconds is not None and share >= 1)

        if algorithm == "solver" and not fast:
            starts = [shop.indices(), *([] if shop.due is None else [shop.due.argsort(kind="stable")])]
            found = Found(*search_slowly(shop.evaluate, starts, seed=seed, evaluations=evaluations, stop=stop))
        elif algorithm == "solver":
            found = search(shop, budget, seed=seed, workers=workers, stop=stop, exact=exact)
        else:
            room = max(20, size or WHOLE_ARCHIVE)
            run = run_within(
                algorithm, shop, seed=seed, seconds=seconds, evaluations=evaluations, archive_size=room, stop=stop
            )
            found = Found(run.variables, run.values, run.evaluations, proven=False)
        rows, similarity, reference = rank(found.values, worst, shares, size)
    return Result(
        problem=shop,
        algorithm=algorithm,
        seed=seed,
        variables=found.sequences[rows],
        values=found.values[rows],
        similarity=similarity,
        reference=reference,
        evaluations=found.evaluations,
        seconds=time.perf_counter() - budget.started,
        proven=found.proven,
        interrupted=interrupted.is_set(),
    )


def _algorithm(name: str) -> str:
    """The name as listed, for one written as in the paper (`NSGA-II`, `SIFS_GA`)."""

    def key(text: str) -> str:
        return re.sub("[^a-z0-9]", "", text.lower()).replace("iii", "3").replace("ii", "2")

    names = ["solver", *ALGORITHMS]
    name = {key(known): known for known in names}.get(key(str(name)), name)
    check_choice("algorithm", name, names)
    return name


def _seconds(time_limit: float | None, evaluations: int | None) -> float | None:
    if evaluations is None:
        seconds = DEFAULT_SECONDS if time_limit is None else time_limit
        check_positive("The time limit", seconds)
        return min(seconds, 1e7)
    if time_limit is not None:
        raise InputError("Give a time limit or a number of evaluations, not both.")
    check_whole("evaluations", evaluations)
    return None


@contextmanager
def _interruption() -> Iterator[threading.Event]:
    """Turn Ctrl-C into a flag, unless the program handles it itself."""
    flag = threading.Event()
    main = threading.current_thread() is threading.main_thread()
    ours = main and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if ours:
        signal.signal(signal.SIGINT, lambda *_: flag.set())
    try:
        yield flag
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)
