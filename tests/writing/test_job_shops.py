"""A job shop's files, chart, page and summary."""

import csv

import openpyxl
import pytest
from matplotlib.figure import Figure

import sifsga
from job_results import planned
from job_shops import MACHINES, SEQUENCE, worked_example
from sifsga import Operation
from sifsga.cli import terminal
from sifsga.results.from_sequence import result_of_sequence

SHOP = sifsga.JobShop(
    {
        "A": [Operation({"Saw": 3}, 10, setup=1, tool="Jig"), Operation({"Saw": 2}, "=20")],
        "B": [Operation({"Mill": 2, "Saw": 9}, 5, wait=4)],
    },
    due=5,
)


def test_the_files_and_the_page_give_each_operations_label(show, tmp_path):
    page = show(result_of_sequence(SHOP))
    table = list(csv.DictReader((tmp_path / "schedule.csv").read_text().splitlines()))
    assert [(row["job"], row["step"], row["operation"], row["completion"]) for row in table] == [
        ("B", "1", "5", "6"),
        ("A", "1", "10", "6"),
        ("A", "2", "'=20", "6"),
    ]
    [point] = csv.DictReader((tmp_path / "front.csv").read_text().splitlines())
    assert (point["sequence"], point["machines"]) == ("A,B,A", "Saw,Mill,Saw")
    _, _, _, header, *rows = openpyxl.load_workbook(tmp_path / "schedule.xlsx")["Saw"].values
    saw = dict(zip(header, zip(*rows, strict=True), strict=True))
    assert (saw["Step"], saw["Tool"][0], saw["Set-up"][0]) == (("10", "=20"), "Jig", 1)

    job_a = page.locator("#gantt .job").nth(1)
    job_a.locator(".bars").hover(position={"x": 5, "y": 5}, force=True)
    assert job_a.locator("title").text_content().startswith("A, step 10\nset-up: 0 to 1")
    with page.expect_download() as download:
        page.click("#download")
    assert download.value.path().read_bytes() == (tmp_path / "schedule.csv").read_bytes()


def test_a_shop_is_drawn_in_the_files_order_and_many_set_ups_become_one_shape():
    shop = sifsga.JobShop([[Operation({"Saw": 1}, setup=1)]] * 20)
    ax = sifsga.plot_gantt(shop, ax=Figure().subplots())
    assert [len(each.get_paths()) for each in ax.collections if each.get_hatch()] == [20]
    shop = sifsga.JobShop([[(machine % 2, 1) for machine in range(30)]] * 20, setups=9)
    ax = sifsga.plot_gantt(shop, [*range(20)] * 30, ax=Figure().subplots())
    [[shape]] = [each.get_paths() for each in ax.collections if each.get_hatch()]
    assert len(shape.vertices) == 5 * 598


def test_the_terminal_compares_with_the_files_order_and_words_workloads(capsys):
    shop = worked_example(objectives=["makespan", "max_workload"], time_unit="hours")
    terminal.show_result(result_of_sequence(shop, SEQUENCE, MACHINES))
    text = " ".join(capsys.readouterr().out.split())
    assert "the jobs start in this order: A,B,C" in text
    assert "File order 10 9" in text
    assert "The work of the busiest machine falls by 22%, from 9 h to 7 h." in text


def test_the_terminal_tells_a_replans_moves_by_operation(capsys):
    shop = sifsga.JobShop({job: [("Saw", 1)] for job in "ABC"}, due=[3, 2, 1])
    terminal.show_result(planned(shop, previous=result_of_sequence(shop), recommended=1))
    text = capsys.readouterr().out
    assert "3 operations of the old plan move." in text
    assert "now on time, 1 operation moved" in text
    assert "places" not in text


def test_a_csv_file_is_refused_for_what_only_a_workbook_holds(tmp_path):
    with pytest.raises(sifsga.InputError, match="cannot hold this shop's speeds, counts of tools"):
        sifsga.write(SHOP.replace(speeds={"Saw": 2}, tools={"Jig": 2}), tmp_path / "shop.csv")
    sifsga.write(SHOP, tmp_path / "shop.csv")
    assert (tmp_path / "shop.csv").read_text().splitlines() == [
        "job,step,machine,time,setup,wait,tool,due",
        "A,10,Saw,3,1,,Jig,5",
        "A,'=20,Saw,2,,,,5",
        "B,5,Mill,2,,4,,5",
        "B,5,Saw,9,,4,,5",
    ]
