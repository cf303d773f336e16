"""Match an old plan's machines and operations with those of today's job shop."""

from dataclasses import replace

import numpy as np

from sifsga.problems.jobshop.route_table import JobRouteTable
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.jobshop.ticks import first_indices
from sifsga.problems.operation_table import indices_of
from sifsga.problems.values import folded
from sifsga.replanning.checks import another_shop_error
from sifsga.replanning.old_plan import OldPlan
from sifsga.support.arrays import Array, BoolArray
from sifsga.support.errors import listed

UNMATCHED = "old "
"""Comes before the label of an old step that today's step of that label is not."""
MOST_PAIRS = 1_000_000
"""Of a job's old and new steps, for matching them by their machines. Beyond it, labels decide."""


def with_old_machines(shop: JobShop, old: OldPlan) -> tuple[JobShop, OldPlan]:
    """The shop with the machines that only the old plan uses. They get no further work.

    The plan comes back with the shop's `machines`. Raises InputError if the two share none.
    """
    spelling = {folded(name): name for name in shop.machines} | {
        name: name for name in shop.machines
    }
    names = [spelling.get(name, spelling.get(folded(name))) for name in old.machines]
    if not any(names):
        raise another_shop_error(
            f"its machines are {listed(old.machines)}, and the shop's are {listed(shop.machines)}"
        )
    taken = {folded(name) for name in (*(shop.groups or ()), *(shop.tools or ()))}
    gone = []
    for machine in np.unique(old.machine).tolist():
        if names[machine] is None:
            name = old.machines[machine]
            gone.append(f"{name} (old)" if folded(name) in taken else name)
            names[machine] = gone[-1]
    if gone:
        parallel = (*shop.units, *[1] * len(gone))
        shop = shop.replace(machines=(*shop.machines, *gone), parallel=parallel)
    index = indices_of([name or "" for name in names], shop.machines)
    return shop, replace(old, machines=shop.machines, machine=index[old.machine])


def with_todays_labels(old: OldPlan, routes: JobRouteTable) -> OldPlan:
    """The aligned plan in which each row has the label of the same operation today, if any.

    Labels are taken as they stand, unless they cannot tell: a flow shop's plan has none, and steps
    that are merely counted 1, 2, 3 are counted anew once one is gone. Then machines decide.
    """
    first_old = first_indices(np.bincount(old.job, minlength=len(old.jobs)))
    first_today = first_indices(np.bincount(routes.job))
    step = np.arange(len(old.job)) - first_old[old.job]
    labels = (step + 1).astype(str).astype(object) if old.labels is None else old.labels.copy()
    by_label = replace(old, labels=labels).rows_in(routes)
    fits = ~np.isnan(routes.times_on(by_label, old.machine))
    todays_labels = np.asarray(routes.labels)
    for job, today in enumerate(indices_of(old.jobs, routes.jobs).tolist()):
        if today < 0:
            continue
        rows = np.arange(*first_old[job : job + 2])
        steps = np.arange(*first_today[today : today + 2])
        is_same_length = len(rows) == len(steps)
        if is_same_length and fits[rows].all():
            continue
        if len(rows) * len(steps) > MOST_PAIRS:
            continue
        if old.labels is not None and _labels_tell(labels[rows], todays_labels[steps]):
            continue
        pairs = np.meshgrid(steps, old.machine[rows])
        labels[rows] = [UNMATCHED + label for label in labels[rows]]
        for row, new in _common_subsequence(~np.isnan(routes.times_on(*pairs))):
            labels[rows[row]] = todays_labels[steps[new]]
    return replace(old, labels=labels)


def _labels_tell(old: Array, today: Array) -> bool:
    """Whether a job's labels mean the same in the old plan and today."""

    def is_counted(labels: Array) -> bool:
        return labels.tolist() == [str(step + 1) for step in range(len(labels))]

    if is_counted(today):
        return is_counted(old) and len(old) == len(today)
    # Labels such as 10 and 20 may be new, but 2 and 3 are what is left of 1, 2 and 3.
    return not (is_counted(old) and set(old).isdisjoint(today))


def _common_subsequence(may_match: BoolArray) -> list[tuple[int, int]]:
    """The most pairs (old step, new step) that keep both orders.

    In doubt, the old steps that are left out are the first, as they may be finished, and the new
    steps that are left out are the last.
    """
    old_count, new_count = may_match.shape
    # The most pairs among the first so many old and new steps.
    most = np.zeros((old_count + 1, new_count + 1), int)
    for old, row in enumerate(may_match):
        most[old + 1, 1:] = np.maximum.accumulate(np.maximum(most[old, 1:], most[old, :-1] + row))
    pairs = []
    old, new = old_count, new_count
    while most[old, new]:
        if most[old, new] == most[old, new - 1]:
            new -= 1
            continue
        old -= 1
        if may_match[old, new - 1] and most[old + 1, new] == most[old, new - 1] + 1:
            new -= 1
            pairs.append((old, new))
    return pairs
