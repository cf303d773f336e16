"""The report's sections on the claims, one by one."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

import sifsga
from reproduction import controls, figures, random_sequences
from reproduction.choices import OPTIONS, Choice, main_choice
from reproduction.claims import CLAIMS
from reproduction.comparisons import KEYS, Comparison
from reproduction.page import Page
from reproduction.paper_tables import Published, means, solution_table, with_strongest
from reproduction.tables import Table
from reproduction.verdicts import Verdicts, mean_ratios, ratios

PAPER = "The paper"

SOLUTIONS = """Table 2 does not say which solution stands for an algorithm. The last way is no fair
comparison, but it is what a program does that has a similarity for its own algorithm alone."""
COVERAGES = """Table 4 cannot follow from equation 22, as C(A, B) = 1 stands beside a C(B, A) of up
to 0.575. The sentence under the equation speaks of solutions that are "not inferior". We take that
as the share of B that dominates no point of A. It was the closest to Table 4 of 11 definitions."""


class ClaimSections:
    """Adds the sections to a page. `fresh` has the verdicts on fresh problems, if they were run."""

    def __init__(
        self, page: Page, verdicts: Verdicts, fresh: Verdicts | None, published: Published
    ) -> None:
        self.page = page
        self.verdicts = verdicts
        self.fresh = fresh
        self.published = published

    def flow_shops(self, shops: Mapping[str, sifsga.Problem]) -> None:
        page = self.page
        both_readings = with_strongest(self.verdicts, "flow-shop")
        self._claim(1, "distance to the reference")
        self._ratios("gd_ratios", "flow-shop", "gd", table=3)
        page.add(self._mean_ratios().markdown())
        self._claim(2, "spacing")
        self._ratios("sp_ratios", "flow-shop", "sp", table=3)
        self._claim(3, "similarity")
        page.add("The paper gives no rival's similarity. Here is that control:")
        page.add(Table(controls.similarities(self.verdicts).reset_index()).markdown())
        self._convergence("convergence_flow_shop", both_readings)
        self._claim(4, "all four objectives at once")
        self._scorings(4, "solution", SOLUTIONS)
        ours = solution_table(both_readings).frame
        chance = random_sequences.beside_random(shops, ours, self.published[2])
        page.add("#### Table 2 beside random sequences", chance.markdown(), random_sequences.LEGEND)
        page.attach("table2_beside_random", chance)
        self._claim(5, "coverage")
        self._scorings(5, "coverage", COVERAGES)
        self._claim(6, "a lead that grows")
        caption = "The lead in coverage, by size of shop. Above 0, SIFS_GA is ahead."
        page.picture("coverage_leads", caption, figures.lead_lines, self._leads())
        self._claim(7, "steadiness")
        caption = "GD over the runs, as in the paper's Figure 1. SIFS_GA is the default reading."
        page.picture("gd_boxplots", caption, figures.boxes, both_readings.frame[[*KEYS, "gd"]])

    def maf(self) -> None:
        both_readings = with_strongest(self.verdicts, "maf")
        self._claim(8, "distance to the reference on MaF")
        self._ratios("maf_gd_ratios", "maf", "gd", table=1)
        caption = "GD over the runs on MaF. SIFS_GA is the default reading."
        frame = both_readings.frame[[*KEYS, "gd"]]
        self.page.picture("maf_gd_boxplots", caption, figures.boxes, frame)
        self._convergence("convergence_maf", both_readings)
        self._claim(9, "spacing on MaF")

    def _claim(self, number: int, heading: str) -> None:
        lines = []
        for reading in self.verdicts.readings:
            found = self.verdicts.finding(number, reading)
            line = f"- {reading.capitalize()}: **{found.verdict}**. {found.evidence()}"
            if self.fresh:
                again = self.fresh.finding(number, reading)
                where = "With fresh seeds" if CLAIMS[number].study == "maf" else "On fresh shops"
                line += f" {where} it {again.verdict} ({again.true} of {again.cases})."
            lines.append(line)
        self.page.add(f"### Claim {number}: {heading}", "\n".join(lines))

    def _scorings(self, number: int, scoring: str, explanation: str) -> None:
        """The cases in which a claim is true, for each option of one way of scoring."""
        if len(self.verdicts.readings) == 1:
            return
        rows = []
        for option in OPTIONS[scoring]:
            row = {"Cases in which it is true": option.capitalize()}
            for reading in self.verdicts.readings:
                choice = main_choice(reading)._replace(**{scoring: option})
                text = str(self.verdicts.findings[number][choice].true)
                if self.fresh:
                    text += f" (fresh: {self.fresh.findings[number][choice].true})"
                row[reading.capitalize()] = text
            rows.append(row)
        self.page.add(explanation, Table(pd.DataFrame(rows)).markdown())

    def _by_reading(self, study: str) -> dict[str, Comparison]:
        return {
            reading.capitalize(): self.verdicts.comparison(study, main_choice(reading))
            for reading in self.verdicts.readings
        }

    def _sources(self, study: str, table: int) -> dict[str, pd.DataFrame]:
        """The paper's table, as far as it has our problems, and our runs under each reading."""
        ours = {name: comparison.frame for name, comparison in self._by_reading(study).items()}
        order = self.verdicts.comparison(study, Choice()).frame[KEYS].drop_duplicates()
        paper = order.merge(self.published[table], on=KEYS)
        return ({PAPER: paper} if paper["algorithm"].nunique() > 1 else {}) | ours

    def _ratios(self, stem: str, study: str, indicator: str, *, table: int) -> None:
        sources = self._sources(study, table)
        parts = [ratios(frame, indicator).assign(source=name) for name, frame in sources.items()]
        data = pd.concat(parts).assign(indicator=indicator.upper())
        caption = f"Each rival's mean {indicator.upper()} over SIFS_GA's. "
        self.page.picture(stem, caption + "Above 1, SIFS_GA is better.", figures.ratio_dots, data)

    def _mean_ratios(self) -> Table:
        sources = self._sources("flow-shop", 3)
        rows = {name: mean_ratios(frame, "gd") for name, frame in sources.items()}
        table = pd.DataFrame(rows).T.map("{:.2f}".format, na_action="ignore")
        return Table(table.reset_index(names="GD over SIFS_GA's, geometric mean"))

    def _leads(self) -> pd.DataFrame:
        ours = {name: means(each.coverages) for name, each in self._by_reading("flow-shop").items()}
        paper = self.published[4].rename(columns={"rival": "algorithm"})
        paper = next(iter(ours.values()))[KEYS].merge(paper, on=KEYS)
        paper["lead"] = paper["sifs_covers_rival"] - paper["rival_covers_sifs"]
        sources = {PAPER: paper} | ours
        parts = [rows[[*KEYS, "lead"]].assign(source=name) for name, rows in sources.items()]
        # Rounded, so that a lead of 0 is no residue whose digits differ between machines.
        return pd.concat(parts).round(6)

    def _convergence(self, stem: str, comparison: Comparison) -> None:
        traces: dict[tuple[str, str], list[np.ndarray]] = {}
        for name in comparison.run_names.values():
            for run in comparison.measured.records[name]:
                if len(run.trace):
                    traces.setdefault((run.problem, name), []).append(run.trace)
        parts = []
        for (problem, algorithm), each in traces.items():
            steps = each[0][:, 0]
            curves = np.array([np.interp(steps, trace[:, 0], trace[:, 1]) for trace in each])
            low, high = np.quantile(curves, [0.25, 0.75], axis=0)
            columns = {"evaluations": steps, "mean": curves.mean(axis=0), "low": low, "high": high}
            parts.append(pd.DataFrame({"problem": problem, "algorithm": algorithm, **columns}))
        if parts:
            caption = "Convergence. A line is the mean over the seeds, and a band the quartiles."
            self.page.picture(stem, caption, figures.convergence, pd.concat(parts))
