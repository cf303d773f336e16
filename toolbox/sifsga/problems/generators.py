"""Flow shops made from a seed."""

import csv
import random
from importlib.resources import files

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.timetable import timetable
from sifsga.support.errors import InputError, check_choice, check_whole

_MODULUS = 2**31 - 1


def random_shop(jobs: int, machines: int, *, seed: int, due: str = "paper") -> FlowShop:
    """A shop with times drawn uniformly from 1 to 99.

    With `due="paper"`, a due date is the job's completion in one random sequence, moved by up to 100 either
    way; sorting by due date is then almost on time. With `due="random"`, due dates are independent, and
    uniform from 20% to 70% of that sequence's makespan, so that many jobs must be late.
    """
    check_whole("jobs", jobs)
    check_whole("machines", machines)
    check_whole("seed", seed, least=0)
    check_choice("kind of due date", due, ("paper", "random"))
    draw = random.Random(int(seed))  # unlike NumPy's generators, the same in every version
    shop = FlowShop([[draw.randint(1, 99) for _ in range(machines)] for _ in range(jobs)])
    table = timetable(shop, draw.sample(range(jobs), jobs))
    dates, makespan = np.empty(jobs), int(table.completion[-1])
    if due == "paper":
        dates[table.order] = table.completion + np.array(
            [draw.randint(-100, 100) for _ in range(jobs)]
        )
    else:
        dates[:] = [draw.randint(2 * makespan // 10, 7 * makespan // 10) for _ in range(jobs)]
    return FlowShop(
        shop.times, due=dates, name=f"{jobs}x{machines}" + ("" if due == "paper" else "-random")
    )


def taillard_seeds() -> list[dict[str, str]]:
    return list(
        csv.DictReader(files(__package__).joinpath("taillard_seeds.csv").read_text().splitlines())
    )


def taillard(number: int) -> FlowShop:
    """Instance 1 to 120 of Taillard (1993), regenerated from his published seed."""
    check_whole("The number of a Taillard instance", number)
    rows = taillard_seeds()
    if number > len(rows):
        raise InputError(
            f"Taillard's instances run from ta001 to ta{len(rows)}; there is no ta{number}."
        )
    row = rows[number - 1]
    state, times = int(row["time_seed"]), []
    for _ in range(int(row["jobs"]) * int(row["machines"])):
        state = 16807 * state % _MODULUS
        times.append(1 + 99 * state // _MODULUS)
    return FlowShop(np.reshape(times, (int(row["machines"]), -1)).T, name=row["instance"])
