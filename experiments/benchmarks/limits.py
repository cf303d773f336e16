"""Many closures, and old plans beyond the limits, each in a process that may take 1 GB."""

import math
import sys
import tempfile
from collections.abc import Iterable
from datetime import datetime, timedelta
from pathlib import Path

from harness import checkouts, judge, row, run_parts
from sifsga.writing.write import as_xlsx

# The small shop loads the libraries. Processor time is not blurred by other programs.
_RUN = """
import logging, resource, sys, time, warnings
import numpy as np, sifsga
logging.disable(); warnings.simplefilter("ignore")
small = sifsga.FlowShop([[1, 2], [2, 1]])
def replan(old):
    return sifsga.solve(small, previous=old, algorithm="random_search", evaluations=2)
replan(sifsga.solve(small, algorithm="random_search", evaluations=2))
def closed(machines, closed):
    return sifsga.FlowShop(np.ones((2, machines)), closed=closed)
def spans(count):
    return [(2 * index, 2 * index + 1) for index in range(count)]
resource.setrlimit(resource.RLIMIT_DATA, (10**9, 10**9))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
started = time.process_time()
try:
    eval(sys.argv[1])
    outcome = "done"
except (sifsga.InputError, MemoryError) as error:
    outcome = f"{type(error).__name__}: {str(error).rpartition(': ')[2][:60]}"
print(time.process_time() - started, outcome)
"""


def _measure(cases: dict[str, str]) -> dict[str, float]:
    """Run each expression in each version, and return the seconds of the current one."""
    row("seconds", "MB", "case")
    seconds = {}
    for name, code in cases.items():
        for checkout in checkouts():
            try:
                usage = checkout.run(sys.executable, "-c", _RUN, code)
            except SystemExit:
                seconds[name] = math.inf
                row("", "", f"{name}: crashed, or was stopped after a minute")
                continue
            spent, outcome = usage.output.strip().splitlines()[-1].split(maxsplit=1)
            seconds[name] = math.inf if "MemoryError" in outcome else float(spent)
            row(float(spent), usage.megabytes, f"{name}: {outcome}")
    judge("Cases with no answer", sum(map(math.isinf, seconds.values())), "<=", 0)
    return seconds


def closures() -> None:
    with tempfile.TemporaryDirectory() as folder:
        cases = {
            f"{count:,} rows in a workbook": f"sifsga.read({_workbook(Path(folder), count)!r})"
            for count in (10_000, 100_000)
        }
        cases |= {
            "100,000 in one text": "closed(2, ';'.join('M1=%d..%d' % s for s in spans(100_000)))",
            "100,000 on 200 machines": "closed(200, spans(100_000))",
            "99,000, and one more on each of 50 machines": _with_own_closures(50),
            "99,000, and one more on each of 200 machines": _with_own_closures(200),
            "2,000,000": "closed(2, spans(2_000_000))",
        }
        seconds = _measure(cases)
    ratio = seconds["100,000 rows in a workbook"] / seconds["10,000 rows in a workbook"]
    judge("Time for ten times the closures", ratio, "<=", 15)


def _with_own_closures(machines: int) -> str:
    own = f"{{f'M{{i + 1}}': (i, i + 1) for i in range({machines})}}"
    return f"closed({machines}, {{None: spans(99_000)}} | {own})"


def _workbook(folder: Path, count: int) -> str:
    start = datetime(2027, 3, 1)
    hours = (start + timedelta(hours=hour) for hour in range(count))
    settings = [("start", start), ("time unit", "hours")]
    closed = [("closed", f"{hour}..{hour:%H}:30") for hour in hours]
    file = folder / f"{count}.xlsx"
    jobs = [("job", "M1", "M2"), ("A", 1, 2), ("B", 2, 1)]
    file.write_bytes(as_xlsx({"Jobs": jobs, "Settings": [("name", "value"), *settings, *closed]}))
    return str(file)


def old_plans() -> None:
    sizes = [(30_000, 30_000), (300_000, 2), (1_000_000, 2), (20_000, 5000)]
    with tempfile.TemporaryDirectory() as folder:
        cases = {}
        for jobs, machines in sizes:
            file = Path(folder, f"{jobs}.csv")
            with file.open("w") as text:
                text.writelines(_schedule(jobs, machines))
            cases[f"{jobs:,} jobs on {machines:,} machines"] = f"replan({str(file)!r})"
        _measure(cases)


def _schedule(jobs: int, machines: int) -> Iterable[str]:
    yield "job,machine,start,end\n"
    for job in range(jobs):
        yield f"{job + 1},M{job % machines + 1},{job},{job + 1}\n"


if __name__ == "__main__":
    run_parts(closures, old_plans)
