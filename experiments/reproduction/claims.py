"""The paper's nine claims, each judged from the runs."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

import sifsga
from reproduction.paper_tables import KEYS, OURS, coverages, means, solutions

ALPHA = 0.05
NEARLY_ALL = 0.9
"""What counts as a coverage of about 1."""

RULE = (
    "A claim *holds* if it is true of the means in as many cases as the paper says, *holds in part* if in at "
    "least half as many, and otherwise *does not hold*. Rank tests are two-sided Mann–Whitney tests unless named, "
    f"at {ALPHA} after Holm's correction within the claim."
)


class Claim(NamedTuple):
    number: int
    text: str
    true: int
    claimed: int
    """The cases in which it is true here, and in which the paper says it is."""
    evidence: str

    @property
    def verdict(self) -> str:
        if not self.claimed:
            return "not tested"
        return (
            "holds"
            if self.true >= self.claimed
            else "holds in part"
            if 2 * self.true >= self.claimed
            else "does not hold"
        )


def flow_shop_claims(runs: sifsga.Runs, frame: pd.DataFrame) -> Iterator[Claim]:
    shops, chosen = frame["problem"].nunique(), solutions(runs)
    yield Claim(1, "SIFS_GA has the lowest GD on all ten flow shops", *_lowest(frame, ["gd"], shops))
    yield Claim(2, "It has the lowest SP on all ten", *_lowest(frame, ["sp"], shops))
    yield Claim(3, "Its similarity exceeds 0.8 on all ten", *_similar(frame))
    better = _lowest(chosen, list(chosen.columns[2:-1]), math.ceil(0.9 * shops))
    yield Claim(4, "Its solution beats each rival's on all four objectives, on nine", *better)
    yield Claim(5, "It covers each rival (C ≈ 1), and is covered far less", *_covers(coverages(runs)))
    yield Claim(6, "That lead grows with size", *_grows(coverages(runs)))
    yield Claim(7, "Its GD box is the narrowest on most", *_narrowest(frame))


def maf_claims(frame: pd.DataFrame) -> Iterator[Claim]:
    claimed = math.ceil(frame["problem"].nunique() * 5 / 6)
    yield Claim(8, "On MaF it has the lowest GD on five of six", *_lowest(frame, ["gd"], claimed))
    named = frame[frame["problem"].isin(["MaF2", "MaF5", "MaF10"])]
    yield Claim(9, "It has the lowest SP on MaF2, MaF5 and MaF10", *_lowest(named, ["sp"], named["problem"].nunique()))


Finding = tuple[int, int, str]


def _lowest(frame: pd.DataFrame, columns: list[str], claimed: int) -> Finding:
    if frame.empty:
        return 0, 0, "None of these problems was run."
    wins = _wins(frame, columns, "mean")
    tests = pd.concat([sifsga.stats.compare(frame, column, OURS) for column in columns])
    evidence = _tally("SIFS_GA is", ("better", "worse"), tests["p"], tests["a12"] < 0.5)
    return int(wins.sum()), claimed, f"{_where(wins)} {evidence}"


def _similar(frame: pd.DataFrame) -> Finding:
    samples = frame[frame["algorithm"] == OURS].groupby("problem", sort=False)["similarity"]
    mean, p = samples.mean(), [stats.wilcoxon(sample - 0.8).pvalue for _, sample in samples]
    tests = _tally("By Wilcoxon's test it is", ("above", "below"), p, samples.median() > 0.8)
    return (
        int((mean > 0.8).sum()),
        len(mean),
        f"{_where(mean > 0.8)} Means from {mean.min():.3f} to {mean.max():.3f}. {tests}",
    )


def _covers(covered: pd.DataFrame) -> Finding:
    mean = means(covered)
    forth, back = mean["sifs_covers_rival"], mean["rival_covers_sifs"]
    true = int(((forth >= NEARLY_ALL) & (back <= forth / 2)).sum())
    pairs = [group for _, group in covered.groupby(KEYS, sort=False)]
    p = [stats.mannwhitneyu(pair["sifs_covers_rival"], pair["rival_covers_sifs"]).pvalue for pair in pairs]
    ranges = "; ".join(
        f"{name} {c.min():.2f} to {c.max():.2f}" for name, c in forth.groupby(mean["algorithm"], sort=False)
    )
    evidence = f"C is at least {NEARLY_ALL} and twice the reverse in {true} of {len(mean)} pairs. It covers {ranges}."
    return (true, len(mean), f"{evidence} {_tally('It covers', ('more than it is covered', 'less'), p, forth > back)}")


def _grows(covered: pd.DataFrame) -> Finding:
    """The instances stand in order of size."""
    mean = means(covered)
    leads = (mean["sifs_covers_rival"] - mean["rival_covers_sifs"]).groupby(mean["algorithm"], sort=False)
    trends = {name: stats.spearmanr(range(len(lead)), lead) if lead.nunique() > 1 else (0, 1) for name, lead in leads}
    p = sifsga.stats.holm([trend[1] for trend in trends.values()])
    true = sum(bool(trend[0] > 0 and q < ALPHA) for trend, q in zip(trends.values(), p, strict=True))
    each = "; ".join(
        f"{name} {trend[0]:+.2f} (p = {q:.2g})" for (name, trend), q in zip(trends.items(), p, strict=True)
    )
    return (
        true,
        len(trends),
        f"It grows significantly against {true} of {len(trends)} rivals. Spearman's correlation with size: {each}.",
    )


def _narrowest(frame: pd.DataFrame) -> Finding:
    wins, p, narrower = _wins(frame, ["gd"], stats.iqr), [], []
    for _, runs in frame.groupby("problem", sort=False):
        ours = runs.loc[runs["algorithm"] == OURS, "gd"]
        for _, rival in runs[runs["algorithm"] != OURS].groupby("algorithm", sort=False)["gd"]:
            p.append(stats.fligner(ours, rival).pvalue)
            narrower.append(stats.iqr(ours) < stats.iqr(rival))
    tests = _tally("By the Fligner–Killeen test it is", ("narrower", "wider"), p, narrower)
    return int(wins.sum()), len(wins) // 2 + 1, f"{_where(wins)} {tests}"


def _wins(frame: pd.DataFrame, columns: list[str], summary: str | Callable[..., float]) -> pd.Series:
    """For each problem, whether SIFS_GA's summary is below every rival's in all the columns."""
    table = frame.groupby(KEYS, sort=False)[columns].agg(summary)
    rivals = table.drop(index=OURS, level="algorithm").groupby("problem", sort=False).min()
    return rivals.gt(table.xs(OURS, level="algorithm")).all(axis=1)


def _where(true: pd.Series) -> str:
    names = f" ({', '.join(true.index[true])})" if 0 < true.sum() < len(true) else ""
    return f"True on {true.sum()} of {len(true)}{names}."


def _tally(subject: str, words: tuple[str, str], p: ArrayLike, favours: ArrayLike) -> str:
    significant, sides = sifsga.stats.holm(p) < ALPHA, np.asarray(favours, dtype=bool)
    counts = (significant & sides).sum(), (significant & ~sides).sum()
    return f"{subject} significantly {words[0]} in {counts[0]} of {len(sides)} tests, and {words[1]} in {counts[1]}."
