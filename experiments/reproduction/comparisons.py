"""SIFS_GA against its rivals: the figures that the claims are judged from, for any choice."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

import sifsga
from reproduction.choices import OURS, Choice
from sifsga.pareto import weakly_dominates
from sifsga.study.runs import Record
from sifsga.support.arrays import FloatArray

KEYS = ["problem", "algorithm"]


class MeasuredRuns:
    """Runs on the same problems, each measured once however many comparisons it enters.

    `algorithms` are those of the paper's study. The other runs are variants of them.
    """

    def __init__(self, runs: sifsga.Runs, algorithms: Sequence[str]) -> None:
        self.runs = runs
        self.algorithms = algorithms
        self.objectives = list(next(iter(runs.objectives.values())))
        self.records: dict[str, list[Record]] = {}
        for run in runs:
            self.records.setdefault(run.algorithm, []).append(run)
        self._frames: dict[str, pd.DataFrame] = {}
        self._coverages: dict[tuple[str, str, str], pd.DataFrame] = {}

    def comparison(self, choice: Choice, **replaced: str) -> "Comparison":
        """Each keyword puts the runs that it names in an algorithm's place, or adds them."""
        wanted = {algorithm: choice.run_names(algorithm) for algorithm in self.algorithms}
        for algorithm, name in replaced.items():
            wanted[algorithm] = [f"{name}, {choice.mutation}", name]
        run_names = {
            algorithm: next(name for name in names if name in self.records)
            for algorithm, names in wanted.items()
        }
        return Comparison(self, choice, run_names)

    def frame(self, name: str) -> pd.DataFrame:
        """A row for each run of this name, with all that a choice may ask for."""
        if name not in self._frames:
            means = [f"mean {objective}" for objective in self.objectives]
            columns = ["problem", "seed", "points", "capacity", "sp", "gd", "similarity"]
            rows = [self._measure(run) for run in self.records[name]]
            self._frames[name] = pd.DataFrame(rows, columns=[*columns, *self.objectives, *means])
        return self._frames[name]

    def coverages(self, ours: str, rival: str, definition: str) -> pd.DataFrame:
        """C both ways and their difference, for each pair of runs with the same seed."""
        key = ours, rival, definition
        if key not in self._coverages:
            coverage = share_not_superior if definition == "sentence" else share_dominated
            fronts = {(run.problem, run.seed): run.values for run in self.records[ours]}
            rows = []
            for run in self.records[rival]:
                front = fronts[run.problem, run.seed]
                forth = coverage(front, run.values)
                back = coverage(run.values, front)
                rows.append((run.problem, forth, back, forth - back))
            columns = ["problem", "sifs_covers_rival", "rival_covers_sifs", "lead"]
            self._coverages[key] = pd.DataFrame(rows, columns=columns)
        return self._coverages[key]

    def _measure(self, run: Record) -> tuple[object, ...]:
        reference = self.runs.references[run.problem]
        similarity = sifsga.ifs.similarity(run.values, reference)
        return (
            run.problem,
            run.seed,
            len(run.values),
            run.settings.get("archive_size", len(run.values)),
            sifsga.indicators.spacing(run.values),
            sifsga.indicators.generational_distance(run.values, reference.values),
            similarity.max(),
            *run.values[similarity.argmax()],
            *run.values.mean(axis=0),
        )


@dataclass(frozen=True)
class Comparison:
    """`run_names` maps SIFS_GA and each rival to the runs that stand for it."""

    measured: MeasuredRuns
    choice: Choice
    run_names: Mapping[str, str]

    @cached_property
    def frame(self) -> pd.DataFrame:
        """A row per run: `gd`, `sp`, `similarity`, and the objectives that stand for it."""
        frame = self._joined({key: self.measured.frame(n) for key, n in self.run_names.items()})
        points = frame["points"]
        if self.choice.divisor == "root mean square":
            frame["gd"] *= points**0.5
        if self.choice.divisor == "capacity":
            frame["gd"] *= points / frame["capacity"]
            frame["sp"] *= ((points - 1) / np.maximum(frame["capacity"] - 1, 1)) ** 0.5
        if self.choice.solution != "most similar":
            takes_mean = (frame["algorithm"] != OURS) | (self.choice.solution == "archive mean")
            for name in self.measured.objectives:
                frame[name] = frame[name].mask(takes_mean, frame[f"mean {name}"])
        return frame

    @cached_property
    def coverages(self) -> pd.DataFrame:
        """A row for each run of a rival: C both ways, and their difference, the `lead`."""
        ours = self.run_names[OURS]
        parts = {
            rival: self.measured.coverages(ours, name, self.choice.coverage)
            for rival, name in self.run_names.items()
            if rival != OURS
        }
        return self._joined(parts)

    def _joined(self, parts: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
        joined = pd.concat(parts.values(), ignore_index=True)
        joined.insert(1, "algorithm", np.repeat(list(parts), [*map(len, parts.values())]))
        places = pd.Index(self.measured.runs.objectives).get_indexer(pd.Index(joined["problem"]))
        return joined.take(places.argsort(kind="stable")).reset_index(drop=True)


share_dominated = sifsga.indicators.coverage


def share_not_superior(first: FloatArray, second: FloatArray) -> float:
    """C by the sentence under equation 22: the share of `second` that dominates none of `first`."""
    dominates = weakly_dominates(second, first) & ~weakly_dominates(first, second).T
    return float(1 - dominates.any(axis=1).mean())
