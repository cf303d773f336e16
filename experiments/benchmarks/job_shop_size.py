"""Seconds and memory for a job shop of 5,000 jobs, 100,000 operations and 1,000 machines.

It has a choice of machines, waits, tools, set-ups and shifts. Nothing here searches.
"""

import random
import resource
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

import sifsga
from sifsga.replanning.old_plan import OldPlan
from sifsga.replanning.resuming import resume
from sifsga.results.from_sequence import result_of_sequence


def large_shop(jobs: int = 5000, steps: int = 20, machines: int = 1000) -> sifsga.JobShop:
    """A seeded shop in which each operation has two machines."""
    draw = random.Random(1)

    def operation(step: int) -> sifsga.Operation:
        modes = {machine: draw.randint(5, 99) for machine in draw.sample(range(machines), 2)}
        tool = f"T{draw.randrange(200)}" if draw.random() < 0.05 else None
        return sifsga.Operation(modes, 10 * step, wait=draw.choice([0, 0, 30]), tool=tool)

    families = "abcdefgh"
    return sifsga.JobShop(
        [[operation(step + 1) for step in range(steps)] for _ in range(jobs)],
        due=[draw.randint(2000, 30_000) for _ in range(jobs)],
        families=[draw.choice(families) for _ in range(jobs)],
        setups={(a, b): draw.randint(5, 30) for a in families for b in families if a != b},
        start="2027-03-01 06:00",
        time_unit="minutes",
        shifts="Mon-Fri 06:00-22:00",
    )


@contextmanager
def measured(name: str) -> Iterator[None]:
    """Print the seconds of a block, and the most memory that the process has held by its end."""
    started = time.perf_counter()
    yield
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{name:<24}{time.perf_counter() - started:6.2f} s {megabytes:6.0f} MB", flush=True)


def main() -> None:
    large_shop(3, 2, 2).schedule()  # compiles
    with measured("Draw and build"):
        shop = large_shop()
    with measured("Due-date order"):
        solution = shop.due_date_order()
    with measured("Evaluate"):
        shop.evaluate([solution])
    variables = np.vstack((solution, shop.random_solutions(49, seed=1)))
    result = replace(
        result_of_sequence(shop),
        variables=variables,
        values=shop.evaluate(variables),
        similarity=np.linspace(1, 0, len(variables)),
    )
    with tempfile.TemporaryDirectory() as folder:
        with measured("Save 50 trade-offs"):
            sifsga.save(result, folder)
        with measured("Load"):
            sifsga.load(folder)
    with measured("Freeze and carry on"):
        resume(shop.replace(closed="M1=3000..3240"), OldPlan.of(result), 3000, [])


if __name__ == "__main__":
    main()
