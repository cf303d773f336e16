"""Is SIFS_GA's gain the fuzzy sets' or elitism's? Each control against each reading, on the flow shops."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

import sifsga
from readings import MUTATIONS, READINGS
from reproduction import claims
from reproduction.contests import OURS
from reproduction.judging import LITERAL, Choice, Judge, ratios
from reproduction.tables import Table

EUCLIDEAN, ELITES, AUTHORS, PLAIN = (
    "Euclidean fitness",
    "RW_GA with elites",
    "The authors' RW_GA",
    "The literal reading",
)

LEGEND = """A cell is the control's GD over SIFS_GA's, as a geometric mean over the shops: above 1, SIFS_GA is
better. In brackets is the p of Wilcoxon's test over the shops, uncorrected. *Euclidean fitness* is the same reading
with plain normalised distance in place of the similarity. *RW_GA with elites* keeps three archive members and
changes nothing else."""


class Control(NamedTuple):
    ratio: float
    p: float
    runs: pd.DataFrame

    @property
    def significant(self) -> int:
        """The shops on which the runs differ, by Mann–Whitney tests with Holm's correction."""
        return int((sifsga.stats.compare(self.runs, "gd", OURS)["mark"] != "=").sum())


def control(judge: Judge, choice: Choice, name: str) -> Control:
    algorithm = {
        EUCLIDEAN: _euclidean(choice),
        ELITES: "RW_GA, elites",
        AUTHORS: "RW_GA, authors'",
        PLAIN: READINGS[LITERAL],
    }[name]
    frame = judge.contest("flow-shop", choice, control=algorithm).frame
    frame = frame[frame["algorithm"].isin([OURS, "control"])]
    ratio = ratios(frame, "gd")["ratio"]
    return Control(float(stats.gmean(ratio)), claims.signed_rank(np.log(ratio))[0], frame)


def euclidean_wins(judge: Judge, choice: Choice) -> int:
    """The shops on which the GD is the lowest, with Euclidean fitness in SIFS_GA's place."""
    frame = judge.contest("flow-shop", choice, **{OURS: _euclidean(choice)}).frame
    return claims.lowest(frame, ["gd"], claimed=1).true


def table(judge: Judge) -> Table:
    rows = []
    for reading in judge.readings:
        for mutation in MUTATIONS:
            row = {"Reading": f"{reading.capitalize()}, {mutation}"}
            for name in (EUCLIDEAN, ELITES, AUTHORS):
                found = control(judge, Choice(reading, mutation), name)
                row[name] = f"{found.ratio:.2f} ({found.p:.2g})"
            rows.append(row)
    return Table(pd.DataFrame(rows))


def _euclidean(choice: Choice) -> str:
    return f"{READINGS[choice.reading]}, Euclidean"
