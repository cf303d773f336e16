"""`Planning`: what the result of `plan` holds beyond that of `solve`."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.jobshop.remaining import RemainingJobShop
from sifsga.problems.jobshop.shop import JobShop
from sifsga.support.arrays import IntArray


class Planning(NamedTuple):
    """The recommendation of `plan`, and the conditions that all its trade-offs obey.

    Attributes:
        recommended: The row of the front that the planner's rule chose.
        first: The jobs that were put first, as indices.
        frozen_until: The end of the frozen period; None if there is none.
        frozen: The operations that it holds, as indices in the replan's `handed_out.queued`.
    """

    recommended: int
    first: tuple[int, ...] = ()
    frozen_until: float | None = None
    frozen: tuple[int, ...] = ()


def due_date_order(shop: FlowShop | JobShop, first: Sequence[int] = ()) -> IntArray:
    """The solution that serves `first`, and else the job that is due first or listed first."""
    if isinstance(shop, JobShop):
        return RemainingJobShop(shop, first=first).starts[1] if first else shop.due_date_order()
    order = np.arange(shop.size) if shop.due is None else shop.due.argsort(kind="stable")
    return np.array([*first, *order[~np.isin(order, first)]], np.int32)
