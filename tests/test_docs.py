import re
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import readings
from reproduction.claims import CLAIMS
from reproduction.judging import Choice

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
    return pd.read_csv(ROOT / "figures" / "readings.csv", index_col=[0, 1, 2, 3, 4]).sort_index()


def test_the_readme_gives_each_main_readings_verdicts(verdicts):
    expected = [
        [
            str(number),
            claim,
            *(verdicts.loc[(*Choice(reading), number), "verdict"] for reading in readings.READINGS),
        ]
        for number, claim in CLAIMS.items()
    ]
    assert rows("README.md", "Literal | Archive breeds | Best survive") == expected


def test_the_readmes_finding_follows_from_the_readings(verdicts):
    seen = verdicts.groupby("claim")["verdict"].agg(set)
    settled = {number: found for number, found in seen.items() if len(found) == 1}
    assert settled == {3: {"holds"}, 4: {"does not hold"}, 5: {"does not hold"}}
    assert (
        "Claims 4 and 5 fail under all of them, claim 3 holds under all, and the rest depend"
        in text("README.md")
    )
    assert f"under {len(verdicts) // 9} combinations" in text("README.md")
    finding = text("figures/REPORT.md").partition("## Verdicts")[0]
    literal, euclidean, authors = map(float, re.findall(r"(\d\.\d\d) times", finding))
    assert "more to elitism" in finding and "the lowest on 10 of 10. RW_GA" in finding
    assert literal == pytest.approx(2, abs=0.1) and authors == pytest.approx(1, abs=0.05)
    assert all(f"a GD {euclidean - 1:.0%} higher" in text(page) for page in ("README.md", ADVICE))


def test_the_other_studies_run_the_reading_that_proved_strongest():
    (strongest,) = re.findall(r"strongest reading, \*(.*?)\*", text("figures/REPORT.md"))
    assert readings.READINGS[strongest] == readings.STRONGEST and f'It is "{strongest}"' in text(
        "docs/method.md"
    )


def test_the_advice_quotes_the_readings(verdicts):
    choices = (
        Choice("literal"),
        Choice("archive breeds"),
        Choice("archive breeds", rw_ga="authors'"),
    )
    quoted = re.search(
        r"lowest GD on (\d+) of .*? and on (\d+) when .*? falls to (\d+)", text(ADVICE)
    ).groups()
    assert [*map(int, quoted)] == [verdicts.loc[(*choice, 1), "true"] for choice in choices]


def test_the_advice_quotes_the_equal_budget_study():
    strongest, literal = summary("equal_budget_sifs_ga_archive_breeds"), summary("equal_budget")
    marks = [f"{indicator} +/=/−" for indicator in ("hypervolume", "igd_plus", "gd")]
    names = strongest.index.drop(readings.STRONGEST)
    expected = [[name, *strongest.loc[name, marks], literal.loc[name, marks[0]]] for name in names]
    assert sorted(rows(ADVICE, "IGD+")) == sorted(expected)
    assert f"those {strongest['evaluations'].max():,} evaluations" in text(ADVICE)


def test_the_advice_quotes_the_ablations():
    studies = {"Strongest": summary("ablation_strongest"), "Literal": summary("ablation")}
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
    gap = f"{second:.2g} to {highest:.2g} times ours on nine shops, and {lowest:.2g} times on {ratio.index[0]}"
    assert gap in text("docs/method.md")
