"""The report's sections on the claims, one by one, and the paper's tables beside ours."""

from pathlib import Path

import numpy as np
import pandas as pd

import sifsga
from reproduction import figures
from reproduction.contests import KEYS
from reproduction.judging import LITERAL, Choice, Judge, mean_ratios, ratios
from reproduction.page import Page
from reproduction.paper_tables import (
    beside,
    coverage_table,
    indicator_table,
    means,
    narrow,
    read_published,
    solution_table,
)
from reproduction.tables import Table, csv_text

PAPER = "The paper"


class Evidence:
    def __init__(self, page: Page, judge: Judge, published: Path) -> None:
        self.page, self.judge = page, judge
        self.published = {
            number: read_published(published / f"table{number}.csv") for number in (1, 2, 3, 4)
        }

    def flow_shops(self) -> None:
        page, literal = self.page, self.judge.contest("flow-shop", Choice(LITERAL))
        self._claim(1, "Claim 1: distance to the reference")
        self._ratios("gd_ratios", "flow-shop", "gd", table=3)
        page.add(self._mean_ratios().markdown())
        self._claim(2, "Claim 2: spacing")
        self._ratios("sp_ratios", "flow-shop", "sp", table=3)
        self._claim(3, "Claim 3: similarity")
        self._convergence("convergence_flow_shop", "flow-shop")
        self._claim(4, "Claim 4: all four objectives at once")
        self._claim(5, "Claim 5: coverage")
        self._claim(6, "Claim 6: a lead that grows")
        page.picture(
            "coverage_leads",
            "The lead in coverage, by size of shop. Above 0, SIFS_GA is ahead.",
            figures.lead_lines,
            self._leads(),
        )
        self._claim(7, "Claim 7: steadiness")
        caption = "GD over the runs, as in the paper's Figure 1. This is the literal reading."
        page.picture("gd_boxplots", caption, figures.gd_boxes, literal.frame[[*KEYS, "gd"]])

    def maf(self) -> None:
        self._claim(8, "Claim 8: distance to the reference on MaF")
        self._ratios("maf_gd_ratios", "maf", "gd", table=1)
        self._convergence("convergence_maf", "maf")
        self._claim(9, "Claim 9: spacing on MaF")

    def tables(self) -> None:
        self.page.add(
            "## The paper's tables",
            "These are means under the literal reading, with the best in bold. The paper's value follows in brackets, "
            "where it could be read.",
        )
        if "maf" in self.judge.paper:
            frame = self.judge.contest("maf", Choice(LITERAL)).frame
            self._table(1, "GD and SP on MaF", indicator_table(frame), shown=("gd", "sp"))
        if "flow-shop" in self.judge.paper:
            contest = self.judge.contest("flow-shop", Choice(LITERAL))
            self._table(
                2,
                "each algorithm's most similar solution",
                solution_table(contest, self.judge.paper["flow-shop"]),
            )
            self._table(
                3, "GD and SP on the flow shops", indicator_table(contest.frame), shown=("gd", "sp")
            )
            self._table(4, "coverage", coverage_table(contest))

    def tardiness_gap(self) -> str:
        """How the paper's reference solutions compare with ours, on the sizes that both have."""
        runs = self.judge.paper["flow-shop"]
        ours = solution_table(self.judge.contest("flow-shop", Choice(LITERAL)), runs).frame
        both = beside(ours[ours["algorithm"] == "reference"], self.published[2]).drop(
            columns="similarity"
        )
        if "tardiness_cost, paper" not in both or both["tardiness_cost, paper"].isna().all():
            return ""
        ratio = (both["tardiness_cost, paper"] / both["tardiness_cost"]).dropna()
        sides = {"higher": ratio[ratio > 1], "lower": ratio[ratio <= 1]}
        parts = [
            f"{side} on {len(each)} ({_span(each)} times ours)"
            for side, each in sides.items()
            if len(each)
        ]
        return (
            "Our tardiness costs do not agree with Table 2. Of the shops' reference solutions, the paper's is "
            f"{' and '.join(parts)}. That objective dominates GD, so other due dates could change a verdict."
        )

    def _claim(self, number: int, heading: str) -> None:
        findings = {
            reading: self.judge.findings[Choice(reading)][number] for reading in self.judge.readings
        }
        lines = [
            f"- {name.capitalize()}: **{found.verdict}**. {found.evidence()}"
            for name, found in findings.items()
        ]
        self.page.add(f"### {heading}", "\n".join(lines))

    def _sources(self, study: str, table: int) -> dict[str, pd.DataFrame]:
        """The paper's table, as far as it has our problems, and our runs under each reading."""
        ours = {
            name.capitalize(): self.judge.contest(study, Choice(name)).frame
            for name in self.judge.readings
        }
        order = ours[LITERAL.capitalize()][KEYS].drop_duplicates()
        paper = order.merge(self.published[table], on=KEYS)
        return ({PAPER: paper} if paper["algorithm"].nunique() > 1 else {}) | ours

    def _ratios(self, stem: str, study: str, indicator: str, *, table: int) -> None:
        parts = [
            ratios(frame, indicator).assign(source=name)
            for name, frame in self._sources(study, table).items()
        ]
        caption = (
            f"Each rival's mean {indicator.upper()} over SIFS_GA's. Above 1, SIFS_GA is better."
        )
        self.page.picture(
            stem, caption, figures.ratio_dots, pd.concat(parts).assign(indicator=indicator.upper())
        )

    def _mean_ratios(self) -> Table:
        rows = {
            name: mean_ratios(frame, "gd") for name, frame in self._sources("flow-shop", 3).items()
        }
        table = pd.DataFrame(rows).T.map("{:.2f}".format, na_action="ignore")
        return Table(table.reset_index(names="GD over SIFS_GA's, geometric mean"))

    def _leads(self) -> pd.DataFrame:
        ours = {
            name.capitalize(): means(self.judge.contest("flow-shop", Choice(name)).coverages)
            for name in self.judge.readings
        }
        paper = self.published[4].rename(columns={"rival": "algorithm"})
        paper = ours[LITERAL.capitalize()][KEYS].merge(paper, on=KEYS)
        paper["lead"] = paper["sifs_covers_rival"] - paper["rival_covers_sifs"]
        parts = [
            rows[[*KEYS, "lead"]].assign(source=name)
            for name, rows in ({PAPER: paper} | ours).items()
        ]
        # Rounded, so that a lead of 0 is no residue whose digits differ between machines.
        return pd.concat(parts).round(6)

    def _convergence(self, stem: str, study: str) -> None:
        if (curves := _curves(self.judge.paper[study])) is not None:
            caption = "Convergence under the literal reading. A line is the mean, and a band the quartiles."
            self.page.picture(stem, caption, figures.convergence, curves)

    def _table(self, number: int, title: str, table: Table, shown: tuple[str, ...] = ()) -> None:
        both, name = (
            beside(table.frame, self.published[number], ratios=bool(shown)),
            f"table{number}_beside_paper.csv",
        )
        self.page.files[name] = csv_text(both)
        links = self.page.attach(f"table{number}", table)
        self.page.add(
            f"### Table {number}: {title}",
            f"Beside the paper's: [CSV]({name}). Ours alone: {links}.",
        )
        for column in shown:
            self.page.add(narrow(both, column).markdown())


def _span(values: pd.Series) -> str:
    return " to ".join(dict.fromkeys(f"{end:.2g}" for end in (values.min(), values.max())))


def _curves(runs: sifsga.Runs) -> pd.DataFrame | None:
    traces: dict[tuple[str, str], list[np.ndarray]] = {}
    for run in runs:
        if len(run.trace):
            traces.setdefault((run.problem, run.algorithm), []).append(run.trace)
    parts = []
    for (problem, algorithm), each in traces.items():
        steps = each[0][:, 0]
        curves = np.array([np.interp(steps, trace[:, 0], trace[:, 1]) for trace in each])
        low, high = np.quantile(curves, [0.25, 0.75], axis=0)
        columns = {"evaluations": steps, "mean": curves.mean(axis=0), "low": low, "high": high}
        parts.append(pd.DataFrame({"problem": problem, "algorithm": algorithm, **columns}))
    return pd.concat(parts) if parts else None
