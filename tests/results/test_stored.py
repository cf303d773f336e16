import json
from pathlib import Path

import numpy as np
import pytest

import sifsga
from feasibility import operations
from real_shops import real_shop
from sifsga.results.from_sequence import result_of_sequence
from sifsga.results.result import timetable_of
from sifsga.results.stored import as_json, summary

SAMPLES = Path(__file__).parents[1] / "stored"


def reopened(result, folder, edit=lambda stored: None):
    stored = json.loads(as_json(result, result.problem))
    edit(stored)
    (folder / "result.json").write_text(json.dumps(stored))
    return sifsga.load(folder)


@pytest.mark.parametrize(
    ("changes", "format"),
    [
        ({}, 1),
        ({"parallel": [1, 1], "skips": True}, 1),
        ({"flow": "blocking"}, 2),
        ({"objectives": ["late_jobs"]}, 2),
    ],
)
def test_format_2_is_for_what_the_first_release_would_misread(changes, format):
    result = result_of_sequence(sifsga.FlowShop([[1, 2], [3, 4]], due=5, **changes))
    assert (json.loads(as_json(result, result.problem))["format"], summary(result)["format"]) == (
        format,
        1,
    )


@pytest.mark.filterwarnings("error::sifsga.InputWarning")
def test_plans_and_replans_of_any_shop_come_back_whole(tmp_path):
    for seed in range(20):
        old = result_of_sequence(real_shop(seed))
        new = sifsga.solve(
            old.problem,
            previous=old,
            now=seed / 3,
            algorithm="random_search",
            evaluations=9,
            progress=False,
        )
        for result in (old, new):
            loaded = reopened(result, tmp_path)
            assert (loaded.problem, loaded.front) == (result.problem, result.front)
            for row in range(len(result.front)):
                assert operations(timetable_of(loaded, row)) == operations(
                    timetable_of(result, row)
                )
            assert as_json(loaded, loaded.problem) == as_json(result, result.problem)


def test_stored_times_are_kept_and_not_derived_from_the_sequence(tmp_path):
    def swap_machines(stored):
        stored["timetables"]["0"]["unit"] = [[2], [1]]

    result = result_of_sequence(sifsga.FlowShop([[1], [3]], parallel=[2]))
    assert timetable_of(reopened(result, tmp_path, swap_machines)).unit.tolist() == [[2], [1]]


def test_a_stored_result_of_format_2_keeps_its_features_and_values():
    result = sifsga.load(SAMPLES / "result-2.json")
    assert result.problem.features == (
        "skips",
        "set-ups",
        "shifts",
        "closures",
        "parallel machines",
    )
    assert np.array_equal(result.problem.evaluate(result.variables), result.values)
    assert timetable_of(result).completion.max() == result.recommended.values[0]


def test_a_stored_replan_keeps_what_had_started():
    old, result = (
        sifsga.load(SAMPLES / name) for name in ("result-2.json", "result-2-replan.json")
    )
    assert (result.objectives[-1], result.replan.differences[0].kind) == ("moved", "closed")
    for row, point in enumerate(result.front):
        table = timetable_of(result, row)
        past = [
            {(o.job, o.stage, o.unit, o.start) for o in operations(t) if o.start < 4}
            for t in (table, timetable_of(old))
        ]
        assert past[0] == past[1] != set()
        assert table.completion.max() == point.values[0]


@pytest.mark.parametrize(
    "edit",
    [
        lambda stored: stored["replan"]["machines"].pop(),
        lambda stored: stored["replan"]["started"]["job"].append(99),
        lambda stored: stored["replan"]["carry_on"]["end"].pop(),
        lambda stored: stored["replan"]["machines"][0].update(free="x"),
        lambda stored: stored["shop"].update(code="os.system"),
    ],
)
def test_a_damaged_file_is_refused(edit, tmp_path):
    with pytest.raises(sifsga.InputError, match="damaged"):
        reopened(sifsga.load(SAMPLES / "result-2-replan.json"), tmp_path, edit)


OLD_RESULTS = ["result-1.json", "result-2.json", "result-2-replan.json"]


@pytest.mark.filterwarnings("error::sifsga.InputWarning")
@pytest.mark.parametrize("name", OLD_RESULTS)
def test_an_unedited_result_loads_without_a_warning(name):
    assert sifsga.load(SAMPLES / name).front


@pytest.mark.parametrize("name", OLD_RESULTS)
def test_an_edited_value_is_loaded_with_a_warning(name, tmp_path):
    def shorten(stored):
        stored["front"][-1]["values"][0] -= 1

    result = sifsga.load(SAMPLES / name)
    row = len(result.values) - 1
    makespan = result.values[row, 0]
    message = f"row {row} of the front has makespan {makespan - 1:g}, but .* gives {makespan:g}"
    with pytest.warns(sifsga.InputWarning, match=message):
        assert reopened(result, tmp_path, shorten).values[row, 0] == makespan - 1


def test_an_edited_sequence_is_loaded_with_a_warning(tmp_path):
    result = result_of_sequence(sifsga.FlowShop([[1, 5], [5, 1]]))
    with pytest.warns(sifsga.InputWarning, match="has makespan 7, but its sequence gives 11"):
        reopened(result, tmp_path, lambda stored: stored["front"][0]["sequence"].reverse())
