"""Numbers as programs and exercise sheets print them, rewritten as lines with delimiters."""

import re

_LONGEST = 10**7
_MATRIX = re.compile(r"(?:[\w \t]{1,40}=)?[ \t]*(?:[\w.]{1,20}\()?(\s*+[\[({][][(){},;.\d\s]*+)")
_LABELLED = re.compile(
    r"(?m)^ *([^\W\d][\w ]{0,30}?) *[:=：][ \t\[({]+(\d[\d.]*+(?:[,; \t]++\d[\d.]*+)++)[]),;} \t\r]*$"
)
_NUMBERED = re.compile(r"(?m)^ *([^\W\d]{2,20} \d{1,4})((?: +[\d.]+){2,}+)[ \r]*$")


def plain_lines(text: str) -> str:
    """Any other text stays as it is."""
    if len(text) > _LONGEST:
        return text
    if matrix := _MATRIX.fullmatch(text):
        return _matrix(matrix[1])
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


def _matrix(text: str) -> str:
    """`[[3, 4], [2, 5]]`, `[3 4; 2 5]`, or with pairs `[[(0, 3), (1, 4)], ...]`."""
    text = re.sub("[()]", " ", text) if text.count("[") > 1 else text
    return re.sub(
        r"[][(){},; \t]+", " ", re.sub(r"(?<=[])}])[ ,;]*(?=[\[({])|; *(?=\d)", "\n", text)
    )


def _has_no_header(lines: list[str], pattern: re.Pattern[str]) -> bool:
    """Under a header with as many words, `Job 1` is two cells."""
    widths = {len(line.split()) for line in lines if pattern.fullmatch(line)}
    return (
        bool(pattern.fullmatch(lines[0]))
        or len(lines[0].split()) < min(widths) - 1
        or lines[0].startswith("#")
    )


def _numbers(text: str) -> list[str]:
    """Between spaces, a comma that has no space after it is a decimal mark."""
    return re.split(r",?[; \t]+" if re.search("[; \t]", text.strip()) else ",", text.strip())
