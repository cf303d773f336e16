"""Reading time against the size of the file, up to the limit of 5,000 jobs on 200 machines."""

import tempfile
from functools import partial
from pathlib import Path

import sifsga
from harness import judge, row, seconds_for


def main(folder: Path) -> None:
    row("form", "jobs", "seconds")
    for suffix in (".csv", ".xlsx"):
        seconds = {}
        for jobs in (10, 500, 5000):  # the first loads the libraries
            file = folder / f"shop{suffix}"
            sifsga.write(sifsga.random_shop(jobs, 200, seed=1), file)
            seconds[jobs] = seconds_for(partial(sifsga.read, file))
            row(suffix, jobs, seconds[jobs])
        judge(f"Time for ten times the jobs, {suffix}", seconds[5000] / seconds[500], "<=", 12)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
