"""A crippled baseline would make the comparison worthless, so ours must keep up with pymoo's."""

import sys
from unittest import mock

import numpy as np
import pytest
from pymoo.algorithms.moo.moead import MOEAD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.spea2 import SPEA2, SPEA2Survival
from pymoo.core.problem import Problem
from pymoo.decomposition.tchebicheff import Tchebicheff
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM
from pymoo.optimize import minimize
from pymoo.util.ref_dirs import get_reference_directions

import sifsga
from sifsga.evolution.loop import evolve
from sifsga.evolution.moead import Subproblems

SEEDS = range(12)
PEERS = {
    "nsga2": NSGA2,
    "nsga3": lambda **options: NSGA3(
        get_reference_directions("das-dennis", 4, n_partitions=3), **options
    ),
    "spea2": lambda **options: SPEA2(survival=SPEA2Survival(normalize=True), **options),
}


class Wrapped(Problem):
    def __init__(self, ours):
        super().__init__(n_var=ours.size, n_obj=4, xl=ours.bounds[0], xu=ours.bounds[1])
        self.ours = ours

    def _evaluate(self, x, out):
        out["F"] = self.ours.evaluate(x)


def last_population(algorithm, problem, seed, reference):
    """pymoo reports its population and we our archive, so compare the populations."""
    populations = []
    module = sys.modules[algorithm.__module__]

    def watched(run, survive, **options):
        evolve(run, lambda *both: populations.append(survive(*both)) or populations[-1], **options)

    with mock.patch.object(module, "evolve", watched):
        algorithm(problem, seed=seed, reference=reference)
    return [individual.values for individual in populations[-1]]


@pytest.mark.parametrize(("number", "corner"), [(1, [1.5] * 4), (11, [3, 5, 7, 9])])
@pytest.mark.parametrize("name", PEERS)
def test_hypervolume_is_about_pymoos_with_like_operators_and_budget(name, number, corner):
    problem = sifsga.MaF(number)
    reference = sifsga.find_reference(problem, seed=0, settings=sifsga.Settings(reference_runs=1))
    operators = {
        "crossover": SBX(prob=0.9, eta=20),
        "mutation": PM(prob=0.1, prob_var=1 / 13, eta=20),
    }
    fronts = [last_population(getattr(sifsga, name), problem, seed, reference) for seed in SEEDS]
    for seed in SEEDS:
        peer = PEERS[name](pop_size=20, eliminate_duplicates=False, **operators)
        fronts.append(minimize(Wrapped(problem), peer, ("n_eval", 2020), seed=seed).pop.get("F"))
    ours, theirs = np.reshape(
        [sifsga.indicators.hypervolume(front, corner) for front in fronts], (2, -1)
    ).mean(axis=1)
    assert ours > 0.9 * theirs


@pytest.mark.parametrize(("number", "corner"), [(1, [1.5] * 4), (11, [3, 5, 7, 9])])
def test_moeads_hypervolume_is_about_pymoos_too(number, corner):
    problem, ours, theirs = sifsga.MaF(number), [], []
    operators = {
        "crossover": SBX(prob=0.9, eta=20),
        "mutation": PM(prob=0.1, prob_var=1 / 13, eta=20),
    }
    directions = get_reference_directions("das-dennis", 4, n_partitions=3)
    for seed in SEEDS:
        with mock.patch.object(
            Subproblems, "offer", autospec=True, side_effect=Subproblems.offer
        ) as offer:
            sifsga.moead(problem, seed=seed)
        population = offer.call_args.args[0].population
        ours.append(
            sifsga.indicators.hypervolume([individual.values for individual in population], corner)
        )
    for seed in SEEDS[:2]:  # pymoo's takes over a second for each
        peer = MOEAD(directions, n_neighbors=10, decomposition=Tchebicheff(), **operators)
        front = minimize(Wrapped(problem), peer, ("n_eval", 2020), seed=seed).pop.get("F")
        theirs.append(sifsga.indicators.hypervolume(front, corner))
    assert np.mean(ours) > 0.9 * np.mean(theirs)
