"""What the benchmarks share. Run one at a time, on an idle machine; see docs/benchmarks.md."""

import argparse
import io
import operator
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import sifsga

ROOT = Path(__file__).resolve().parents[2]
WORKERS = 2
SIFSGA = (sys.executable, "-m", "sifsga")

# Every script takes `--before`, so it is taken out here, before a script reads its own arguments.
_COMMON = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
_COMMON.add_argument(
    "--before",
    metavar="COMMIT",
    help="also measure this commit, in the scripts that docs/benchmarks.md names for it",
)
_GIVEN, sys.argv[1:] = _COMMON.parse_known_args()

_RELATIONS = {">=": operator.ge, "<=": operator.le, ">": operator.gt}


class Usage(NamedTuple):
    """What a process took and printed."""

    seconds: float
    megabytes: float
    """The peak of the largest process."""
    output: str


class Checkout(NamedTuple):
    """A version of the project, to run in new processes."""

    root: Path
    environment: dict[str, str]

    def run(self, *command: object, **environment: str) -> Usage:
        return measure(*command, **self.environment | environment)

    def python(self, code: str, *arguments: object) -> Usage:
        return self.run(sys.executable, "-c", code, *arguments)


NOW = Checkout(ROOT, {"PYTHONPATH": str(ROOT / "toolbox")})


@cache
def before() -> Checkout | None:
    """The commit that `--before` names, if any. It is unpacked once, with its own kernel cache."""
    if _GIVEN.before is None:
        return None
    commit = _git("rev-parse", "--verify", f"{_GIVEN.before}^{{commit}}").decode().strip()
    folder = Path(tempfile.gettempdir()) / f"sifsga-before-{os.getuid()}"
    folder.mkdir(mode=0o700, exist_ok=True)
    root = folder / commit
    if not root.exists():
        unpacked = Path(tempfile.mkdtemp(dir=folder))
        with tarfile.open(fileobj=io.BytesIO(_git("archive", commit))) as archive:
            archive.extractall(unpacked, filter="data")
        unpacked.rename(root)
    return Checkout(
        root, {"PYTHONPATH": str(root / "toolbox"), "NUMBA_CACHE_DIR": str(root / "kernels")}
    )


def checkouts() -> list[Checkout]:
    """The versions to measure: that of `--before`, if it is given, and then the current one."""
    earlier = before()
    return [earlier, NOW] if earlier else [NOW]


def median_of(name: str, figure: Callable[[Checkout], float], repeats: int = 3) -> float:
    """The median of a figure for the current version.

    With `--before` it also prints the ratio to that commit's. The two are measured in turns, so
    that a drift in the machine's speed falls on both.
    """
    rounds = [[figure(checkout) for checkout in checkouts()] for _ in range(repeats)]
    *earlier, now = map(median, zip(*rounds, strict=True))
    if earlier:
        compare(name, now, f"commit {_GIVEN.before}", earlier[0])
    return now


def _git(*words: str) -> bytes:
    done = subprocess.run(["git", "-C", ROOT, *words], capture_output=True)
    if done.returncode:
        raise SystemExit(f"git {' '.join(words)} failed: {done.stderr.decode().strip()}")
    return done.stdout


def new_parser() -> argparse.ArgumentParser:
    return argparse.ArgumentParser(description=sys.modules["__main__"].__doc__, parents=[_COMMON])


def run_parts(*parts: Callable[[], object]) -> None:
    """Run the parts that the command line names, or else all."""
    for part in _chosen(new_parser(), parts):
        part()


def run_parts_on(text: str, *parts: Callable[[Path], object]) -> None:
    """The same, for parts that take a folder of other people's files."""
    parser = new_parser()
    parser.add_argument("folder", type=Path, help=text)
    chosen = _chosen(parser, parts)
    folder = parser.parse_args().folder
    if not folder.is_dir():
        parser.error(f"{folder} is no folder")
    for part in chosen:
        part(folder)


def _chosen(
    parser: argparse.ArgumentParser, parts: tuple[Callable[..., object], ...]
) -> list[Callable[..., object]]:
    named = {part.__name__.replace("_", "-"): part for part in parts}
    parser.add_argument("--part", action="append", choices=named, help="run only this part")
    return [named[name] for name in parser.parse_args().part or named]


def given_path(text: str) -> Path:
    """The script's one argument, which `text` describes in its help."""
    parser = new_parser()
    parser.add_argument("path", type=Path, help=text)
    path: Path = parser.parse_args().path
    if not path.exists():
        parser.error(f"{path} does not exist")
    return path


def solve(shop: sifsga.FlowShop | sifsga.JobShop, **options: Any) -> sifsga.Result:
    """Ten seconds on two workers, with the whole front."""
    usual: dict[str, Any] = {
        "time_limit": 10,
        "workers": WORKERS,
        "seed": 1,
        "front_size": "all",
        "progress": False,
    }
    return sifsga.solve(shop, **usual | options)


def row(*cells: object) -> None:
    """Print a row of a table."""
    print(
        *(f"{cell:>10.4g}" if isinstance(cell, float) else f"{cell!s:>10}" for cell in cells),
        flush=True,
    )


def compare(measure: str, value: float, baseline: str, baseline_value: float) -> None:
    """Print a figure beside that of a peer or a baseline."""
    ratio = value / baseline_value
    print(f"{measure}: {value:.4g} ({baseline}: {baseline_value:.4g}; {ratio:.3g}×)", flush=True)


def judge(measure: str, value: float, relation: str, target: float) -> None:
    """Print a figure beside its target."""
    verdict = "met" if _RELATIONS[relation](value, target) else "MISSED"
    print(f"{measure}: {value:.4g} (target {relation} {target:g}: {verdict})", flush=True)


def seconds_for(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def measure(*command: object, **environment: str) -> Usage:
    """Run a command to its end. This needs Linux or macOS."""
    # As for a user, Python may keep its bytecode.
    variables = {
        name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"
    } | environment
    words = [str(word) for word in command]
    started = time.perf_counter()
    with subprocess.Popen(
        words, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, env=variables
    ) as child:
        output = child.stdout.read() if child.stdout else ""
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise SystemExit(f"{' '.join(words)} failed:\n{output}")
    return Usage(
        time.perf_counter() - started,
        usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10),
        output,
    )
