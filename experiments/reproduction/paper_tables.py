"""The paper's Tables 1 to 4 from our runs, and beside the published ones."""

from pathlib import Path

import pandas as pd

import sifsga
from reproduction.contests import KEYS, OURS, Contest
from reproduction.tables import Table, best_in, pivoted, shown


def means(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.groupby(KEYS, sort=False, as_index=False).mean()


def indicator_table(frame: pd.DataFrame) -> Table:
    """Tables 1 and 3. `points` is the archive's size, the N of GD."""
    table = means(frame[[*KEYS, "sp", "gd", "points"]])
    return Table(table, best_in(table, "problem", ["sp", "gd"], []))


def solution_table(contest: Contest, runs: sifsga.Runs) -> Table:
    """Table 2."""
    found = means(contest.frame[[*KEYS, *contest.objectives, "similarity"]])
    references = [
        {
            "problem": name,
            "algorithm": "reference",
            **dict(zip(runs.objectives[name], reference.values, strict=True)),
        }
        for name, reference in runs.references.items()
    ]
    table = pd.concat([pd.DataFrame(references), found], ignore_index=True)
    bold = best_in(table[len(references) :], "problem", list(found.columns[2:-1]), ["similarity"])
    order = table["problem"].map(list(runs.references).index)
    return Table(table.loc[order.sort_values(kind="stable").index], bold)


def coverage_table(contest: Contest) -> Table:
    """Table 4."""
    table = means(contest.coverages.drop(columns="lead")).rename(columns={"algorithm": "rival"})
    lead = table["sifs_covers_rival"] - table["rival_covers_sifs"]
    return Table(table, {"sifs_covers_rival": lead > 0, "rival_covers_sifs": lead < 0})


def read_published(file: Path) -> pd.DataFrame:
    paper = pd.read_csv(file)
    if "problem" not in paper:
        paper["problem"] = paper["jobs"].astype(str) + "x" + paper["machines"].astype(str)
    return paper


def beside(ours: pd.DataFrame, paper: pd.DataFrame, *, ratios: bool = False) -> pd.DataFrame:
    """Each of our columns next to the paper's. With `ratios`, also as multiples of SIFS_GA's value."""
    keys = list(ours.columns[:2])
    paper = paper.set_index(keys).reindex(pd.MultiIndex.from_frame(ours[keys])).set_axis(ours.index)
    table = ours[keys].copy()
    for name in ours.columns[2:]:
        table[name] = ours[name]
        if name in paper:
            table[f"{name}, paper"] = paper[name].astype(float)
            for column in (name, f"{name}, paper") if ratios else ():
                base = (
                    table[column]
                    .where(table["algorithm"] == OURS)
                    .groupby(table["problem"])
                    .transform("max")
                )
                table[f"ratio of {column}"] = (table[column] / base).round(2)
    return table


def narrow(both: pd.DataFrame, column: str) -> Table:
    """One column of `beside`, with a row per problem. The paper's value follows ours in brackets."""
    theirs = both.get(f"{column}, paper", pd.Series(float("nan"), both.index)).map(shown)
    text = both[column].map(shown) + (" (" + theirs + ")").where(theirs != "", "")
    best = best_in(both, "problem", [column], [])[column]
    return pivoted(
        both[KEYS].assign(text=text, best=best).rename(columns={"problem": column.upper()}),
        column.upper(),
        "algorithm",
    )
