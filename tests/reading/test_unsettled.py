"""What the reader left out by itself stays a warning in a saved mapping."""

import pytest

import sifsga
from forms import workbook
from mappings import edited, saved_mapping

TIMES = [["job", "Saw", "Mill"], ["A", 2, 3], ["B", 4, 1]]
SHIFTS = [["days", "from", "to"], ["Mon-Fri", "08:00", "16:00"]]
START = {"start": "2027-03-01 08:00", "time_unit": "hours"}


def test_shifts_that_lacked_a_start_are_used_once_there_is_one(tmp_path):
    file = workbook(tmp_path, Times=TIMES, Shifts=SHIFTS)
    mapping = saved_mapping(file, tmp_path)
    with pytest.warns(sifsga.InputWarning, match="Left out sheet 'Shifts'.*plan starts"):
        assert not sifsga.read(file, mapping=mapping).shifts
    assert sifsga.read(file, mapping=mapping, strict=True, **START).shifts


def test_a_column_with_a_fault_is_used_once_that_is_mended(tmp_path):
    machines = [["machine", "speed factor"], ["Saw", 2], ["Mill", "fast"]]
    mapping = saved_mapping(workbook(tmp_path, Times=TIMES, Machines=machines), tmp_path)
    machines[2][1] = 1
    file = workbook(tmp_path, Times=TIMES, Machines=machines)
    assert sifsga.read(file, mapping=mapping, strict=True).speeds["Saw"] == 2


@pytest.mark.parametrize(
    ("sheets", "name", "mark", "option"),
    [
        (
            {"Speeds": [["what", "speed"], ["x", 2], ["y", 3]]},
            "'Speeds'",
            "\nunsettled = true",
            {"tables": {"Speeds": "unused"}},
        ),
        (
            {"Machines": [["machine", "count", "hours per shift"], ["Saw", 2, 8]]},
            "'hours per shift'",
            ", unsettled = true",
            {"columns": {"ignore": "Machines:3"}},
        ),
    ],
)
def test_a_doubt_lasts_until_the_user_settles_it(tmp_path, sheets, name, mark, option):
    file = workbook(tmp_path, Times=TIMES, **sheets)
    mapping = saved_mapping(file, tmp_path)
    (tmp_path / "again").mkdir()
    again = saved_mapping(file, tmp_path / "again", "--mapping", str(mapping))
    for each in (mapping, again):
        with pytest.warns(sifsga.InputWarning, match=f"{name}.*unsettled"):
            sifsga.read(file, mapping=each)
    assert not sifsga.read(file, mapping=mapping, **option).warnings
    assert not sifsga.read(file, mapping=edited(mapping, (mark, ""))).warnings


def test_what_was_empty_is_a_warning_once_it_is_filled(tmp_path):
    times = [[*TIMES[0], "due"], *TIMES[1:]]
    file = workbook(tmp_path, Times=times, Holidays=[["date", "name"]])
    mapping = saved_mapping(file, tmp_path)
    assert not sifsga.read(file, mapping=mapping).warnings
    times[1:] = [[*row, 9] for row in TIMES[1:]]
    file = workbook(tmp_path, Times=times, Holidays=[["date", "name"], ["2027-03-02", "Fair"]])
    with pytest.warns(sifsga.InputWarning):
        said = " ".join(sifsga.read(file, mapping=mapping).warnings)
    assert "'due'" in said
    assert "'Holidays'" in said


def test_a_sheet_that_a_refusal_left_unjudged_is_unsettled(tmp_path):
    file = workbook(tmp_path, Times=[["job", "note"], ["A", "x"]], Rates=[["a", "b"], ["x", "y"]])
    assert (
        'role = "unused"  # left out\nunsettled = true' in saved_mapping(file, tmp_path).read_text()
    )
