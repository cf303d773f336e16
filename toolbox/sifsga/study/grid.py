"""A study: problems × algorithms × seeds."""

import hashlib
import logging
from collections.abc import Callable, Iterable, Mapping
from itertools import product
from os import PathLike
from pathlib import Path
from typing import Any

from sifsga.evolution.settings import Settings
from sifsga.evolution.toolbox import check_problem
from sifsga.ifs import Reference
from sifsga.problems.problem import Problem, name_of
from sifsga.reading.read import read
from sifsga.study.executors import Execute, executor
from sifsga.study.fingerprint import Fingerprinter
from sifsga.study.jobs import Algorithm, Cell, Job, Outcome, package_digest, versions
from sifsga.study.packing import pack
from sifsga.study.runs import Record, Runs
from sifsga.study.store import Store
from sifsga.study.upgrading import EarlierRuns
from sifsga.support.cores import worker_count
from sifsga.support.errors import InputError, check_whole
from sifsga.support.progress import progress_bar

log = logging.getLogger("sifsga")

Source = Problem | str | PathLike[str]
REFERENCE, REFERENCE_SEED = "the reference solution", 0


class StudyError(RuntimeError):
    """Some runs failed. `failures` maps (problem, algorithm, seed) to a traceback; `runs` has the others."""

    def __init__(self, failed: Mapping[Cell, Outcome], runs: Runs) -> None:
        self.failures = {
            cell: outcome["traceback"] or outcome["error"] for cell, outcome in failed.items()
        }
        self.runs = runs
        lines = [
            f"  {c.algorithm} on {c.problem}, seed {c.seed}: {outcome['error']}"
            for c, outcome in failed.items()
        ]
        first = next(iter(failed.values()))["traceback"]
        super().__init__(
            "\n".join(
                [f"{len(failed)} runs failed and {len(runs)} finished:", *lines, first]
            ).strip()
        )


class Study:
    """Every algorithm on every problem with every seed.

    `problems` are problems or files, and `algorithms` functions; give a dict to choose their names. `seeds`
    is a count, from 1, or the seeds themselves. Each problem's reference solution is found once, unless
    `reference` is false. An algorithm is called as `algorithm(problem, seed=...)`, and also gets `settings`
    and `reference` if it takes them.
    """

    def __init__(
        self,
        problems: Source | Iterable[Source] | Mapping[str, Source],
        algorithms: Algorithm | Iterable[Algorithm] | Mapping[str, Algorithm],
        seeds: int | Iterable[int] = 10,
        *,
        settings: Settings | None = None,
        reference: bool = True,
    ) -> None:
        self.problems: dict[str, Problem] = _named("problem", problems, _problem, name_of)
        self.algorithms: dict[str, Algorithm] = _named(
            "algorithm", algorithms, _algorithm, _function_name
        )
        self.seeds = _seeds(seeds)
        self.settings, self.reference = settings or Settings(), reference

    def run(
        self,
        *,
        workers: int | None = None,
        store: str | PathLike[str] | None = ".store",
        scheduler: str | None = None,
        progress: bool = True,
    ) -> Runs:
        """Make the runs that the `store` folder lacks, on all cores or on the Dask `scheduler`.

        If any fails, the others still finish and are stored, and then `StudyError` is raised.
        """
        workers = worker_count(workers)
        with executor(workers, scheduler) as execute:
            folder = None if store is None else Path(store)
            execution = _Execution(
                self,
                execute,
                Store(folder),
                remote=bool(scheduler) or workers > 1,
                progress=progress,
            )
            cells = [
                Cell(name, REFERENCE, REFERENCE_SEED) for name in self.problems if self.reference
            ]
            found = execution.complete("Reference solutions", cells, {})
            references = {
                cell.problem: Reference(**outcome["reference"]) for cell, outcome in found.items()
            }
            ready = references if self.reference else self.problems
            cells = [*map(Cell._make, product(ready, self.algorithms, self.seeds))]
            outcomes = execution.complete("Runs", cells, references)
        records = [Record.of(outcome | cell._asdict()) for cell, outcome in outcomes.items()]
        runs = Runs(
            records, {name: tuple(p.objectives) for name, p in self.problems.items()}, references
        )
        if execution.failed:
            raise StudyError(execution.failed, runs)
        return runs


