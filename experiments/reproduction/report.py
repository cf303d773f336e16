"""`figures/REPORT.md`: a short replication paper. Its figures and verdicts all come from the runs."""

from collections.abc import Iterable
from pathlib import Path
from types import ModuleType

import pandas as pd

import sifsga
from reproduction import claims, comparisons, controls, figures
from reproduction.contests import OURS
from reproduction.evidence import Evidence
from reproduction.judging import LITERAL, Choice, Judge, fits
from reproduction.page import Page
from reproduction.tables import Table, csv_text

TITLE = "# A replication of SIFS_GA (Xu and Zhu 2019)"
SMOKE = "**A smoke run with small settings: these numbers say nothing about the paper.**"
ONE_READING = """Only the literal reading is judged here, and verdicts depend on the reading. `python run_all.py
--study readings` runs the others on these problems and settings."""

ALGORITHM = """SIFS_GA is a genetic algorithm whose fitness is the intuitionistic-fuzzy-set similarity to a
*reference solution*, which single-objective runs find first. GD is an archive's distance to that point, SP is its
unevenness, and C(A, B) is the share of B that A weakly dominates. [The method](../docs/method.md) has the
definitions."""

READINGS = """The paper does not say how the next population is formed. The list of readings was fixed before these
runs, though after a trial of the second:

- **Literal:** the offspring replace their parents, and the archive only keeps the results.
- **Archive breeds:** tournaments draw from the population and the archive together.
- **Best survive:** the most similar distinct parents and offspring go on.

Three smaller choices cross with these. Mutation is DEAP's *shuffle-index*, our default and a departure from the
paper's step 5, or the paper's *SWAP*. RW_GA is *plain*, or its *authors'*, with roulette selection and three
elites. GD divides by the *archive size*, by its square root (*root mean square*), or by the *capacity*, as equation
21 prints. Unless a table or picture says otherwise, it has the first of each."""

RULE = f"""A claim *holds* if it is true of the means in as many cases as the paper says, *holds in part* if in at
least half as many, and otherwise *does not hold*. Claim 5 needs a C of {claims.NEARLY_ALL} that is twice the
reverse. Claim 6 needs a lead that is positive on most shops and rises significantly with size, by Spearman's test.
The other tests do not enter a verdict: Wilcoxon's for claim 3 and for claim 5, whose runs are paired by seed,
Fligner–Killeen for claim 7, and otherwise Mann–Whitney. All are two-sided at {claims.ALPHA}, after Holm's
correction within a claim, or for claim 5 within a rival."""

LIMITS = [
    "The paper's flow shops and code are not published. Ours are new shops of the same sizes, so compare rankings and "
    "ratios, not values. A claim that fails here may be true of the authors' shops.",
    "Every reading shares one reference solution per problem, found by the literal loop with shuffle-index.",
    "DABC is our adaptation, and verdicts that rest on means of few runs can turn on one shop.",
]
SOURCE = """`python run_all.py` writes this page from the runs in `data/results/`. Published numbers are from Xu
Wen-jie and Zhu Guang-yu, Control Theory & Applications 36(7), 2019, 1057–1066."""


def report(
    studies: dict[str, tuple[ModuleType, sifsga.Runs]], published: Path, *, quick: bool
) -> Page:
    """`studies` has each one's script and runs."""
    page, results = Page(), {name: runs for name, (_, runs) in studies.items()}
    paper = {
        name: runs
        for name, runs in results.items()
        if name in ("maf", "flow-shop") and _is_contest(runs)
    }
    further = results.get("readings")
    if further and not (len(paper) == 2 and all(fits(runs, further) for runs in paper.values())):
        further = None
    judge = Judge(paper, further)
    evidence = Evidence(page, judge, published)
    page.add(TITLE, SMOKE * quick)
    if paper:
        _replication(page, judge, evidence)
    others = [name for name in studies if name not in (*paper, "readings")]
    if others:
        page.add("## Beyond the paper", comparisons.LEGEND)
    for name in others:
        comparisons.comparison(page, name, *studies[name])
    if paper:
        limits = [LIMITS[0], evidence.tardiness_gap() if "flow-shop" in paper else "", *LIMITS[1:]]
        page.add("## Limits", "\n".join(f"- {limit}" for limit in limits if limit))
        evidence.tables()
    page.add("---", SOURCE)
    return page


def _is_contest(runs: sifsga.Runs) -> bool:
    algorithms = {run.algorithm for run in runs}
    return bool(runs.references) and OURS in algorithms and len(algorithms) > 1


