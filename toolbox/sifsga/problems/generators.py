"""Generate shops from a seed: random flow shops and job shops, and Taillard's flow shops."""

import csv
import random
from importlib.resources import files

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.timetable import timetable
from sifsga.support.errors import InputError, check_choice, check_positive, check_whole

# Taillard's linear congruential generator.
_MULTIPLIER = 16807
_MODULUS = 2**31 - 1


def random_shop(jobs: int, machines: int, *, seed: int, due: str = "paper") -> FlowShop:
    """Generate a flow shop with due dates, and with whole times drawn uniformly from 1 to 99.

    Args:
        jobs: The number of jobs.
        machines: The number of machines.
        seed: A whole number from 0. The same seed gives the same shop on any computer.
        due: How due dates are drawn. With "paper", the default, each is the job's completion in
            one random sequence, moved by up to 100 either way, so that sorting by due date is
            almost on time. With "random", they are independent, and uniform from 20% to 70% of
            that sequence's makespan, so that many jobs must be late.

    Returns:
        The shop, named by its size, as in "20x5" or "20x5-random".

    Raises:
        InputError: If a count or the seed is out of range, or `due` is unknown.
    """
    check_whole("jobs", jobs)
    check_whole("machines", machines)
    check_whole("seed", seed, least=0)
    check_choice("kind of due date", due, ("paper", "random"))
    rng = random.Random(int(seed))  # unlike NumPy's generators, the same in every version
    shop = FlowShop([[rng.randint(1, 99) for _ in range(machines)] for _ in range(jobs)])
    table = timetable(shop, rng.sample(range(jobs), jobs))
    name = f"{jobs}x{machines}"
    if due == "paper":
        due_by_position = [end + rng.randint(-100, 100) for end in table.completion.tolist()]
        return FlowShop(shop.times, due=np.take(due_by_position, table.order.argsort()), name=name)
    makespan = int(table.completion[-1])
    due_dates = [rng.randint(2 * makespan // 10, 7 * makespan // 10) for _ in range(jobs)]
    return FlowShop(shop.times, due=due_dates, name=f"{name}-random")


def random_job_shop(
    jobs: int, machines: int, *, seed: int, choices: int = 1, due_factor: float | None = None
) -> JobShop:
    """Generate a job shop with due dates, and with whole times drawn uniformly from 1 to 99.

    Each job has an operation for every machine, in a random order, as in Taillard's job shops.

    Args:
        jobs: The number of jobs.
        machines: The number of machines.
        seed: A whole number from 0. The same seed gives the same shop on any computer.
        choices: The most machines that can do one operation. Each gets from 1 to so many, with a
            time of its own on each. By default, 1; with more, it is a flexible job shop.
        due_factor: Each job is due at this factor times the sum of its shortest times, rounded
            down. By default, each due date is drawn uniformly from that sum to the makespan of
            the file's order, so that some jobs must be late and others have time to spare.

    Returns:
        The shop, named by its size, as in "job-10x5" or "flexible-10x5".

    Raises:
        InputError: If a count, the seed or the factor is out of range.
    """
    check_whole("jobs", jobs)
    check_whole("machines", machines)
    check_whole("seed", seed, least=0)
    check_whole("choices", choices)
    rng = random.Random(int(seed))
    routes = []
    for _ in range(jobs):
        route = []
        for machine in rng.sample(range(machines), machines):
            count = rng.randint(1, min(choices, machines))
            others = [
                each + (each >= machine) for each in rng.sample(range(machines - 1), count - 1)
            ]
            route.append({each: rng.randint(1, 99) for each in sorted((machine, *others))})
        routes.append(route)
    name = f"{'flexible' if choices > 1 else 'job'}-{jobs}x{machines}"
    work = [sum(min(modes.values()) for modes in route) for route in routes]
    if due_factor is not None:
        check_positive("due_factor", due_factor)
        return JobShop(routes, due=[int(due_factor * total) for total in work], name=name)
    shop = JobShop(routes, name=name)
    makespan = int(shop.score()["makespan"])
    return shop.replace(due=[rng.randint(total, makespan) for total in work], objectives=None)


def taillard_seeds() -> list[dict[str, str]]:
    """A row for each of Taillard's instances, with its name, size and published seed."""
    text = files(__package__).joinpath("taillard_seeds.csv").read_text()
    return list(csv.DictReader(text.splitlines()))


def taillard(number: int) -> FlowShop:
    """Regenerate a flow-shop instance of Taillard (1993) from its published seed.

    Args:
        number: The instance, from 1 (20 jobs × 5 machines) to 120 (500 × 20).

    Returns:
        The shop, named "ta001" to "ta120". It has no due dates.

    Raises:
        InputError: If there is no such instance.
    """
    check_whole("The number of a Taillard instance", number)
    instances = taillard_seeds()
    if number > len(instances):
        raise InputError(
            f"Taillard's instances run from ta001 to ta{len(instances)}; there is no ta{number}."
        )
    instance = instances[number - 1]
    machines = int(instance["machines"])
    state = int(instance["time_seed"])
    times = []
    for _ in range(int(instance["jobs"]) * machines):
        state = _MULTIPLIER * state % _MODULUS
        times.append(1 + 99 * state // _MODULUS)
    return FlowShop(np.reshape(times, (machines, -1)).T, name=instance["instance"])
