"""The words that warnings use for a column's roles."""

from sifsga.reading.remedies import settle
from sifsga.reading.tables.column import Column
from sifsga.support.messages import Message

_ROLES_IN_WORDS = {
    "kind": "a kind of product",
    "other": "other data",
    "speed": "a speed or a rate",
    "serial": "a number or a code",
    "due": "a due date",
    "release": "a release time",
    "setup": "a set-up",
    "order": "an order",
    "average": "an average",
}


def role_in_words(role: str) -> str:
    """A role as a sentence names it, such as "a due date"."""
    return _ROLES_IN_WORDS.get(role, f"a {role.replace('_', ' ')}")


def ignore_by_name(column: Column) -> None:
    """Leave a column out, with what its name means as the reason."""
    verb = "means" if column.meaning.is_sure else "hints at"
    column.assign("ignore", f"its name {verb} {role_in_words(column.name_role)}")


def capitalised(text: str) -> str:
    """With its first letter in upper case and, unlike `str.capitalize`, the rest as it is."""
    return text[0].upper() + text[1:]


def settle_role(column: Column, *roles: str) -> Message:
    """The sentence that tells the user to give `column` one of `roles`."""
    return settle(*map(column.option, roles))
