"""A result as JSON, and back."""

import json
from dataclasses import asdict
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from deap.tools import Logbook

from sifsga.ifs import Reference
from sifsga.problems.flowshop import FlowShop
from sifsga.results.result import Result, timetable_of
from sifsga.results.stored_replan import replan_as_json, replan_from_json
from sifsga.results.stored_shop import (
    is_format_1,
    shop_as_json,
    shop_from_json,
    timetable_as_json,
    timetable_from_json,
)
from sifsga.support.errors import InputError, within
from sifsga.support.text import plain

FORMATS = (1, 2)
"""1 is that of `--json`, and of every result that 1.0.0 reads rightly. 2 adds features, timetables and a past."""
_SCALARS = {
    "algorithm": str,
    "seed": int,
    "evaluations": int,
    "seconds": float,
    "proven": bool,
    "interrupted": bool,
}


def summary(result: Result) -> dict[str, Any]:
    """What `sifsga solve --json` prints."""
    warnings = result.problem.warnings if isinstance(result.problem, FlowShop) else ()
    return {
        "format": 1,
        **({"warnings": list(warnings)} if warnings else {}),
        "objectives": list(result.objectives),
        **{name: kind(getattr(result, name)) for name, kind in _SCALARS.items()},
        "recommended": int(result.similarity.argmax()),
        "front": [
            {
                "sequence": list(point.sequence),
                "values": [*map(plain, point.values)],
                "similarity": point.similarity,
            }
            for point in result.front
        ],
    }


def as_json(result: Result, shop: FlowShop) -> str:
    """The summary, and all else that `load` needs."""
    whole = summary(result)
    whole |= {
        "reference": asdict(result.reference),
        "shop": shop_as_json(shop),
        "logbook": result.logbook,
    }
    if result.replan:
        whole["replan"] = replan_as_json(result.replan, shop)
    if result.replan or not is_format_1(shop):
        rows = sorted({whole["recommended"], *result.timetables})
        whole |= {
            "format": 2,
            "timetables": {row: timetable_as_json(timetable_of(result, row)) for row in rows},
        }
    return json.dumps(whole, default=np.ndarray.tolist) + "\n"


def load(path: str | PathLike[str]) -> Result:
    """The result in a `result.json`, or in the folder that holds one, with its shop as `problem`."""
    path = Path(path, "result.json") if Path(path).is_dir() else Path(path)
    with within(str(path)):
        try:
            return _result(json.loads(path.read_bytes()))
        except InputError:
            raise
        except OSError as error:
            raise InputError(f"It cannot be read: {error.strerror}.") from None
        except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
            raise InputError(
                "This is no result.json from `sifsga solve --out`, or a damaged one."
            ) from None


def _result(stored: dict[str, Any]) -> Result:
    if stored["format"] not in FORMATS:
        raise InputError(
            f"It has format {stored['format']!r}, and this version reads 1 and 2. Upgrade sifsga."
        )
    shop, front = shop_from_json(stored["shop"], stored.get("warnings", ())), stored["front"]
    variables = np.array([shop.indices(point["sequence"]) for point in front])
    tables = {int(row): table for row, table in stored.get("timetables", {}).items()}
    return Result(
        problem=shop,
        variables=variables,
        timetables={
            row: timetable_from_json(table, shop, variables[row]) for row, table in tables.items()
        },
        replan=replan_from_json(stored["replan"], shop) if "replan" in stored else None,
        values=np.array([point["values"] for point in front], dtype=float),
        similarity=np.array([float(point["similarity"]) for point in front]),
        reference=Reference(**stored["reference"]),
        logbook=_logbook(stored["logbook"]),
        **{name: kind(stored[name]) for name, kind in _SCALARS.items()},
    )


def _logbook(rows: list[dict[str, Any]] | None) -> Logbook | None:
    if rows is None:
        return None
    logbook = Logbook()
    for row in rows:
        logbook.record(**row | {"archive": np.array(row["archive"])})
    return logbook
