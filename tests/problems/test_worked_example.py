"""Saw, Drill and Paint: the example of docs/shops.md, worked by hand."""

import pytest

import sifsga

TIMES = [[6, 4, 1], [3, 1, 4], [2, 1, 3], [4, 4, 1]]
ZEROS = {"times": [[6, 4, 1], [3, 1, 4], [2, 0, 0], [4, 4, 1]]}
SETUPS = {
    "families": ["light", "dark", "light", "light"],
    "setups": {("light", "dark"): 1, ("dark", "light"): 3},
}
SHIFTS = {"start": "2027-03-05 08:00", "time_unit": "hours", "shifts": "Mon-Fri 08:00-16:00"}


@pytest.mark.parametrize(
    ("changes", "completions", "values"),
    [
        ({}, [11, 15, 18, 20], [6, 4, 2, 0]),
        (ZEROS, [11, 15, 15, 20], [9, 4, 2, 0]),
        (ZEROS | {"skips": True}, [11, 15, 11, 20], [5, 4, 2, 0]),
        (SETUPS, [11, 16, 22, 24], [7, 18, 4, 12]),
        ({"flow": "blocking"}, [11, 15, 18, 21], [7, 4, 2, 0]),
        ({"flow": "no-wait"}, [11, 15, 18, 23], [9, 6, 3, 0]),
        ({"flow": "no-idle"}, [14, 18, 21, 22], [5, 22, 3, 0]),
        (SETUPS | {"flow": "blocking"}, [11, 16, 22, 25], [8, 20, 4, 12]),
        (SHIFTS, [75, 79, 98, 100], [6, 576, 4, 0]),
        (SHIFTS | {"shifts": [SHIFTS["shifts"], "Drill=always"]}, [73, 78, 97, 98], [6, 564, 4, 0]),
        (SHIFTS | SETUPS, [75, 80, 102, 104], [7, 594, 4, 12]),
    ],
)
def test_each_feature_gives_the_documented_completions_and_values(changes, completions, values):
    objectives = ["inventory_cost", "tardiness_cost", "late_jobs", "setup_time"]
    shop = sifsga.FlowShop(
        TIMES,
        due=[10, 14, 18, 22],
        batch_size=2,
        jobs="ABCD",
        machines=["Saw", "Drill", "Paint"],
        objectives=objectives,
    ).replace(**changes)
    assert sifsga.timetable(shop).completion.tolist() == completions
    assert shop.evaluate([[0, 1, 2, 3]]).tolist() == [values]


def test_a_blocking_shop_has_its_published_makespan():
    sequence = map(str, [3, 17, 9, 14, 11, 6, 5, 18, 4, 10, 7, 12, 19, 15, 8, 16, 1, 2, 13, 20])
    assert sifsga.taillard(1).replace(flow="blocking").score(sequence)["makespan"] == 1374
