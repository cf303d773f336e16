"""`figures/REPORT.md`: a short replication paper, whose every figure comes from the runs."""

from collections.abc import Mapping
from pathlib import Path

import sifsga
from reproduction import claims, controls, figures, other_studies, paper_tables
from reproduction.choices import OURS
from reproduction.claim_sections import ClaimSections
from reproduction.page import Page
from reproduction.scripts import PAPER, Script
from reproduction.summary import add_summary
from reproduction.tables import csv_text
from reproduction.verdicts import Verdicts

TITLE = "# A replication of SIFS_GA (Xu and Zhu 2019)"
SMOKE = "**A smoke run with small settings: these numbers say nothing about the paper.**"

ALGORITHM = """SIFS_GA is a genetic algorithm whose fitness is the intuitionistic-fuzzy-set
similarity to a *reference solution*, which single-objective runs find first. GD is an archive's
distance to that point, SP is its unevenness, and C(A, B) is the share of B that A covers.
[The method](../docs/method.md) has the definitions."""

READINGS = """The text allows more than one algorithm. We ran four *readings*:

- **As printed:** real random keys that are ranked into a sequence, SWAP, and the archive's capacity
  as the divisor of GD and SP. The offspring replace their parents.
- **Default:** ours. It has permutations, DEAP's shuffle-index, and the archive's real size as the
  divisor. The offspring replace their parents.
- **Archive breeds:** the default, with tournaments among the population and the archive together.
- **Best survive:** the default, in which the most similar distinct parents and offspring go on.

Smaller choices cross with these, each for the claims that it can touch. Unless a table or picture
says otherwise, it has the first option of each:

- Mutation is *shuffle-index* or *SWAP*.
- RW_GA is *plain*, or its *authors'*, with roulette selection and three elites.
- GD divides by the *archive size*, by its square root (*root mean square*), or by the *capacity*.
- In Table 2 an algorithm's solution is its *most similar* point, or its *archive mean*; or SIFS_GA
  has the first and its rivals the second (*most similar against mean*).
- Coverage follows *equation 22*, or the *sentence* under it."""

RULE = f"""A claim *holds* if it is true of the means in as many cases as the paper says, *holds in
part* if in at least half as many, and otherwise *does not hold*. Claim 5 needs a C of
{claims.NEARLY_ALL} that is twice the reverse. Claim 6 needs a lead that is positive on most shops
and rises significantly with size, by Spearman's test. The other tests do not enter a verdict:
Wilcoxon's for claim 3 and for claim 5, whose runs are paired by seed, Fligner–Killeen for claim 7,
and otherwise Mann–Whitney. All are two-sided at {claims.ALPHA}, after Holm's correction within a
claim, or for claim 5 within a rival."""

NEW_SHOPS = """The paper's flow shops and code are not published. Ours are new shops of the same
sizes, so compare rankings and ratios, not values. A claim that fails here may be true of the
authors' shops."""
LIMITS = [
    "All readings share one reference solution per problem, which the default reading finds.",
    "DABC is our adaptation, and verdicts that rest on means of few runs can turn on one shop.",
    "With so many combinations, some will favour a claim by chance.",
]
SOURCE = """`python run_all.py` writes this page from the runs in `data/results/`. Published
numbers are from Xu Wen-jie and Zhu Guang-yu, Control Theory & Applications 36(7), 2019,
1057–1066."""


def report(
    studies: Mapping[str, tuple[Script, sifsga.Runs]],
    stale: Mapping[str, str],
    published_folder: Path,
    *,
    quick: bool,
) -> Page:
    """`studies` has each one's script and runs, and `stale` the reason why another is left out."""
    results = {name: runs for name, (_, runs) in studies.items()}
    page = Page(run.algorithm for runs in results.values() for run in runs)
    page.add(TITLE, SMOKE * quick)
    page.add(*(f"**The study `{name}` is left out:** {cause}" for name, cause in stale.items()))
    paper = {name: results[name] for name in PAPER if _can_be_judged(results.get(name))}
    readings = results.get("readings") if len(paper) == len(PAPER) else None
    verdicts = Verdicts.of(paper, readings)
    confirmation = results.get("confirmation") if readings else None
    fresh = verdicts.on(confirmation) if confirmation else None
    published = paper_tables.read_published(published_folder)
    if paper:
        add_summary(page, verdicts, fresh)
        page.add("## Method", ALGORITHM, _protocol(paper), READINGS if readings else "", RULE)
        if readings:
            _add_combinations(page, verdicts, fresh)
        page.add("## The claims, one by one")
        sections = ClaimSections(page, verdicts, fresh, published)
        if "flow-shop" in paper:
            sections.flow_shops(studies["flow-shop"][0].grid.problems)
        if "maf" in paper:
            sections.maf()
        paper_tables.add_tables(page, verdicts, published)
        gap = paper_tables.tardiness_gap(verdicts, published) if "flow-shop" in paper else ""
        limits = [" ".join(limit.split()) for limit in (NEW_SHOPS, gap, *LIMITS) if limit]
        page.add("## Limits", "\n".join(f"- {limit}" for limit in limits))
    others = [name for name in studies if name not in (*paper, "readings", "confirmation")]
    if others:
        page.add("## Beyond the paper", other_studies.LEGEND)
    for name in others:
        other_studies.add_study(page, *studies[name])
    page.add("---", SOURCE)
    return page


def _can_be_judged(runs: sifsga.Runs | None) -> bool:
    """Whether the study has SIFS_GA, a rival and reference solutions."""
    if not runs or not runs.references:
        return False
    algorithms = {run.algorithm for run in runs}
    return OURS in algorithms and len(algorithms) > 1


def _add_combinations(page: Page, verdicts: Verdicts, fresh: Verdicts | None) -> None:
    table = verdicts.table(fresh)
    page.files["readings.csv"] = csv_text(table)
    page.add("## Every combination")
    caption = "The verdict under every combination. A number counts the cases in which it is true."
    page.picture("readings", caption, figures.verdict_map, table)
    page.add("The same as [CSV](readings.csv).")
    controls_table = controls.table(verdicts, fresh)
    page.attach("controls", controls_table)
    page.add("## Fuzzy sets or elitism?", controls_table.markdown(), controls.LEGEND)


def _protocol(paper: Mapping[str, sifsga.Runs]) -> str:
    sentences = []
    for name, runs in paper.items():
        problems = f"{len(runs.objectives)} {'MaF functions' if name == 'maf' else 'flow shops'}"
        seeds = len({run.seed for run in runs})
        evaluations = max(run.evaluations for run in runs)
        extra = max(reference.evaluations for reference in runs.references.values())
        sentences.append(
            f"On {problems}, each algorithm has {seeds} seeded runs of up to {evaluations:,} "
            f"evaluations, and a reference solution costs {extra:,} more."
        )
    return " ".join(sentences)
