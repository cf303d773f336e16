"""The manual's worked example, row by row."""

import pytest

import sifsga
from job_checker import assert_plan
from job_shops import MACHINES, SEQUENCE, worked_example
from job_walker import Walker, best_makespan

SETUPS = {
    "families": ["light", "dark", "dark"],
    "setups": {("light", "dark"): 1, ("dark", "light"): 3},
}
SHIFTS = {"start": "2027-03-04 06:00", "time_unit": "hours", "shifts": "Mon-Fri 06:00-12:00"}
ROWS = {
    "plain": ({}, [8, 7, 10], 0, 10),
    "wait": ({"wait": 5}, [11, 12, 13], 10, 13),
    "jig": ({"tool": "Jig"}, [8, 10, 10], 3, 10),
    "set-ups": (SETUPS, [11, 7, 11], 3, 11),
    "shifts": (SHIFTS, [26, 25, 28], 53, 28),
    "shifts and wait": (SHIFTS | {"wait": 5}, [28, 30, 30], 62, 30),
}


@pytest.mark.parametrize("row", ROWS)
def test_the_sequence_has_the_stated_completions_and_objectives(row):
    arguments, completions, tardiness, best = ROWS[row]
    shop = worked_example(**arguments)
    schedule = shop.schedule(SEQUENCE, MACHINES)
    values = shop.score(SEQUENCE, MACHINES)
    assert schedule.completion[schedule.order.argsort()].tolist() == completions
    assert values["total_tardiness"] == tardiness
    assert (values["total_workload"], values["max_workload"]) == (23, 7)
    assert values.get("setup_time") == (5 if row == "set-ups" else None)
    assert_plan(schedule, values)
    assert best_makespan(Walker(shop), best + 1) == best


def test_the_sequence_is_refused_if_c_comes_after_b():
    shop = worked_example(after={"C": "B"})
    with pytest.raises(sifsga.InputError, match="C comes after B, but the sequence starts it"):
        shop.score(SEQUENCE, MACHINES)
    assert best_makespan(Walker(shop), 15) == 14
    assert shop.score("BBCCCAAA")["makespan"] >= 14
