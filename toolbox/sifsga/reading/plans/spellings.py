"""What a cell of a schedule may mean, after a spreadsheet program has saved it in its own way.

A text such as 1,250 or 02/03/27 has a value under each of several conventions. The times that it stands beside decide.
"""

import math
import re
from contextlib import suppress
from datetime import datetime, timedelta
from functools import lru_cache

from sifsga.reading.grids.grid import Cell
from sifsga.reading.tables.dates import DAY_FIRST, MONTH_FIRST, readings

Values = dict[str, float]
"""By convention. Empty if the cell has none."""

MARKS, ORDERS = (".", ","), (DAY_FIRST, MONTH_FIRST, "year first")
DAY_ZERO, DAY = datetime(1899, 12, 30), 86400
_SERIALS = (10_000, 200_000)
"""The numbers of days that spreadsheet programs keep for the years 1927 to 2447."""

_HALF = r"[ap]\.? ?m\.?|上午|下午|午前|午後|오전|오후"
_AFTERNOON = ("p", "下午", "午後", "오후")
_TIME_OF_DAY = re.compile(
    rf"(?P<day>.+?)[\s,T]+(?:(?P<before>{_HALF}) ?)?(?P<hour>\d\d?)[:.h](?P<minute>\d\d)"
    rf"(?:[:.](?P<second>\d\d(?:[.,]\d+)?))?\s*(?P<after>{_HALF})?(?: ?(?:Z|[-+]\d\d:?\d\d|Uhr|h))?",
    re.I,
)


def number_values(cell: Cell) -> Values:
    if not isinstance(cell, str):
        return dict.fromkeys(MARKS, cell) if isinstance(cell, float) and math.isfinite(cell) else {}
    text, values = re.sub(r"[\s'’]", "", cell).replace("−", "-"), {}
    for mark, other in (MARKS, MARKS[::-1]):
        if re.fullmatch(
            rf"[-+]?(\d*|[1-9]\d?\d?([{other}]\d\d\d?)*[{other}]\d\d\d)([{mark}]\d*)?([eE][-+]?\d+)?",
            text,
        ):
            with suppress(ValueError):
                values[mark] = float(text.replace(other, "").replace(mark, "."))
    return values


def date_values(cell: Cell) -> Values:
    """In seconds on the wall clock, from `DAY_ZERO`."""
    if isinstance(cell, datetime):
        return dict.fromkeys(ORDERS, seconds_of(cell))
    for days in number_values(cell).values():  # a date that has lost its format
        if _SERIALS[0] < days < _SERIALS[1]:
            return dict.fromkeys(ORDERS, days * DAY)
    if not isinstance(cell, str) or len(cell) > 60:
        return {}
    match = _TIME_OF_DAY.fullmatch(cell)
    if match and (days_of := _days(match["day"])):
        time = _time_of_day(match)
        return {} if time is None else {order: day + time for order, day in days_of.items()}
    return _days(cell)


def past_the_hour(cell: Cell) -> float | None:
    """Excel saves a date with fractions of a second as 17:08.6, which is minutes and seconds."""
    match = re.fullmatch(r"([0-5]\d):([0-5]\d)[.,](\d)", cell) if isinstance(cell, str) else None
    return match and 60 * int(match[1]) + int(match[2]) + int(match[3]) / 10


def seconds_of(date: datetime) -> float:
    return (date.replace(tzinfo=None) - DAY_ZERO).total_seconds()


def date_of(seconds: float) -> datetime:
    return DAY_ZERO + timedelta(seconds=seconds)


@lru_cache(maxsize=2**12)
def _days(text: str) -> Values:
    text = re.sub(r"(?<=\d)\.? ?(г|р|r|g|m)?\.?$", "", re.sub(r"(?<=\d)\. (?=\d)", ".", text))
    found = readings(text)
    if re.fullmatch(r"\d\d[-/.]\d\d?[-/.]\d\d?", text):
        found |= (
            dict.fromkeys(ORDERS[2:], date)
            if (date := readings(f"20{text}").get(DAY_FIRST))
            else {}
        )
    elif len(set(found.values())) == 1 == len(found) - 1:
        found = dict.fromkeys(ORDERS, found[DAY_FIRST])
    return {order: seconds_of(date) for order, date in found.items()}


def _time_of_day(match: re.Match[str]) -> float | None:
    hour, minute, second = (
        int(match["hour"]),
        int(match["minute"]),
        float((match["second"] or "0").replace(",", ".")),
    )
    half = (match["before"] or match["after"] or "").lower()
    if half and hour <= 12:
        hour = hour % 12 + 12 * half.startswith(_AFTERNOON)
    time = 3600 * hour + 60 * minute + second
    return time if time <= DAY and minute < 60 and second < 60 else None
