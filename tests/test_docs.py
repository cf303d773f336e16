import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")), ROOT / "data" / "README.md"]
EXAMPLES = {
    f"{page.stem}-{number}": code
    for page in PAGES
    for number, code in enumerate(re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.S), 1)
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_runs(tmp_path, name):
    (tmp_path / "example.py").write_text(EXAMPLES[name], "utf-8")
    assert subprocess.check_output([sys.executable, "example.py"], cwd=tmp_path)


def test_a_new_algorithm_takes_under_30_lines():
    assert "sifsga.Study" in EXAMPLES["studies-1"] and len(EXAMPLES["studies-1"].splitlines()) < 30


@pytest.mark.parametrize("page", [*PAGES, ROOT / "figures" / "REPORT.md"], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]+)#?([^)]*)\)", page.read_text("utf-8")):
        assert (page.parent / file).exists()
        if anchor:
            headings = re.findall("^#+ (.*)", (page.parent / file).read_text("utf-8"), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_the_readme_repeats_the_reports_verdicts():
    def verdicts(page):
        return re.findall(
            r"^\| (\d) \|.*?\| \**(holds|holds in part|does not hold)\** \|", page.read_text("utf-8"), re.M
        )

    assert len(verdicts(PAGES[0])) == 9 and verdicts(PAGES[0]) == verdicts(ROOT / "figures" / "REPORT.md")
