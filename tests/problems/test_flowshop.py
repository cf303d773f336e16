import pickle
import random

import numpy as np
import pytest

import sifsga
import twin
from sifsga.problems.timetable import timetable


def test_a_small_shop_has_the_objectives_that_were_worked_by_hand():
    shop = twin.worked_example()
    assert shop.evaluate([[1, 0, 2]]).tolist() == [[9, 1, 2, 4]]
    assert list(shop.score("BAC").values()) == [9, 1, 2, 4, 2, 21]
    table = timetable(shop, "BAC")
    assert table.start.tolist() == [[0, 1], [1, 5], [4, 7]]
    assert (table.completion.tolist(), table.shipping.tolist()) == ([5, 7, 9], [7, 7, 9])
    assert (table.batch.tolist(), table.lateness.tolist()) == ([1, 1, 2], [0, 1, 1])


@pytest.mark.parametrize("kind", ["whole", "decimal", "large", "huge"])
@pytest.mark.parametrize("size", [(1, 1), (2, 3), (3, 1), (17, 5), (60, 20)])
def test_the_kernel_equals_plain_python_to_the_last_bit(size, kind):
    shop, draw = twin.any_shop(*size, kind=kind), random.Random(1)
    orders = [draw.sample(range(shop.size), shop.size) for _ in range(5)]
    assert [*map(tuple, shop.evaluate(orders).tolist())] == [
        twin.score(shop, order) for order in orders
    ]
    assert timetable(shop, orders[0]).end.tolist() == [
        [*map(float, row)] for row in twin.ends(shop, orders[0])
    ]


def test_decimals_add_up_exactly():
    shop = sifsga.FlowShop([[0.1], [0.2]], due=0.3)
    assert (shop.score()["makespan"], shop.score()["total_tardiness"]) == (0.3, 0)


def test_an_operation_of_no_length_keeps_its_place():
    assert sifsga.FlowShop([[1, 9], [1, 0]]).score()["flow_time"] == 20


def test_default_objectives_follow_the_due_dates():
    assert sifsga.FlowShop([[1]]).objectives == ("makespan", "flow_time")
    assert sifsga.FlowShop([[1]], due=1).objectives == twin.OBJECTIVES[:4]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"times": []}, "row per job"),
        ({"times": [[1, 2], [3]]}, "equal length"),
        ({"times": [[1], [-2]]}, r"times\[1, 0\] is -2"),
        ({"times": [[1], [np.nan]]}, "nan"),
        ({"due": [1, 2, 3]}, "each of 2 jobs"),
        ({"release": np.inf}, "release is inf"),
        ({"batch_size": 0}, "batch_size"),
        ({"jobs": "AA"}, "repeated: A"),
        ({"objectives": ["speed"]}, "Unknown objective"),
        ({"objectives": ["max_tardiness"]}, "needs due dates"),
        ({"objectives": ["makespan"] * 2}, "different objectives"),
        ({"time_unit": "weeks"}, "time unit"),
    ],
)
def test_bad_data_is_refused(arguments, message):
    with pytest.raises(sifsga.InputError, match=message):
        sifsga.FlowShop(**{"times": [[1], [2]]} | arguments)


@pytest.mark.parametrize(
    "row", [[0, 1, 1], [0, 1, 3], [-1, 0, 1], [0, 1], [0.0, 1.0, 2.0], [2**32, 1, 2]]
)
def test_only_permutations_reach_the_kernel(row):
    with pytest.raises(sifsga.InputError):
        twin.worked_example().evaluate([row])


@pytest.mark.parametrize(
    ("sequence", "message"), [("AB", "lacks C"), ("ABB", "repeats B"), ("ABX", "unknown")]
)
def test_a_faulty_sequence_is_named(sequence, message):
    with pytest.raises(sifsga.InputError, match=message):
        twin.worked_example().score(sequence)


def test_a_shop_cannot_be_changed_and_equals_its_pickled_copy():
    shop = twin.any_shop(4, 2)
    assert pickle.loads(pickle.dumps(shop)) == shop != shop.replace(batch_size=99)
    with pytest.raises(AttributeError, match="replace"):
        shop.batch_size = 3
    with pytest.raises(ValueError, match="read-only"):
        shop.times[0, 0] = 1


def test_the_order_of_closures_does_not_matter_to_equality():
    shop = sifsga.FlowShop([[1, 2]], closed=["1..2", "5..6", "M1=8..9"])
    reordered = shop.replace(closed=["M1=8..9", "5..6", "1..2"])
    assert (shop, hash(shop)) == (reordered, hash(reordered))
    assert shop != shop.replace(closed=["1..2", "5..6", "M2=8..9"])
