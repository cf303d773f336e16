"""A study's finished runs: their indicators, and their stored form."""

from __future__ import annotations

import gzip
import json
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field, fields
from os import PathLike
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

import sifsga.indicators as indicators
from sifsga.ifs import Reference, similarity
from sifsga.pareto import nondominated, normalised
from sifsga.study.trace import reference_scale, scaled_hypervolume
from sifsga.support.arrays import Array, FloatArray
from sifsga.support.atomic import write_file
from sifsga.support.errors import InputError, check_choice, listed
from sifsga.support.text import plain

FORMAT = 1
_OPTIONAL = ("volumes", "recipe")

ByProblem = Mapping[str, ArrayLike]


@dataclass(frozen=True, eq=False)
class Record:
    """One run. It holds no timing, so that the same run is always the same bytes."""

    problem: str
    algorithm: str
    seed: int
    evaluations: int
    variables: Array
    values: FloatArray
    trace: FloatArray
    """Rows of evaluations, the archive's best similarity, and its GD."""
    settings: dict[str, Any]
    versions: dict[str, str]
    volumes: list[float] = field(default_factory=list)
    """The hypervolume at each row of the trace, on the reference's scale, where it was kept."""
    recipe: str = ""
    """A digest of what made the run, where `run_all.py` has saved it."""

    @staticmethod
    def of(stored: Mapping[str, Any]) -> Record:
        arrays: dict[str, Any] = {
            "variables": np.array(stored["variables"]),
            "values": np.array(stored["values"], dtype=float),
            "trace": np.array(stored["trace"], dtype=float).reshape(-1, 3),
        }
        return Record(
            **{part.name: stored[part.name] for part in fields(Record) if part.name in stored}
            | arrays
        )


