"""The report's section on any study beyond the paper's: each algorithm against a baseline."""

import re
from types import ModuleType

import pandas as pd

import sifsga
from reproduction import figures
from reproduction.contests import KEYS
from reproduction.figures import INDICATORS
from reproduction.page import Page
from reproduction.paper_tables import means
from reproduction.tables import Table, pivoted, shown

LEGEND = """A cell counts the problems on which an algorithm is better than, level with and worse than the baseline, by
Mann–Whitney tests with Holm's correction over the column. In brackets is A12, the chance that a run beats one of the
baseline's, averaged over the problems. For hypervolume and IGD+, each objective is scaled to 0..1 over all runs on a
problem."""


def comparison(page: Page, name: str, script: ModuleType, runs: sifsga.Runs) -> None:
    """The baselines are the script's `BASELINES`, or else its first algorithm."""
    frame, stem = runs.to_frame(), name.replace("-", "_")
    algorithms = list(frame["algorithm"].unique())
    title = getattr(script, "TITLE", name.replace("-", " ").capitalize())
    protocol = (
        f"{frame['seed'].nunique()} seeded runs of up to {frame['evaluations'].max():,} evaluations"
    )
    page.add(
        f"### {title}",
        script.__doc__ or "",
        f"`python run_all.py --study {name}` makes {protocol} on each problem.",
    )
    if len(algorithms) < 2:
        page.add(Table(means(frame.drop(columns="seed"))).markdown())
        return
    indicators = {key: title for key, title in INDICATORS.items() if key in frame}
    baselines = [
        each for each in getattr(script, "BASELINES", []) if each in algorithms
    ] or algorithms[:1]
    for baseline in baselines:
        first = baseline == baselines[0]
        prefix = stem if first else f"{stem}_{re.sub('[^a-z0-9]+', '_', baseline.lower())}"
        tests = {key: sifsga.stats.compare(frame, key, baseline) for key in indicators}
        page.attach(f"{prefix}_summary", _summary(frame, tests))
        page.attach(f"{prefix}_tests", Table(pd.concat(tests, names=["indicator"]).reset_index(0)))
        links = [f"[Summary]({prefix}_summary.csv)", f"[Every test]({prefix}_tests.csv)"]
        if first:
            for key, words in indicators.items():
                page.attach(f"{stem}_{key}", _marked(frame, key, tests[key]))
                links.append(f"[{words} by problem]({stem}_{key}.csv)")
            page.attach_picture(
                f"{stem}_ranks", figures.rank_diagrams, means(frame[[*KEYS, *indicators]])
            )
            links.append(f"[Friedman's ranks, drawn]({stem}_ranks.png)")
        page.add(_counts(tests, baseline).markdown(), " · ".join(links))


def _tallies(test: pd.DataFrame) -> pd.DataFrame:
    rivals = test.groupby("algorithm", sort=False)
    marks = rivals["mark"].agg(lambda marks: "/".join(str((marks == mark).sum()) for mark in "+=−"))
    return pd.DataFrame({"marks": marks, "a12": rivals["a12"].mean().round(2)})


def _counts(tests: dict[str, pd.DataFrame], baseline: str) -> Table:
    columns = {}
    for key, test in tests.items():
        tallies = _tallies(test)
        columns[INDICATORS[key]] = tallies["marks"] + tallies["a12"].map(" ({:.2f})".format)
    return Table(pd.DataFrame(columns).reset_index(names=f"Against {baseline}"))


def _summary(frame: pd.DataFrame, tests: dict[str, pd.DataFrame]) -> Table:
    table = frame.groupby("algorithm", sort=False)[["evaluations"]].max()
    for key, test in tests.items():
        tallies = _tallies(test)
        mean = frame.groupby(KEYS)[key].mean().unstack()
        table[f"{key} rank"] = mean.rank(axis=1, ascending=key != "hypervolume").mean().round(2)
        table[f"{key} +/=/−"] = tallies["marks"].reindex(table.index, fill_value="")
        table[f"{key} A12"] = tallies["a12"]
    table = table.reset_index()
    return Table(
        table, {f"{key} rank": table[f"{key} rank"] == table[f"{key} rank"].min() for key in tests}
    )


def _marked(frame: pd.DataFrame, indicator: str, tests: pd.DataFrame) -> Table:
    """A row per algorithm and a column per problem: the mean, and its mark."""
    mean = means(frame[[*KEYS, indicator]]).merge(tests, how="left").fillna({"mark": ""})
    mean["text"] = (mean[indicator].map(shown) + " " + mean["mark"]).str.strip()
    best = mean.groupby("problem")[indicator].transform(
        "max" if indicator == "hypervolume" else "min"
    )
    mean["best"] = mean[indicator] == best
    return pivoted(mean, "algorithm", "problem")
