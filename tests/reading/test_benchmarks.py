"""The layouts of published benchmark files."""

import pytest

import sifsga
from forms import saved

TIMES = [[5, 8, 2], [9, 3, 7]]
PAIRS = "2 3\n0 5 1 8 2 2\n0 9 1 3 2 7\n"
TAILLARD = """number of jobs, number of machines, initial seed, upper bound and lower bound :
   2   3   {}   30   20
processing times :
 {} 9
 8 3
 2 7
"""
OR_LIBRARY = "Some instances.\n" + "".join(
    f" +++++++++\n\n instance {name}\n\n +++++++++\n A 2x3 instance\n {PAIRS.replace('5', first)}"
    for name, first in (("one", "1"), ("two", "5"))
)


@pytest.mark.parametrize(
    ("content", "instance", "data"),
    [
        (TAILLARD.format(11, 5), None, {}),
        (TAILLARD.format(11, 1) + TAILLARD.format(12, 5), 2, {}),
        (OR_LIBRARY, "TWO", {}),
        (OR_LIBRARY, 2, {}),
        (PAIRS, None, {}),
        (
            PAIRS + "Reldue\n-1 20 -1 3\n-1 25 -1 4\n",
            None,
            {"due": [20, 25], "tardiness_rate": [3, 4]},
        ),
        (
            "2 3\n1 5 2 8 3 2\n1 9 2 3 3 7\nReldue\n-1 20 -1 -1\n-1 25 -1 -1\nLB 19\n",
            None,
            {"due": [20, 25]},
        ),
        ("2\n3\n12345\n0\n20\n5 8 2\n1\n25\n9 3 7\n", None, {"due": [20, 25]}),
        ("2\n3\n20 25\n5 8 2\n9 3 7\n", None, {"due": [20, 25]}),
    ],
)
def test_each_format_is_recognised_by_its_content(tmp_path, content, instance, data):
    shop = sifsga.read(saved(tmp_path, content, "any.name"), instance=instance)
    assert shop.replace(name="") == sifsga.FlowShop(TIMES, **data)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (OR_LIBRARY, "holds 2 instances.*instance=.*one, two"),
        (PAIRS[:-12], "ends 1 rows too early"),
        (PAIRS + "0 1 1 1 2 1\n", "Row 4.*more rows"),
        (PAIRS.replace("0 9 1 3", "7 9 0 3"), "Row 3, column 1.*no number of one of the 3"),
        ("2 2\n0 5 1 8\n2 9 1 3\n", "Row 3.*from 0 to 2"),
        ("3 3 1.5\n2 1 1 5 2 2 3 3 4\n2 2 1 2 2 4 1 3 6\n", "ends 1 rows too early"),
        (PAIRS.replace("9", "-9"), "Row 3, column 2.*negative"),
        ("999999999 3\n0 5 1 8 2 2\n", "limit of 20,000"),
    ],
)
def test_a_faulty_benchmark_is_refused_with_its_cause(tmp_path, content, message):
    with pytest.raises(sifsga.InputError, match=message):
        sifsga.read(saved(tmp_path, content))


def test_a_matrix_under_the_sizes_may_have_a_row_per_machine(tmp_path):
    assert sifsga.read(saved(tmp_path, "3 2\n5 8 2\n9 3 7\n")).times.T.tolist() == TIMES


ROUTES = {"1": [("M2", 5), ("M1", 8), ("M3", 2)], "2": [("M1", 9), ("M3", 3), ("M2", 7)]}
JOB_PAIRS = "2 3\n1 5 0 8 2 2\n0 9 2 3 1 7\n"
MATRICES = "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n"
MATRICES += "2 3 840612802 398197754 30 20\nTimes\n{} 8 2\n9 3 7\nMachines\n2 1 3\n1 3 2\n"


@pytest.mark.parametrize(
    ("content", "instance", "data"),
    [
        (JOB_PAIRS, None, {}),
        ("# a comment\n" + JOB_PAIRS, None, {}),
        ("2 3\n2 5 1 8 3 2\n1 9 3 3 2 7\n", None, {}),
        ("2 3\n1 5 0 8 2 2 -1 -1\n0 9 2 3 1 7 -1 -1\n", None, {}),
        (OR_LIBRARY.replace(PAIRS, JOB_PAIRS), "two", {}),
        (MATRICES.format(5), None, {}),
        (MATRICES.format(1) + MATRICES.format(5), 2, {}),
        ("2\n3\n5 8 2\n9 3 7\n2 1 3\n1 3 2\n", None, {}),
        ("jobs = 2\nmachines = 3\ntimes:\n5 8 2\n9 3 7\nroutes:\n1 0 2\n0 2 1\n", None, {}),
        ("2 3 1\n3 1 2 5 1 1 8 1 3 2\n3 1 1 9 1 3 3 1 2 7\n", None, {}),
        ("2 3\n3 1 1 5 1 0 8 1 2 2\n3 1 0 9 1 2 3 1 1 7\n", None, {}),
        (
            "2 3 100\n0 30 4.0 3 2 5 1 8 3 2\n2 26 1.0 3 1 9 3 3 2 7\n",
            None,
            {"release": [0, 2], "due": [30, 26], "tardiness_rate": [4, 1]},
        ),
    ],
)
def test_each_format_of_job_shops_gives_the_same_routes(tmp_path, content, instance, data):
    shop = sifsga.read(saved(tmp_path, content, "any.name"), instance=instance, strict=True)
    assert shop.replace(name="") == sifsga.JobShop(ROUTES, machines=["M1", "M2", "M3"], **data)


def test_routes_may_differ_in_length_and_come_back_to_a_machine(tmp_path):
    shop = sifsga.read(saved(tmp_path, "2 4\n0 5 1 8 0 2\n1 9\n"), strict=True)
    routes = {"1": [("M1", 5), ("M2", 8), ("M1", 2)], "2": [("M2", 9)]}
    assert shop.replace(name="") == sifsga.JobShop(routes, machines=["M1", "M2", "M3", "M4"])


def test_an_unclear_numbering_of_machines_is_a_warning_only_if_an_option_names_one(tmp_path, said):
    file = saved(tmp_path, "2 4 1.5\n2 2 1 5 2 6 1 3 4\n1 1 2 9\n")
    assert not sifsga.read(file).warnings and "from 0 or from 1" in said()
    with pytest.warns(sifsga.InputWarning, match="from 0 or from 1"):
        sifsga.read(file, parallel="M1=2")


def test_a_matrix_of_small_times_is_no_job_shop(tmp_path):
    shop = sifsga.read(saved(tmp_path, "5 4\n1 2 3 4\n2 9 1 3\n4 4 2 8\n1 1 3 2\n3 5 2 6\n"))
    assert shop.times.shape == (5, 4)


def test_taillards_instances_need_no_file():
    assert sifsga.read("ta051") == sifsga.taillard(51)
