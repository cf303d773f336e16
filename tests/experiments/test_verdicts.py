"""Each combination of choices is judged from the runs that it names, and scored as it says."""

import numpy as np
import pytest

import flow_shop
import readings
import sifsga
from reproduction.choices import Choice, main_choice
from reproduction.comparisons import share_not_superior
from reproduction.variants import RandomKeys, euclidean_similarity, on_random_keys
from reproduction.verdicts import Verdicts
from sifsga.study.runs import Record

REFERENCE = sifsga.Reference((0, 0), (100, 100))
PAPER = list(flow_shop.study().algorithms)
NAMES = PAPER + list(readings.study()[0].algorithms)
CIRCLE = np.array([[1, 0], [0.8, 0.6], [0.6, 0.8], [0, 1]])


def radius(name):
    return 1 + NAMES.index(name)


def runs(names, points=CIRCLE):
    """Each algorithm has the same points, at a scale of its own."""
    settings = {"archive_size": 20}
    records = [
        Record("P", name, 1, 1, points, points * radius(name), np.empty((0, 3)), settings, {})
        for name in names
    ]
    return sifsga.Runs(records, {"P": ("a", "b")}, {"P": REFERENCE})


@pytest.fixture(scope="module")
def verdicts():
    return Verdicts.of({"flow-shop": runs(PAPER)}, runs(NAMES[len(PAPER) :]))


@pytest.mark.parametrize(
    ("choice", "names", "divisor"),
    [
        (Choice(), PAPER, 4),
        (
            main_choice("as printed"),
            ["SIFS_GA, SWAP on keys", "NSGA-II, SWAP on keys", "RW_GA, SWAP on keys", "DABC"],
            20,
        ),
        (
            Choice("archive breeds", divisor="capacity"),
            ["SIFS_GA, archive breeds", "NSGA-II", "RW_GA", "DABC"],
            20,
        ),
        (
            Choice("best survive", "SWAP", "authors'", "root mean square"),
            ["SIFS_GA, best survive, SWAP", "NSGA-II, SWAP", "RW_GA, authors', SWAP", "DABC"],
            2,
        ),
    ],
)
def test_a_choice_picks_its_runs_and_its_divisor(verdicts, choice, names, divisor):
    frame = verdicts.comparison("flow-shop", choice).frame
    assert list(frame["algorithm"]) == PAPER
    assert list(frame["gd"]) == pytest.approx([2 * radius(name) / divisor for name in names])


@pytest.mark.parametrize(
    ("solution", "ours", "rivals"),
    [("most similar", 2, 2), ("archive mean", 3, 3), ("most similar against mean", 2, 3)],
)
def test_a_scoring_picks_the_solution_that_stands_for_an_algorithm(solution, ours, rivals):
    points = np.array([[1.0, 9], [2, 2], [6, 1]])
    verdicts = Verdicts.of({"flow-shop": runs(PAPER, points)}, None)
    frame = verdicts.comparison("flow-shop", Choice(solution=solution)).frame
    assert list(frame["a"]) == pytest.approx([ours, 2 * rivals, 3 * rivals, 4 * rivals])


def test_the_sentences_coverage_counts_the_points_that_dominate_nothing():
    first = np.array([[2.0, 2], [5, 0]])
    second = np.array([[1.0, 1], [2, 2], [0, 9], [3, 3]])  # better, equal, neither, worse
    assert share_not_superior(first, second) == 3 / 4
    assert sifsga.indicators.coverage(first, second) == 2 / 4


def test_a_choice_varies_only_for_the_claims_that_it_can_touch(verdicts):
    table = verdicts.table()
    varied = {name: set(table.loc[table[name] != "", "claim"]) for name in Choice._fields}
    assert varied["solution"] == {4} and varied["coverage"] == {5, 6}
    assert varied["divisor"] == {1, 2, 7}
    assert not table.duplicated(["claim", *Choice._fields]).any()
    assert (table["claim"] == 1).sum() == 3 * 2 * 2 * 3 + 2
    assert verdicts.strongest == "default"


def test_the_euclidean_control_is_the_similarity_inside_its_bounds():
    reference = sifsga.Reference((100, 10, 5000), (190, 400, 9000))
    inside = np.random.default_rng(1).uniform(reference.values, reference.upper, (50, 3))
    similarity = sifsga.ifs.similarity
    assert euclidean_similarity(inside, reference) == pytest.approx(similarity(inside, reference))
    assert (euclidean_similarity(inside * 3, reference) < similarity(inside * 3, reference)).all()


def test_random_keys_are_ranked_into_the_sequences_that_were_scored():
    assert RandomKeys.sequences(np.array([[0.3, 0.9, 0.1]])).tolist() == [[1, 2, 0]]
    shop = sifsga.random_shop(8, 3, seed=1)
    result = on_random_keys(sifsga.nsga2)(shop, seed=1, settings=sifsga.Settings(generations=5))
    assert np.array_equal(shop.evaluate(result.variables), result.values)
