"""Dispatch rules: sequences that come from sorting the jobs, and that every search starts from."""

import numpy as np

from sifsga.problems.timing.ticks import Ticks
from sifsga.support.arrays import IntArray


def dispatch_rules(ticks: Ticks) -> IntArray:
    """A row for each rule's sequence. Ties keep the shop's own order."""
    times = ticks.times.astype(float)
    jobs, machines = times.shape
    work = times.sum(axis=1)
    first_half = times[:, : machines // 2].sum(axis=1)
    second_half = times[:, machines // 2 :].sum(axis=1)
    keys = (
        [ticks.due, ticks.due - work] if ticks.has_due_dates else []
    )  # earliest due date, least slack
    keys += [
        np.arange(jobs, dtype=float),  # the shop's own order
        work,  # shortest processing time
        -work,  # longest processing time
        work / np.maximum(ticks.tardiness_rate, 1e-12),  # weighted shortest processing time
        ticks.release,
        (times * np.linspace(1, -1, machines)).sum(axis=1),  # Palmer's slope index (1965)
        # Johnson's rule (1954), with each half of the machines taken as one.
        np.where(first_half < second_half, first_half, 2 * work.max() - second_half),
    ]
    sequences = [*np.argsort(keys, kind="stable")]
    if ticks.family is not None and ticks.to_family is not None:
        order = (ticks.due if ticks.has_due_dates else work).argsort(kind="stable")
        sequences += _grouped_by_family(order, ticks.family * jobs + ticks.to_family)
    return np.array(sequences)


def _grouped_by_family(order: IntArray, families: IntArray) -> list[IntArray]:
    """The order, with each family's jobs brought together within windows of halving length."""
    sequences: list[IntArray] = []
    window = len(order)
    while window >= 4 or not sequences:
        keys = np.arange(len(order)) // window * (int(families.max()) + 1) + families[order]
        _, first, group = np.unique(keys, return_index=True, return_inverse=True)
        sequences.append(order[first[group].argsort(kind="stable")])
        window = -(-window // 2)
    return sequences
