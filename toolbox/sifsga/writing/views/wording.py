"""A shop's times as a person would say them."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime

import numpy as np

from sifsga.problems.calendar import SECONDS, Calendar
from sifsga.problems.flowshop import FlowShop
from sifsga.problems.timetable import Timetable
from sifsga.support.arrays import Array, FloatArray
from sifsga.support.errors import InputError
from sifsga.support.text import counted

_PARTS = {"d": 86400, "h": 3600, "min": 60, "s": 1}
_FIRST_DATE, _LAST_DATE = np.datetime64("0001-01-02"), np.datetime64("9999-12-30")


def dates(calendar: Calendar, times: FloatArray) -> Array:
    """On the wall clock, as `Calendar.date` gives them one by one. NaT for a time that is no date."""
    milliseconds = np.rint(
        np.nan_to_num(times * SECONDS[calendar.unit] * 1000, nan=np.inf).clip(-1e15, 1e15)
    )
    found = np.datetime64(calendar.start.replace(tzinfo=None), "us") + milliseconds.astype("m8[ms]")
    return np.where(
        (found >= _FIRST_DATE) & (found <= _LAST_DATE), found, np.datetime64("NaT", "us")
    )


def date(shop: FlowShop, time: float) -> datetime | None:
    with suppress(InputError):
        return shop.calendar.date(time) if shop.calendar else None
    return None


def number(value: float) -> str:
    """1,234.5. A small number keeps three digits."""
    return f"{value:.3g}" if abs(value) < 1 else f"{value:,.2f}".rstrip("0").rstrip(".")


def moment(shop: FlowShop, time: float) -> str:
    """Fri 5 Mar 2027 14:00, or the number in a shop without dates."""
    found = date(shop, time)
    return f"{found:%a} {found.day} {found:%b %Y %H:%M}" if found else number(time)


def at(shop: FlowShop, time: float) -> str:
    """on Fri 5 Mar 2027 14:00, or at 20 h."""
    return f"on {moment(shop, time)}" if date(shop, time) else f"at {duration(shop, time)}"


def with_verb(jobs: int, singular: str, plural: str) -> str:
    """1 job is, 2 jobs are."""
    return f"{counted(jobs, 'job')} {singular if jobs == 1 else plural}"


def a_few(texts: Sequence[str], most: int = 5) -> str:
    """A, B, C and 12 more."""
    shown = [*texts] if len(texts) <= most + 1 else [*texts[:most], f"{len(texts) - most:,} more"]
    return f"{', '.join(shown[:-1])} and {shown[-1]}" if len(shown) > 1 else "".join(shown)


def short_unit(shop: FlowShop) -> str:
    return next(
        (name for name, seconds in _PARTS.items() if seconds == SECONDS.get(shop.time_unit or "")),
        "",
    )


def period(table: Timetable) -> str:
    """12 jobs on 5 machines, from Mon 1 Mar 2027 08:00 to Fri 5 Mar 2027 14:00."""
    shop, end = table.shop, float(table.completion.max())
    size = f"{counted(shop.size, 'job')} on {counted(sum(shop.units), 'machine')}"
    if date(shop, end):
        return f"{size}, from {moment(shop, 0)} to {moment(shop, end)}"
    return f"{size}, finished at {duration(shop, end)}"


def duration(shop: FlowShop, time: float, *, working: bool = False) -> str:
    """2 d 3 h 5 min. Working time is not counted in days, unless the shop's times are."""
    if time < 0:
        return f"-{duration(shop, -time, working=working)}"
    if not shop.time_unit:
        return number(time)
    if not shop.calendar:  # beside an axis of numbers, 27 h is clearer than 1 d 3 h
        return f"{number(time)} {short_unit(shop)}"
    names = list(_PARTS)[1:] if working and shop.time_unit != "days" else list(_PARTS)
    seconds = time * SECONDS[shop.time_unit]
    if seconds < 60:
        return f"{number(seconds)} s" if seconds else "0"
    rest, words = round(seconds) if seconds < 3600 else 60 * round(seconds / 60), []
    for name in names:
        count, rest = divmod(rest, _PARTS[name])
        words += [f"{count:,} {name}"] if count else []
    return " ".join(words)
