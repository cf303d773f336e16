"""Rewrite matrices and lists, as programs and exercise sheets print them, as delimited lines."""

import re

_LONGEST = 10**7
_MATRIX = re.compile(r"(?:[\w \t]{1,40}=)?[ \t]*(?:[\w.]{1,20}\()?(\s*+[\[({][][(){},;.\d\s]*+)")
_LABELLED = re.compile(
    r"(?m)^ *([^\W\d][\w ]{0,30}?) *[:=：][ \t\[({]+"
    r"(\d[\d.]*+(?:[,; \t]++\d[\d.]*+)++)[]),;} \t\r]*$"
)
_NUMBERED = re.compile(r"(?m)^ *([^\W\d]{2,20} \d{1,4})((?: +[\d.]+){2,}+)[ \r]*$")


def as_delimited(text: str) -> str:
    """Rewrite `[[3, 4], [2, 5]]` or lines such as `Job 1: 3, 4`. Other text stays as it is."""
    if len(text) > _LONGEST:
        return text
    if matrix := _MATRIX.fullmatch(text):
        return _from_matrix(matrix[1])
    lines = [line for line in text[:20_000].splitlines() if line.strip()]
    for pattern in (_LABELLED, _NUMBERED):
        labels = [match[1] for line in lines if (match := pattern.fullmatch(line))]
        is_series = pattern is _LABELLED or len({label.split()[0] for label in labels}) == 1
        if (
            is_series
            and len(set(labels)) >= max(2, len(lines) - 2)
            and _has_no_header(lines, pattern)
        ):
            return pattern.sub(lambda match: "\t".join([match[1], *_numbers(match[2])]), text)
    return text


def _from_matrix(text: str) -> str:
    """The rows of `[[3, 4], [2, 5]]`, `[3 4; 2 5]` or `[[(0, 3), (1, 4)], ...]` as lines."""
    if text.count("[") > 1:
        text = re.sub("[()]", " ", text)
    text = re.sub(r"(?<=[])}])[ ,;]*(?=[\[({])|; *(?=\d)", "\n", text)
    return re.sub(r"[][(){},; \t]+", " ", text)


def _has_no_header(lines: list[str], pattern: re.Pattern[str]) -> bool:
    """Whether the first line is no header. Under one with as many words, `Job 1` is two cells."""
    widths = {len(line.split()) for line in lines if pattern.fullmatch(line)}
    return (
        bool(pattern.fullmatch(lines[0]))
        or len(lines[0].split()) < min(widths) - 1
        or lines[0].startswith("#")
    )


def _numbers(text: str) -> list[str]:
    """Split a list of numbers. Between spaces, a comma with no space after it is a decimal mark."""
    return re.split(r",?[; \t]+" if re.search("[; \t]", text.strip()) else ",", text.strip())
