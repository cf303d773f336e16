"""The time that `--out` adds on the largest shops, against an earlier commit that saves the same result."""

import tempfile
from functools import partial
from pathlib import Path

import sifsga
from harness import Checkout, before, judge, row, run_parts, side_by_side, solve
from sifsga.results.stored import as_json

# A command has evaluated the shop by then, but has not loaded the libraries that draw and write.
SAVE = """
import sys, time, sifsga
result = sifsga.load(sys.argv[1])
result.problem.evaluate(result.variables[:1])
started = time.perf_counter()
sifsga.save(result, sys.argv[2])
print(time.perf_counter() - started)
"""


def compare(machines: int, repeats: int, **changes: str) -> None:
    shop = sifsga.random_shop(5000, machines, seed=1, due="random").replace(**changes)
    peaks: dict[Path, float] = {}
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "small.json"), Path(folder, "large.json")
        for file, result in (
            (small, solve(sifsga.random_shop(5, 2, seed=1))),
            (large, solve(shop, front_size=50)),
        ):
            file.write_text(as_json(result, result.problem))  # type: ignore[arg-type]

        def seconds(file: Path, checkout: Checkout) -> float:
            usage = checkout.python(SAVE, file, Path(folder, "plan"))
            peaks[checkout.root] = usage.megabytes
            return float(usage.output.split()[-1])

        side_by_side(partial(seconds, small), repeats=1)  # compiles the kernels
        earlier, now = side_by_side(partial(seconds, large), repeats)
    name, peak_before = f"5000x{machines}{', dated' * bool(changes)}", peaks.pop(before().root)
    (peak,) = peaks.values()
    row("", "seconds", "MB")
    row("before", earlier, peak_before)
    row("now", now, peak)
    judge(f"Time over before's, {name}", now / earlier, "<=", 0.25)
    judge(f"Peak in MB, {name}", peak, "<=", 1024)


def narrow() -> None:
    compare(20, repeats=3)


def wide() -> None:
    compare(200, repeats=1)


def dated() -> None:
    compare(20, repeats=1, start="2027-03-01 08:00", time_unit="minutes")


if __name__ == "__main__":
    run_parts(narrow, wide, dated)
