import shutil
import string
import subprocess

import pandas as pd
import pytest
from markdown_it import MarkdownIt

from sifsga import stats

NAMES = [
    string.punctuation,
    "[1] a_b --c",
    "*x* _y_ <b>",
    r"\input{x} &amp;",
    "Größe λ=0.9 ą",
    "车间 🙂",
    "a\nb",
]


def frame(problems, **levels):
    rows = [
        (p, name, s, level * (1 + s / 100))
        for p in problems
        for name, level in levels.items()
        for s in range(9)
    ]
    return pd.DataFrame(rows, columns=["problem", "algorithm", "seed", "hypervolume"])


def test_a_table_worked_by_hand():
    # The deviation of 0..8 is √7.5 = 2.739.
    assert stats.table(
        frame(["shop"], sifs_ga=10, high=20, same=10), "hypervolume"
    ).splitlines() == [
        "| Problem | sifs_ga | high | same |",
        "| --- | --: | --: | --: |",
        "| shop | 10.40 ± 0.27 | **20.80 ± 0.55** + | 10.40 ± 0.27 = |",
        "| + / = / − |  | 1 / 0 / 0 | 0 / 1 / 0 |",
    ]


def test_the_lowest_is_bold_where_lower_is_better():
    text = stats.table(
        frame(["p"], a=1e-5, b=1),
        "hypervolume",
        "b",
        format="latex",
        digits=3,
        higher_is_better=False,
    )
    assert r"p & $\mathbf{1.04{\times}10^{-5} \pm 2.7{\times}10^{-7}}$ $+$ & $1.04" in text


def test_one_run_of_one_algorithm_has_no_deviation_and_no_marks():
    assert stats.table(frame(["p"], a=3)[:1], "hypervolume").splitlines()[2:] == [
        "| p | **3.000** |"
    ]


def test_markdown_keeps_names_as_text():
    tokens = MarkdownIt("gfm-like", {"linkify": False}).parse(
        stats.table(frame(NAMES, a=1, b=2), "hypervolume")
    )
    cells = [token.children for token in tokens if token.type == "inline"][3:-3:3]
    assert [[(part.type, part.content) for part in cell] for cell in cells] == [
        [("text", name.replace("\n", r"\n"))] for name in NAMES
    ]


@pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")),
    reason="needs pdflatex and pdftotext",
)
def test_latex_compiles_with_any_name(tmp_path):
    latin = "".join(map(chr, range(0xA0, 0x180)))
    table = stats.table(
        frame([*NAMES, latin], **{"50% & $x$": 1e9, "#2": 2}), "hypervolume", format="latex"
    )
    preamble = r"\documentclass{article}\usepackage{booktabs}\pdfpagewidth=200in\begin{document}"
    (tmp_path / "table.tex").write_text(preamble + table + r"\end{document}", "utf-8")
    subprocess.run(
        ["pdflatex", "-halt-on-error", "table"], cwd=tmp_path, check=True, stdin=subprocess.DEVNULL
    )
    text = subprocess.check_output(["pdftotext", "table.pdf", "-"], cwd=tmp_path, encoding="utf-8")
    for kept in ("50% & $x$", "[1] a", "--c", "<b>", r"\input{x} &amp;", "λ=0.9", "[U+8F66]"):
        assert kept in text
