"""The job-shop solver, through `solve`, against brute force and the independent checker."""

import json
import signal
from itertools import count, permutations, product
from pathlib import Path

import numpy as np
import pytest

import sifsga
from job_checker import assert_result
from job_shops import FEATURES, OBJECTIVES, job_shop, worked_example
from sifsga.pareto import nondominated

OPTIMA = Path(__file__).with_name("pyjobshop_optima.json")


def solve(shop, evaluations=3000, **options):
    usual = {"seed": 1, "exact": False, "front_size": "all", "progress": False, "workers": 1}
    return sifsga.solve(shop, evaluations=evaluations, **usual | options)


def points(values):
    return sorted(set(map(tuple, np.round(values, 6).tolist())))


def brute_force(shop):
    orders = set(permutations(shop.operation_jobs.tolist()))
    choices = list(product(*map(range, shop.mode_counts)))
    values = shop.evaluate(shop.repair([order + choice for order in orders for choice in choices]))
    return points(values[nondominated(values)])


def tiny_shops(number):
    shops = (job_shop(seed, jobs=3, most_steps=3) for seed in count())
    tiny = (shop for shop in shops if 5 <= shop.size // 2 <= 7 and shop.mode_counts.prod() <= 48)
    return [next(tiny) for _ in range(number)]


@pytest.mark.parametrize("seed", range(40))
def test_every_plan_is_feasible_and_has_its_values(seed):
    shop = job_shop(seed, features=[*FEATURES, "fractions"] if seed % 8 == 0 else None)
    assert_result(solve(shop, front_size=4))


@pytest.mark.parametrize("seed", range(30))
def test_plans_of_the_tabu_search_are_feasible_and_beat_dispatching(seed):
    features = ["zeros", "release", "wait", "choice", "parallel", "groups", "fractions"][: seed % 8]
    objective = "max_tardiness" if seed % 3 == 0 else "makespan"
    shop = job_shop(seed, jobs=8, features=features, most_steps=6).replace(objectives=[objective])
    result = solve(shop, 1500)
    assert_result(result)
    assert result.values.min() <= shop.evaluate([shop.file_order(), shop.due_date_order()]).min()


def test_the_heuristics_find_the_whole_front_of_tiny_shops():
    for number, shop in enumerate(tiny_shops(20)):
        shop = shop.replace(objectives=[OBJECTIVES[(number + step) % 10] for step in (0, 3)])
        assert points(solve(shop, 20_000).values) == brute_force(shop), number


def test_the_heuristics_find_each_optimum_of_tiny_shops():
    for number, shop in enumerate(tiny_shops(20)):
        shop = shop.replace(objectives=[OBJECTIVES[number % 10]])
        assert points(solve(shop, 10_000).values) == brute_force(shop), number


def test_a_tiny_shop_is_enumerated_and_proven():
    for shop in tiny_shops(4):
        result = solve(shop, 1, exact=True)
        assert result.proven
        assert points(result.values) == brute_force(shop)


@pytest.mark.parametrize(
    ("more", "makespan"),
    [({}, 10), ({"wait": 5}, 13), ({"tool": "Jig"}, 10), ({"after": {"C": ["B"]}}, 14)],
)
def test_the_worked_example_gets_its_best_makespan(more, makespan):
    assert solve(worked_example(**more), objectives=["makespan"]).values.tolist() == [[makespan]]


def test_the_search_ends_at_a_lower_bound():
    shop = sifsga.random_job_shop(60, 4, seed=1).replace(objectives=["makespan"])
    result = sifsga.solve(shop, time_limit=30, seed=1, progress=False)
    loads = np.bincount(shop.ticks.unit, shop.ticks.time)
    assert result.proven
    assert result.values.tolist() == [[loads.max()]]


@pytest.mark.parametrize("objectives", [["makespan"], ["makespan", "tardiness_cost", "flow_time"]])
def test_the_front_does_not_depend_on_the_workers(objectives):
    shop = sifsga.random_job_shop(12, 6, seed=2, choices=2).replace(objectives=objectives)
    one, three = (solve(shop, 40_000, workers=workers) for workers in (1, 3))
    assert np.array_equal(one.variables, three.variables)
    assert one.evaluations == three.evaluations <= 40_000
    assert not np.array_equal(one.variables, solve(shop, 40_000, seed=2).variables)


@pytest.mark.parametrize("evaluations", [1, 2, 5, 40])
def test_a_few_evaluations_give_a_plan(evaluations):
    result = solve(sifsga.random_job_shop(6, 4, seed=1), evaluations)
    assert result.evaluations == evaluations
    assert_result(result)


@pytest.fixture
def ctrl_c_interrupts():
    """A process that was started in the background ignores it."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("ctrl_c_interrupts")
@pytest.mark.parametrize("objectives", [["makespan"], None])
def test_stop_and_ctrl_c_end_the_search_with_the_front_so_far(objectives):
    shop = sifsga.random_job_shop(20, 15, seed=1)
    reports = []

    def press_ctrl_c():
        if len(reports) > 1:
            signal.raise_signal(signal.SIGINT)

    for stop in (lambda: len(reports) > 1, press_ctrl_c):
        reports.clear()
        options = {"objectives": objectives, "progress": reports.append, "stop": stop}
        result = sifsga.solve(shop, time_limit=30, front_size=2, **options)
        assert result.interrupted
        assert list(reports[-1].best) == list(result.objectives)
        assert_result(result)


def test_an_own_objective_is_searched_in_python(caplog):
    def first_job(schedule):
        return schedule.end[schedule.job == 7].max()

    shop = job_shop(3, jobs=8, features=["choice", "after", "setups"])
    shop = shop.replace(objectives=["makespan", first_job])
    result = solve(shop, 600)
    assert "slow path" in caplog.text
    assert (result.values.min(axis=0) < shop.evaluate([shop.file_order()])[0]).all()
    assert result.values[0, 1] == first_job(result.schedule(0))
    assert_result(result)


@pytest.mark.parametrize("seed", range(20))
def test_a_replan_keeps_the_past_and_can_carry_on(seed):
    shop = job_shop(seed, jobs=7).replace(objectives=["makespan", "total_tardiness"])
    plan = solve(shop, 300)
    old = plan.schedule()
    now = float(np.quantile(old.start, [0.3, 0.7, 1][seed % 3])) + 1
    result = solve(shop.replace(due=shop.due[::-1]), previous=plan, now=now)
    assert result.objectives[-1] == "moved_operations"
    assert result.values[:, -1].min() == 0
    assert_result(result, old)


@pytest.mark.parametrize("seed", range(12))
def test_nothing_delays_a_job_that_comes_first(seed):
    features = [feature for feature in FEATURES[seed % 2 :: 2] if feature != "after"]
    shop = job_shop(seed, jobs=6, features=features).replace(objectives=["makespan", "flow_time"])
    untouched, searched = (solve(shop, count, first="J4") for count in (1, 3000))
    earliest = untouched.schedule().end[untouched.schedule().job == 4].max()
    for schedule in map(searched.schedule, range(len(searched.values))):
        assert schedule.end[schedule.job == 4].max() <= earliest
    assert_result(searched)


@pytest.mark.parametrize(
    "entry", json.loads(OPTIMA.read_text()), ids=lambda entry: entry["optimum"]
)
def test_small_shops_with_set_ups_get_the_optimum_that_pyjobshop_proved(entry):
    """`experiments/benchmarks/job_shops_versus_pyjobshop.py --part optima` writes the file."""
    result = solve(sifsga.JobShop(**entry["shop"]), 150_000)
    assert result.values.tolist() == [[entry["optimum"]]]
    assert_result(result)


def test_a_large_shop_with_long_routes_is_searched_in_windows():
    """The routes are cut from a plan without idle time, so its makespan is the optimum."""
    draw = np.random.default_rng(1)
    periods = draw.integers(20, 100, 160)
    machines = np.array([draw.permutation(20) for _ in periods]).T
    routes = [list(zip(row.tolist(), periods.tolist(), strict=True)) for row in machines]
    routes[0:1] = routes[0][:50], routes[0][50:]
    shop = sifsga.JobShop(routes, objectives=["makespan"])
    one, two = (solve(shop, 60_000, workers=workers) for workers in (1, 2))
    assert one.values.tolist() == [[periods.sum()]]
    assert np.array_equal(one.variables, two.variables)
    assert_result(one)


def test_a_flow_line_is_no_worse_than_the_flow_shop_solver_makes_it_with_its_share():
    shop = sifsga.random_shop(30, 4, seed=1).replace(
        objectives=["makespan"], parallel=[1, 2, 3, 1], skips={"3": "M2"}
    )
    result = solve(sifsga.JobShop.from_flow_shop(shop), 10_000)
    assert result.values.min() <= solve(shop, 7000).values.min()
    assert result.evaluations <= 10_000
    assert_result(result)
