"""Whether a column of one table refers to a column of another."""

from sifsga.reading.tables.column import Column
from sifsga.reading.tables.spelling import key_name
from sifsga.reading.vocabulary.terms import key_of


def keys_in(column: Column) -> set[str]:
    """Its different cells, as keys are compared."""
    return {key_name(text) for text in set(column.texts) if text}


def share_among(column: Column, names: set[str]) -> float:
    """The share of a column's cells that are among `names`, which `key_name` has made."""
    texts = column.texts
    among = {text for text in set(texts) if key_name(text) in names}
    return sum(text in among for text in texts) / max(len(texts), 1)


def are_named_alike(one: Column, other: Column) -> bool:
    """Whether two headers are the same, or mean the same."""
    is_operation = one.mentions("operation") == other.mentions("operation")
    return key_of(one.name) == key_of(other.name) != "" or (
        one.sure_role == other.sure_role not in ("", "serial", "other") and is_operation
    )


def is_same_key(one: Column, other: Column) -> bool:
    """Whether two columns hold the same names. Numbers match by chance, so their headers must."""
    ours, theirs = keys_in(one), keys_in(other)
    shared = len(ours & theirs)
    is_text = not all(key.replace(".", "").isdecimal() for key in ours)
    return shared > 0 and (
        are_named_alike(one, other) or (is_text and 2 * shared > min(len(ours), len(theirs)))
    )
