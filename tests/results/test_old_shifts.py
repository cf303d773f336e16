"""A plan keeps the hours with which release 1.1.0 solved it.

That release saved and pickled `tests/stored/plan-1.1.0-typed-shifts` for the shop `today()`.
"""

import json
import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest

import sifsga
from sifsga.problems.old_shifts import with_stored_shifts
from sifsga.reading.plans.read import read_plan
from sifsga.results.from_sequence import result_of_sequence
from sifsga.results.stored import as_json

PLAN = Path(__file__).parents[1] / "stored" / "plan-1.1.0-typed-shifts"
THEN = ("Mon-Fri 09:00-05:00", "Oven=Mon-Fri 08:00-16:00")


def today():
    return sifsga.FlowShop(
        [[12, 3], [6, 20], [4, 2]],
        jobs="ABC",
        machines=["Saw", "Oven"],
        due=[30, 90, 60],
        start="2027-03-01 08:00",
        time_unit="hours",
        shifts=["Mon-Fri 9-5", "Oven=Mon-Fri 08:00-16:00; Wed off"],
    )


def unpickled():
    return pickle.loads((PLAN / "result.pickle").read_bytes())


@pytest.mark.parametrize("opened", [lambda: sifsga.load(PLAN), unpickled])
def test_a_result_keeps_its_hours_and_values_and_gets_a_warning(opened):
    with pytest.warns(sifsga.InputWarning, match="Release 1.1.0 read the shifts") as caught:
        result = opened()
    assert len(caught) == len(result.problem.warnings) == 2
    assert result.problem.shifts == result.problem.replace(name="x").shifts == THEN
    assert np.array_equal(result.problem.evaluate(result.variables), result.values)
    assert not np.array_equal(today().evaluate(result.variables), result.values)


@pytest.mark.parametrize("name", ["result.json", "schedule.xlsx"])
def test_a_replan_knows_the_old_hours_and_tells_of_the_change(tmp_path, name, said):
    file = shutil.copy(PLAN / name, tmp_path)
    assert read_plan(file, today()).shop.shifts == THEN
    assert "read the shifts 'Mon-Fri 9-5' as 'Mon-Fri 09:00-05:00'" in said()
    result = sifsga.solve(today(), previous=file, now=2, algorithm="random_search", evaluations=5)
    assert [each.subject for each in result.replan.differences] == ["Shifts"]


@pytest.mark.filterwarnings("error::sifsga.InputWarning")
def test_the_normal_form_is_stored_from_now_on(tmp_path):
    shop = today()
    (tmp_path / "result.json").write_text(text := as_json(result_of_sequence(shop), shop))
    normal = ["Mon-Fri 09:00-17:00", "Oven=Mon-Tue,Thu-Fri 08:00-16:00"]
    assert json.loads(text)["shop"]["shifts"] == normal
    assert sifsga.load(tmp_path).problem == pickle.loads(pickle.dumps(shop)) == shop
    assert shop.replace(shifts="Mon 9-5").shifts == ("Mon 09:00-17:00",)


@pytest.mark.parametrize(
    ("typed", "then", "warns"),
    [
        ("mon to fri 8am-4pm, weekends closed", "Mon-Fri 08:00-16:00", False),
        ("Sat-Mon\n", "Mon,Sat-Sun", False),
        ("Oven=always", "Oven=always", False),
        ("Mon 2-10pm", "Mon 02:00-22:00", True),
        ("Mon 2-10", "Mon 02:00-10:00", True),
        ("Mon 8-16 closed Sat", "Mon 08:00-16:00; Sat", True),
    ],
)
def test_only_shifts_that_are_read_otherwise_today_get_the_warning(typed, then, warns):
    arguments = with_stored_shifts({"shifts": [typed]})
    assert (arguments["shifts"], bool(arguments["warnings"])) == ([then], warns)
