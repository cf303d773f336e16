"""Infer the calendar of a schedule without an original, by fitting its dates to its numbers."""

import numpy as np

from sifsga.problems.calendar import SECONDS, Calendar
from sifsga.problems.shop import Shop
from sifsga.reading.plans.cell_values import date_of, seconds_of
from sifsga.reading.plans.columns import date_resolutions
from sifsga.reading.plans.corrections import TimeColumns
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError
from sifsga.support.messages import Message, Option


def fit_calendar(columns: list[TimeColumns], shop: Shop) -> Calendar | None:
    """The calendar under which most dates agree with their numbers; None if there are no dates.

    Of several that fit equally well, it is the nearest to that of today's `shop`.
    """
    numbers = np.concatenate([column.numbers.times().values for column in columns])
    dates_by_order = np.hstack([column.dates.by_order for column in columns])
    has_date = ~np.isnan(dates_by_order).all(axis=0)
    if not has_date.any():
        return None
    pair_count = (has_date & ~np.isnan(numbers)).sum()
    if not pair_count:
        if shop.calendar is None:
            template = "The schedule has only dates, and the shop has no start. Give {} and {}."
            raise InputError(Message(template, Option("start"), Option("time_unit")))
        return shop.calendar
    candidates = {calendar for dates in dates_by_order for calendar in _candidates(numbers, dates)}
    if shop.calendar:
        candidates.add(Calendar(shop.calendar.start.replace(tzinfo=None), shop.calendar.unit))
    counts = {calendar: _count_agreeing(columns, calendar) for calendar in candidates}
    most = max(counts.values(), default=0)
    if 2 * most < pair_count:
        raise InputError(
            "Most dates do not fit the numbers beside them, and the plan's result.json is not "
            "there to tell which were corrected. Put the file back into the plan's folder, or "
            "delete the columns that are out of date."
        )
    return _nearest([calendar for calendar in counts if counts[calendar] == most], shop)


def _candidates(numbers: FloatArray, dates: FloatArray) -> list[Calendar]:
    """For each time unit, the two round moments about the start that most rows give.

    There are two, because the dates may have been cut off or rounded when they were saved.
    """
    has_both = ~np.isnan(numbers + dates)
    if not has_both.any():
        return []
    resolution = date_resolutions(dates).max()
    calendars = []
    for time_unit, seconds in SECONDS.items():
        origin = np.median((dates - numbers * seconds)[has_both]).round(2)
        if 0 < origin < 1e11:
            for to_whole in (np.floor, np.ceil):
                start = date_of(to_whole(origin / resolution) * resolution)
                calendars.append(Calendar(start, time_unit))
    return calendars


def _count_agreeing(columns: list[TimeColumns], calendar: Calendar) -> int:
    count = 0
    for column in columns:
        times = column.numbers.times().values
        dates = column.dates.times(calendar, times)
        numbers = column.numbers.times(dates.values)
        count += int((dates.agree(times) | numbers.agree(dates.values)).sum())
    return count


def _nearest(calendars: list[Calendar], shop: Shop) -> Calendar:
    calendars = [calendar for calendar in calendars if calendar.unit == shop.time_unit] or calendars
    calendars.sort(key=lambda calendar: (calendar.start, SECONDS[calendar.unit]))
    if shop.start is None:
        first, last = calendars[0].start, calendars[-1].start
        if (last - first).days > 1:
            template = "Its dates may begin on {} or {}. Say which with {}."
            raise InputError(Message(template, first.date(), last.date(), Option("start")))
        return calendars[-1]
    todays_start = seconds_of(shop.start)
    nearest = min(calendars, key=lambda calendar: abs(seconds_of(calendar.start) - todays_start))
    return Calendar(nearest.start.replace(tzinfo=shop.start.tzinfo), nearest.unit)
