"""The backup of a plan that a replan overwrites."""

import shutil

import pytest

import sifsga
from sifsga.writing.backup import backed_up

NAMES = ("result.json", "schedule.csv")


def tree(folder):
    return {
        path.relative_to(folder).as_posix(): path.is_file() and path.read_text()
        for path in folder.rglob("*")
    }


def test_each_plan_is_kept_under_the_next_number(tmp_path, said):
    (tmp_path / "previous-9").mkdir()
    (tmp_path / "notes.txt").write_text("mine")
    for day in ("Monday", "Tuesday", "Wednesday"):
        with backed_up(tmp_path, NAMES):
            (tmp_path / "result.json").write_text(day)
    assert {name: text for name, text in tree(tmp_path).items() if text} == {
        "notes.txt": "mine",
        "previous-10/result.json": "Monday",
        "previous-11/result.json": "Tuesday",
        "result.json": "Wednesday",
    }
    assert "previous-11" in said()


def test_a_write_that_fails_leaves_no_copy(tmp_path):
    (tmp_path / "result.json").write_text("Monday")
    with pytest.raises(sifsga.InputError, match="full"), backed_up(tmp_path, NAMES):
        raise sifsga.InputError("The disk is full.")
    assert tree(tmp_path) == {"result.json": "Monday"}


def test_a_plan_that_cannot_be_kept_is_not_replaced(tmp_path, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(shutil, "copy2", fail)
    (tmp_path / "result.json").write_text("Monday")
    with (
        pytest.raises(sifsga.InputError, match=r"Cannot keep the old plan.*No space"),
        backed_up(tmp_path, NAMES),
    ):
        (tmp_path / "result.json").write_text("Tuesday")
    assert tree(tmp_path) == {"result.json": "Monday"}
