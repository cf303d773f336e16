"""The report's section on any study beyond the paper's: each algorithm against a baseline."""

import re

import pandas as pd

import sifsga
from reproduction import figures
from reproduction.comparisons import KEYS
from reproduction.figures import INDICATORS
from reproduction.page import Page
from reproduction.paper_tables import means
from reproduction.scripts import Script
from reproduction.tables import Table, escaped, pivoted, shown

LEGEND = """In a table of tests, a cell counts the problems on which an algorithm is better than,
level with and worse than the baseline, by Mann–Whitney tests with Holm's correction over the
column. In brackets is A12, the chance that a run beats one of the baseline's, averaged over the
problems. For hypervolume and IGD+, each objective is scaled to 0..1 over all runs on a problem.
The last two columns are the mean coverage C, by equation 22, with runs paired by seed."""


def add_study(page: Page, script: Script, runs: sifsga.Runs) -> None:
    """Box plots, tests and coverage against the script's `BASELINES`, or its first algorithm."""
    frame = runs.to_frame()
    stem = re.sub(r"\W+", "_", script.name)
    title = getattr(script.module, "TITLE", script.name.replace("-", " ").capitalize())
    page.add(
        f"### {escaped(title)}",
        script.module.__doc__ or "",
        f"`python run_all.py --study {script.name}` makes {frame['seed'].nunique()} seeded runs of "
        f"up to {frame['evaluations'].max():,} evaluations on each problem.",
    )
    if hasattr(script.module, "conclusion"):
        page.add(script.module.conclusion(frame))
    indicators = [key for key in INDICATORS if key in frame]
    boxed = "gd" if "gd" in indicators else "hypervolume"
    caption = f"{INDICATORS[boxed]} over the runs."
    page.picture(f"{stem}_{boxed}_boxplots", caption, figures.boxes, frame[[*KEYS, boxed]])
    algorithms = list(frame["algorithm"].unique())
    if len(algorithms) < 2:
        page.add(Table(means(frame.drop(columns="seed"))).markdown())
        return
    named = [name for name in getattr(script.module, "BASELINES", []) if name in algorithms]
    for place, baseline in enumerate(named or algorithms[:1]):
        prefix = f"{stem}_{re.sub('[^a-z0-9]+', '_', baseline.lower())}" if place else stem
        tests = {key: sifsga.stats.compare(frame, key, baseline) for key in indicators}
        coverage = sifsga.stats.coverage(runs, baseline)
        every_test = pd.concat(tests, names=["indicator"]).reset_index(0)
        page.attach(f"{prefix}_summary", _summary(frame, tests))
        page.attach(f"{prefix}_tests", Table(every_test))
        page.attach(f"{prefix}_coverage", Table(coverage))
        links = [
            f"[Summary]({prefix}_summary.csv)",
            f"[Every test]({prefix}_tests.csv)",
            f"[Coverage by problem]({prefix}_coverage.csv)",
        ]
        if not place:
            for key in indicators:
                page.attach(f"{stem}_{key}", _marked_means(frame, key, tests[key]))
                links.append(f"[{INDICATORS[key]} by problem]({stem}_{key}.csv)")
            by_problem = means(frame[[*KEYS, *indicators]])
            page.attach_picture(f"{stem}_ranks", figures.rank_diagrams, by_problem)
            links.append(f"[Friedman's ranks, drawn]({stem}_ranks.png)")
        page.add(_counts(tests, coverage, baseline).markdown(), " · ".join(links))


def _tallies(test: pd.DataFrame) -> pd.DataFrame:
    """By rival, the counts of its marks, and its mean A12."""
    rivals = test.groupby("algorithm", sort=False)
    marks = rivals["mark"].agg(lambda marks: "/".join(str((marks == mark).sum()) for mark in "+=−"))
    return pd.DataFrame({"marks": marks, "a12": rivals["a12"].mean().round(2)})


def _counts(tests: dict[str, pd.DataFrame], coverage: pd.DataFrame, baseline: str) -> Table:
    columns = {}
    for key, test in tests.items():
        tallies = _tallies(test)
        columns[INDICATORS[key]] = tallies["marks"] + tallies["a12"].map(" ({:.2f})".format)
    rivals = coverage.groupby("algorithm", sort=False)
    columns["C(baseline, it)"] = rivals["baseline_covers"].mean().map("{:.2f}".format)
    columns["C(it, baseline)"] = rivals["covers_baseline"].mean().map("{:.2f}".format)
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
    ranks = [f"{key} rank" for key in tests]
    return Table(table, {rank: table[rank] == table[rank].min() for rank in ranks})


def _marked_means(frame: pd.DataFrame, indicator: str, tests: pd.DataFrame) -> Table:
    """A row per algorithm and a column per problem: the mean, and its mark."""
    mean = means(frame[[*KEYS, indicator]]).merge(tests, how="left").fillna({"mark": ""})
    mean["text"] = (mean[indicator].map(shown) + " " + mean["mark"]).str.strip()
    ranks = mean.groupby("problem")[indicator].rank("min", ascending=indicator != "hypervolume")
    mean["best"] = ranks == 1
    return pivoted(mean, "algorithm", "problem")