@dataclass(frozen=True, eq=False, repr=False)
class Runs:
    """The finished runs of a study, as `Study.run` returns them.

    Iterating gives each run's `problem`, `algorithm`, `seed`, `variables`, `values` and `trace`.

    Attributes:
        records: The runs.
        objectives: The names of each problem's objectives.
        references: Each problem's reference solution, if the study found them.
    """

    records: list[Record]
    objectives: dict[str, tuple[str, ...]]
    references: dict[str, Reference]

    def __iter__(self) -> Iterator[Record]:
        return iter(self.records)

    def __len__(self) -> int:
        return len(self.records)

    def __repr__(self) -> str:
        return f"Runs({len(self)} on {len(self.objectives)} problems)"

    def to_frame(
        self,
        *,
        scale: ByProblem | Literal["reference"] | None = None,
        fronts: ByProblem | None = None,
    ) -> pd.DataFrame:
        """The runs' indicators. For `hypervolume` and `igd_plus`, objectives are scaled to 0..1.

        Args:
            scale: For each problem, the points whose range is the scale, such as `[ideal, nadir]`.
                Or "reference": from the reference solution to its upper bounds. By default it is
                the range of `fronts`, or else of all runs, which compares within one study only.
            fronts: For each problem, the true or best known front. It is the target of `igd_plus`,
                and adds the column `igd`, in raw units. By default the target is the best of all
                runs.

        Returns:
            A row per run: `problem`, `algorithm`, `seed`, `evaluations`, `points`, the paper's
            `sp`, `gd` and `similarity`, and `hypervolume` and `igd_plus`.

        Raises:
            InputError: If `scale` or `fronts` does not fit the problems.
        """
        targets = self._checked("fronts", fronts or {})
        scales = self.scale() | targets if scale is None else self._fixed(scale)
        rows = []
        for problem, records in self._by_problem().items():
            target = targets.get(problem)
            ends = scales[problem]
            best = normalised(_best_of(records) if target is None else target, ends)
            for record in records:
                row = _row(record, self.references.get(problem), ends, best)
                if target is not None:
                    row["igd"] = indicators.igd(record.values, target)
                rows.append(row)
        return pd.DataFrame(rows)

    def scale(self) -> dict[str, FloatArray]:
        """The range of all runs, to give to a later study's `to_frame`.

        Returns:
            For each problem, a row of the least values and a row of the greatest.
        """
        pooled = {problem: _pooled(records) for problem, records in self._by_problem().items()}
        return {
            problem: np.array([values.min(axis=0), values.max(axis=0)])
            for problem, values in pooled.items()
        }

    def fronts(self) -> dict[str, FloatArray]:
        """The best that all runs have found.

        Returns:
            For each problem, the non-dominated points.
        """
        return {problem: _best_of(records) for problem, records in self._by_problem().items()}

    def _by_problem(self) -> dict[str, list[Record]]:
        groups: dict[str, list[Record]] = {}
        for record in self:
            groups.setdefault(record.problem, []).append(record)
        return groups

    def _fixed(self, scale: ByProblem | str) -> dict[str, FloatArray]:
        if isinstance(scale, str):
            check_choice("scale", scale, ["reference"])
            scale = {
                problem: reference_scale(reference)
                for problem, reference in self.references.items()
            }
        scales = self._checked("scale", scale)
        for problem in self._by_problem():
            if problem not in scales:
                raise InputError(
                    f"There is no scale for {problem}. Give its `[ideal, nadir]` under that name."
                )
        return scales

    def _checked(self, what: str, given: ByProblem) -> dict[str, FloatArray]:
        """Points for other problems are left out, so that one dict can serve several studies."""
        if not isinstance(given, Mapping) or (given and not given.keys() & self.objectives.keys()):
            raise InputError(
                f"{what} must be a dict of points by the problem's name: {listed(self.objectives)}."
            )
        arrays = {
            name: np.asarray(points, dtype=float)
            for name, points in given.items()
            if name in self.objectives
        }
        for name, points in arrays.items():
            count = len(self.objectives[name])
            least = 2 if what == "scale" else 1
            if points.shape[1:] != (count,) or len(points) < least or not np.isfinite(points).all():
                raise InputError(
                    f"{what}[{name!r}] must be {least} or more rows of {count} finite numbers."
                )
        return arrays

    def save(self, path: str | PathLike[str]) -> None:
        """Write the runs as gzipped JSON lines: a header, and then a line per run.

        Args:
            path: The file, which is replaced atomically.

        Raises:
            InputError: If it cannot be written.
        """
        references = {name: asdict(reference) for name, reference in self.references.items()}
        header = {
            "format": FORMAT,
            "runs": len(self),
            "objectives": self.objectives,
            "references": references,
        }
        lines = (
            json.dumps(line, separators=(",", ":"), default=_listed)
            for line in (header, *map(_line, self))
        )
        write_file(Path(path), gzip.compress("\n".join((*lines, "")).encode(), mtime=0))

    @staticmethod
    def load(path: str | PathLike[str]) -> Runs:
        """Read what `save` wrote, with this release or an earlier one.

        Args:
            path: The file.

        Returns:
            The runs.

        Raises:
            InputError: If the file is missing, damaged or from a newer release.
        """
        try:
            first, *lines = gzip.decompress(Path(path).read_bytes()).splitlines()
            header = json.loads(first)
            if header["format"] == FORMAT and header["runs"] == len(lines):
                return Runs(
                    [Record.of(json.loads(line)) for line in lines],
                    {name: tuple(names) for name, names in header["objectives"].items()},
                    {
                        name: Reference(**reference)
                        for name, reference in header["references"].items()
                    },
                )
            newer = header["format"] > FORMAT
        except FileNotFoundError:
            raise InputError(f"{path} does not exist.") from None
        except (OSError, EOFError, zlib.error, ValueError, KeyError, TypeError, AttributeError):
            newer = False
        raise InputError(
            f"{path} {'needs a newer sifsga' if newer else 'is no saved study, or a damaged one'}."
        )


def _line(record: Record) -> dict[str, Any]:
    return {name: value for name, value in vars(record).items() if name not in _OPTIONAL or value}


def _listed(array: Array) -> list[list[Any]]:
    return [[*map(plain, row)] for row in array.tolist()]


def _pooled(records: list[Record]) -> FloatArray:
    return np.concatenate([record.values for record in records])


def _best_of(records: list[Record]) -> FloatArray:
    values = _pooled(records)
    return values[nondominated(values)]


def _row(
    record: Record, reference: Reference | None, ends: FloatArray, best: FloatArray
) -> dict[str, Any]:
    values = record.values
    scaled = normalised(record.values, ends)
    row = {name: getattr(record, name) for name in ("problem", "algorithm", "seed", "evaluations")}
    row |= {"points": len(values), "sp": indicators.spacing(values)}
    if reference:
        row["gd"] = indicators.generational_distance(values, reference.values)
        row["similarity"] = float(similarity(values, reference).max())
    return row | {
        "hypervolume": scaled_hypervolume(values, ends),
        "igd_plus": indicators.igd_plus(scaled, best),
    }
