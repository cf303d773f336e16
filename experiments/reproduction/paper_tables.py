"""The paper's Tables 1 to 4 from our runs, and beside the published ones."""

from pathlib import Path

import pandas as pd

import sifsga
from reproduction.tables import Table, best_in

OURS = "SIFS_GA"
KEYS = ["problem", "algorithm"]


def solutions(runs: sifsga.Runs) -> pd.DataFrame:
    """For each run, the objectives of its archive's most similar point."""
    rows = []
    for run in runs:
        scores = sifsga.ifs.similarity(run.values, runs.references[run.problem])
        values = dict(zip(runs.objectives[run.problem], run.values[scores.argmax()], strict=True))
        rows.append({"problem": run.problem, "algorithm": run.algorithm, **values, "similarity": scores.max()})
    return pd.DataFrame(rows)


def coverages(runs: sifsga.Runs) -> pd.DataFrame:
    """C both ways, for each rival's run and SIFS_GA's with the same seed."""
    ours, cover = ({(r.problem, r.seed): r.values for r in runs if r.algorithm == OURS}, sifsga.indicators.coverage)
    rows = [
        (r.problem, r.algorithm, cover(ours[r.problem, r.seed], r.values), cover(r.values, ours[r.problem, r.seed]))
        for r in runs
        if r.algorithm != OURS
    ]
    return pd.DataFrame(rows, columns=[*KEYS, "sifs_covers_rival", "rival_covers_sifs"])


def means(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.groupby(KEYS, sort=False, as_index=False).mean()


def indicator_table(frame: pd.DataFrame) -> Table:
    """Tables 1 and 3. `points` is the archive's size, the N of GD."""
    table = means(frame[[*KEYS, "sp", "gd", "points"]])
    return Table(table, best_in(table, "problem", ["sp", "gd"], []))


def solution_table(runs: sifsga.Runs) -> Table:
    """Table 2."""
    found = means(solutions(runs))
    references = [
        {"problem": name, "algorithm": "reference", **dict(zip(runs.objectives[name], reference.values, strict=True))}
        for name, reference in runs.references.items()
    ]
    table = pd.concat([pd.DataFrame(references), found], ignore_index=True)
    bold = best_in(table[len(references) :], "problem", list(found.columns[2:-1]), ["similarity"])
    order = table["problem"].map(list(runs.references).index)
    return Table(table.loc[order.sort_values(kind="stable").index], bold)


def coverage_table(runs: sifsga.Runs) -> Table:
    """Table 4."""
    table = means(coverages(runs)).rename(columns={"algorithm": "rival"})
    lead = table["sifs_covers_rival"] - table["rival_covers_sifs"]
    return Table(table, {"sifs_covers_rival": lead > 0, "rival_covers_sifs": lead < 0})


def beside(ours: Table, published: Path, *, ratios: bool = False) -> Table:
    """Each of our columns next to the paper's. With `ratios`, also as multiples of SIFS_GA's value."""
    paper, keys = pd.read_csv(published), list(ours.frame.columns[:2])
    if "problem" not in paper:
        paper["problem"] = paper["jobs"].astype(str) + "x" + paper["machines"].astype(str)
    paper = paper.set_index(keys).reindex(pd.MultiIndex.from_frame(ours.frame[keys])).set_axis(ours.frame.index)
    table = ours.frame[keys].copy()
    for name in ours.frame.columns[2:]:
        table[name] = ours.frame[name]
        if name in paper:
            table[f"{name}, paper"] = paper[name].astype(float)
            for column in (name, f"{name}, paper") if ratios else ():
                base = table[column].where(table["algorithm"] == OURS).groupby(table["problem"]).transform("max")
                table[f"ratio of {column}"] = (table[column] / base).round(2)
    theirs = [f"{name}, paper" for name in ours.bold if name in paper] if ratios else []
    return Table(table, {**ours.bold, **best_in(table, "problem", theirs, [])})
