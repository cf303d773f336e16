"""Rank tests on the table of a study, which has the columns `problem`, `algorithm` and `seed`."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from sifsga.study.typeset import FORMATS, Entry
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError, check_between, check_choice, check_whole

__all__ = ["Ranks", "a12", "compare", "friedman", "holm", "table"]

HIGHER_IS_BETTER = ("hypervolume", "similarity")


@dataclass(frozen=True)
class Ranks:
    mean: pd.Series
    """Each algorithm's mean rank over the problems, best (1) first."""
    p: float
    """Friedman's test, of whether the algorithms differ at all."""
    critical_difference: float
    """Nemenyi's: two mean ranks that lie further apart differ significantly."""


def holm(p_values: ArrayLike) -> FloatArray:
    """The p-values corrected for being tested together, by Holm's step-down method."""
    p = np.nan_to_num(
        np.asarray(p_values, dtype=float), nan=1
    )  # a test of constant samples gives NaN
    order, corrected = p.argsort(kind="stable"), np.empty_like(p)
    corrected[order] = np.minimum(np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1)), 1)
    return corrected


def a12(first: ArrayLike, second: ArrayLike) -> float:
    """Vargha and Delaney's effect size: the chance that `first` exceeds `second`, ties counting half."""
    one, other = np.asarray(first, dtype=float), np.asarray(second, dtype=float)
    return float(
        stats.mannwhitneyu(one, other, method="asymptotic").statistic / (one.size * other.size)
    )


def compare(
    frame: pd.DataFrame,
    indicator: str,
    baseline: str,
    *,
    higher_is_better: bool | None = None,
    alpha: float = 0.05,
) -> pd.DataFrame:
    """Each other algorithm against the baseline, problem by problem.

    `p` is the two-sided Mann–Whitney test, and `p_holm` corrects it over the whole table. `a12` is the chance
    that a run beats one of the baseline's. `mark` is + (better than the baseline), = or − (worse).
    """
    check_between("alpha", alpha, 0, 1)
    costs = _costs(frame, indicator, higher_is_better)
    check_choice("algorithm", baseline, list(frame["algorithm"].unique()))
    samples: dict[Any, FloatArray] = {key: group.to_numpy() for key, group in costs}
    rows = []
    for (problem, algorithm), sample in samples.items():
        if algorithm != baseline:
            base = samples[problem, baseline]
            test = stats.mannwhitneyu(base, sample)
            effect = test.statistic / (base.size * sample.size)
            rows.append(
                (problem, algorithm, float(effect), float(np.nan_to_num(test.pvalue, nan=1)))
            )
    table = pd.DataFrame(rows, columns=["problem", "algorithm", "a12", "p"])
    table["p_holm"] = holm(table["p"])
    table["mark"] = np.where(table["p_holm"] >= alpha, "=", np.where(table["a12"] > 0.5, "+", "−"))
    return table


def friedman(
    frame: pd.DataFrame,
    indicator: str,
    *,
    higher_is_better: bool | None = None,
    alpha: float = 0.05,
) -> Ranks:
    """Rank the algorithms on each problem by their mean over the seeds (Demšar 2006)."""
    check_between("alpha", alpha, 0, 1)
    ranks = _costs(frame, indicator, higher_is_better).mean().unstack().rank(axis=1)
    problems, count = ranks.shape
    if count < 2:
        raise InputError("Ranking needs at least two algorithms.")
    if (ranks.nunique(axis=1) == 1).all():
        p = 1.0
    elif count == 2:  # SciPy's Friedman test takes three or more; for two it is the sign test
        wins = (ranks == 1).sum()
        p = stats.binomtest(int(wins.iloc[0]), int(wins.sum())).pvalue
    else:
        p = float(stats.friedmanchisquare(*ranks.to_numpy().T).pvalue)
    spread = stats.studentized_range.ppf(1 - alpha, count, np.inf) * np.sqrt(
        count * (count + 1) / (12 * problems)
    )
    return Ranks(ranks.mean().sort_values(kind="stable"), float(p), float(spread))


def table(
    frame: pd.DataFrame,
    indicator: str,
    baseline: str | None = None,
    *,
    format: str = "markdown",
    digits: int = 4,
    higher_is_better: bool | None = None,
    alpha: float = 0.05,
) -> str:
    """Mean ± sample deviation for each problem and algorithm, as "markdown" or as "latex" for booktabs.

    A row's best mean is bold. The marks are those of `compare` against the `baseline`, by default the first
    algorithm, and the last row counts them. A row's smallest mean has `digits` significant digits.
    """
    check_choice("format", format, FORMATS)
    check_whole("digits", digits)
    costs = _costs(frame, indicator, higher_is_better).mean()
    algorithms = list(frame["algorithm"].unique())
    baseline = algorithms[0] if baseline is None else baseline
    tests = compare(frame, indicator, baseline, higher_is_better=higher_is_better, alpha=alpha)
    marks = dict(
        zip(zip(tests["problem"], tests["algorithm"], strict=True), tests["mark"], strict=True)
    )
    samples = frame.groupby(["problem", "algorithm"], observed=True)[indicator]
    means, deviations = samples.mean(), samples.std()

    def entry(*key: Any) -> Entry:
        best = bool(np.isclose(costs[key], costs[key[0]].min(), rtol=1e-12, atol=0))
        return Entry(means[key], deviations[key], best, marks.get(key, ""))

    rows = [
        (problem, [entry(problem, name) for name in algorithms])
        for problem in frame["problem"].unique()
    ]
    return FORMATS[format].table(algorithms, rows, digits)


def _costs(frame: pd.DataFrame, indicator: str, higher_is_better: bool | None) -> Any:
    """The indicator, with lower made better, grouped by problem and algorithm. A gap is refused."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(
            f"Expected a table of runs, as `runs.to_frame()` gives, not {frame!r:.60}."
        )
    check_choice(
        "indicator",
        indicator,
        [str(name) for name in frame.select_dtypes("number") if name != "seed"],
    )
    if frame.empty:
        raise InputError("The frame has no runs.")
    higher = indicator in HIGHER_IS_BETTER if higher_is_better is None else higher_is_better
    costs = (frame[indicator] * (-1 if higher else 1)).groupby(
        [frame["problem"], frame["algorithm"]], sort=False
    )
    counts = costs.count().unstack(fill_value=0).stack()
    if counts.min() < counts.max():
        problem, algorithm = counts.idxmin()  # type: ignore[misc]
        raise InputError(
            f"{algorithm} has {counts.min()} runs on {problem}, where others have {counts.max()}."
        )
    return costs
