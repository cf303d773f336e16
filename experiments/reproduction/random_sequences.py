"""The solutions of the paper's Table 2, and ours, beside random sequences on our shops."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

import sifsga
from reproduction.tables import Table

COUNT = 2020
"""As many as a run evaluates."""
OBJECTIVES = {"makespan": "Makespan", "inventory_cost": "Inventory cost"}
"""Those that do not depend on the due dates, in which the paper's shops differ from ours."""

LEGEND = f"""Each value is divided by the mean of {COUNT:,} random sequences on our shop of that
size, and then averaged over the shops. So 1 is as good as chance. The paper's shops are other
draws, perhaps from another distribution, so its columns are only a rough guide."""


def beside_random(
    shops: Mapping[str, sifsga.Problem], ours: pd.DataFrame, paper: pd.DataFrame
) -> Table:
    """`ours` and `paper` are Table 2, with a row per problem and algorithm."""
    values = {name: _random_values(shop) for name, shop in shops.items()}
    columns = {}
    for objective, label in OBJECTIVES.items():
        if objective not in ours:
            continue
        mean = pd.Series({name: each[objective].mean() for name, each in values.items()})
        for source, table in (("ours", ours), ("the paper's", paper)):
            shares = table[objective] / table["problem"].map(mean)
            columns[f"{label}, {source}"] = shares.groupby(table["algorithm"], sort=False).mean()
        best = pd.Series({name: each[objective].min() for name, each in values.items()})
        columns[f"{label}, ours"][f"best of {COUNT:,} random"] = (best / mean).mean()
    shown = pd.DataFrame(columns, index=[*ours["algorithm"].unique(), f"best of {COUNT:,} random"])
    text = shown.map("{:.2f}".format, na_action="ignore")
    return Table(text.reset_index(names="Over a random sequence's"))


def _random_values(shop: sifsga.Problem) -> pd.DataFrame:
    keys = np.random.RandomState(0).random_sample((COUNT, shop.size))  # the same in every NumPy
    values = np.asarray(shop.evaluate(keys.argsort(axis=1, kind="stable")))
    return pd.DataFrame(values, columns=list(shop.objectives))
