"""The claims' verdicts under each combination of choices."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import pandas as pd
from scipy import stats

import sifsga
from reproduction import claims
from reproduction.choices import DEFAULT, OURS, READINGS, TOUCHES, Choice, choices_for, main_choice
from reproduction.comparisons import KEYS, Comparison, MeasuredRuns


class Verdicts:
    """The claims, judged on one set of problems.

    `studies` has the runs of "flow-shop", "maf" or both. Without the runs of the other readings,
    only the default is judged.
    """

    def __init__(self, studies: Mapping[str, MeasuredRuns], *, has_readings: bool) -> None:
        self.studies = studies
        self.readings = READINGS if has_readings else (DEFAULT,)
        self._comparisons: dict[tuple[str, Choice], Comparison] = {}
        self.findings: dict[int, dict[Choice, claims.Finding]] = {}
        for number, claim in claims.CLAIMS.items():
            if claim.study in studies:
                choices = choices_for(number) if has_readings else [Choice()]
                self.findings[number] = {
                    choice: claim.judge(self.comparison(claim.study, choice)) for choice in choices
                }

    @staticmethod
    def of(paper: Mapping[str, sifsga.Runs], readings: sifsga.Runs | None) -> "Verdicts":
        """On the paper's studies, with the runs of the other readings if there are any."""
        studies = {}
        for name, runs in paper.items():
            more = [run for run in readings or () if run.problem in runs.objectives]
            studies[name] = MeasuredRuns(replace(runs, records=[*runs, *more]), _algorithms(runs))
        return Verdicts(studies, has_readings=readings is not None)

    def on(self, fresh: sifsga.Runs) -> "Verdicts":
        """The same verdicts on the confirmation's runs, which hold both kinds of problem."""
        functions = self.studies["maf"].runs.objectives
        studies = {}
        for name, measured in self.studies.items():
            own = [each for each in fresh.objectives if (each in functions) == (name == "maf")]
            runs = sifsga.Runs(
                [run for run in fresh if run.problem in own],
                {problem: fresh.objectives[problem] for problem in own},
                fresh.references,
            )
            studies[name] = MeasuredRuns(runs, measured.algorithms)
        return Verdicts(studies, has_readings=True)

    def comparison(self, study: str, choice: Choice) -> Comparison:
        if (study, choice) not in self._comparisons:
            self._comparisons[study, choice] = self.studies[study].comparison(choice)
        return self._comparisons[study, choice]

    def finding(self, claim: int, reading: str) -> claims.Finding:
        """Under a reading, with the default of every choice that it leaves open."""
        return self.findings[claim][main_choice(reading)]

    def table(self, fresh: "Verdicts | None" = None) -> pd.DataFrame:
        """A row per claim and combination. A choice that cannot touch the claim is empty."""
        rows = []
        for number, findings in self.findings.items():
            touching = ("reading", *TOUCHES[number])
            for choice, finding in findings.items():
                row: dict[str, object] = {"claim": number}
                for name, option in choice._asdict().items():
                    row[name] = option if name in touching else ""
                row |= {"cases": finding.cases, "claimed": finding.claimed}
                row |= {"true": finding.true, "verdict": finding.verdict}
                if fresh:
                    confirmed = fresh.findings[number][choice]
                    row |= {"fresh_true": confirmed.true, "fresh_verdict": confirmed.verdict}
                rows.append(row)
        return pd.DataFrame(rows)

    @cached_property
    def strongest(self) -> str:
        """The reading under which most claims hold. A tie goes to the lower GD."""

        def strength(reading: str) -> tuple[int, float]:
            found = [self.finding(number, reading).verdict for number in self.findings]
            frame = self.comparison(list(self.studies)[-1], main_choice(reading)).frame
            return found.count(claims.HOLDS), stats.gmean(mean_ratios(frame, "gd"))

        return max(self.readings, key=strength)


def ratios(frame: pd.DataFrame, indicator: str) -> pd.DataFrame:
    """Each rival's mean over SIFS_GA's, problem by problem."""
    means = frame.groupby(KEYS, sort=False)[indicator].mean()
    rivals = means.drop(index=OURS, level="algorithm")
    ratio = rivals.div(means.xs(OURS, level="algorithm"), level="problem")
    return ratio.rename("ratio").reset_index()


def mean_ratios(frame: pd.DataFrame, indicator: str) -> pd.Series:
    """By rival, the geometric mean of `ratios` over the problems."""
    return ratios(frame, indicator).groupby("algorithm", sort=False)["ratio"].agg(stats.gmean)


def _algorithms(runs: sifsga.Runs) -> list[str]:
    return list(dict.fromkeys(run.algorithm for run in runs))
