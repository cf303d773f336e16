"""An experiment's grid of runs, which may be made of several studies, and parts of it."""

from collections.abc import Collection, Iterable
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any

import sifsga
from reproduction.recipes import recipes
from sifsga.problems.shop import Shop
from sifsga.study.runs import Record

RunId = tuple[str, str, int]
"""Problem, algorithm and seed."""


@dataclass(frozen=True)
class Grid:
    studies: list[sifsga.Study]

    @property
    def problems(self) -> dict[str, sifsga.Problem]:
        return {name: problem for study in self.studies for name, problem in study.problems.items()}

    @property
    def algorithms(self) -> list[str]:
        return list(dict.fromkeys(name for study in self.studies for name in study.algorithms))

    @property
    def run_ids(self) -> list[RunId]:
        return [
            run
            for study in self.studies
            for run in product(study.problems, study.algorithms, study.seeds)
        ]

    @cached_property
    def recipes(self) -> dict[tuple[str, str], str]:
        return {key: recipe for study in self.studies for key, recipe in recipes(study).items()}

    def run(self, **options: Any) -> sifsga.Runs:
        """Run every study with the options of `Study.run`, and give each run its recipe."""
        recipe = self.recipes  # first, as running may change what the scripts' objects hold
        runs = sifsga.Runs([], {}, {})
        for study in self.studies:
            part = study.run(**options)
            runs.records.extend(
                replace(run, recipe=recipe[run.problem, run.algorithm]) for run in part
            )
            runs.objectives.update(part.objectives)
            runs.references.update(part.references)
        return runs

    def stale(self, saved: sifsga.Runs) -> list[str]:
        """The algorithms whose saved runs are missing, or were made by another recipe."""
        made_by = {run_id: run.recipe for run_id, run in by_id(saved).items()}
        stale = [run[1] for run in self.run_ids if made_by.get(run) != self.recipes[run[:2]]]
        return list(dict.fromkeys(stale))

    def only(self, algorithms: Collection[str]) -> "Grid":
        """The part of the grid with these algorithms, in any letter case."""
        wanted = {name.casefold() for name in algorithms}
        studies = [*map(copy, self.studies)]
        for study in studies:
            study.algorithms = {
                name: run for name, run in study.algorithms.items() if name.casefold() in wanted
            }
        return Grid([study for study in studies if study.algorithms])

    def sample(self) -> "Grid":
        """Every algorithm on the second problem, as the first may be too easy to show a change.

        One seed does for a shop, whose runs repeat exactly. Other problems keep all seeds,
        as `moved_runs` needs.
        """
        studies = [*map(copy, self.studies)]
        for study in studies:
            name, problem = list(study.problems.items())[:2][-1]
            study.problems = {name: problem}
            if isinstance(problem, Shop):
                study.seeds = study.seeds[:1]
        return Grid(studies)

    def within(self, runs: sifsga.Runs) -> sifsga.Runs:
        """Those of the runs that belong to this grid, in its order."""
        records = by_id(runs)
        problems = self.problems
        return sifsga.Runs(
            [records[run] for run in self.run_ids if run in records],
            {name: runs.objectives[name] for name in problems if name in runs.objectives},
            {name: runs.references[name] for name in problems if name in runs.references},
        )


def by_id(runs: Iterable[Record]) -> dict[RunId, Record]:
    return {(run.problem, run.algorithm, run.seed): run for run in runs}
