import pandas as pd
import pytest

from reproduction.claims import maf_claims
from reproduction.tables import Table, best_in

PROBLEMS = ["MaF1", "MaF2", "MaF4", "MaF5", "MaF10", "MaF11"]


@pytest.mark.parametrize(("wins", "verdict"), [(5, "holds"), (4, "holds in part"), (2, "does not hold")])
def test_a_verdict_follows_from_the_runs(wins, verdict):
    rows = [
        (problem, name, seed, level + seed / 100)
        for place, problem in enumerate(PROBLEMS)
        for name, level in (("SIFS_GA", 1 if place < wins else 3), ("Rival", 2))
        for seed in range(10)
    ]
    frame = pd.DataFrame(rows, columns=["problem", "algorithm", "seed", "gd"])
    claim, _ = maf_claims(frame.assign(sp=frame["gd"]))
    assert claim.verdict == verdict
    assert f"better in {wins} of 6 tests, and worse in {6 - wins}" in claim.evidence


def test_the_best_is_bold_and_names_stay_text():
    frame = pd.DataFrame({"problem": ["50%", "50%"], "algorithm": ["a_1 & $b$", "<i>|"], "gd": [2.0, 1.5]})
    table = Table(frame, best_in(frame, "problem", ["gd"], []))
    assert r"50\% & a\_1 \& \$b\$ & 2 \\" in table.latex() and r"\textbf{1.5}" in table.latex()
    assert r"| 50% | \<i\>\| | **1.5** |" in table.markdown()
