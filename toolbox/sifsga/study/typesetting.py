"""A table of means as Markdown or LaTeX, with every name kept as text."""

import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from sifsga.support.text import printable

MARKS = "+=−"


class Entry(NamedTuple):
    mean: float
    deviation: float
    """NaN for a single run."""
    best: bool
    mark: str


class Format(NamedTuple):
    text: Callable[[str], str]
    cell: Callable[[str, bool, str], str]
    """From plain figures, whether they are the best, and a mark."""
    lay_out: Callable[[list[str], list[list[str]], list[list[str]]], str]
    """From the head, the body and the foot."""

    def table(
        self, algorithms: Sequence[Any], rows: Sequence[tuple[Any, list[Entry]]], digits: int
    ) -> str:
        def name(thing: Any) -> str:
            return self.text(printable(str(thing)))

        body = []
        for problem, entries in rows:
            pairs = zip(_figures(entries, digits), entries, strict=True)
            body.append(
                [
                    name(problem),
                    *(self.cell(figures, entry.best, entry.mark) for figures, entry in pairs),
                ]
            )
        columns = [
            [entry.mark for entry in column]
            for column in zip(*(row for _, row in rows), strict=True)
        ]
        counts = [
            " / ".join(str(column.count(mark)) for mark in MARKS) if any(column) else ""
            for column in columns
        ]
        foot = [[self.text(" / ".join(MARKS)), *counts]] if any(counts) else []
        return self.lay_out(["Problem", *map(name, algorithms)], body, foot)


def _figures(entries: list[Entry], digits: int) -> list[str]:
    """With the same decimals along a row, unless its means are too large or small for that."""
    sizes = [
        math.floor(math.log10(abs(entry.mean)))
        for entry in entries
        if 0 < abs(entry.mean) < math.inf
    ] or [0]
    if min(sizes) < -3 or max(sizes) > 6:
        of_mean = f".{digits - 1}e"
        of_deviation = ".1e"
    else:
        of_mean = of_deviation = f".{max(0, digits - 1 - min(sizes))}f"
    deviations = [
        "" if math.isnan(entry.deviation) else f" ± {entry.deviation:{of_deviation}}"
        for entry in entries
    ]
    return [
        f"{entry.mean:{of_mean}}{deviation}"
        for entry, deviation in zip(entries, deviations, strict=True)
    ]


def markdown_text(text: str) -> str:
    # An underscore within a word, as in sifs_ga, is no emphasis.
    """Escape text for Markdown."""
    return re.sub(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)


def _markdown_cell(figures: str, best: bool, mark: str) -> str:
    return f"{f'**{figures}**' if best else figures} {mark}".strip()


def _markdown(head: list[str], body: list[list[str]], foot: list[list[str]]) -> str:
    rule = ["---"] + ["--:"] * (len(head) - 1)
    return "".join(f"| {' | '.join(row)} |\n" for row in (head, rule, *body, *foot))


_SYMBOLS = {
    "−": "-",
    "±": r"\pm",
    "×": r"\times",
    "≤": r"\leq",
    "≥": r"\geq",
    "→": r"\to",
    "∞": r"\infty",
}
_GREEK_NAMES = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
_GREEK = dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", _GREEK_NAMES.split(), strict=True))
_LATEX = (
    {letter: f"\\{letter}" for letter in "#$%&_{}"}
    # At the start of a row these could pass for arguments.
    | {letter: f"{{{letter}}}" for letter in "[]*"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "`": r"\`{}",
    }
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\texttt{\char34}"}
    | {letter: letter for letter in "ßæÆøØœŒłŁ–—‘’“”"}
    | {letter: f"${command}$" for letter, command in _SYMBOLS.items()}
    | {letter: f"$\\{name}$" for letter, name in _GREEK.items()}
)
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


def latex_text(text: str) -> str:
    """Escape text for LaTeX."""
    spelled = "".join(map(_latex_letter, unicodedata.normalize("NFC", text)))
    return re.sub(r"([-',])(?=\1)", r"\1{}", spelled)  # -- would become a dash


def _latex_letter(letter: str) -> str:
    if letter in _LATEX or letter.isascii():
        return _LATEX.get(letter, letter)
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    # pdfLaTeX stops at a letter that its fonts lack. XeLaTeX and LuaLaTeX get the letter itself.
    return f"\\ifdefined\\Umathcode{{{letter}}}\\else{{[U+{ord(letter):04X}]}}\\fi{{}}"


def _latex_cell(figures: str, best: bool, mark: str) -> str:
    formula = re.sub(
        r"e([-+]\d+)", lambda power: rf"{{\times}}10^{{{int(power[1])}}}", figures
    ).replace("±", r"\pm")
    cell = rf"\mathbf{{{formula}}}" if best else formula
    return f"${cell}$ ${_SYMBOLS.get(mark, mark)}$" if mark else f"${cell}$"


def _latex(head: list[str], body: list[list[str]], foot: list[list[str]]) -> str:
    def lines(rows: list[list[str]]) -> list[str]:
        return [" & ".join(row) + r" \\" for row in rows]

    top = [
        rf"\begin{{tabular}}{{l{'r' * (len(head) - 1)}}}",
        r"\toprule",
        *lines([head]),
        r"\midrule",
    ]
    bottom = [r"\midrule", *lines(foot)] if foot else []
    return "\n".join([*top, *lines(body), *bottom, r"\bottomrule", r"\end{tabular}", ""])


FORMATS = {
    "markdown": Format(markdown_text, _markdown_cell, _markdown),
    "latex": Format(latex_text, _latex_cell, _latex),
}
