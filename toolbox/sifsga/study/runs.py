"""A study's finished runs: as a table, and as one file."""

from __future__ import annotations

import gzip
import json
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, fields
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import sifsga.indicators as indicators
from sifsga.ifs import Reference, similarity
from sifsga.pareto import nondominated, normalised
from sifsga.support.arrays import Array, FloatArray
from sifsga.support.atomic import write_file
from sifsga.support.errors import InputError
from sifsga.support.text import plain

FORMAT = 1
CORNER = 1.1
"""The hypervolume's reference point, on every normalised objective."""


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

    @staticmethod
    def of(stored: Mapping[str, Any]) -> Record:
        arrays: dict[str, Any] = {
            "variables": np.array(stored["variables"]),
            "values": np.array(stored["values"], dtype=float),
            "trace": np.array(stored["trace"], dtype=float).reshape(-1, 3),
        }
        return Record(**{field.name: stored[field.name] for field in fields(Record)} | arrays)


@dataclass(frozen=True, eq=False, repr=False)
class Runs:
    """Iterate over it for each run's `problem`, `algorithm`, `seed`, `variables`, `values` and `trace`."""

    records: list[Record]
    objectives: dict[str, tuple[str, ...]]
    references: dict[str, Reference]
    """Both by problem."""

    def __iter__(self) -> Iterator[Record]:
        return iter(self.records)

    def __len__(self) -> int:
        return len(self.records)

    def __repr__(self) -> str:
        return f"Runs({len(self)} on {len(self.objectives)} problems)"

    def to_frame(self) -> pd.DataFrame:
        """A row per run, with its indicators.

        `sp`, `gd` and `similarity` are the paper's. For `hypervolume` and `igd_plus`, each objective is
        scaled to 0..1 over all runs on the problem, so they compare runs within one study only.
        """
        by_problem: dict[str, list[Record]] = {}
        for record in self:
            by_problem.setdefault(record.problem, []).append(record)
        rows = []
        for problem, records in by_problem.items():
            everything = np.concatenate([record.values for record in records])
            box = np.array([everything.min(axis=0), everything.max(axis=0)])
            best = normalised(everything[nondominated(everything)], box)
            rows += [_row(record, self.references.get(problem), box, best) for record in records]
        return pd.DataFrame(rows)

    def save(self, path: str | PathLike[str]) -> None:
        """Write gzipped JSON lines: a header, and then a line per run."""
        references = {name: asdict(reference) for name, reference in self.references.items()}
        header = {"format": FORMAT, "runs": len(self), "objectives": self.objectives, "references": references}
        lines = (json.dumps(line, separators=(",", ":"), default=_listed) for line in (header, *map(vars, self)))
        write_file(Path(path), gzip.compress("\n".join((*lines, "")).encode(), mtime=0))

    @staticmethod
    def load(path: str | PathLike[str]) -> Runs:
        try:
            header, *lines = map(json.loads, gzip.decompress(Path(path).read_bytes()).splitlines())
            if header["format"] == FORMAT and header["runs"] == len(lines):
                return Runs(
                    [*map(Record.of, lines)],
                    {name: tuple(names) for name, names in header["objectives"].items()},
                    {name: Reference(**reference) for name, reference in header["references"].items()},
                )
            newer = header["format"] > FORMAT
        except FileNotFoundError:
            raise InputError(f"{path} does not exist.") from None
        except (OSError, EOFError, zlib.error, ValueError, KeyError, TypeError, AttributeError):
            newer = False
        raise InputError(f"{path} {'needs a newer sifsga' if newer else 'is no saved study, or a damaged one'}.")


def _listed(array: Array) -> list[list[Any]]:
    return [[*map(plain, row)] for row in array.tolist()]


def _row(record: Record, reference: Reference | None, box: FloatArray, best: FloatArray) -> dict[str, Any]:
    values, scaled = record.values, normalised(record.values, box)
    row = {name: getattr(record, name) for name in ("problem", "algorithm", "seed", "evaluations")}
    row |= {"points": len(values), "sp": indicators.spacing(values)}
    if reference:
        row["gd"] = indicators.generational_distance(values, reference.values)
        row["similarity"] = float(similarity(values, reference).max())
    return row | {
        "hypervolume": indicators.hypervolume(scaled, np.full(values.shape[1], CORNER)),
        "igd_plus": indicators.igd_plus(scaled, best),
    }
