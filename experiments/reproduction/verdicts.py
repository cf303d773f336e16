"""The claims under each combination of the choices that `experiments/readings.py` lists."""

from dataclasses import replace
from itertools import product
from typing import NamedTuple

import pandas as pd
from scipy import stats

import sifsga
from readings import DIVISORS, MUTATIONS, READINGS, RW_GAS
from reproduction import claims
from reproduction.checking import alike
from reproduction.contests import KEYS, OURS, Contest, Field


class Choice(NamedTuple):
    reading: str
    mutation: str = next(iter(MUTATIONS))
    rw_ga: str = next(iter(RW_GAS))
    divisor: str = next(iter(DIVISORS))


LITERAL = next(iter(READINGS))


class Judge:
    """`paper` has the runs of "flow-shop", "maf" or both. Without `further` ones there is only the literal reading."""

    def __init__(self, paper: dict[str, sifsga.Runs], further: sifsga.Runs | None = None) -> None:
        self.paper = paper
        self.fields = {name: Field(_with(runs, further)) for name, runs in paper.items()}
        self.readings = list(READINGS) if further else [LITERAL]
        every = product(READINGS, MUTATIONS, RW_GAS, DIVISORS)
        choices = [Choice(*choice) for choice in every] if further else [Choice(LITERAL)]
        self.findings = {choice: self._findings(choice) for choice in choices}

    def contest(self, study: str, choice: Choice, **parts: str) -> Contest:
        """`parts` gives a role to another algorithm than the choice does."""
        field = self.fields[study]
        cast = {run.algorithm: run.algorithm for run in self.paper[study]}
        chosen = {OURS: READINGS[choice.reading], "RW_GA": RW_GAS[choice.rw_ga]}
        cast |= {
            role: name for role, name in chosen.items() if role in cast and name in field.algorithms
        } | parts
        mutated = {role: name + MUTATIONS[choice.mutation] for role, name in cast.items()}
        contest = field.contest(
            cast | {role: name for role, name in mutated.items() if name in field.algorithms}
        )
        frame = contest.frame
        share = frame["points"] / DIVISORS[choice.divisor](frame["points"], frame["capacity"])
        return replace(contest, frame=frame.assign(gd=frame["gd"] * share))

    def table(self) -> pd.DataFrame:
        """A row per combination and claim."""
        rows = [
            (*choice, number, finding.true, finding.cases, finding.claimed, finding.verdict)
            for choice, findings in self.findings.items()
            for number, finding in findings.items()
        ]
        return pd.DataFrame(
            rows, columns=[*Choice._fields, "claim", "true", "cases", "claimed", "verdict"]
        )

    def strongest(self) -> str:
        """The reading under which most claims hold. A tie goes to the lower GD."""

        def strength(reading: str) -> tuple[int, float]:
            holding = sum(
                finding.verdict == claims.HOLDS
                for finding in self.findings[Choice(reading)].values()
            )
            frame = self.contest(list(self.paper)[-1], Choice(reading)).frame
            return holding, stats.gmean(mean_ratios(frame, "gd"))

        return max(self.readings, key=strength)

    def _findings(self, choice: Choice) -> dict[int, claims.Finding]:
        findings: dict[int, claims.Finding] = {}
        if "flow-shop" in self.paper:
            findings |= claims.flow_shop_claims(self.contest("flow-shop", choice))
        if "maf" in self.paper:
            findings |= claims.maf_claims(self.contest("maf", choice).frame)
        return findings


def ratios(frame: pd.DataFrame, indicator: str) -> pd.DataFrame:
    """Each rival's mean over SIFS_GA's, problem by problem."""
    means = frame.groupby(KEYS, sort=False)[indicator].mean()
    ratio = means.drop(index=OURS, level="algorithm").div(
        means.xs(OURS, level="algorithm"), level="problem"
    )
    return ratio.rename("ratio").reset_index()


def mean_ratios(frame: pd.DataFrame, indicator: str) -> pd.Series:
    """By rival, the geometric mean over the problems."""
    return ratios(frame, indicator).groupby("algorithm", sort=False)["ratio"].agg(stats.gmean)


def fits(paper: sifsga.Runs, further: sifsga.Runs) -> bool:
    """Whether the readings had the problems, reference solutions, seeds and settings of one of the paper's studies."""
    for problem, reference in paper.references.items():
        ours = [run for run in paper if (run.problem, run.algorithm) == (problem, OURS)]
        theirs = [run for run in further if run.problem == problem]
        if not (
            {run.seed for run in ours} == {run.seed for run in theirs}
            and ours[0].settings.items() <= theirs[0].settings.items()
            and alike(reference, further.references.get(problem))
        ):
            return False
    return True


def _with(runs: sifsga.Runs, further: sifsga.Runs | None) -> sifsga.Runs:
    known = {run.algorithm for run in runs}
    more = [
        run
        for run in further or ()
        if run.problem in runs.objectives and run.algorithm not in known
    ]
    return replace(runs, records=[*runs, *more])
