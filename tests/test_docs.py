import re
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from reproduction.choices import TOUCHES, Choice, main_choice
from reproduction.variants import STRONGEST

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")), ROOT / "data" / "README.md"]
ADVICE = "docs/should-i-use-sifs-ga.md"
EXAMPLES = {
    f"{page.stem}-{number}": code
    for page in PAGES
    for number, code in enumerate(
        re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.S), 1
    )
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_runs(tmp_path, name):
    (tmp_path / "example.py").write_text(EXAMPLES[name], "utf-8")
    assert subprocess.check_output([sys.executable, "example.py"], cwd=tmp_path)


def test_a_new_algorithm_takes_under_30_lines():
    assert "sifsga.Study" in EXAMPLES["studies-1"] and len(EXAMPLES["studies-1"].splitlines()) < 30


@pytest.mark.parametrize(
    "page", [*PAGES, ROOT / "figures" / "REPORT.md"], ids=lambda page: page.name
)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]+)#?([^)]*)\)", page.read_text("utf-8")):
        assert (page.parent / file).exists()
        if anchor:
            headings = re.findall("^#+ (.*)", (page.parent / file).read_text("utf-8"), re.M)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]


def text(page):
    return " ".join((ROOT / page).read_text("utf-8").split())


def rows(page, header):
    """The cells of the table whose first line holds `header`."""
    tables = re.findall(r"(?:^\|.*\n)+", (ROOT / page).read_text("utf-8"), re.M)
    (lines,) = [table.splitlines() for table in tables if header in table.splitlines()[0]]
    return [[cell.strip(" *") for cell in line.strip("|").split("|")] for line in lines[2:]]


def summary(study):
    return pd.read_csv(
        ROOT / "figures" / f"{study}_summary.csv", index_col=0, keep_default_na=False
    )


@pytest.fixture(scope="module")
def verdicts():
    table = pd.read_csv(ROOT / "figures" / "readings.csv", keep_default_na=False)
    return table.assign(confirmed=(table[["verdict", "fresh_verdict"]] == "holds").all(axis=1))


def finding(verdicts, claim, choice):
    options = {name: getattr(choice, name) for name in ("reading", *TOUCHES[claim])}
    options["claim"] = claim
    (row,) = verdicts[(verdicts[[*options]] == pd.Series(options)).all(axis=1)].itertuples()
    return row


def test_the_readme_groups_the_claims_as_the_readings_do(verdicts):
    share = verdicts.groupby("claim")["confirmed"].mean()
    expected = [share == 1, share.between(0, 1, inclusive="neither"), share == 0]
    bullets = text("README.md").split("## The verdict")[1].split("**Where")[0].split("- **")[1:]
    for bullet, group in zip(bullets, expected, strict=True):
        named = " ".join(re.findall(r"\(claims? (.*?)\)", bullet))
        assert sorted(map(int, re.findall(r"\d", named))) == list(share.index[group])


def test_the_readme_names_combinations_under_which_the_claims_hold(verdicts):
    breeds = Choice("archive breeds", mutation="SWAP")
    assert finding(verdicts, 1, breeds).confirmed
    assert finding(verdicts, 6, breeds._replace(coverage="sentence")).confirmed
    assert set(verdicts.query("claim == 4 and confirmed")["solution"]) == {
        "most similar against mean"
    }
    printed = finding(verdicts, 1, main_choice("as printed"))
    assert f"as printed, on {printed.true}." in text("README.md")


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        (5, "in {} of 30 cases, and in {} on the fresh shops (claim 5)"),
        (2, "on {} shops, then on {} (claim 2)"),
        (7, "on {}, then on {} (claim 7)"),
    ],
)
def test_the_readme_quotes_the_best_combination_of_a_failed_claim(verdicts, claim, words):
    best = verdicts.loc[verdicts.query("claim == @claim")["true"].idxmax()]
    assert words.format(best["true"], best["fresh_true"]) in text("README.md")


def test_the_readme_quotes_the_reports_controls():
    top = text("figures/REPORT.md").partition("## Verdicts")[0]
    _, euclidean, authors = re.findall(r"(\d\.\d\d) times", top)
    assert "more to elitism" in top
    assert "It is true of NSGA-II too" in top
    assert f"gives {euclidean} times the GD" in text("README.md")
    assert float(authors) == pytest.approx(1, abs=0.05)


def test_the_other_studies_run_the_reading_that_proved_strongest():
    (strongest,) = re.findall(r"strongest reading, \*(.*?)\*", text("figures/REPORT.md"))
    assert f"SIFS_GA, {strongest}" == STRONGEST
    assert f'It is "{strongest}"' in text("docs/method.md")


def test_the_advice_quotes_the_readings(verdicts):
    choices = (
        Choice(),
        main_choice("as printed"),
        Choice("archive breeds"),
        Choice("archive breeds", rw_ga="authors'"),
    )
    sentence = r"GD on (\d+) of .*? on (\d+) as printed, and on (\d+) when .*? falls to (\d+)"
    quoted = re.search(sentence, text(ADVICE)).groups()
    assert [*map(int, quoted)] == [finding(verdicts, 1, choice).true for choice in choices]


def test_the_advice_quotes_the_equal_budget_study():
    strongest = summary("equal_budget_sifs_ga_archive_breeds")
    default = summary("equal_budget")
    marks = [f"{indicator} +/=/−" for indicator in ("hypervolume", "igd_plus", "gd")]
    names = strongest.index.drop(STRONGEST)
    expected = [[name, *strongest.loc[name, marks], default.loc[name, marks[0]]] for name in names]
    assert sorted(rows(ADVICE, "IGD+")) == sorted(expected)
    assert f"those {strongest['evaluations'].max():,} evaluations" in text(ADVICE)


def test_the_advice_quotes_the_ablations():
    studies = {"Strongest": summary("ablation_strongest"), "Default": summary("ablation")}
    for reading, variant, *cells in rows(ADVICE, "Variant"):
        row = studies[reading].loc[variant]
        assert cells == [
            f"{row[f'{key} +/=/−']} ({float(row[f'{key} A12']):.2f})"
            for key in ("hypervolume", "gd")
        ]
    for study in studies.values():
        level = study.filter(regex="=|Monotone|PMX", axis=0).filter(like="+/=/−")
        assert level.shape == (8, 3) and (level == "0/10/0").all(axis=None)


def test_the_method_quotes_the_gap_in_tardiness_costs():
    table = pd.read_csv(ROOT / "figures" / "table2_beside_paper.csv", index_col=0).query(
        "algorithm == 'reference'"
    )
    ratio = (table["tardiness_cost, paper"] / table["tardiness_cost"]).sort_values()
    lowest, second, highest = ratio.iloc[[0, 1, -1]]
    most = f"{second:.2g} to {highest:.2g} times ours on nine shops"
    assert f"{most}, and {lowest:.2g} times on {ratio.index[0]}" in text("docs/method.md")
