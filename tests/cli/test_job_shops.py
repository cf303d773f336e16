"""The commands example, evaluate and inspect on job shops."""

import json
import logging

import pytest

import sifsga
from job_checker import assert_feasible
from job_shops import MACHINES, SEQUENCE, worked_example
from sifsga.cli.commands import app

PLAN = ["--sequence", ",".join(SEQUENCE), "--on", ",".join(MACHINES)]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    def output(*words):
        app(list(words), standalone_mode=False)
        return capsys.readouterr().out

    monkeypatch.chdir(tmp_path)
    sifsga.write(worked_example(parallel={"Saw": 2}), "shop.xlsx")
    yield output
    logging.getLogger("sifsga").setLevel(logging.NOTSET)


def test_the_example_is_read_without_a_doubt_and_leaves_something_to_gain(run):
    run("example", "--routes", "routes.xlsx")
    shop = sifsga.read("routes.xlsx", strict=True)
    assert len(shop.features) == 10
    assert shop.details["customer"][0] == "Conveyor works"
    assert shop.score()["late_jobs"] > 0
    assert_feasible(shop.schedule())
    with pytest.raises(sifsga.InputError, match="Give one of them"):
        run("example", "--routes", "--full", "both.xlsx")


def test_evaluate_takes_machines_and_units_and_by_default_the_files_order(run):
    def values(*flags):
        return json.loads(run("evaluate", "shop.xlsx", "--json", *flags))["values"]

    assert values() == sifsga.read("shop.xlsx").score()
    assert (values(*PLAN)["makespan"], values(*PLAN)["max_workload"]) == (10, 7)
    second_saw = [*PLAN[:3], PLAN[3].replace("Saw", "Saw #2", 1)]
    assert values(*second_saw)["flow_time"] == 8 + 7 + 10
    assert values(*second_saw)["total_workload"] == 23
    run("evaluate", "shop.xlsx", *second_saw, "--out", "plan")
    assert sifsga.load("plan").recommended.units == (2, 1, 1, 1, 1, 1, 1, 1)


def test_on_needs_a_job_shop_and_a_sequence(run):
    with pytest.raises(sifsga.InputError, match="--on needs --sequence"):
        run("evaluate", "shop.xlsx", *PLAN[2:])
    sifsga.write(sifsga.FlowShop([[1, 2], [3, 4]]), "flow.csv")
    with pytest.raises(sifsga.InputError, match="--on is for job shops"):
        run("evaluate", "flow.csv", "--sequence", "1,2", "--on", "M1,M2")


def test_inspect_shows_the_routes(run):
    text = " ".join(run("inspect", "shop.xlsx").split())
    assert "Routes: A 1 3 on Saw 2 4 on Mill 1 or 6 on Mill 2 3 1 on Saw B 1" in text
