"""What the benchmarks share. Run one at a time, on an idle machine; see docs/benchmarks.md."""

import argparse
import operator
import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import sifsga

ROOT = Path(__file__).resolve().parents[2]
WORKERS = 2
SIFSGA = (sys.executable, "-m", "sifsga")

_RELATIONS = {">=": operator.ge, "<=": operator.le, ">": operator.gt}


class Usage(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of the largest process."""
    output: str


def given_path(text: str) -> Path:
    parser = argparse.ArgumentParser(description=sys.modules["__main__"].__doc__)
    parser.add_argument("path", type=Path, help=text)
    path: Path = parser.parse_args().path
    if not path.exists():
        parser.error(f"{path} does not exist")
    return path


def solve(shop: sifsga.FlowShop, **options: Any) -> sifsga.Result:
    """Ten seconds on two workers, with the whole front."""
    usual: dict[str, Any] = {"time_limit": 10, "workers": WORKERS, "seed": 1, "front_size": "all", "progress": False}
    return sifsga.solve(shop, **usual | options)


def row(*cells: object) -> None:
    print(*(f"{cell:>10.4g}" if isinstance(cell, float) else f"{cell!s:>10}" for cell in cells), flush=True)


def judge(measure: str, value: float, relation: str, target: float) -> None:
    verdict = "met" if _RELATIONS[relation](value, target) else "MISSED"
    print(f"{measure}: {value:.4g} (target {relation} {target:g}: {verdict})", flush=True)


def seconds_for(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def measure(*command: object, **environment: str) -> Usage:
    """Run a command to its end. This needs Linux or macOS."""
    # As for a user, Python may keep its bytecode.
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"} | environment
    words, started = [str(word) for word in command], time.perf_counter()
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, env=variables) as child:
        output = child.stdout.read() if child.stdout else ""
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise SystemExit(f"{' '.join(words)} failed:\n{output}")
    return Usage(
        time.perf_counter() - started, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), output
    )
