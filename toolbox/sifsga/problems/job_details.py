"""Check what an order list says of its jobs beyond times and dates: priority and other text."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple

from sifsga.problems.values import is_missing
from sifsga.support.errors import InputError
from sifsga.support.text import plain

Priorities = tuple[str | float | None, ...]
Details = dict[str, tuple[str, ...]]
KEYWORDS = ("priority", "details")


class JobDetail:
    """The attribute `priority` or `details` of a shop.

    Unlike a property, it gives way to a subclass that has its own attribute of that name.
    """

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, shop: Any, owner: type | None = None) -> Any:
        return self if shop is None else shop.annotations().get(self._name)


def for_jobs(known: Mapping[str, Any], jobs: Sequence[str]) -> dict[str, Any]:
    """The `priority` and `details` of these jobs, from those of the `jobs` in `known`.

    A shop's copy may have other jobs than the shop. What none of them has is left out.
    """
    priority, details = known["priority"], known["details"]
    if known["jobs"] != jobs:
        index = {job: number for number, job in enumerate(known["jobs"])}

        def taken(cells: Sequence[Any]) -> list[Any]:
            return [cells[index[job]] if job in index else None for job in jobs]

        priority = parse_priority(priority and taken(priority), len(jobs))
        details = {heading: taken(texts) for heading, texts in (details or {}).items()}
        details = parse_details(details, len(jobs))
    return {name: value for name, value in zip(KEYWORDS, (priority, details), strict=True) if value}


class Stated(NamedTuple):
    """What a shop's source states, where its values could also be the defaults.

    Attributes:
        batches: Whether it gives a batch size or an inventory rate.
        rated: The names of the jobs for which it gives a tardiness rate.
    """

    batches: bool
    rated: frozenset[str]


def record_stated(shop: Any, batches: bool, rated: Iterable[str]) -> None:
    """Let a new shop remember what its file states. Its copies do so too."""
    rated = frozenset(rated)
    if batches or rated:
        vars(shop)["_stated"] = (batches, rated)


def stated(shop: Any) -> Stated:
    """What was recorded for a shop, and whatever differs from the defaults."""
    batches, rated = vars(shop).get("_stated", (False, frozenset()))
    batches = batches or shop.batch_size != 5 or bool((shop.inventory_rate != 1).any())
    rates = zip(shop.jobs, shop.tardiness_rate.tolist(), strict=True)
    return Stated(batches, rated | {job for job, rate in rates if rate != 2})


def parse_priority(given: Any, count: int) -> Priorities | None:
    """A text, a number or None for each job; None if no job has a priority."""
    if given is None:
        return None
    priorities = tuple(
        plain(float(cell)) if isinstance(cell, Real) and _text(cell) else _text(cell) or None
        for cell in _cells("priority", given, count)
    )
    return priorities if set(priorities) != {None} else None


def parse_details(given: Any, count: int) -> Details | None:
    """A text for each job under each heading; None if there is no text at all."""
    if given is None:
        return None
    if not isinstance(given, Mapping):
        raise InputError("details must be a mapping, such as {'customer': ['Ames', 'Bell']}.")
    details = {
        str(heading): tuple(map(_text, _cells(f"details[{heading!r}]", cells, count)))
        for heading, cells in given.items()
    }
    return {heading: texts for heading, texts in details.items() if any(texts)} or None


def _cells(keyword: str, given: Any, count: int) -> list[Any]:
    is_list = isinstance(given, Iterable) and not isinstance(given, str | Mapping)
    cells = list(given) if is_list else []
    if len(cells) != count:
        raise InputError(f"{keyword} needs a list with an entry for each of {count} jobs.")
    return cells


def _text(cell: Any) -> str:
    return "" if is_missing(cell) else str(plain(cell))
