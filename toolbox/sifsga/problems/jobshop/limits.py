"""The largest job shop that is accepted."""

from sifsga.support.errors import InputError

MOST_JOBS = 20_000
MOST_OPERATIONS = 200_000
MOST_MACHINES = 5_000
"""Each unit of a machine counts."""
MOST_MODES = 5_000_000
"""The pairs of an operation and a unit that may run it."""


def check_limit(count: int, most: int, what: str, remedy: str) -> None:
    """Refuse a shop that has more than `most` of something."""
    if count > most:
        raise InputError(f"The shop has {count:,} {what}, over the limit of {most:,}. {remedy}")
