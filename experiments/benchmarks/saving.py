"""The time that `--out` adds on the largest shops, beside pandas writing the schedule alone."""

import tempfile
from pathlib import Path

import sifsga
from harness import Checkout, checkouts, compare, judge, median_of, run_parts, seconds_for, solve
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


def time_saving(machines: int, repeats: int, **changes: str) -> None:
    shop = sifsga.random_shop(5000, machines, seed=1, due="random").replace(**changes)
    name = f"5,000 x {machines}{', dated' if changes else ''}"
    result = solve(shop, front_size=50)
    megabytes = []
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "result.json")

        def seconds(checkout: Checkout) -> float:
            usage = checkout.python(SAVE, file, Path(folder, "plan"))
            megabytes.append(usage.megabytes)
            return float(usage.output.split()[-1])

        sifsga.save(solve(sifsga.random_shop(5, 2, seed=1)), folder)
        for checkout in checkouts():
            seconds(checkout)  # compiles the kernels
        file.write_text(as_json(result, shop))
        ours = median_of(f"Seconds, {name}", seconds, repeats)
        frame = result.schedule().to_frame()
        theirs = seconds_for(lambda: frame.to_csv(Path(folder, "pandas.csv")))
    compare(f"Seconds, {name}", ours, "pandas, the schedule as CSV", theirs)
    judge(f"Peak in MB, {name}", megabytes[-1], "<=", 1024)


def narrow() -> None:
    time_saving(20, repeats=3)


def wide() -> None:
    time_saving(200, repeats=1)


def dated() -> None:
    time_saving(20, repeats=1, start="2027-03-01 08:00", time_unit="minutes")


if __name__ == "__main__":
    run_parts(narrow, wide, dated)
