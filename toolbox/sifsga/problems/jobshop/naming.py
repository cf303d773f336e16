"""Convert between a job shop's solution and the names of its jobs and machines."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np

from sifsga.problems.jobshop.dispatching import ANY_MODE
from sifsga.problems.jobshop.ticks import first_indices, owners
from sifsga.problems.operation_table import find_keys
from sifsga.problems.values import folded
from sifsga.support.arrays import IntArray
from sifsga.support.errors import InputError, listed
from sifsga.support.text import counted

if TYPE_CHECKING:
    from sifsga.problems.jobshop.shop import JobShop


def operations_named(shop: JobShop, sequence: Iterable[Any]) -> IntArray:
    """The operations in order, from a job's name or index for each.

    A sequence that names each job once stands for all of its operations, one job after another.
    """
    jobs = _indices("sequence", "job", sequence, shop.jobs)
    lengths = np.diff(shop.ticks.first_operation)
    counts = np.bincount(jobs, minlength=len(shop.jobs))
    if (counts == 1).all():
        jobs = np.repeat(jobs, lengths[jobs])
        counts = lengths
    for job in np.flatnonzero(counts != lengths):
        raise InputError(
            f"The sequence names {shop.jobs[job]} {counted(counts[job], 'time')}, but it has "
            f"{counted(lengths[job], 'operation')}. Name a job once for each of its operations."
        )
    return jobs.argsort(kind="stable").argsort().astype(np.int32)


def modes_named(
    shop: JobShop,
    operations: IntArray,
    machines: Iterable[Any] | None,
    units: Iterable[int] | None,
    started: IntArray | None = None,
) -> IntArray:
    """The mode of each operation, from a machine and a unit for each entry of `operations`.

    Without `machines`, all are `ANY_MODE`. Without `units`, each is a machine's first. An
    operation that has `started` may be anywhere, and gets its first mode if it has none there.
    """
    modes = np.full(len(shop.ticks.job), ANY_MODE)
    if machines is None:
        if units is not None:
            raise InputError("units needs machines beside it.")
        return modes
    machine = _indices("machines", "machine", machines, shop.machines)
    unit = np.ones(len(machine), int) if units is None else np.array(list(units))
    for keyword, given in (("machines", machine), ("units", unit)):
        if given.shape != operations.shape or given.dtype.kind not in "iu":
            raise InputError(
                f"{keyword} needs an entry for each of the {len(operations)} operations, in the "
                "order of the sequence."
            )
    modes[operations] = find_modes(shop, operations, machine, unit)
    if started is not None:
        modes[started] = np.maximum(modes[started], shop.ticks.first_mode[started])
    for index in np.flatnonzero(modes[operations] == ANY_MODE):
        operation = operations[index]
        ticks = shop.ticks
        possible = ticks.machine[ticks.unit[slice(*ticks.first_mode[operation : operation + 2])]]
        name = shop.machines[machine[index]]
        fault = f"cannot run on {name}. Choose from: "
        fault += f"{listed([shop.machines[each] for each in np.unique(possible)])}."
        if machine[index] in possible:
            fault = f"is on unit {unit[index]} of {name}, whose units run from 1 to "
            fault += f"{shop.units[machine[index]]}."
        job = shop.jobs[ticks.job[operation]]
        raise InputError(f"Step {shop.labels[operation]} of {job} {fault}")
    return modes


def find_modes(shop: JobShop, operations: IntArray, machine: IntArray, unit: IntArray) -> IntArray:
    """The mode of each operation on a machine's unit, from 1; `ANY_MODE` where it has none."""
    ticks = shop.ticks
    count = len(ticks.machine)
    keys = owners(ticks.first_mode).astype(np.int64) * count + ticks.unit
    wanted = operations.astype(np.int64) * count + first_indices(shop.units)[machine] + unit - 1
    exists = (unit >= 1) & (unit <= np.array(shop.units)[machine])
    return np.where(exists, find_keys(keys, wanted), ANY_MODE)


def _indices(keyword: str, kind: str, given: Iterable[Any], names: Sequence[str]) -> IntArray:
    """Whole numbers are indices, unless one is out of range: then all are names."""
    items = list(given)
    distinct = dict.fromkeys(items)
    are_indices = all(isinstance(item, Integral) and item in range(len(names)) for item in distinct)
    if are_indices:
        return np.array(items, np.int64)
    index = {folded(name): number for number, name in enumerate(names)}
    index |= {name: number for number, name in enumerate(names)}
    found = {item: index.get(str(item), index.get(folded(item))) for item in distinct}
    if unknown := [repr(item) for item, number in found.items() if number is None]:
        raise InputError(
            f"The {keyword} {'has' if kind == 'job' else 'include'} unknown {kind}s: "
            f"{listed(unknown)}. The {kind}s are {listed(names)}."
        )
    return np.fromiter(map(found.get, items), np.int64, len(items))
