"""Numbers and users' names as text."""

import csv
import io
import re
from collections.abc import Iterable
from typing import Any

# A lone sign and a signed number are no formulas. '=1 is escaped too, or reading it back would lose its apostrophe.
_FORMULA = re.compile(r"'*\s*(?:[=@].|[+-](?![0-9]*\.?[0-9]*\Z))", re.DOTALL)


def plain(value: Any) -> Any:
    """9.0 as 9."""
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e16 else value


def joined(names: Iterable[str]) -> str:
    """Job names as `--sequence` takes them."""
    text = io.StringIO()
    csv.writer(text).writerow(names)
    return text.getvalue().removesuffix("\r\n")


def printable(text: str) -> str:
    """Control characters spelled out: they would break a workbook or steer a terminal."""
    return re.sub("[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", lambda match: ascii(match[0])[1:-1], text)


def escaped(text: str) -> str:
    """A CSV cell that a spreadsheet program will not take for a formula: =1+1 becomes '=1+1."""
    return f"'{text}" if _FORMULA.match(text) else text


def unescaped(text: str) -> str:
    """The inverse of `escaped`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
