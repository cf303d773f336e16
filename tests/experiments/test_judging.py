"""Each combination of readings is judged from the runs that it names."""

from dataclasses import replace

import numpy as np
import pytest

import flow_shop
import readings
import sifsga
from reproduction.judging import Choice, Judge, fits
from sifsga.study.runs import Record

REFERENCE = sifsga.Reference((0, 0), (100, 100))
PAPER = list(flow_shop.study().algorithms)
NAMES = PAPER + list(readings.study()[0].algorithms)


def runs(names):
    """Each algorithm has four points at a distance of its own from the reference."""
    unit = np.array([[1, 0], [0.8, 0.6], [0.6, 0.8], [0, 1]])
    records = [
        Record(
            "P",
            name,
            1,
            1,
            unit,
            unit * (1 + NAMES.index(name)),
            np.empty((0, 3)),
            {"archive_size": 20},
            {},
        )
        for name in names
    ]
    return sifsga.Runs(records, {"P": ("a", "b")}, {"P": REFERENCE})


@pytest.fixture(scope="module")
def judge():
    return Judge({"flow-shop": runs(PAPER)}, runs(NAMES[len(PAPER) :]))


@pytest.mark.parametrize(
    ("choice", "cast", "divisor"),
    [
        (Choice("literal"), PAPER, 4),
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
def test_a_choice_picks_its_runs_and_its_divisor(judge, choice, cast, divisor):
    frame = judge.contest("flow-shop", choice).frame
    assert list(frame["algorithm"]) == PAPER
    assert list(frame["gd"]) == pytest.approx(
        [2 * (1 + NAMES.index(name)) / divisor for name in cast]
    )


def test_every_combination_is_reported(judge):
    assert len(judge.table().drop_duplicates([*Choice._fields, "claim"])) == 3 * 2 * 2 * 3 * 7
    assert judge.strongest() == "literal"


def test_readings_of_another_protocol_are_not_mixed_in():
    paper, further = runs(PAPER), runs(NAMES[len(PAPER) :])
    assert fits(paper, further)
    assert not fits(paper, replace(further, references={"P": replace(REFERENCE, values=(0, 1))}))
    assert not fits(paper, replace(further, records=[], references={}))
    for change in ({"seed": 2}, {"settings": {"archive_size": 30}}):
        assert not fits(
            paper, replace(further, records=[replace(run, **change) for run in further])
        )
