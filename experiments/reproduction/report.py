"""Everything in `figures/`, by file name. A picture is a function, so that a check need not draw it."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

import sifsga
from reproduction import claims, figures
from reproduction.paper_tables import OURS, beside, coverage_table, indicator_table, means, solution_table
from reproduction.tables import Table, escaped, shown
from sifsga.writing.pictures.text import rendered

Content = str | Callable[[], bytes]

INDICATORS = {"hypervolume": "Hypervolume", "igd_plus": "IGD+", "gd": "The paper's GD"}

INTRODUCTION = """# Xu and Zhu (2019), reproduced

`python run_all.py` writes this page from the runs in `data/results/`. The paper's flow shops are not published,
so ours are new ones of the same sizes: compare rankings and ratios, not values. [The method](../docs/method.md)
lists what we decided where the paper is silent. Published numbers are from Control Theory & Applications 36(7),
1057–1066."""


def outputs(studies: dict[str, tuple[str, sifsga.Runs]], published: Path, *, quick: bool) -> dict[str, Content]:
    """`studies` has each one's description and runs."""
    report = _Report(published)
    for name, (description, runs) in studies.items():
        frame = runs.to_frame()
        as_published = runs.references and OURS in set(frame["algorithm"]) and frame["algorithm"].nunique() > 1
        if as_published and name == "maf":
            report.maf(runs, frame)
        elif as_published and name == "flow-shop":
            report.flow_shop(runs, frame)
        else:
            report.comparison(name, description, frame)
    warning = ["**A smoke run with small settings: these numbers say nothing about the paper.**"] * quick
    parts = [INTRODUCTION, *warning, *report.verdicts(), *report.parts]
    return report.files | {"REPORT.md": "\n\n".join(part.strip() for part in parts) + "\n"}


class _Report:
    def __init__(self, published: Path) -> None:
        self.published = published
        self.parts: list[str] = []
        self.files: dict[str, Content] = {}
        self.claims: list[claims.Claim] = []

    def verdicts(self) -> list[str]:
        rows = [(c.number, c.text, c.verdict, c.evidence) for c in sorted(self.claims)]
        frame = pd.DataFrame(rows, columns=["No.", "The paper's claim", "Verdict", "Evidence"])
        table = Table(frame, {"Verdict": pd.Series(True, frame.index)})
        return ["## Verdicts", table.markdown(), claims.RULE] if rows else []

    def maf(self, runs: sifsga.Runs, frame: pd.DataFrame) -> None:
        self.claims += claims.maf_claims(frame)
        self.parts += ["## MaF", _protocol(frame)]
        self._paper_table(1, "SP and GD", indicator_table(frame), ratios=True)
        self._picture("convergence_maf", "Convergence on MaF", lambda: figures.convergence(runs))

    def flow_shop(self, runs: sifsga.Runs, frame: pd.DataFrame) -> None:
        self.claims += claims.flow_shop_claims(runs, frame)
        extra = max(reference.evaluations for reference in runs.references.values())
        self.parts += ["## Flow shops", f"{_protocol(frame)} Each reference solution costs {extra:,} more."]
        self._picture("gd_boxplots", "Figure 1: GD over the runs", lambda: figures.gd_boxes(frame))
        self._picture("convergence_flow_shop", "Convergence on the flow shops", lambda: figures.convergence(runs))
        self._paper_table(2, "the reference, and each algorithm's most similar solution", solution_table(runs))
        self._paper_table(3, "SP and GD", indicator_table(frame), ratios=True)
        self._paper_table(4, "coverage, with runs paired by seed", coverage_table(runs))

    def comparison(self, name: str, description: str, frame: pd.DataFrame) -> None:
        """Any other study: its first algorithm is the baseline."""
        stem, baseline = name.replace("-", "_"), frame["algorithm"].iloc[0]
        indicators = {key: title for key, title in INDICATORS.items() if key in frame}
        self.parts += [f"## Study: {name}", description, f"`python run_all.py --study {name}`. {_protocol(frame)}"]
        if frame["algorithm"].nunique() < 2:
            self.parts.append(Table(means(frame.drop(columns="seed"))).markdown())
            return
        tests = {key: sifsga.stats.compare(frame, key, baseline) for key in indicators}
        ranks = {title: sifsga.stats.friedman(frame, key) for key, title in indicators.items()}
        self.parts.append(
            "The marks count the problems on which an algorithm is better than (+), level with (=) or worse than (−) "
            f"{escaped(baseline)}, by Mann–Whitney tests with Holm's correction. A12 is the chance that a run beats "
            "one of the baseline's, averaged over the problems. For hypervolume and IGD+, each objective is scaled to "
            "0..1 over all runs on a problem."
        )
        self._table(f"{stem}_summary", _summary(frame, tests, ranks))
        self.files |= Table(pd.concat(tests, names=["indicator"]).reset_index(0)).files(f"{stem}_tests")
        self._picture(
            f"{stem}_ranks",
            "Friedman ranks; a bar joins those that do not differ",
            lambda: figures.rank_diagrams(ranks),
        )
        for key, title in indicators.items():
            self.parts.append(f"### {title}")
            self._table(f"{stem}_{key}", _marked(frame, key, tests[key]))

    def _paper_table(self, number: int, title: str, table: Table, *, ratios: bool = False) -> None:
        self.files |= table.files(f"table{number}")
        note = "A ratio is the value over SIFS_GA's. An empty cell could not be read from the paper. " * ratios
        self.parts += [f"### Table {number}: {title}", f"{note}Ours alone: {_links(f'table{number}')}."]
        self.parts.append(beside(table, self.published / f"table{number}.csv", ratios=ratios).markdown())

    def _table(self, stem: str, table: Table) -> None:
        self.files |= table.files(stem)
        self.parts += [table.markdown(), f"Also as {_links(stem)}."]

    def _picture(self, stem: str, title: str, draw: Callable[[], Figure]) -> None:
        figure = cache(draw)
        self.files |= {
            f"{stem}.png": lambda: rendered(figure(), dpi=100),
            f"{stem}.pdf": lambda: rendered(figure(), "pdf"),
        }
        self.parts += [f"### {title}", f"![{title}]({stem}.png)"]


