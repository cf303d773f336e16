"""Job data and orders from a second table, and what the quantities in it do to the times."""

import pandas as pd
import pytest

import sifsga
from forms import saved, workbook

TIMES = "job,Saw,Drill\nA,1,2\nB,3,4\n"


def test_due_dates_come_from_a_frame_and_its_faults_name_it(tmp_path):
    file = saved(tmp_path, TIMES)
    frame = pd.DataFrame({"job": ["B", "A"], "due": [20, 10]})
    assert sifsga.read(file, jobs=frame, strict=True).due.tolist() == [10, 20]
    with pytest.raises(sifsga.InputError, match=r"^the second frame: Row 3, column 2 \(due\)"):
        sifsga.read(file, jobs=frame.assign(due=[20, None]))


def test_due_dates_come_from_the_likeliest_sheet_of_a_second_workbook(tmp_path):
    second = workbook(tmp_path, Cover=[["Week 12"]], Dates=[["job", "due"], ["B", 20], ["A", 10]])
    assert sifsga.read(saved(tmp_path, TIMES), jobs=second, strict=True).due.tolist() == [10, 20]


def test_orders_without_names_are_numbered_after_their_products(tmp_path):
    file = saved(tmp_path, "product,Saw,Drill\nGear,1,2\nShaft,3,4\n")
    orders = pd.DataFrame({"product": ["Gear", "Shaft", "Gear"], "quantity": [10, 2, 5]})
    shop = sifsga.read(file, jobs=orders, strict=True)
    assert shop.jobs == ("Gear", "Shaft", "Gear (2)")
    assert shop.times.tolist() == [[10, 20], [6, 8], [5, 10]]


@pytest.mark.parametrize(
    ("times", "expected"),
    [(None, [[0.5], [2]]), ("per-piece", [[200], [800]]), ("per-order", [[20], [20]])],
)
def test_the_option_times_overrules_a_header_that_names_a_rate(tmp_path, times, expected):
    file = saved(tmp_path, "job,Saw (pcs/h)\nA,20\nB,20\n")
    quantities = pd.DataFrame({"job": ["A", "B"], "quantity": [10, 40]})
    assert sifsga.read(file, jobs=quantities, times=times).times.tolist() == expected
