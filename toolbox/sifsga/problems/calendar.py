"""Times as calendar dates. Time runs without breaks: no nights, weekends or clock changes."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from sifsga.support.errors import InputError, check_choice

SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}
_SHORT = {
    "s": "seconds",
    "sec": "seconds",
    "min": "minutes",
    "h": "hours",
    "hr": "hours",
    "d": "days",
}


def unit_name(text: str) -> str:
    """The full name of a time unit that may be written `h`, `hour` or `WorkingTime`."""
    word = str(text).strip().lower()
    singular = word.removesuffix("s") or word
    name = _SHORT.get(singular, f"{singular}s")
    check_choice("time unit", name if name in SECONDS else text, SECONDS)
    return name


@dataclass(frozen=True)
class Calendar:
    """The date of time 0, and the length of one unit of time."""

    start: datetime
    unit: str

    def date(self, time: float) -> datetime:
        try:
            return self.start + timedelta(milliseconds=round(time * SECONDS[self.unit] * 1000))
        except OverflowError:
            raise InputError(
                f"{time:g} {self.unit} after the start is no date: check the time unit."
            ) from None

    def time(self, date: datetime) -> float:
        return (date - self.start).total_seconds() / SECONDS[self.unit]
