"""The words of a warning about a column."""

from sifsga.reading.tables.column import Column

_KINDS = {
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


def worded(role: str) -> str:
    return _KINDS.get(role, f"a {role.replace('_', ' ')}")


def capital(label: str) -> str:
    return label[0].upper() + label[1:]


def advice(column: Column, assumed: str, other: str) -> str:
    roles = ("machine" if role == "time" else role for role in (assumed, other))
    return (
        "Settle it with " + " or ".join(f"--columns {role}={column.handle}" for role in roles) + "."
    )