def _replication(page: Page, judge: Judge, evidence: Evidence) -> None:
    several = len(judge.readings) > 1
    page.add("## Finding", *(_finding(judge) if several else [ONE_READING]))
    page.add(
        "## Verdicts",
        _verdicts(judge).markdown(),
        "In brackets are the cases in which the claim is true.",
    )
    page.add("## Method", ALGORITHM, _protocol(judge), READINGS * several, RULE)
    if several:
        table = judge.table()
        page.files["readings.csv"] = csv_text(table)
        page.add("## Every reading")
        caption = "The verdicts under every combination. A number counts the cases in which the claim is true."
        page.picture("readings", caption, figures.verdict_map, table)
        page.add("The same as [CSV](readings.csv).")
        page.add("## Fuzzy sets or elitism?", controls.table(judge).markdown(), controls.LEGEND)
    page.add("## The claims, one by one")
    if "flow-shop" in judge.paper:
        evidence.flow_shops()
    if "maf" in judge.paper:
        evidence.maf()


def _finding(judge: Judge) -> list[str]:
    verdicts = judge.table().groupby("claim")["verdict"].agg(frozenset).to_dict()
    always = [number for number, seen in verdicts.items() if seen == {claims.HOLDS}]
    never = [number for number, seen in verdicts.items() if seen == {claims.FAILS}]
    varying = [number for number, seen in verdicts.items() if len(seen) > 1]
    partly = [number for number, seen in verdicts.items() if seen == {claims.IN_PART}]
    whole = [number for number in varying if claims.HOLDS in verdicts[number]]
    groups = {
        "True under every one": always,
        "False under every one": never,
        "True in part under every one": partly,
        "Dependent on the reading, and wholly true under some": whole,
        "Dependent on the reading, and at best true in part": [
            number for number in varying if number not in whole
        ],
    }
    opening = (
        f"The paper's text allows more than one algorithm, so we judged its nine claims under {len(judge.findings)} "
        "combinations of readings, on new problems."
    )
    lines = [
        f"- **{words}:** {_numbered(numbers)}." for words, numbers in groups.items() if numbers
    ]
    return [opening, "\n".join(lines), *_gain(judge)]


def _gain(judge: Judge) -> list[str]:
    best = Choice(judge.strongest())
    first, literal = judge.findings[best][1], judge.findings[Choice(LITERAL)][1]
    headline = (
        f"Read literally, SIFS_GA has the lowest GD on {literal.true} of {first.cases} flow shops."
    )
    if best.reading == LITERAL:
        return [f"{headline} No other reading is stronger."]
    plain, euclidean, authors = (
        controls.control(judge, best, name)
        for name in (controls.PLAIN, controls.EUCLIDEAN, controls.AUTHORS)
    )
    cause = (
        "elitism than to the fuzzy sets"
        if plain.ratio > euclidean.ratio
        else "the fuzzy sets than to elitism"
    )
    return [
        f"{headline} Under the strongest reading, *{best.reading}*, it has the lowest on {first.true}.",
        f"**That result owes more to {cause}.** Without that reading's elitism, GD is {plain.ratio:.2f} times as "
        f"large. With plain Euclidean distance in place of the similarity, it is {euclidean.ratio:.2f} times as large "
        f"(p = {euclidean.p:.2g} across the shops; significant on {euclidean.significant} of them taken singly), and "
        f"the lowest on {controls.euclidean_wins(judge, best)} of {first.cases}. RW_GA as its authors had it, with "
        f"elites but neither fuzzy sets nor a reference, has {authors.ratio:.2f} times SIFS_GA's GD.",
    ]


def _numbered(numbers: Iterable[object]) -> str:
    *rest, last = map(str, numbers)
    return f"claims {', '.join(rest)} and {last}" if rest else f"claim {last}"


def _verdicts(judge: Judge) -> Table:
    numbers = sorted(judge.findings[Choice(LITERAL)])
    frame = pd.DataFrame(
        {"No.": numbers, "Claim about SIFS_GA": [claims.CLAIMS[number] for number in numbers]}
    )
    bold = {}
    for reading in judge.readings:
        found = [judge.findings[Choice(reading)][number] for number in numbers]
        frame[reading.capitalize()] = [
            f"{each.verdict} ({each.true}/{each.cases})" for each in found
        ]
        bold[reading.capitalize()] = pd.Series([each.verdict == claims.HOLDS for each in found])
    return Table(frame, bold)


def _protocol(judge: Judge) -> str:
    sentences = []
    for name, runs in judge.paper.items():
        problems = f"{len(runs.objectives)} {'MaF functions' if name == 'maf' else 'flow shops'}"
        seeds, evaluations = len({run.seed for run in runs}), max(run.evaluations for run in runs)
        extra = max(reference.evaluations for reference in runs.references.values())
        sentences.append(
            f"On {problems}, each algorithm has {seeds} seeded runs of up to {evaluations:,} evaluations, and a "
            f"reference solution costs {extra:,} more."
        )
    return " ".join(sentences)
