"""SIFS_GA against its rivals: what the claims are judged from, for any choice of runs."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

import sifsga
from sifsga.study.runs import Record

OURS = "SIFS_GA"
KEYS = ["problem", "algorithm"]


@dataclass(frozen=True)
class Contest:
    frame: pd.DataFrame
    """A row per run: the paper's indicators, and the `objectives` of its archive's most similar point."""
    objectives: list[str]
    coverages: pd.DataFrame
    """C both ways and their difference, the `lead`, for each rival's run and SIFS_GA's with the same seed."""


class Field:
    """Runs on the same problems, each measured once however many contests it enters."""

    def __init__(self, runs: sifsga.Runs) -> None:
        self.runs = runs
        self.frame = pd.DataFrame([self._measured(run) for run in runs])
        self.algorithms: list[str] = list(self.frame["algorithm"].unique())
        self._coverages: dict[tuple[str, str], pd.DataFrame] = {}
        self._contests: dict[tuple[tuple[str, str], ...], Contest] = {}

    def contest(self, cast: Mapping[str, str]) -> Contest:
        """`cast` maps SIFS_GA and each rival to the algorithm whose runs stand for it."""
        key = tuple(cast.items())
        if key not in self._contests:
            self._contests[key] = self._contest(cast)
        return self._contests[key]

    def _contest(self, cast: Mapping[str, str]) -> Contest:
        frames = {role: self.frame[self.frame["algorithm"] == name] for role, name in cast.items()}
        coverages = {
            role: self._coverage(cast[OURS], name) for role, name in cast.items() if role != OURS
        }
        objectives = list(next(iter(self.runs.objectives.values())))
        return Contest(self._joined(frames), objectives, self._joined(coverages))

    def _joined(self, parts: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
        joined = pd.concat([part.assign(algorithm=role) for role, part in parts.items()])
        places = {problem: place for place, problem in enumerate(self.runs.objectives)}
        return joined.sort_values(
            "problem", key=lambda names: names.map(places), kind="stable", ignore_index=True
        )

    def _measured(self, run: Record) -> dict[str, Any]:
        reference = self.runs.references[run.problem]
        scores = sifsga.ifs.similarity(run.values, reference)
        return {
            "problem": run.problem,
            "algorithm": run.algorithm,
            "seed": run.seed,
            "points": len(run.values),
            "capacity": run.settings.get("archive_size", len(run.values)),
            "sp": sifsga.indicators.spacing(run.values),
            "gd": sifsga.indicators.generational_distance(run.values, reference.values),
            **dict(
                zip(self.runs.objectives[run.problem], run.values[scores.argmax()], strict=True)
            ),
            "similarity": scores.max(),
        }

    def _coverage(self, ours: str, rival: str) -> pd.DataFrame:
        if (ours, rival) not in self._coverages:
            fronts = {
                (run.problem, run.seed): run.values for run in self.runs if run.algorithm == ours
            }
            rows = []
            for run in self.runs:
                if run.algorithm == rival:
                    forth = sifsga.indicators.coverage(fronts[run.problem, run.seed], run.values)
                    back = sifsga.indicators.coverage(run.values, fronts[run.problem, run.seed])
                    rows.append((run.problem, rival, forth, back, forth - back))
            columns = [*KEYS, "sifs_covers_rival", "rival_covers_sifs", "lead"]
            self._coverages[ours, rival] = pd.DataFrame(rows, columns=columns)
        return self._coverages[ours, rival]
