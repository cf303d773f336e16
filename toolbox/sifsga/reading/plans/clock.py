"""The start and the time unit of a schedule that comes alone: those with which its dates fit its numbers."""

import numpy as np

from sifsga.problems.calendar import SECONDS, Calendar
from sifsga.problems.flowshop import FlowShop
from sifsga.reading.plans.columns import Dates, Numbers, steps
from sifsga.reading.plans.spellings import date_of, seconds_of
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError


def calendar_of(columns: list[tuple[Numbers, Dates]], shop: FlowShop) -> Calendar | None:
    """None for a schedule without dates. Of several that fit as well, the one nearest to today's shop's."""
    numbers = np.concatenate([numbers.times().values for numbers, _ in columns])
    ways = np.hstack([dates.ways for _, dates in columns])
    if np.isnan(ways).all():
        return None
    pairs = (~np.isnan(numbers) & ~np.isnan(ways).all(axis=0)).sum()
    if not pairs:
        if shop.calendar is None:
            raise InputError(
                "The schedule has only dates, and the shop has no start. Give --start and --time-unit."
            )
        return shop.calendar
    candidates = {calendar for dates in ways for calendar in _candidates(numbers, dates)}
    candidates |= (
        {Calendar(date_of(seconds_of(shop.calendar.start)), shop.calendar.unit)}
        if shop.calendar
        else set()
    )
    fits = {calendar: _fit(columns, calendar) for calendar in candidates}
    best = [
        calendar for calendar, fit in fits.items() if fit == max(fits.values()) and 2 * fit >= pairs
    ]
    if not best:
        raise InputError(
            "Most dates do not fit the numbers beside them, and the plan's result.json is not there to tell which "
            "were corrected. Put the file back into the plan's folder, or delete the columns that are out of date."
        )
    return _nearest(best, shop)


def _candidates(numbers: FloatArray, dates: FloatArray) -> list[Calendar]:
    """Dates may be cut or rounded, so the start is one of the two round moments about what most rows give."""
    both = ~np.isnan(numbers + dates)
    if not both.any():
        return []
    step, found = steps(dates).max(), []
    for unit, seconds in SECONDS.items():
        origin = np.median((dates - numbers * seconds)[both]).round(2) / step
        if 0 < origin * step < 1e11:
            found += [
                Calendar(date_of(rounded(origin) * step), unit) for rounded in (np.floor, np.ceil)
            ]
    return found


def _fit(columns: list[tuple[Numbers, Dates]], calendar: Calendar) -> int:
    count = 0
    for numbers, dates in columns:
        times = numbers.times().values
        dated = dates.times(calendar, times)
        count += int((dated.agree(times) | numbers.times(dated.values).agree(dated.values)).sum())
    return count


def _nearest(calendars: list[Calendar], shop: FlowShop) -> Calendar:
    calendars = [calendar for calendar in calendars if calendar.unit == shop.time_unit] or calendars
    calendars.sort(key=lambda calendar: (calendar.start, SECONDS[calendar.unit]))
    if shop.start is None:
        first, last = calendars[0].start, calendars[-1].start
        if (last - first).days > 1:
            raise InputError(
                f"Its dates may begin on {first:%Y-%m-%d} or {last:%Y-%m-%d}. Say which with --start."
            )
        return calendars[-1]
    today = seconds_of(shop.start)
    calendar = min(calendars, key=lambda calendar: abs(seconds_of(calendar.start) - today))
    return Calendar(calendar.start.replace(tzinfo=shop.start.tzinfo), calendar.unit)
