from functools import partial

import numpy as np
import pytest
from pymoo.algorithms.moo.moead import MOEAD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.rvea import RVEA
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.core.problem import Problem
from pymoo.core.variable import Integer, Real
from pymoo.optimize import minimize
from pymoo.problems import get_problem

import sifsga

SHORT = sifsga.Settings(evaluations=130, reference_runs=1)
SHOP = sifsga.random_shop(8, 3, seed=1)


@pytest.mark.parametrize(
    "original", [get_problem("dtlz2"), get_problem("wfg4", n_var=8, n_obj=3), get_problem("zdt4")]
)
def test_a_problem_keeps_its_values_and_bounds(original):
    result = sifsga.nsga2(sifsga.from_pymoo(original), seed=1, settings=SHORT)
    assert result.values.tolist() == original.evaluate(result.variables).tolist()
    assert ((original.xl <= result.variables) & (result.variables <= original.xu)).all()


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (get_problem("c2dtlz2"), "C2DTLZ2 has constraints"),
        (Problem(n_var=2, n_eq_constr=1, xl=0, xu=1), "constraints"),
        (Problem(n_var=2, xl=0, xu=9, vtype=int), "integer variables"),
        (Problem(n_var=2, xl=0, xu=1, vtype=bool), "binary variables"),
        (get_problem("zdt5"), "ZDT5 has binary"),
        (Problem(vars={"a": Real(bounds=(0, 1)), "b": Integer(bounds=(0, 9))}), "mixed"),
        (Problem(n_var=2), "no bounds"),
        (type(get_problem("zdt1")), r"as in ZDT1\(\)"),
        ("nsga2", "Expected a problem or an algorithm"),
    ],
)
def test_what_cannot_be_adapted_is_refused_by_name(given, message):
    with pytest.raises(sifsga.InputError, match=message):
        sifsga.from_pymoo(given)


def test_an_algorithm_searches_as_it_does_in_pymoo():
    original = get_problem("zdt1", n_var=5)
    uncut = sifsga.Settings(evaluations=200, archive_size=200)
    ours = sifsga.from_pymoo(NSGA2)(sifsga.from_pymoo(original), seed=3, settings=uncut)
    theirs = minimize(original, NSGA2(pop_size=20), ("n_eval", 200), seed=3)
    assert ours.values.min(axis=0).tolist() == theirs.F.min(axis=0).tolist()
    assert sifsga.indicators.coverage(ours.values, theirs.F) == 1


@pytest.mark.parametrize("problem", [SHOP, sifsga.MaF(1)], ids=["shop", "MaF"])
@pytest.mark.parametrize("kind", [NSGA2, NSGA3, MOEAD, RVEA, SMSEMOA, partial(NSGA2, pop_size=7)])
def test_a_class_spends_the_budget_exactly_and_repeats(kind, problem):
    algorithm = sifsga.from_pymoo(kind)
    first, again, other = (algorithm(problem, seed=seed, settings=SHORT) for seed in (1, 1, 2))
    assert first.evaluations == 130 and len(first.values) <= SHORT.archive_size
    assert np.array_equal(problem.evaluate(first.variables), first.values)
    assert first.front == again.front != other.front


@pytest.mark.parametrize(
    "source",
    [
        NSGA2(pop_size=20),
        lambda: NSGA2(pop_size=20),
        lambda problem: NSGA2(pop_size=problem.size + 7),
        lambda settings: NSGA2(pop_size=settings.population),
        lambda problem, settings: NSGA2(pop_size=settings.population),
    ],
)
def test_an_instance_or_a_factory_serves_as_the_class_does(source):
    results = [
        sifsga.from_pymoo(each)(sifsga.MaF(1), seed=1, settings=SHORT) for each in (source, NSGA2)
    ]
    assert results[0].front == results[1].front


def test_real_operators_on_a_shop_are_refused():
    with pytest.raises(sifsga.InputError, match="PermutationRandomSampling"):
        sifsga.from_pymoo(NSGA2())(SHOP, seed=1, settings=SHORT)


def test_a_study_runs_both_kinds_on_any_number_of_workers():
    problems = [sifsga.from_pymoo(get_problem("dtlz2")), SHOP]
    study = sifsga.Study(problems, [sifsga.sifs_ga, sifsga.from_pymoo(NSGA3)], 2, settings=SHORT)
    frames = [study.run(workers=workers, store=None).to_frame() for workers in (1, 2)]
    assert frames[0].equals(frames[1]) and set(frames[0]["evaluations"]) == {130}
    assert set(frames[0]["algorithm"]) == {"sifs_ga", "NSGA3"}
