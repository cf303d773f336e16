"""Dispatch rules: sequences that come from sorting alone."""

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.search.kernels.archive import JOB
from sifsga.support.arrays import IntArray


def dispatch_rules(shop: FlowShop) -> dict[str, IntArray]:
    """Each rule's sequence. Ties keep the shop's own order."""
    times, machines = shop.times, len(shop.machines)
    total = times.sum(axis=1)
    early, late = times[:, : machines // 2].sum(axis=1), times[:, machines // 2 :].sum(axis=1)
    keys = {} if shop.due is None else {"due date": shop.due, "slack": shop.due - total}
    keys |= {
        "given": np.arange(shop.size, dtype=float),
        "shortest": total,
        "longest": -total,
        "weighted shortest": total / np.maximum(shop.tardiness_rate, 1e-12),
        "release": shop.release,
        "Palmer": (times * np.linspace(1, -1, machines)).sum(axis=1),
        "Johnson": np.where(early < late, early, 2 * total.max() - late),  # on the two halves of the line
    }
    return {name: np.argsort(key, kind="stable").astype(JOB) for name, key in keys.items()}
