"""An experiment's grid of runs, which may be made of several studies, and parts of it."""

from collections.abc import Collection, Iterable
from copy import copy
from dataclasses import dataclass
from itertools import product
from typing import Any

import sifsga
from sifsga.study.runs import Record

Cell = tuple[str, str, int]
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
    def cells(self) -> list[Cell]:
        return [
            cell
            for study in self.studies
            for cell in product(study.problems, study.algorithms, study.seeds)
        ]

    def run(self, **options: Any) -> sifsga.Runs:
        parts = [study.run(**options) for study in self.studies]
        objectives = {
            problem: names for part in parts for problem, names in part.objectives.items()
        }
        references = {
            problem: found for part in parts for problem, found in part.references.items()
        }
        return sifsga.Runs([run for part in parts for run in part], objectives, references)

    def only(self, algorithms: Collection[str]) -> "Grid":
        """Names count in any case."""
        wanted, studies = {name.casefold() for name in algorithms}, [*map(copy, self.studies)]
        for study in studies:
            study.algorithms = {
                name: run for name, run in study.algorithms.items() if name.casefold() in wanted
            }
        return Grid([study for study in studies if study.algorithms])

    def sample(self) -> "Grid":
        """Every algorithm on the second problem, as the first may be too easy to tell two searches apart.

        One seed does for a flow shop, whose runs repeat exactly. Other problems keep all, as `moved_runs` needs.
        """
        studies = [*map(copy, self.studies)]
        for study in studies:
            name, problem = list(study.problems.items())[:2][-1]
            study.problems = {name: problem}
            if isinstance(problem, sifsga.FlowShop):
                study.seeds = study.seeds[:1]
        return Grid(studies)

    def within(self, runs: sifsga.Runs) -> sifsga.Runs:
        """Those of the runs that belong to this grid."""
        cells = set(self.cells)
        return sifsga.Runs(
            [run for cell, run in by_cell(runs).items() if cell in cells],
            runs.objectives,
            runs.references,
        )


def by_cell(runs: Iterable[Record]) -> dict[Cell, Record]:
    return {(run.problem, run.algorithm, run.seed): run for run in runs}
