"""Numbers and users' names as text."""

import csv
import io
import re
from collections.abc import Iterable
from typing import Any
from unicodedata import east_asian_width

# A lone sign and a signed number are no formulas. '=1 is escaped too, or reading it back would lose its apostrophe.
_FORMULA = re.compile(r"'*\s*(?:[=@].|[+-](?![0-9]*\.?[0-9]*\Z))", re.DOTALL)


def plain(value: Any) -> Any:
    """9.0 as 9."""
    return (
        int(value)
        if isinstance(value, float) and value.is_integer() and abs(value) < 1e16
        else value
    )


def joined(names: Iterable[str]) -> str:
    """Job names as `--sequence` takes them."""
    text = io.StringIO()
    csv.writer(text).writerow(names)
    return text.getvalue().removesuffix("\r\n")


def printable(text: str) -> str:
    """Control characters spelled out: they would break a workbook or steer a terminal."""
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
    """In Latin letters, of which a Chinese character takes two."""
    return (
        len(text)
        if text.isascii()
        else sum(1 + (east_asian_width(letter) in "WF") for letter in text)
    )


def counted(count: int, noun: str) -> str:
    """1 job, 2,000 jobs."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def column_letters(number: int) -> str:
    """Column 1 is A, and 27 is AA."""
    higher, last = divmod(number - 1, 26)
    return (column_letters(higher) if higher else "") + chr(ord("A") + last)
