"""Make a `Result` of one given sequence, without a search."""

from collections.abc import Iterable

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.problem import checked_values
from sifsga.results.ranking import rank, worst_at_random
from sifsga.results.result import Result


def result_of_sequence(
    shop: FlowShop, sequence: Iterable[str] | Iterable[int] | None = None
) -> Result:
    """A result whose front is this sequence of names or indices; by default, the shop's order."""
    variables = shop.indices(sequence)[None]
    values = checked_values(shop, variables)
    _, similarity, reference = rank(values, worst_at_random(shop, 0), None, 1)
    return Result(
        problem=shop,
        algorithm="given",
        seed=0,
        variables=variables,
        values=values,
        similarity=similarity,
        reference=reference,
        evaluations=1,
        seconds=0.0,
    )
