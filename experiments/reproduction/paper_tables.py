"""The paper's Tables 1 to 4 from our runs, and the report's section that sets them side by side."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from reproduction.choices import DEFAULT, OURS, Choice, main_choice
from reproduction.comparisons import KEYS, Comparison
from reproduction.page import Page
from reproduction.tables import Table, best_in, csv_text, pivoted, shown
from reproduction.verdicts import Verdicts

Published = Mapping[int, pd.DataFrame]
"""The paper's tables, by number."""


def read_published(folder: Path) -> Published:
    tables = {number: pd.read_csv(folder / f"table{number}.csv") for number in (1, 2, 3, 4)}
    for table in tables.values():
        if "problem" not in table:
            table["problem"] = table["jobs"].astype(str) + "x" + table["machines"].astype(str)
    return tables


def means(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.groupby(KEYS, sort=False, as_index=False).mean()


def with_strongest(verdicts: Verdicts, study: str) -> Comparison:
    """The default reading's comparison, with the strongest reading as one more algorithm."""
    measured = verdicts.studies[study]
    strongest = main_choice(verdicts.strongest).run_names(OURS)[-1]
    names = verdicts.comparison(study, Choice()).run_names
    return Comparison(measured, Choice(), {OURS: OURS, strongest: strongest, **names})


def indicator_table(comparison: Comparison) -> Table:
    """Tables 1 and 3. `points` is the archive's size, the N of GD."""
    table = means(comparison.frame[[*KEYS, "sp", "gd", "points"]])
    return Table(table, best_in(table, "problem", ["sp", "gd"], []))


def solution_table(comparison: Comparison) -> Table:
    """Table 2."""
    objectives = comparison.measured.objectives
    runs = comparison.measured.runs
    found = means(comparison.frame[[*KEYS, *objectives, "similarity"]])
    rows = [(name, "reference", *runs.references[name].values) for name in runs.objectives]
    references = pd.DataFrame(rows, columns=[*KEYS, *objectives])
    table = pd.concat([references, found], ignore_index=True)
    bold = best_in(table[len(references) :], "problem", objectives, ["similarity"])
    order = table["problem"].map(list(runs.objectives).index)
    return Table(table.loc[order.sort_values(kind="stable").index], bold)


def coverage_table(comparison: Comparison) -> Table:
    """Table 4."""
    table = means(comparison.coverages.drop(columns="lead")).rename(columns={"algorithm": "rival"})
    lead = table["sifs_covers_rival"] - table["rival_covers_sifs"]
    return Table(table, {"sifs_covers_rival": lead > 0, "rival_covers_sifs": lead < 0})


def beside(ours: pd.DataFrame, paper: pd.DataFrame, *, ratios: bool = False) -> pd.DataFrame:
    """Each of our columns next to the paper's. With `ratios`, also as multiples of SIFS_GA's."""
    keys = list(ours.columns[:2])
    paper = paper.set_index(keys).reindex(pd.MultiIndex.from_frame(ours[keys])).set_axis(ours.index)
    table = ours[keys].copy()
    for name in ours.columns[2:]:
        table[name] = ours[name]
        if name in paper:
            table[f"{name}, paper"] = paper[name].astype(float)
            for column in (name, f"{name}, paper") if ratios else ():
                own = table[column].where(table["algorithm"] == OURS)
                base = own.groupby(table["problem"]).transform("max")
                table[f"ratio of {column}"] = (table[column] / base).round(2)
    return table


def add_tables(page: Page, verdicts: Verdicts, published: Published) -> None:
    """Show the tables, and attach them: the default reading's, and the strongest's."""
    page.add(
        "## The paper's tables",
        "These are means over the seeds, with the best in bold. SIFS_GA is the default reading. "
        "The paper's value follows in brackets, where it could be read.",
    )
    layout = [
        (1, "maf", "GD and SP on MaF", indicator_table),
        (2, "flow-shop", "each algorithm's most similar solution", solution_table),
        (3, "flow-shop", "GD and SP on the flow shops", indicator_table),
        (4, "flow-shop", "coverage", coverage_table),
    ]
    for number, study, title, make in layout:
        if study not in verdicts.studies:
            continue
        table = make(verdicts.comparison(study, Choice()))
        name = f"table{number}_beside_paper.csv"
        both = beside(table.frame, published[number], ratios=make is indicator_table)
        page.files[name] = csv_text(both)
        links = f"The default reading: {page.attach(f'table{number}', table)}"
        links += f", [beside the paper's]({name})."
        if verdicts.strongest != DEFAULT:
            strongest = make(verdicts.comparison(study, main_choice(verdicts.strongest)))
            links += f" The strongest: {page.attach(f'table{number}_strongest', strongest)}."
        page.add(f"### Table {number}: {title}", links)
        if make is coverage_table:
            page.add(
                "A cell is C(SIFS_GA, rival) / C(rival, SIFS_GA). *By the sentence* is the share "
                "of the second set that dominates no point of the first.",
                _coverages(verdicts, published[number]).markdown(),
            )
            continue
        table = make(with_strongest(verdicts, study))
        both = beside(table.frame, published[number])
        texts = {column: _with_paper(both, column) for column in table.bold}
        if make is solution_table:
            page.add(Table(both[KEYS].assign(**texts), table.bold).markdown())
            continue
        for column in ("gd", "sp"):
            cells = both[KEYS].assign(text=texts[column], best=table.bold[column])
            cells = cells.rename(columns={"problem": column.upper()})
            page.add(pivoted(cells, column.upper(), "algorithm").markdown())


def tardiness_gap(verdicts: Verdicts, published: Published) -> str:
    """How the paper's reference solutions compare with ours, on the sizes that both have."""
    ours = solution_table(verdicts.comparison("flow-shop", Choice())).frame
    both = beside(ours[ours["algorithm"] == "reference"], published[2])
    if "tardiness_cost, paper" not in both or both["tardiness_cost, paper"].isna().all():
        return ""
    ratio = (both["tardiness_cost, paper"] / both["tardiness_cost"]).dropna()
    parts = []
    for side, each in {"higher": ratio[ratio > 1], "lower": ratio[ratio <= 1]}.items():
        if len(each):
            span = " to ".join(dict.fromkeys(f"{end:.2g}" for end in (each.min(), each.max())))
            parts.append(f"{side} on {len(each)} ({span} times ours)")
    return (
        "Our tardiness costs do not agree with Table 2. Of the shops' reference solutions, the "
        f"paper's is {' and '.join(parts)}. That objective dominates GD, so other due dates could "
        "change a verdict."
    )


def _with_paper(both: pd.DataFrame, column: str) -> pd.Series:
    """A column of `beside` as text, with the paper's value in brackets."""
    theirs = both.get(f"{column}, paper", pd.Series(float("nan"), both.index)).map(shown)
    return both[column].map(shown) + (" (" + theirs + ")").where(theirs != "", "")


def _coverages(verdicts: Verdicts, paper: pd.DataFrame) -> Table:
    strongest = main_choice(verdicts.strongest)
    label = verdicts.strongest.capitalize()
    choices = {"Default": Choice(), label: strongest}
    choices[f"{label}, by the sentence"] = strongest._replace(coverage="sentence")
    tables = {
        name: coverage_table(verdicts.comparison("flow-shop", choice)).frame
        for name, choice in choices.items()
    }
    cells = tables["Default"][["problem", "rival"]]
    for name, table in {"The paper": cells.merge(paper, how="left"), **tables}.items():
        forth, back = (table[way] for way in ("sifs_covers_rival", "rival_covers_sifs"))
        text = forth.map("{:.2f}".format) + " / " + back.map("{:.2f}".format)
        cells = cells.assign(**{name: text.where(forth.notna() & back.notna(), "")})
    return Table(cells)
