"""A job shop's set-ups: rules for all machines, a group or one machine, and the kernels' arrays.

`shop.setups` is as for a flow shop, but its dict may also have a group's name, or `OTHERS`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from sifsga.problems.jobshop.modes import Modes
from sifsga.problems.jobshop.ticks import NO_FAMILY
from sifsga.problems.setups import (
    Context,
    check_size,
    is_by_machine,
    parse_setups,
    rules_by_stage,
    table_between,
)
from sifsga.problems.values import index_of_name
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.errors import within

if TYPE_CHECKING:
    from sifsga.problems.jobshop.shop import JobShop
    from sifsga.problems.shop import Shop

OTHERS = ""
"""The key of the rule for the machines that have none of their own or of their group."""


class SetupArrays(NamedTuple):
    """The fields of `JobTicks` with the same names, in the shop's time unit.

    Here `family` has an entry for each job, and `own_setup` one for each row of the `Modes`.
    """

    family: IntArray
    unit_family: IntArray
    own_setup: FloatArray
    setup_table: IntArray
    change_time: FloatArray
    setups: FloatArray


def parse_job_setups(given: Any, context: Context, groups: Sequence[str]) -> Any:
    """Convert any form of the argument `setups` to the form of `shop.setups`."""
    if not is_by_machine(given):
        given = parse_setups(given, context)
        times = given.get("per_job") if isinstance(given, dict) else None
        if not (isinstance(times, np.ndarray) and times.ndim == 2):
            return given
        given = {name: {"per_job": times[:, index]} for index, name in enumerate(context.machines)}
    known = [*groups, *context.machines]
    rules = {}
    for key, rule in given.items():
        is_others = key in (None, OTHERS)
        name = OTHERS if is_others else known[index_of_name("setups", key, known, "machine")]
        with within(name or "setups"):
            if rule is not None:
                rules[name] = parse_setups(rule, context._replace(machines=[name])) or 0.0
    if not rules.get(OTHERS) and not any(rules.get(group) for group in groups):
        rules = {name: rule for name, rule in rules.items() if rule}  # a 0 overrides nothing
    if list(rules) == [OTHERS]:
        return rules[OTHERS]
    return {name: rules[name] for name in (OTHERS, *known) if name in rules} or None


def rules_by_machine(shop: Shop) -> list[Any]:
    """The rule of each machine: its own, or else that of its first group, or else the shop's."""
    groups = getattr(shop, "groups", None) or {}
    names = [OTHERS, *groups, *shop.machines]
    rules = rules_by_stage(shop.setups, names)
    if len(rules) == 1:
        return rules * len(shop.machines)
    given = {name: rule for name, rule in zip(names, rules, strict=True) if rule is not None}
    inherited = {
        machine: given[group]
        for group in reversed(groups)
        if group in given
        for machine in groups[group]
    }
    given = inherited | given
    return [given.get(machine, given.get(OTHERS)) for machine in shop.machines]


def setup_arrays(shop: JobShop, modes: Modes, set_up_for: Sequence[str | None]) -> SetupArrays:
    """Build the kernels' arrays. `set_up_for` is each unit's family before its first operation.

    Families are numbered so that those which the tables need come first.
    """
    families = shop.families or shop.jobs
    names = list(dict.fromkeys((*families, *filter(None, set_up_for))))
    index = {name: number for number, name in enumerate(names)}
    family = np.array([index[name] for name in families])
    unit_family = np.array([index.get(name or "", -1) for name in set_up_for])
    rules = rules_by_machine(shop)
    by_machine = np.split(
        modes.machine.argsort(kind="stable"),
        np.bincount(modes.machine, minlength=len(rules)).cumsum()[:-1],
    )
    own_setup = modes.setup.copy()
    change_time = np.zeros(len(rules))
    tables: dict[int, _Table] = {}
    setup_table = np.full(len(rules), -1)
    for machine, (rule, rows) in enumerate(zip(rules, by_machine, strict=True)):
        rows = rows[modes.time[rows] > 0]
        by_rule = rows[np.isnan(own_setup[rows])]
        if not isinstance(rule, dict):
            change_time[machine] = rule or 0
        elif "per_job" in rule:
            own_setup[by_rule] = rule["per_job"].ravel()[modes.job[by_rule]]
        elif len(by_rule):
            table = tables.setdefault(id(rule), _Table(len(tables), rule, {}))
            setup_table[machine] = table.number
            table.needs[shop.machines[machine]] = tuple(
                np.unique(family[modes.job[each]]) for each in (rows, by_rule)
            )

    is_in_table = np.zeros(len(names), bool)
    for table in tables.values():
        for sources, _ in table.needs.values():
            is_in_table[sources] = True
    has_table = np.repeat(setup_table >= 0, shop.units)
    is_in_table[unit_family[has_table & (unit_family >= 0)]] = True
    order = np.argsort(~is_in_table, kind="stable")
    number = np.append(order.argsort() + 1, NO_FAMILY)
    in_tables = [names[each] for each in order[: is_in_table.sum()]]
    check_size(len(tables) * len(in_tables) ** 2)
    setups = np.zeros((len(tables), len(in_tables) + 1, len(in_tables) + 1))
    for table in tables.values():
        needs = [
            (f" on {machine}", number[sources] - 1, number[targets] - 1)
            for machine, (sources, targets) in table.needs.items()
        ]
        times = table_between(table.rule, in_tables, needs, fill_gaps=True)
        setups[table.number, :, 1:] = np.roll(times, 1, axis=0)  # the start's row comes first
    own_setup = np.nan_to_num(own_setup, nan=-1)
    return SetupArrays(
        number[family], number[unit_family], own_setup, setup_table, change_time, setups
    )


class _Table(NamedTuple):
    """A rule that is a table, and for each of its machines the families to change from and to."""

    number: int
    rule: dict[str, Any]
    needs: dict[str, tuple[IntArray, ...]]
