"""Numbers and users' names as text."""

import csv
import io
import re
from collections.abc import Iterable
from typing import Any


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
