import pandas as pd
import pytest

import sifsga
from sifsga import stats


def frame(**algorithms):
    """Ten runs on each of four problems, spread over 0..0.9 above each algorithm's level."""
    rows = [
        (p, name, s, level + s / 10)
        for p in "wxyz"
        for name, level in algorithms.items()
        for s in range(10)
    ]
    table = pd.DataFrame(rows, columns=["problem", "algorithm", "seed", "gd"])
    return table.assign(hypervolume=table["gd"])


def test_holm_on_a_worked_example():
    assert stats.holm([0.01, 0.04, 0.03, 0.005]).tolist() == pytest.approx([0.03, 0.06, 0.06, 0.02])


def test_a12_equals_counting_the_pairs():
    first, second = [1, 2, 2, 5], [2, 3, 0]
    assert (
        stats.a12(first, second) == sum((a > b) + (a == b) / 2 for a in first for b in second) / 12
    )


def test_marks_follow_the_indicators_direction():
    table = frame(base=5, low=0, same=5.01, high=9)
    for indicator, marks in (("gd", "+=−"), ("hypervolume", "−=+")):
        assert "".join(stats.compare(table, indicator, "base")["mark"]) == marks * 4


def test_friedman_against_the_formula_and_demsars_table():
    ranks = stats.friedman(frame(b=2, a=1, c=3), "gd")
    assert ranks.mean.to_dict() == {"a": 1, "b": 2, "c": 3}
    assert ranks.p == pytest.approx(2.718282 ** (-8 / 2))  # χ² = 8 on 2 degrees of freedom
    assert ranks.critical_difference == pytest.approx(2.343 * (3 * 4 / (6 * 4)) ** 0.5, rel=1e-3)
    assert {"a", "b", "c"} <= {
        text.get_text().split()[0] for text in sifsga.plot_ranks(ranks).texts
    }


def test_a_missing_run_is_never_averaged_away():
    with pytest.raises(sifsga.InputError, match="b has 9 runs on z"):
        stats.compare(frame(a=1, b=2)[:-1], "gd", "a")
