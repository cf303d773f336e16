"""Is SIFS_GA's gain that of the fuzzy sets, or of elitism? Controls on the flow shops."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from reproduction import claims
from reproduction.choices import OPTIONS, OURS, Choice
from reproduction.tables import Table
from reproduction.verdicts import Verdicts, ratios

EUCLIDEAN = "Euclidean fitness"
ELITES = "RW_GA with elites"
AUTHORS = "The authors' RW_GA"
NO_ELITISM = "The default reading"

LEGEND = """A cell is the control's GD over SIFS_GA's, as a geometric mean over the shops: above 1,
SIFS_GA is better. In brackets is the p of Wilcoxon's test over the shops, uncorrected. *Euclidean
fitness* is the same reading without fuzzy sets: a plain distance, with the [weights that the
similarity implies](../docs/method.md#the-similarity-is-a-weighted-euclidean-distance). *RW_GA with
elites* keeps three archive members and changes nothing else."""


class Control(NamedTuple):
    """The control's GD over SIFS_GA's, and Wilcoxon's p over the shops."""

    ratio: float
    p: float


def control(verdicts: Verdicts, choice: Choice, name: str) -> Control:
    run_name = {
        EUCLIDEAN: f"{choice.run_names(OURS)[-1]}, Euclidean",
        ELITES: "RW_GA, elites",
        AUTHORS: "RW_GA, authors'",
        NO_ELITISM: OURS,
    }[name]
    frame = verdicts.studies["flow-shop"].comparison(choice, control=run_name).frame
    ratio = ratios(frame[frame["algorithm"].isin([OURS, "control"])], "gd")["ratio"]
    return Control(float(stats.gmean(ratio)), claims.signed_rank(np.log(ratio))[0])


def table(verdicts: Verdicts, fresh: Verdicts | None) -> Table:
    """Each control against each reading and mutation."""
    sets = {"": verdicts} | ({", fresh shops": fresh} if fresh else {})
    rows = []
    for reading in OPTIONS["reading"]:
        for mutation in OPTIONS["mutation"]:
            row = {"Reading": f"{reading.capitalize()}, {mutation}"}
            for name in (EUCLIDEAN, ELITES, AUTHORS):
                for label, each in sets.items():
                    found = control(each, Choice(reading, mutation), name)
                    row[name + label] = f"{found.ratio:.2f} ({found.p:.2g})"
            rows.append(row)
    return Table(pd.DataFrame(rows))


def similarities(verdicts: Verdicts) -> pd.DataFrame:
    """Claim 3 for every algorithm: on how many shops its mean similarity is above 0.8."""
    has_readings = len(verdicts.readings) > 1
    more = {"Random search": "Random search"} if has_readings else {}
    frame = verdicts.studies["flow-shop"].comparison(Choice(), **more).frame
    means = frame.groupby(["algorithm", "problem"], sort=False)["similarity"].mean()
    by_algorithm = means.groupby("algorithm", sort=False)
    columns = {
        "Shops above 0.8": by_algorithm.agg(lambda each: (each > 0.8).sum()).astype(int),
        "Least": by_algorithm.min().round(3),
        "Greatest": by_algorithm.max().round(3),
    }
    return pd.DataFrame(columns).rename_axis("Mean similarity")
