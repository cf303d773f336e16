"""A sequence of the planner's own, as a result."""

from collections.abc import Iterable

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.problem import checked_values
from sifsga.results.ranking import rank, worst_at_random
from sifsga.results.result import Result


def result_of_sequence(
    shop: FlowShop, sequence: Iterable[str] | Iterable[int] | None = None
) -> Result:
    """A front of that one sequence; by default the shop's own order."""
    order = shop.indices(sequence)[None]
    values = checked_values(shop, order)
    _, similarity, reference = rank(values, worst_at_random(shop, 0), None, 1)
    return Result(
        problem=shop,
        algorithm="given",
        seed=0,
        variables=order,
        values=values,
        similarity=similarity,
        reference=reference,
        evaluations=1,
        seconds=0.0,
    )
