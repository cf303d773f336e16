"""A job shop as the sheets from which `read` makes it again."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from sifsga.problems.jobshop.routes import Operation
from sifsga.problems.jobshop.setups import OTHERS, rules_by_machine
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.objectives import parse_objectives
from sifsga.problems.setups import rules_by_stage
from sifsga.support.text import joined
from sifsga.writing.formats.sheet import Rows
from sifsga.writing.sheets.shop import (
    has_form,
    job_columns,
    machine_columns,
    settings_rows,
    setup_rows,
)

DETAIL = "note: "
"""Begins the heading of a column of `details`, so that a quantity does not multiply the times."""
_IN_OPERATIONS = ("choice of machines", "waits", "assemblies", "tools", "set-ups")
"""The features that one table can hold, as long as they need no sheet of machines or set-ups."""


def job_shop_sheets(shop: JobShop, flow: str | None = None) -> dict[str, Rows]:
    """The rows of each sheet of a shop's workbook. A sheet with only a header is left out.

    With a `flow`, the shop stands for a flow shop that has it.
    """
    names = [OTHERS, *(shop.groups or ()), *shop.machines]
    rules = dict(zip(names, rules_by_stage(shop.setups, names), strict=False))
    settings = [row for row in settings_rows(shop, rules[OTHERS]) if row[0] != "flow"]
    # Without that row, a job shop whose jobs all take one route would be read as a flow shop.
    settings.append(("flow", flow) if flow else ("shop", "job shop"))
    default = parse_objectives(None, shop.due is not None, False, shop.OBJECTIVES)
    if shop.is_compiled and shop.objectives != tuple(default):
        settings.append(("objectives", ", ".join(shop.objectives)))
    sheets = {
        "Operations": _as_rows(operation_columns(shop)),
        "Jobs": _as_rows({"job": shop.jobs} | _job_columns(shop)),
        "Machines": _machine_rows(shop, rules),
        "Setups": setup_rows({name or None: rule for name, rule in rules.items()}),
        "Settings": settings,
    }
    return {name: rows for name, rows in sheets.items() if len(rows) > 1}


def operation_rows(shop: JobShop) -> Rows:
    """One table of the operations, in which each row repeats the data of its job."""
    columns = operation_columns(shop)
    index = {job: number for number, job in enumerate(shop.jobs)}
    jobs = [index[job] for job in columns["job"]]
    for name, cells in _job_columns(shop).items():
        columns[name] = [cells[job] for job in jobs]
    return _as_rows(columns)


def beyond_one_table(shop: JobShop) -> list[str]:
    """What the shop has that `operation_rows` cannot hold."""
    rules = rules_by_machine(shop)
    needs_a_sheet = {
        "groups": shop.groups,
        "restrictions to families": shop.only,
        "counts of tools": any(count > 1 for count in (shop.tools or {}).values()),
        "set-ups": any(rule and not has_form(rule, "per_job") for rule in rules),
    }
    features = [name for name in shop.features if name not in _IN_OPERATIONS]
    return features + [name for name, applies in needs_a_sheet.items() if applies]


def _as_rows(columns: Mapping[str, Sequence[Any]]) -> Rows:
    """A header and rows, without the columns that are empty."""
    used = {name: cells for name, cells in columns.items() if any(c is not None for c in cells)}
    return [list(used), *zip(*used.values(), strict=True)]


def operation_columns(shop: JobShop) -> dict[str, Sequence[Any]]:
    """A row for each mode. Set-ups that were given per job become those of the operations."""
    per_job = {
        machine: rule["per_job"].ravel().tolist()
        for machine, rule in zip(shop.machines, rules_by_machine(shop), strict=True)
        if has_form(rule, "per_job")
    }
    rows = []
    for job, (name, route) in enumerate(zip(shop.jobs, shop.routes, strict=True)):
        for step in route:
            label = int(step.label) if _is_plain_number(step.label) else step.label
            for machine, time, setup in _modes(shop, step, per_job):
                if setup is None and machine in per_job:
                    setup = per_job[machine][job]
                rows.append((name, label, machine, time, setup, step.wait or None, step.tool))
    header = ("job", "step", "machine", "time", "setup", "wait", "tool")
    return dict(zip(header, zip(*rows, strict=True), strict=True))


def _is_plain_number(label: str) -> bool:
    return label.isdecimal() and len(label) < 10 and str(int(label)) == label


def _modes(
    shop: JobShop, step: Operation, per_job: Mapping[str, Any]
) -> Iterator[tuple[str, float, float | None]]:
    """Each machine, time and own set-up. A group is spelled out if its set-ups are per job."""
    for name, time in step.modes.items():
        setup = step.setup.get(name) if isinstance(step.setup, dict) else step.setup
        members = (shop.groups or {}).get(name, ())
        if setup is None and not per_job.keys().isdisjoint(members):
            yield from ((each, time, None) for each in members if each not in step.modes)
        else:
            yield name, time, setup


def _job_columns(shop: JobShop) -> dict[str, Sequence[Any]]:
    columns: dict[str, Sequence[Any]] = {"family": shop.families} if shop.families else {}
    columns |= job_columns(shop)
    if shop.after:
        columns["after"] = [joined(shop.after.get(job, ())) or None for job in shop.jobs]
    annotations = shop.annotations()
    if "priority" in annotations:
        columns["priority"] = annotations["priority"]
    for heading, texts in annotations.get("details", {}).items():
        columns[f"{DETAIL}{heading}"] = [text or None for text in texts]
    return columns


def _machine_rows(shop: JobShop, rules: Mapping[str, Any]) -> Rows:
    """A row for every machine, so that their order is kept, and then for each tool."""
    groups: dict[str, list[str]] = {}
    for group, members in (shop.groups or {}).items():
        for machine in members:
            groups.setdefault(machine, []).append(group)
    numbers = []
    for machine, rule in zip(shop.machines, rules_by_machine(shop), strict=True):
        is_own = any(rules.get(name) is not None for name in (machine, *groups.get(machine, ())))
        numbers.append(rule if is_own and isinstance(rule, float) else None)
    columns: dict[str, Any] = (
        {"machine": shop.machines}
        | machine_columns(shop)
        | {
            "group": [joined(groups.get(name, ())) or None for name in shop.machines],
            "speed": [(shop.speeds or {}).get(name) for name in shop.machines],
            "only": [joined((shop.only or {}).get(name, ())) or None for name in shop.machines],
            "setup": numbers,
        }
    )
    tools = shop.tools or {}
    of_tools: dict[str, list[Any]] = {"machine": list(tools), "count": list(tools.values())}
    return _as_rows(
        {
            name: [*cells, *of_tools.get(name, [None] * len(tools))]
            for name, cells in columns.items()
        }
    )
