"""Converts between a shop's times and the text of the page's fields: dates, or else numbers."""

from datetime import datetime

from sifsga.problems.shop import Shop
from sifsga.replanning.aligning import parse_moment
from sifsga.support.errors import InputError
from sifsga.support.text import plain
from sifsga.writing.views.wording import moment_text, to_date


def field_text(shop: Shop, time: float) -> str:
    """A time as a field holds it: "2027-03-01 08:00", or a number."""
    date = to_date(shop, time)
    return f"{date:%Y-%m-%d %H:%M}" if date else str(plain(round(float(time), 6)))


def time_of(shop: Shop, text: str) -> float:
    """The inverse of `field_text`. Raises InputError for any other text."""
    try:
        return parse_moment("now", text, shop)
    except InputError:
        kind = "date and time" if shop.calendar else "number"
        raise InputError(f"{text!r} is no {kind}." if text else f"Fill in the {kind}.") from None


def shown(shop: Shop, text: str) -> str:
    """A field's text as people read it: "Mon 1 Mar 2027 08:00"."""
    return moment_text(shop, time_of(shop, text))


def present(shop: Shop) -> float:
    """The shop's time by the computer's clock, or 0 if it has no calendar."""
    if shop.calendar is None:
        return 0
    return shop.calendar.time(datetime.now(shop.calendar.start.tzinfo).replace(second=0))
