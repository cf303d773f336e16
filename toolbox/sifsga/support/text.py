"""Numbers and users' names as text."""

import csv
import io
import re
from collections.abc import Iterable
from typing import Any
from unicodedata import east_asian_width

# A lone sign and a signed number are no formulas. '=1 is escaped too, or reading it back would
# lose its apostrophe.
_FORMULA = re.compile(r"'*\s*(?:[=@].|[+-](?![0-9]*\.?[0-9]*\Z))", re.DOTALL)


def plain(value: Any) -> Any:
    """A whole float as an int, so that 9.0 prints as 9. Any other value stays as it is."""
    is_whole = isinstance(value, float) and value.is_integer() and abs(value) < 1e16
    return int(value) if is_whole else value


def number_text(value: float) -> str:
    """A number such as "1,234.5". One below 1 keeps three digits."""
    return f"{value:.3g}" if abs(value) < 1 else f"{value:,.2f}".rstrip("0").rstrip(".")


def joined(names: Iterable[str]) -> str:
    """Names as one line of CSV, which is how the command line takes a sequence."""
    text = io.StringIO()
    csv.writer(text).writerow(names)
    return text.getvalue().removesuffix("\r\n")


def printable(text: str) -> str:
    """Text with its control characters spelled out, as they could break a file or a terminal."""
    return re.sub(
        "[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", lambda match: ascii(match[0])[1:-1], text
    )


def escaped(text: str) -> str:
    """A CSV cell that a spreadsheet program will not take for a formula: =1+1 becomes '=1+1."""
    return f"'{text}" if _FORMULA.match(text) else text


def unescaped(text: str) -> str:
    """The inverse of `escaped`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def text_width(text: str) -> int:
    """The columns that text takes in a terminal, where a Chinese character takes two."""
    if text.isascii():
        return len(text)
    return sum(2 if east_asian_width(letter) in "WF" else 1 for letter in text)


def counted(count: int, noun: str) -> str:
    """A count with its noun in the singular or the plural: "1 job", "2,000 jobs"."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def column_letters(number: int) -> str:
    """A spreadsheet's name for a column: A for 1, and AA for 27."""
    higher, last = divmod(number - 1, 26)
    return (column_letters(higher) if higher else "") + chr(ord("A") + last)


def capitalised(text: str) -> str:
    """With its first letter in upper case and, unlike `str.capitalize`, the rest as it is."""
    return text[0].upper() + text[1:]
