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
        (PAIRS.replace("0 9 1 3", "1 9 0 3"), "Row 3, column 1.*same route"),
        (PAIRS.replace("9", "-9"), "Row 3, column 2.*negative"),
        ("999999999 3\n0 5 1 8 2 2\n", "5,000 jobs"),
    ],
)
def test_a_faulty_benchmark_is_refused_with_its_cause(tmp_path, content, message):
    with pytest.raises(sifsga.InputError, match=message):
        sifsga.read(saved(tmp_path, content))


def test_a_matrix_under_the_sizes_may_have_a_row_per_machine(tmp_path):
    assert sifsga.read(saved(tmp_path, "3 2\n5 8 2\n9 3 7\n")).times.T.tolist() == TIMES


def test_taillards_instances_need_no_file():
    assert sifsga.read("ta051") == sifsga.taillard(51)
