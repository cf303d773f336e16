"""The error and the warning that bad input raises, and the checks of single arguments."""

import math
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from numbers import Integral, Real

from sifsga.support.messages import Message


class InputError(ValueError):
    """A file or an argument that cannot be used. The message names the cause and the mend."""


class InputWarning(UserWarning):
    """A file was read on an assumption that may be wrong. The message names the flag that settles it."""


@contextmanager
def within(place: str) -> Iterator[None]:
    """Put the name of a file or sheet in front of an input error's message."""
    try:
        yield
    except InputError as error:
        error.args = (Message("{}: {}", place, error),)
        raise


def check_whole(name: str, value: object, least: int = 1) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")


def check_between(name: str, value: object, low: float, high: float) -> None:
    if not isinstance(value, Real) or not low <= float(value) <= high:
        raise InputError(f"{name} must be a number from {low:g} to {high:g}, not {value!r}.")


def check_positive(name: str, value: object) -> None:
    if not isinstance(value, Real) or not 0 < float(value) < math.inf:
        raise InputError(f"{name} must be a finite number above 0, not {value!r}.")


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    if value not in choices:
        raise InputError(f"Unknown {name} {value!r}. Choose from: {listed(choices, most=40)}.")


def listed(names: Collection[object], most: int = 12) -> str:
    """Names for a message, cut short when there are many."""
    shown = ", ".join(str(name) for name in list(names)[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"
