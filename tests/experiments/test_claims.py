import numpy as np
import pandas as pd
import pytest
from scipy import stats

from reproduction.claims import covers, grows, lowest, signed_rank
from reproduction.tables import Table, best_in

PROBLEMS = ["MaF1", "MaF2", "MaF4", "MaF5", "MaF10", "MaF11"]


@pytest.mark.parametrize(
    ("wins", "verdict"), [(5, "holds"), (4, "holds in part"), (2, "does not hold")]
)
def test_a_verdict_follows_from_the_runs(wins, verdict):
    rows = [
        (problem, name, seed, level + seed / 100)
        for place, problem in enumerate(PROBLEMS)
        for name, level in (("SIFS_GA", 1 if place < wins else 3), ("Rival", 2))
        for seed in range(10)
    ]
    frame = pd.DataFrame(rows, columns=["problem", "algorithm", "seed", "gd"])
    claim = lowest(frame, ["gd"], 5 / 6)
    assert claim.verdict == verdict
    assert f"better in {wins} of 6 tests, and worse in {6 - wins}" in claim.evidence()


def coverages(forth, back):
    """From arrays with a row per shop and a column per seed."""
    shops = np.repeat([f"shop {number}" for number in range(len(forth))], forth.shape[1])
    columns = {"sifs_covers_rival": forth, "rival_covers_sifs": back, "lead": forth - back}
    return pd.DataFrame(
        {"problem": shops, "algorithm": "A", **{name: c.ravel() for name, c in columns.items()}}
    )


def test_claim_5_is_tested_in_pairs_and_can_be_significant_against_three_rivals():
    back = np.tile(np.linspace(0, 0.9, 10), (10, 1))
    assert stats.mannwhitneyu(back[0] + 0.05, back[0]).pvalue > 0.5
    three = pd.concat([coverages(back + 0.05, back).assign(algorithm=rival) for rival in "ABC"])
    assert "ahead in 30 of 30 tests, and behind in 0" in covers(three).evidence()
    assert covers(three).verdict == "does not hold"
    assert covers(coverages(np.ones((10, 10)), back / 2)).verdict == "holds"


@pytest.mark.parametrize("seed", range(6))
def test_the_signed_rank_test_is_scipys_with_ties_and_zeros(seed):
    differences = np.random.default_rng(seed).integers(-2, 5, 7)
    exact = stats.wilcoxon(differences, method=stats.PermutationMethod())
    assert signed_rank(differences)[0] == pytest.approx(exact.pvalue)
    assert signed_rank(differences * 0) == (1, False)


@pytest.mark.parametrize(
    ("first", "last", "verdict"),
    [(0.1, 0.5, "holds"), (-0.5, 0.05, "does not hold"), (0.5, 0.1, "does not hold")],
)
def test_claim_6_needs_a_lead_and_its_growth(first, last, verdict):
    back = np.full((10, 3), 0.5)
    assert grows(coverages(back + np.linspace(first, last, 10)[:, None], back)).verdict == verdict


def test_the_best_is_bold_and_names_stay_text():
    frame = pd.DataFrame(
        {"problem": ["50%", "50%"], "algorithm": ["a_1 & $b$", "<i>|"], "gd": [2.0, 1.5]}
    )
    table = Table(frame, best_in(frame, "problem", ["gd"], []))
    assert r"50\% & a\_1 \& \$b\$ & 2 \\" in table.latex() and r"\textbf{1.5}" in table.latex()
    assert r"| 50% | \<i\>\| | **1.5** |" in table.markdown()
