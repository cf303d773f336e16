"""Turn priorities into the tardiness rates of the jobs that have none."""

from typing import NamedTuple

import numpy as np

from sifsga.problems.job_details import stated
from sifsga.problems.shop import Shop
from sifsga.reading.vocabulary.priorities import priority_of
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError, listed
from sifsga.support.messages import Message, Option

RATES = {"urgent": 20, "high": 6, "normal": 2, "low": 1}
DIRECTIONS = ("smallest-first", "largest-first")
_RATES_OF_FEW_NUMBERS = ((), (2,), (6, 2), (6, 2, 1))


class PriorityRates(NamedTuple):
    """Every job's tardiness rate, and the doubts about them."""

    rates: FloatArray
    warnings: tuple[str, ...] = ()


def priority_rates(shop: Shop, direction: str | None) -> PriorityRates:
    """The shop's rates by its priorities. `direction` is the argument `priority` of `plan`."""
    if direction is not None and direction not in DIRECTIONS:
        template = "{} must be {} or {}, not {!r}."
        raise InputError(Message(template, Option("priority"), *DIRECTIONS, direction))
    rates = shop.tardiness_rate.copy()
    cells = shop.annotations().get("priority")
    if not cells or shop.due is None:
        return PriorityRates(rates)
    meanings = {cell: priority_of(cell) for cell in dict.fromkeys(cells) if cell is not None}
    numbers = sorted({meaning for meaning in meanings.values() if isinstance(meaning, float)})
    if direction == DIRECTIONS[1]:
        numbers.reverse()
    rate_of: dict[object, float] = dict(zip(numbers, _falling_rates(len(numbers)), strict=True))
    rate_of.update(RATES.items())
    rated = stated(shop).rated
    used = {}
    for job, (name, cell) in enumerate(zip(shop.jobs, cells, strict=True)):
        if cell is not None and name not in rated:
            used[cell] = meanings[cell]
            rates[job] = rate_of.get(meanings[cell], RATES["normal"])

    warnings: list[str] = []
    if direction is None and len(numbers) > 1 and set(numbers) & set(used.values()):
        template = (
            "The priorities are numbers, and {} was taken for the most urgent and {} for the "
            "least. If that is right, give {}, and otherwise {}."
        )
        choices = (Option("priority", each) for each in DIRECTIONS)
        warnings.append(Message(template, f"{numbers[0]:g}", f"{numbers[-1]:g}", *choices))
    if unknown := [repr(cell) for cell, meaning in used.items() if meaning is None]:
        warnings.append(
            f"These priorities are not known, and count as normal: {listed(unknown, 5)}. "
            "Write low, normal, high or urgent, or numbers."
        )
    return PriorityRates(rates, tuple(warnings))


def _falling_rates(count: int) -> list[float]:
    """The rates of so many different numbers, from the most urgent to the least."""
    if count < len(RATES):
        return list(_RATES_OF_FEW_NUMBERS[count])
    places = np.linspace(0, len(RATES) - 1, count)
    return list(np.interp(places, range(len(RATES)), list(RATES.values())).round(2).tolist())
