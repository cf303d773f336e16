"""The error and the warning that bad input raises, and the checks of single arguments."""

import math
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from numbers import Integral, Real

from sifsga.support.messages import Message, Option


class _WithOptions:
    @property
    def options(self) -> tuple[Option, ...]:
        return Message(self).options


class InputError(_WithOptions, ValueError):
    """A file or an argument that cannot be used. The message names the cause and the remedy.

    Attributes:
        options: The arguments that the message names, in order, most often as its remedy. Each
            has a `name`, which is a keyword of `read` or `solve`, and a `value` to give it, which
            is None if the message only names the argument.
    """


class InputWarning(_WithOptions, UserWarning):
    """A file was read on an assumption that may be wrong. The message says how to settle it.

    Attributes:
        options: The arguments that the message names, as for `InputError`. Where it offers
            several to choose from, any one of them settles the doubt.
    """


@contextmanager
def within(place: str) -> Iterator[None]:
    """Put the name of a file or sheet in front of an input error's message."""
    try:
        yield
    except InputError as error:
        error.args = (Message("{}: {}", place, error),)
        raise


def check_whole(name: str, value: object, least: int = 1) -> None:
    """Refuse a `value` of the argument `name` that is no whole number of at least `least`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")


def check_between(name: str, value: object, low: float, high: float) -> None:
    """Refuse a `value` of the argument `name` that is no number from `low` to `high`."""
    if not isinstance(value, Real) or not low <= float(value) <= high:
        raise InputError(f"{name} must be a number from {low:g} to {high:g}, not {value!r}.")


def check_positive(name: str, value: object) -> None:
    """Refuse a `value` of the argument `name` that is no finite number above 0."""
    if not isinstance(value, Real) or not 0 < float(value) < math.inf:
        raise InputError(f"{name} must be a finite number above 0, not {value!r}.")


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    """Refuse a `value` that is none of `choices`. `name` says what is being chosen."""
    if value not in choices:
        raise InputError(f"Unknown {name} {value!r}. Choose from: {listed(choices, most=40)}.")


def listed(names: Collection[object], most: int = 12) -> str:
    """The first `most` names with commas between them, and a count of the others."""
    shown = ", ".join(str(name) for name in list(names)[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"
