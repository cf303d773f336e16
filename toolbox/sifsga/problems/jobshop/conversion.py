"""The arguments that make a job shop of a flow shop."""

from typing import Any

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.jobshop.routes import Operation
from sifsga.support.errors import InputError


def job_shop_arguments(shop: FlowShop) -> dict[str, Any]:
    """The keywords of `JobShop`. The objective `moved` becomes `moved_operations`."""
    if not isinstance(shop, FlowShop):
        raise InputError(f"from_flow_shop needs a FlowShop, not {type(shop).__name__}.")
    if shop.has_own_evaluate:
        raise InputError(
            f"The evaluate of {type(shop).__name__} takes one order of the jobs, which a job shop "
            "lacks. Give its objectives as functions: shop.replace(objectives=[...])."
        )
    skips = np.zeros(shop.times.shape, bool) if shop.skips is None else shop.skips
    routes = [
        [
            Operation({machine: time})
            for machine, time, is_skipped in zip(shop.machines, times, skipped, strict=True)
            if not is_skipped
        ]
        for times, skipped in zip(shop.times.tolist(), skips.tolist(), strict=True)
    ]
    arguments = shop.arguments() | shop.annotations()
    del arguments["times"]
    arguments.pop("skips", None)
    objectives = [
        "moved_operations" if item == "moved" else item for item in arguments["objectives"]
    ]
    return arguments | {"routes": routes, "objectives": objectives, "setups": shop.setups}
