"""Make a `Result` of one given sequence, without a search."""

from collections.abc import Iterable
from typing import Any

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.problem import checked_values
from sifsga.results.ranking import rank, worst_at_random
from sifsga.results.result import Result


def result_of_sequence(
    shop: FlowShop | JobShop, sequence: Iterable[str] | Iterable[int] | None = None, *choices: Any
) -> Result:
    """A result whose front is this sequence of names or indices; by default, the file's order.

    For a job shop, `choices` are the machines and the units, as `JobShop.encode` takes them.
    """
    if isinstance(shop, JobShop):
        variables = shop.encode(sequence, *choices)[None]
    else:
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
