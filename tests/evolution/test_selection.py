import random

import numpy as np
import pytest

from sifsga.evolution import operators
from sifsga.evolution.g_ga import g_ranks
from sifsga.evolution.individual import Individual
from sifsga.evolution.nsga3 import Niches
from sifsga.evolution.spea2 import spea2_select
from sifsga.support.seeds import seeded

PLANE = np.rint(np.random.default_rng(0).dirichlet(np.ones(4), 40) * 1024)


def test_nsga3_has_twenty_directions_and_ignores_a_shift():
    def chosen(shift):
        with seeded(1):
            return Niches(np.full(4, shift), 20).select(PLANE + shift)

    assert len(Niches(np.zeros(4), 20).directions) == 20
    assert chosen(0.0) == chosen(5000.0) and len(set(chosen(0.0))) == 20


def test_spea2_fitness_worked_by_hand():
    kept, cost = spea2_select(np.array([[0, 1], [1, 0], [1, 1], [2, 2]], dtype=float), 3)
    assert kept.tolist() == [0, 1, 2]
    assert cost == pytest.approx([1 / (2 + 0.5**0.5)] * 2 + [4 + 1 / 2.5, 5 + 1 / (2 + 1.25**0.5)])


def test_spea2_truncates_the_most_crowded_whatever_the_order():
    line = np.array([[x, 10 - x] for x in (0, 4, 4.1, 4.3, 10)])
    assert spea2_select(line, 4)[0].tolist() == [0, 1, 3, 4]
    assert spea2_select(PLANE, 20)[1] == pytest.approx(spea2_select(PLANE[::-1], 20)[1][::-1])


def test_a_flagged_point_beats_one_that_dominates_it():
    assert g_ranks(np.array([[6.0, 6], [4, 6], [7, 7], [4, 7]]), np.array([5.0, 5])).tolist() == [
        0,
        2,
        1,
        3,
    ]


def test_textbook_pmx_on_goldberg_and_lingles_example(monkeypatch):
    monkeypatch.setattr(random, "sample", lambda *_: [3, 6])
    parents = (
        Individual([9, 8, 4, 5, 6, 7, 1, 3, 2, 10]),
        Individual([8, 7, 1, 2, 3, 10, 9, 5, 4, 6]),
    )
    assert operators.textbook_pmx(*parents) == (
        [9, 8, 4, 2, 3, 10, 1, 6, 5, 7],
        [8, 10, 1, 5, 6, 7, 9, 2, 4, 3],
    )


def test_swap_moves_exactly_two_genes():
    with seeded(1):
        swapped = [operators.swap(Individual(range(6)))[0] for _ in range(30)]
    assert {sum(gene != place for place, gene in enumerate(genes)) for genes in swapped} == {2}
