"""A result as JSON, and back."""

import json
from dataclasses import asdict
from datetime import datetime
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from deap.tools import Logbook

from sifsga.ifs import Reference
from sifsga.problems.flowshop import FlowShop
from sifsga.results.result import Result
from sifsga.support.errors import InputError, within
from sifsga.support.text import plain

FORMAT = 1
_SCALARS = {"algorithm": str, "seed": int, "evaluations": int, "seconds": float, "proven": bool, "interrupted": bool}


def summary(result: Result) -> dict[str, Any]:
    """What `sifsga solve --json` prints."""
    return {
        "format": FORMAT,
        "objectives": list(result.objectives),
        **{name: kind(getattr(result, name)) for name, kind in _SCALARS.items()},
        "recommended": int(result.similarity.argmax()),
        "front": [
            {"sequence": list(point.sequence), "values": [*map(plain, point.values)], "similarity": point.similarity}
            for point in result.front
        ],
    }


def as_json(result: Result, shop: FlowShop) -> str:
    """The summary, and all else that `load` needs."""
    arguments = shop.arguments() | {"start": shop.start and shop.start.isoformat()}
    whole = summary(result) | {"reference": asdict(result.reference), "shop": arguments, "logbook": result.logbook}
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
            raise InputError("This is no result.json from `sifsga solve --out`, or a damaged one.") from None


def _result(stored: dict[str, Any]) -> Result:
    if stored["format"] != FORMAT:
        raise InputError(f"It has format {stored['format']!r}, and this version reads {FORMAT}. Upgrade sifsga.")
    start, front = stored["shop"]["start"], stored["front"]
    shop = FlowShop(**stored["shop"] | {"start": start and datetime.fromisoformat(start)})
    return Result(
        problem=shop,
        variables=np.array([shop.indices(point["sequence"]) for point in front]),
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
