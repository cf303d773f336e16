"""Time units, and the conversion between a shop's times and dates. Clock changes are ignored."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo

from sifsga.support.errors import InputError, check_choice
from sifsga.support.messages import Message, Option

SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}
"""The length of each time unit."""
DAY_ZERO = datetime(1899, 12, 30)
"""The day from which spreadsheet programs count."""
FIRST_SPREADSHEET_DAY = datetime(1900, 3, 1)
"""They disagree on earlier days, since Excel has a 29 February 1900."""
_ABBREVIATIONS = {
    "s": "seconds",
    "sec": "seconds",
    "min": "minutes",
    "h": "hours",
    "hr": "hours",
    "d": "days",
}


def unit_name(text: str) -> str:
    """The full name of a time unit, which may be written `h`, `hour` or `Hours`."""
    word = str(text).strip().lower()
    singular = word.removesuffix("s") or word
    name = _ABBREVIATIONS.get(singular, f"{singular}s")
    check_choice("time unit", name if name in SECONDS else text, SECONDS)
    return name


@dataclass(frozen=True)
class Calendar:
    """Converts between times and dates.

    Attributes:
        start: The date of time 0.
        unit: The time unit, a key of `SECONDS`.
    """

    start: datetime
    unit: str

    def date(self, time: float) -> datetime:
        """The date of a time, to the millisecond. Raises InputError beyond the year 9999."""
        try:
            return self.start + timedelta(milliseconds=round(time * SECONDS[self.unit] * 1000))
        except OverflowError:
            raise InputError(
                f"{time:g} {self.unit} after the start is no date: check the time unit."
            ) from None

    def time(self, date: datetime) -> float:
        """The number of time units from the start to a date, on the clock of the start's zone."""
        elapsed = local_time(date, self.start.tzinfo) - self.start.replace(tzinfo=None)
        return elapsed.total_seconds() / SECONDS[self.unit]


def local_time(moment: datetime, zone: tzinfo | None) -> datetime:
    """What the clocks of a zone show at a moment. Unless both have a zone, it is as written."""
    if moment.tzinfo and zone:
        with suppress(OverflowError):  # an hour makes no difference in the year 9999
            moment = moment.astimezone(zone)
    return moment.replace(tzinfo=None)


def no_start_error(cause: str) -> InputError:
    """The error for dates or shifts, which `cause` names, in a shop without a calendar."""
    template = "{}, so the shop needs a start. Give {} and {}."
    return InputError(Message(template, cause, Option("start"), Option("time_unit")))


def time_text(time: float, calendar: Calendar | None) -> str:
    """A time as a message shows it: as a date if it has one, and else as a number."""
    with suppress(InputError):
        if calendar:
            return f"{calendar.date(time):%Y-%m-%d %H:%M:%S}".removesuffix(":00")
    return f"{time:.12g}"
