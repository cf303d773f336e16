"""Statistics on a study's runs. A frame has the columns `problem`, `algorithm` and `seed`."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from sifsga import indicators
from sifsga.study.runs import Runs
from sifsga.study.typesetting import FORMATS, Entry
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError, check_between, check_choice, check_whole

__all__ = ["Ranks", "a12", "compare", "coverage", "friedman", "holm", "table"]

HIGHER_IS_BETTER = ("hypervolume", "similarity")
INDICATOR_NAMES = {
    "gd": "GD to the reference solution",
    "sp": "SP",
    "similarity": "Best similarity",
    "hypervolume": "Hypervolume",
    "igd": "IGD",
    "igd_plus": "IGD+",
}


@dataclass(frozen=True)
class Ranks:
    """What `friedman` returns, and `plot_ranks` draws.

    Attributes:
        mean: Each algorithm's mean rank over the problems, best (1) first.
        p: Friedman's test, of whether the algorithms differ at all.
        critical_difference: Nemenyi's: mean ranks that lie further apart differ significantly.
    """

    mean: pd.Series
    p: float
    critical_difference: float


def holm(p_values: ArrayLike) -> FloatArray:
    """Correct p-values for being tested together, by Holm's step-down method.

    Args:
        p_values: One for each test. NaN, which constant samples give, counts as 1.

    Returns:
        The corrected values, in the same order.
    """
    p = np.nan_to_num(np.asarray(p_values, dtype=float), nan=1)
    order = p.argsort(kind="stable")
    corrected = np.empty_like(p)
    corrected[order] = np.minimum(np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1)), 1)
    return corrected


def a12(first: ArrayLike, second: ArrayLike) -> float:
    """Vargha and Delaney's effect size.

    Args:
        first: One sample.
        second: Another, of any size.

    Returns:
        The chance that a value of `first` exceeds one of `second`, with ties counting half.
    """
    test = stats.mannwhitneyu(np.ravel(first), np.ravel(second), method="asymptotic")
    return float(test.statistic / (np.size(first) * np.size(second)))


def compare(
    frame: pd.DataFrame,
    indicator: str,
    baseline: str,
    *,
    higher_is_better: bool | None = None,
    alpha: float = 0.05,
) -> pd.DataFrame:
    """Test each other algorithm against a baseline, problem by problem.

    Args:
        frame: A row per run, as `Runs.to_frame` gives.
        indicator: One of its columns of numbers.
        baseline: The name of an algorithm.
        higher_is_better: By default, true of `hypervolume` and `similarity` alone.
        alpha: The level of significance.

    Returns:
        A row per `problem` and `algorithm`. `a12` is the chance that a run beats one of the
        baseline's. `p` is the two-sided Mann–Whitney test, and `p_holm` corrects it over the whole
        table. `mark` is + (better than the baseline), = or − (worse).

    Raises:
        InputError: If a name is unknown, or runs are missing.
    """
    check_between("alpha", alpha, 0, 1)
    costs = _costs(frame, indicator, higher_is_better)
    check_choice("algorithm", baseline, list(frame["algorithm"].unique()))
    samples: dict[Any, FloatArray] = {key: group.dropna().to_numpy() for key, group in costs}
    keys = [(problem, algorithm) for problem, algorithm in samples if algorithm != baseline]
    table = pd.DataFrame(keys, columns=["problem", "algorithm"])
    pairs = np.array([(samples[key[0], baseline], samples[key]) for key in keys])
    table["a12"], table["p"] = _mann_whitney(pairs) if keys else ((), ())
    table["p_holm"] = holm(table["p"])
    table["mark"] = np.where(table["p_holm"] >= alpha, "=", np.where(table["a12"] > 0.5, "+", "−"))
    return table


def _mann_whitney(pairs: FloatArray) -> tuple[FloatArray, FloatArray]:
    """A12 and p for each pair of samples."""
    size = pairs.shape[2]
    if size > 8:  # SciPy then takes one method for all, so one call will do, which is far faster
        statistic, p = stats.mannwhitneyu(pairs[:, 0], pairs[:, 1], axis=1)
    else:
        statistic, p = np.array([tuple(stats.mannwhitneyu(*pair)) for pair in pairs]).T
    return statistic / size**2, np.where(np.isnan(p), 1.0, p)


def friedman(
    frame: pd.DataFrame,
    indicator: str,
    *,
    higher_is_better: bool | None = None,
    alpha: float = 0.05,
) -> Ranks:
    """Rank the algorithms on each problem by their mean over the seeds (Demšar 2006).

    Args:
        frame: A row per run, as `Runs.to_frame` gives.
        indicator: One of its columns of numbers.
        higher_is_better: By default, true of `hypervolume` and `similarity` alone.
        alpha: The level of significance.

    Returns:
        The mean ranks, Friedman's p and Nemenyi's critical difference.

    Raises:
        InputError: If a name is unknown, or runs are missing.
    """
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
    quantile = stats.studentized_range.ppf(1 - alpha, count, np.inf)
    difference = quantile * np.sqrt(count * (count + 1) / (12 * problems))
    return Ranks(ranks.mean().sort_values(kind="stable"), float(p), float(difference))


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
    """Typeset the mean ± sample deviation of each algorithm on each problem.

    Args:
        frame: A row per run, as `Runs.to_frame` gives.
        indicator: One of its columns of numbers.
        baseline: The algorithm that `compare` tests against. By default the first.
        format: "markdown", or "latex" for booktabs.
        digits: The significant digits of a row's smallest mean.
        higher_is_better: By default, true of `hypervolume` and `similarity` alone.
        alpha: The level of significance.

    Returns:
        The table, with each row's best mean in bold, the tests' marks, and their counts.

    Raises:
        InputError: If a name is unknown, or runs are missing.
    """
    check_choice("format", format, FORMATS)
    check_whole("digits", digits)
    costs = _costs(frame, indicator, higher_is_better).mean()
    algorithms = list(frame["algorithm"].unique())
    baseline = algorithms[0] if baseline is None else baseline
    tests = compare(frame, indicator, baseline, higher_is_better=higher_is_better, alpha=alpha)
    marks = tests.set_index(["problem", "algorithm"])["mark"].to_dict()
    samples = frame.groupby(["problem", "algorithm"], observed=True)[indicator]
    means = samples.mean()
    deviations = samples.std()

    def entry(*key: Any) -> Entry:
        best = bool(np.isclose(costs[key], costs[key[0]].min(), rtol=1e-12, atol=0))
        return Entry(means[key], deviations[key], best, marks.get(key, ""))

    rows = [
        (problem, [entry(problem, name) for name in algorithms])
        for problem in frame["problem"].unique()
    ]
    return FORMATS[format].table(algorithms, rows, digits)


def coverage(runs: Runs, baseline: str | None = None) -> pd.DataFrame:
    """The coverage C between a baseline and each other algorithm, as in the paper's Table 4.

    C(A, B) is the share of B's front that some point of A's weakly dominates (eq. 22). Runs are
    paired by seed.

    Args:
        runs: What `Study.run` returns.
        baseline: The name of an algorithm. By default the first.

    Returns:
        A row per `problem` and other `algorithm`, with means over the seeds: `baseline_covers` is
        C(baseline, algorithm), and `covers_baseline` is the reverse.

    Raises:
        InputError: If the baseline is unknown, or lacks a run that another algorithm has.
    """
    if not isinstance(runs, Runs) or not len(runs):
        raise InputError("Coverage needs the fronts. Give it what `Study.run` returns, no frame.")
    algorithms = list(dict.fromkeys(run.algorithm for run in runs))
    baseline = algorithms[0] if baseline is None else baseline
    check_choice("algorithm", baseline, algorithms)
    fronts = {(run.problem, run.seed): run.values for run in runs if run.algorithm == baseline}
    rows = []
    for run in runs:
        front = fronts.get((run.problem, run.seed))
        if front is None:
            raise InputError(f"{baseline} has no run on {run.problem} with seed {run.seed}.")
        if run.algorithm != baseline:
            covers = indicators.coverage(front, run.values)
            covered = indicators.coverage(run.values, front)
            rows.append((run.problem, run.algorithm, covers, covered))
    keys = ["problem", "algorithm"]
    pairs = pd.DataFrame(rows, columns=[*keys, "baseline_covers", "covers_baseline"])
    return pairs.groupby(keys, sort=False, as_index=False).mean()


def check_indicator(frame: pd.DataFrame, indicator: str) -> None:
    """Refuse what is no table of runs with this column."""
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


def _costs(frame: pd.DataFrame, indicator: str, higher_is_better: bool | None) -> Any:
    """The indicator, with lower made better, grouped by problem and algorithm."""
    check_indicator(frame, indicator)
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
