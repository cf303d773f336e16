"""The reproduction's time and memory, and one SIFS_GA run against a textbook DEAP script."""

import math
import random
import sys
import tempfile
from functools import partial
from statistics import median
from typing import Any

from deap import algorithms, base, creator, tools

import sifsga
from harness import (
    NOW,
    WORKERS,
    Checkout,
    Usage,
    checkouts,
    compare,
    judge,
    median_of,
    row,
    run_parts,
    seconds_for,
)

Values = tuple[float, ...]
REPEATS = 2


def objectives(times: list[list[float]], due: list[float], order: list[int]) -> Values:
    free = [0.0] * len(times[0])
    done = []
    for job in order:
        end = 0.0
        for machine, time in enumerate(times[job]):
            end = free[machine] = max(end, free[machine]) + time
        done.append(end)
    late = [max(0.0, end - due[job]) for job, end in zip(order, done, strict=True)]
    waiting = sum(
        done[min(place // 5 * 5 + 4, len(done) - 1)] - end for place, end in enumerate(done)
    )
    return done[-1], max(late), waiting, 2 * sum(late)


def similarity(values: Values, reference: sifsga.Reference) -> float:
    def fuzzy(value: float, low: float, high: float) -> Values:
        excess = max(value - low, 0)
        mu, gamma = (
            (0.0, 1.0) if value > high else (1 - excess / (high - low), excess / (1.2 * high - low))
        )
        return mu, gamma, (1 - mu - gamma) * math.sqrt(0.5)

    bounds = zip(values, reference.values, reference.upper, strict=True)
    total = sum(
        math.dist(fuzzy(f, 0.9 * best, high), fuzzy(best, 0.9 * best, high)) ** 2
        for f, best, high in bounds
    )
    return 1 - math.sqrt(total / (2 * len(values)))


def textbook(shop: sifsga.FlowShop, reference: sifsga.Reference) -> Any:
    """`varAnd`, DEAP's default clone, and evaluation in Python of the offspring that changed."""
    assert shop.due is not None
    evaluate = partial(objectives, shop.times.tolist(), shop.due.tolist())
    archive = tools.ParetoFront()
    toolbox = base.Toolbox()
    toolbox.register("mate", tools.cxPartialyMatched)
    toolbox.register("mutate", tools.mutShuffleIndexes, indpb=1 / shop.size)
    population = [creator.Individual(random.sample(range(shop.size), shop.size)) for _ in range(20)]
    for generation in range(101):
        if generation:
            parents = tools.selTournament(population, 20, tournsize=2, fit_attr="similarity")
            population = algorithms.varAnd(parents, toolbox, 0.9, 0.1)
        for individual in population:
            if not individual.fitness.valid:
                individual.fitness.values = evaluate(individual)
                individual.similarity = similarity(individual.fitness.values, reference)
        archive.update(population)
        if len(archive) > 20:
            tools.emo.assignCrowdingDist(archive.items)
            crowded = sorted(
                range(len(archive)), key=lambda place: -archive[place].fitness.crowding_dist
            )[20:]
            for place in sorted(crowded, reverse=True):
                archive.remove(place)
    return archive


def speed_up() -> float:
    creator.create("Fitness", base.Fitness, weights=(-1.0,) * 4)
    creator.create("Individual", list, fitness=creator.Fitness)
    shop = sifsga.random_shop(100, 20, seed=10)
    ratios = []
    reference = sifsga.find_reference(shop, seed=0)
    best = textbook(shop, reference)[0]
    assert [*best.fitness.values] == shop.evaluate([best])[0].tolist()
    assert math.isclose(best.similarity, sifsga.ifs.similarity(best.fitness.values, reference)[0])
    for seed in range(15):
        random.seed(seed)
        theirs = seconds_for(partial(textbook, shop, reference))
        ours = seconds_for(partial(sifsga.sifs_ga, shop, seed=seed, reference=reference))
        ratios.append(theirs / ours)
        row("seconds", theirs, ours)
    return median(ratios)


def run_all(checkout: Checkout, *flags: str) -> Usage:
    """From an empty store."""
    with tempfile.TemporaryDirectory() as out:
        place = () if "--check" in flags else ("--out", out)
        usage = checkout.run(
            sys.executable, checkout.root / "run_all.py", "--workers", WORKERS, *place, *flags
        )
    row(
        "now" if checkout is NOW else "before",
        " ".join(flags),
        usage.seconds,
        f"{usage.megabytes:.0f} MB",
    )
    return usage


def one_run() -> None:
    judge("SIFS_GA over the textbook script, median", speed_up(), ">=", 15)


def quick() -> None:
    run_all(NOW, "--quick")  # compiles what a shop's evaluation needs
    judge("Seconds for --quick", run_all(NOW, "--quick").seconds, "<=", 30)


def whole() -> None:
    megabytes = []

    def seconds(checkout: Checkout) -> float:
        usage = run_all(checkout)
        megabytes.append(usage.megabytes)
        return usage.seconds

    for checkout in checkouts():
        run_all(checkout, "--quick")  # compiles the kernels
    name = "Seconds for run_all.py"
    judge(name, median_of(name, seconds, REPEATS), "<=", 120)
    judge("MB in its largest process", megabytes[-1], "<=", 1024)


def check() -> None:
    for checkout in checkouts():
        run_all(checkout, "--check")  # its sample of the solver compiles the kernels
    name = "Seconds for --check"
    seconds = median_of(name, lambda checkout: run_all(checkout, "--check").seconds, REPEATS)
    compare(name, seconds, "run_all.py", run_all(NOW).seconds)


def readings() -> None:
    ratio = run_all(NOW, "--study", "readings").seconds / run_all(NOW).seconds
    judge("--study readings over run_all.py", ratio, "<=", 4)


if __name__ == "__main__":
    run_parts(one_run, quick, whole, check, readings)