def _protocol(frame: pd.DataFrame) -> str:
    seeds, evaluations = frame["seed"].nunique(), frame["evaluations"].max()
    return f"Means of {seeds} seeded runs of up to {evaluations:,} evaluations; the best is bold."


def _links(stem: str) -> str:
    return f"[CSV]({stem}.csv), [Markdown]({stem}.md), [LaTeX]({stem}.tex)"


def _summary(frame: pd.DataFrame, tests: dict[str, pd.DataFrame], ranks: dict[str, sifsga.stats.Ranks]) -> Table:
    table = frame.groupby("algorithm", sort=False)[["evaluations"]].max()
    for (key, test), ranking in zip(tests.items(), ranks.values(), strict=True):
        rivals = test.groupby("algorithm")
        table[f"{key} rank"] = ranking.mean.round(2)
        marks = rivals["mark"].agg(lambda marks: "/".join(str((marks == mark).sum()) for mark in "+=−"))
        table[f"{key} +/=/−"] = marks.reindex(table.index, fill_value="")
        table[f"{key} A12"] = rivals["a12"].mean().round(2)
    table = table.reset_index()
    return Table(table, {f"{key} rank": table[f"{key} rank"] == table[f"{key} rank"].min() for key in tests})


def _marked(frame: pd.DataFrame, indicator: str, tests: pd.DataFrame) -> Table:
    """A row per algorithm and a column per problem: the mean, and its mark."""
    mean = means(frame[["problem", "algorithm", indicator]]).merge(tests, how="left").fillna({"mark": ""})
    mean["text"] = (mean[indicator].map(shown) + " " + mean["mark"]).str.strip()
    best = mean.groupby("problem")[indicator].transform("max" if indicator == "hypervolume" else "min")
    mean["best"] = mean[indicator] == best
    order = {"index": mean["algorithm"].unique(), "columns": mean["problem"].unique()}
    text, bold = (mean.pivot(index="algorithm", columns="problem", values=v).reindex(**order) for v in ("text", "best"))
    return Table(text.reset_index(), {str(name): column.reset_index(drop=True) for name, column in bold.items()})
