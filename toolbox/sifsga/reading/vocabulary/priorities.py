"""What a cell in a column of priorities means: a level in `priorities.toml`, or a number."""

import re
import tomllib
from functools import cache
from pathlib import Path

from sifsga.reading.vocabulary.terms import key_of, words_of

_SURE_LETTERS = 3
"""A shorter word of the Latin alphabet, such as "A" or "no", counts only if it stands alone."""


def priority_of(cell: str | float) -> str | float | None:
    """One of "low", "normal", "high" and "urgent"; the number in "2" or "P2"; or else None."""
    if not isinstance(cell, str):
        return float(cell)
    levels = _levels()
    words = words_of(cell)[:12]
    for length in range(len(words), 0, -1):
        for first in range(len(words) - length + 1):
            key = key_of(" ".join(words[first : first + length]))
            is_sure = length == len(words) or len(key) >= _SURE_LETTERS or not key.isascii()
            if is_sure and key in levels:
                return levels[key]
    numbers = re.findall(r"(?:^-)?[0-9]{1,9}(?:[.,][0-9]+)?", cell)
    return float(numbers[0].replace(",", ".")) if len(numbers) == 1 else None


@cache
def _levels() -> dict[str, str]:
    """The level of each word, by its key."""
    languages = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
    return {
        key_of(word): level
        for lists in languages.values()
        for level, words in lists.items()
        for word in words.split(",")
    }
