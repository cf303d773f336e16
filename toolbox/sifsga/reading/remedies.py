"""The remedies that several of the readers' messages offer."""

from sifsga.support.messages import Message, Option, Placeholder

NAME = Placeholder("NAME")


def role_option(role: str, column: str | Placeholder = NAME, is_repeat: bool = False) -> Option:
    """The option that gives a role to a column, by default to one that the user has to name."""
    return Option("columns", {role: column}, is_repeat)


def settle(*options: Option) -> Message:
    """The sentence that ends a warning which any one of `options` settles."""
    return Message(f"Settle it with {' or '.join('{}' for _ in options)}.", *options)


def no_effect(option: Option, why: str) -> Message:
    """The warning about an option that cannot apply to a file."""
    return Message("{} has no effect, as {}. Leave it out.", option, why)


MACHINES_IN_ROWS = Option("machines_in_rows", True)
JOBS_IN_ROWS = Option("jobs_in_rows", True)
SETTLE_ROWS = settle(MACHINES_IN_ROWS, JOBS_IN_ROWS)
SETTLE_HEADER = settle(Option("header", True), Option("header", False))
EXAMPLE_START = Option("start", "2027-03-01 08:00")
