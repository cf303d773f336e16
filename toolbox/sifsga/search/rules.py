"""Dispatch rules: sequences that come from sorting alone."""

import numpy as np

from sifsga.problems.timing.ticks import Ticks
from sifsga.search.kernels.archive import JOB
from sifsga.support.arrays import IntArray


def dispatch_rules(shop: Ticks) -> dict[str, IntArray]:
    """Each rule's sequence. Ties keep the shop's own order."""
    times, (jobs, machines) = shop.times.astype(float), shop.times.shape
    total = times.sum(axis=1)
    early, late = times[:, : machines // 2].sum(axis=1), times[:, machines // 2 :].sum(axis=1)
    keys = {"due date": shop.due, "slack": shop.due - total} if shop.dated else {}
    keys |= {
        "given": np.arange(jobs, dtype=float),
        "shortest": total,
        "longest": -total,
        "weighted shortest": total / np.maximum(shop.tardiness_rate, 1e-12),
        "release": shop.release,
        "Palmer": (times * np.linspace(1, -1, machines)).sum(axis=1),
        "Johnson": np.where(
            early < late, early, 2 * total.max() - late
        ),  # on the two halves of the line
    }
    rules: dict[str, IntArray] = {
        name: np.argsort(key, kind="stable").astype(JOB) for name, key in keys.items()
    }
    if shop.family is not None and shop.to_family is not None:
        rules |= _by_family(
            rules["due date" if shop.dated else "shortest"], shop.family * jobs + shop.to_family
        )
    return rules


def _by_family(order: IntArray, families: IntArray) -> dict[str, IntArray]:
    """Within each stretch of an order, a family's jobs follow its first. One rule for each length of stretch."""
    rules: dict[str, IntArray] = {}
    length = len(order)
    while length >= 4 or not rules:
        keys = np.arange(len(order)) // length * (int(families.max()) + 1) + families[order]
        _, first, group = np.unique(keys, return_index=True, return_inverse=True)
        rules[f"families in {length}"] = order[first[group].argsort(kind="stable")]
        length = -(-length // 2)
    return rules