class _Execution:
    def __init__(
        self, study: Study, execute: Execute, store: Store, *, remote: bool, progress: bool
    ) -> None:
        self._study, self._execute, self._store, self._progress = study, execute, store, progress
        self.failed: dict[Cell, Outcome] = {}
        fingerprint = Fingerprinter()

        def prepared(name: str, thing: object) -> tuple[str, Any]:
            return fingerprint(thing), pack(
                name, thing, fingerprint.user_modules
            ) if remote else thing

        self._problems = {name: prepared(name, problem) for name, problem in study.problems.items()}
        self._algorithms = {
            name: prepared(name, algorithm) for name, algorithm in study.algorithms.items()
        }
        self._algorithms[REFERENCE] = "", None
        self._settings = prepared("The settings", study.settings)

    def complete(
        self, label: str, cells: list[Cell], references: Mapping[str, Reference]
    ) -> dict[Cell, Outcome]:
        """The outcomes of the cells that did not fail, in the cells' order."""
        jobs = {cell: self._job(cell, references.get(cell.problem)) for cell in cells}
        outcomes = {key: outcome for key, _ in jobs.values() if (outcome := self._store.get(key))}
        if (
            cells
            and cells[0].algorithm != REFERENCE
            and any(key not in outcomes for key, _ in jobs.values())
        ):
            self._take_over(jobs, outcomes)
        self._make(label, jobs, outcomes)
        by_cell = {cell: outcomes[key] for cell, (key, _) in jobs.items()}
        self.failed |= {cell: outcome for cell, outcome in by_cell.items() if "error" in outcome}
        return {cell: outcome for cell, outcome in by_cell.items() if "error" not in outcome}

    def _make(
        self, label: str, jobs: Mapping[Cell, tuple[str, Job]], outcomes: dict[str, Outcome]
    ) -> None:
        """Add to `outcomes`, and to the store, those of the jobs that are missing."""
        if not jobs:
            return
        missing = {key: cell for cell, (key, _) in jobs.items() if key not in outcomes}
        found = {key for key, _ in jobs.values() if key in outcomes}
        log.info("%s: %s to make, %s from the store.", label, len(missing), len(found))
        with progress_bar(label, self._progress) as show:
            for done, (key, outcome) in enumerate(
                self._execute(jobs[cell] for cell in missing.values()), 1
            ):
                outcomes[key] = outcome
                if "error" not in outcome:
                    self._store.put(key, missing[key]._asdict() | outcome)
                show(done / len(missing))

    def _take_over(
        self, jobs: Mapping[Cell, tuple[str, Job]], outcomes: dict[str, Outcome]
    ) -> None:
        """The same for those that an earlier release made."""
        earlier = EarlierRuns(self._store.of_other_releases(), jobs)
        self._make(
            "Samples of an earlier release's runs",
            {cell: jobs[cell] for cell in earlier.samples},
            outcomes,
        )
        for sample in earlier.samples:
            made, problem = outcomes[jobs[sample][0]], self._study.problems[sample.problem]
            for cell, outcome in earlier.confirmed(sample, made, problem).items():
                key = jobs[cell][0]
                outcomes[key] = outcomes.get(key, outcome) | {"replaces": outcome["key"]}
                self._store.put(key, cell._asdict() | outcomes[key])

    def _job(self, cell: Cell, reference: Reference | None) -> tuple[str, Job]:
        digests, parts = zip(
            self._problems[cell.problem],
            self._algorithms[cell.algorithm],
            self._settings,
            strict=True,
        )
        key = hashlib.sha256(
            repr((digests, cell.seed, reference, package_digest(), versions())).encode()
        )
        return key.hexdigest()[:32], Job(
            parts[0], parts[1], parts[2], cell.seed, reference, package_digest()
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
    problem = read(source) if isinstance(source, str | PathLike) else source
    check_problem(problem)
    return problem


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
