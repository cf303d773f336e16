"""A study: problems × algorithms × seeds."""

import logging
from collections.abc import Callable, Iterable, Mapping
from itertools import product
from os import PathLike
from pathlib import Path
from typing import Any

from deap import base

from sifsga.evolution.checks import check_problem
from sifsga.evolution.settings import Settings
from sifsga.ifs import Reference
from sifsga.problems.problem import Problem, name_of
from sifsga.study.execution import REFERENCE, Execution
from sifsga.study.executors import executor
from sifsga.study.runs import Record, Runs
from sifsga.study.store import Store
from sifsga.study.tasks import Algorithm, Outcome, RunId, takes
from sifsga.support.cores import worker_count
from sifsga.support.errors import InputError, check_whole, listed

Source = Problem | str | PathLike[str]
REFERENCE_SEED = 0


class StudyError(RuntimeError):
    """Some runs of a study failed.

    Args:
        failed: What each failed run returned, by (problem, algorithm, seed).
        runs: The runs that finished.

    Attributes:
        failures: A traceback for each (problem, algorithm, seed) that failed.
    """

    def __init__(self, failed: Mapping[RunId, Outcome], runs: Runs) -> None:
        self.failures = {run: end["traceback"] or end["error"] for run, end in failed.items()}
        self.runs = runs
        lines = [f"{len(failed)} runs failed and {len(runs)} finished:"]
        for run, outcome in failed.items():
            lines.append(f"  {run.algorithm} on {run.problem}, seed {run.seed}: {outcome['error']}")
        lines.append(next(iter(failed.values()))["traceback"])
        super().__init__("\n".join(lines).strip())


class Study:
    """Every algorithm on every problem with every seed.

    Args:
        problems: Problems, or the paths of shops' files. A dict chooses their names.
        algorithms: Functions, or a dict that names them. Each is called as
            `algorithm(problem, seed=...)`, and gets `settings`, `reference` and `toolbox` if it
            takes them.
        seeds: The seeds, or their number, to count from 1.
        settings: For every run, and for the reference runs. By default the paper's.
        reference: Whether to find each problem's reference solution, once. GD needs it.
        toolbox: A function from a problem to its toolbox. Every run gets a new one, and the
            reference runs use it too. By default, algorithms call `make_toolbox` themselves.

    Raises:
        InputError: If an argument cannot be used, or two problems or algorithms share a name.
    """

    toolbox: Callable[[Any], base.Toolbox] | None = None  # older pickles lack it

    def __init__(
        self,
        problems: Source | Iterable[Source] | Mapping[str, Source],
        algorithms: Algorithm | Iterable[Algorithm] | Mapping[str, Algorithm],
        seeds: int | Iterable[int] = 10,
        *,
        settings: Settings | None = None,
        reference: bool = True,
        toolbox: Callable[[Any], base.Toolbox] | None = None,
    ) -> None:
        self.problems: dict[str, Problem] = _named("problem", problems, _problem, name_of)
        self.algorithms: dict[str, Algorithm] = _named(
            "algorithm", algorithms, _algorithm, _function_name
        )
        self.seeds = _seeds(seeds)
        self.settings = settings or Settings()
        self.reference = reference
        if toolbox is not None and not callable(toolbox):
            raise InputError(
                "A toolbox serves one problem, so a study takes a function that makes one: write "
                "`def make(problem):`, which starts from `sifsga.make_toolbox(problem)` and "
                "returns it, and pass `toolbox=make`."
            )
        self.toolbox = toolbox

    def run(
        self,
        *,
        workers: int | None = None,
        store: str | PathLike[str] | None = ".store",
        scheduler: str | None = None,
        progress: bool = True,
    ) -> Runs:
        """Make the runs that the store lacks.

        Args:
            workers: The number of processes. By default, one for each core.
            store: The folder that keeps finished runs, or None to keep nothing.
            scheduler: The address of a Dask scheduler, to run on its cluster.
            progress: Whether to draw a progress bar on a terminal.

        Returns:
            All runs, by problem, then algorithm, then seed.

        Raises:
            StudyError: If any run fails. The others finish and are stored first.
            InputError: If the store cannot be written, or the scheduler does not answer.
        """
        workers = worker_count(workers)
        self._say_who_takes_no_toolbox()
        with executor(workers, scheduler) as execute:
            execution = Execution(
                self.problems,
                self.algorithms,
                self.settings,
                self.toolbox,
                execute=execute,
                store=Store(None if store is None else Path(store)),
                remote=bool(scheduler) or workers > 1,
                progress=progress,
            )
            references = {}
            if self.reference:
                wanted = [RunId(name, REFERENCE, REFERENCE_SEED) for name in self.problems]
                for run, outcome in execution.complete("Reference solutions", wanted, {}).items():
                    references[run.problem] = Reference(**outcome["reference"])
            problems = references if self.reference else self.problems
            wanted = [RunId(*run) for run in product(problems, self.algorithms, self.seeds)]
            outcomes = execution.complete("Runs", wanted, references)
        records = [Record.of(outcome | run._asdict()) for run, outcome in outcomes.items()]
        objectives = {name: tuple(problem.objectives) for name, problem in self.problems.items()}
        runs = Runs(records, objectives, references)
        if execution.failed:
            raise StudyError(execution.failed, runs)
        return runs

    def _say_who_takes_no_toolbox(self) -> None:
        names = [name for name, each in self.algorithms.items() if not takes(each, "toolbox")]
        if self.toolbox and names:
            logging.getLogger("sifsga").warning(
                "These take no `toolbox`, and so keep their own operators: %s.", listed(names)
            )


def _named(
    kind: str, given: Any, check: Callable[[Any], Any], name: Callable[[Any], str]
) -> dict[str, Any]:
    if isinstance(given, Mapping):
        pairs = [(str(key), check(item)) for key, item in given.items()]
    else:
        several = isinstance(given, Iterable) and not isinstance(given, str)
        pairs = [(name(item), item) for item in map(check, given if several else [given])]
    if not pairs:
        raise InputError(f"A study needs at least one {kind}.")
    names = [key for key, _ in pairs]
    if len(set(names)) < len(names):
        raise InputError(
            f"Two {kind}s are called {max(names, key=names.count)!r}. Name them with a dict."
        )
    return dict(pairs)


def _problem(source: Source) -> Problem:
    if isinstance(source, str | PathLike):
        from sifsga.reading.read import read  # only a study that names a file needs the readers

        return read(source)
    check_problem(source)
    return source


def _algorithm(algorithm: Algorithm) -> Algorithm:
    if not callable(algorithm):
        raise InputError(
            f"An algorithm must be a function, such as sifsga.nsga2, not {algorithm!r}."
        )
    return algorithm


def _function_name(algorithm: Algorithm) -> str:
    return getattr(getattr(algorithm, "func", algorithm), "__name__", type(algorithm).__name__)


def _seeds(given: int | Iterable[int]) -> list[int]:
    if not isinstance(given, Iterable):
        check_whole("seeds", given)
    seeds = list(given if isinstance(given, Iterable) else range(1, given + 1))
    for seed in seeds:
        check_whole("A seed", seed, least=0)
    if not seeds or len(set(seeds)) < len(seeds):
        raise InputError("A study needs at least one seed, and each only once.")
    return [*map(int, seeds)]
