"""Get a study's runs: from the store, from an earlier release's store, or from the workers."""

import hashlib
import logging
from collections.abc import Mapping
from typing import Any

from sifsga.evolution.settings import Settings
from sifsga.ifs import Reference
from sifsga.problems.problem import Problem
from sifsga.study.earlier_releases import EarlierRuns
from sifsga.study.executors import Execute
from sifsga.study.fingerprint import Fingerprinter
from sifsga.study.serialising import serialise
from sifsga.study.store import Store
from sifsga.study.tasks import Algorithm, Outcome, RunId, Task, package_digest, versions
from sifsga.support.progress import progress_bar

REFERENCE = "the reference solution"
"""The algorithm's name in the task that finds one."""

Tasks = Mapping[RunId, tuple[str, Task]]
"""For each run, its key in the store and its task."""


class Execution:
    """One call of `Study.run`. With `remote`, the tasks are for other processes."""

    def __init__(
        self,
        problems: Mapping[str, Problem],
        algorithms: Mapping[str, Algorithm],
        settings: Settings,
        toolbox: object,
        *,
        execute: Execute,
        store: Store,
        remote: bool,
        progress: bool,
    ) -> None:
        self.failed: dict[RunId, Outcome] = {}
        self._problems = problems
        self._execute = execute
        self._store = store
        self._progress = progress
        fingerprint = Fingerprinter()

        def part(name: str, thing: object) -> tuple[str, Any]:
            """Its digest, and the form in which a task holds it."""
            digest = fingerprint(thing)
            return digest, serialise(name, thing, fingerprint.user_modules) if remote else thing

        self._problem_parts = {name: part(name, each) for name, each in problems.items()}
        self._algorithm_parts = {name: part(name, each) for name, each in algorithms.items()}
        self._algorithm_parts[REFERENCE] = "", None
        self._shared_parts = part("The settings", settings), part("The toolbox", toolbox)

    def complete(
        self, label: str, runs: list[RunId], references: Mapping[str, Reference]
    ) -> dict[RunId, Outcome]:
        """The outcomes of the runs that did not fail, in order. The others go to `failed`."""
        tasks = {run: self._task(run, references.get(run.problem)) for run in runs}
        outcomes = {key: stored for key, _ in tasks.values() if (stored := self._store.get(key))}
        is_complete = all(key in outcomes for key, _ in tasks.values())
        if not is_complete and runs[0].algorithm != REFERENCE:
            self._take_over(tasks, outcomes)
        self._make(label, tasks, outcomes)
        by_run = {run: outcomes[key] for run, (key, _) in tasks.items()}
        self.failed |= {run: outcome for run, outcome in by_run.items() if "error" in outcome}
        return {run: outcome for run, outcome in by_run.items() if "error" not in outcome}

    def _make(self, label: str, tasks: Tasks, outcomes: dict[str, Outcome]) -> None:
        """Do the tasks whose outcomes are missing, and add those to `outcomes` and the store."""
        if not tasks:
            return
        missing = {key: run for run, (key, _) in tasks.items() if key not in outcomes}
        found = {key for key, _ in tasks.values() if key in outcomes}
        logging.getLogger("sifsga").info(
            "%s: %s to make, %s from the store.", label, len(missing), len(found)
        )
        with progress_bar(label, self._progress) as show:
            finished = self._execute(tasks[run] for run in missing.values())
            for count, (key, outcome) in enumerate(finished, 1):
                outcomes[key] = outcome
                if "error" not in outcome:
                    self._store.put(key, missing[key]._asdict() | outcome)
                show(count / len(missing))

    def _take_over(self, tasks: Tasks, outcomes: dict[str, Outcome]) -> None:
        """Add the runs of an earlier release to `outcomes` and the store, if samples repeat."""
        earlier = EarlierRuns(self._store.of_other_releases(), tasks)
        samples = {run: tasks[run] for run in earlier.samples}
        self._make("Samples of an earlier release's runs", samples, outcomes)
        for sample, (sample_key, _) in samples.items():
            problem = self._problems[sample.problem]
            for run, outcome in earlier.confirmed(sample, outcomes[sample_key], problem).items():
                key, _ = tasks[run]
                outcomes[key] = outcomes.get(key, outcome) | {"replaces": outcome["key"]}
                self._store.put(key, run._asdict() | outcomes[key])

    def _task(self, run: RunId, reference: Reference | None) -> tuple[str, Task]:
        own_parts = self._problem_parts[run.problem], self._algorithm_parts[run.algorithm]
        digests, parts = zip(*own_parts, *self._shared_parts, strict=True)
        inputs = digests, run.seed, reference, package_digest(), versions()
        key = hashlib.sha256(repr(inputs).encode()).hexdigest()[:32]
        return key, Task(parts, run.seed, reference, package_digest())
