"""A flow shop as the sheets from which `read` makes it again."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.setups import START, rules_by_stage
from sifsga.problems.values import by_stage
from sifsga.writing.formats.sheet import Rows

_DEFAULTS = {"release": 0, "tardiness_rate": 2, "inventory_rate": 1}
"""A column is left out if every job has this value."""


def shop_sheets(shop: FlowShop) -> dict[str, Rows]:
    """The rows of each sheet of a shop's workbook. A sheet with only a header is left out."""
    sheets = {"Jobs": shop_rows(shop)}
    if shop.features:
        sheets["Settings"] = _settings_rows(shop)
        sheets["Machines"] = _machine_rows(shop)
        sheets["Setups"] = _setup_rows(shop)
    return {name: rows for name, rows in sheets.items() if len(rows) > 1}


def features_needing_a_workbook(shop: FlowShop) -> list[str]:
    """The shop's features that the table of jobs cannot hold."""
    in_table = {"skips"}
    rules = rules_by_stage(shop.setups, shop.machines)
    if all(rule is None or _has(rule, "per_job") for rule in rules):
        in_table.add("set-ups")
    features = (name for name in shop.features if name not in in_table)
    return [f"{name} flow" if name == shop.flow else name for name in features]


def shop_rows(shop: FlowShop) -> Rows:
    """The table of jobs: a header, then each job's name, times and other data."""
    names = {"job": shop.jobs}
    if shop.families is not None:
        names["family"] = shop.families
    times = shop.times.astype(object)
    if shop.skips is not None:
        times[shop.skips] = "-"
    data = _per_job_setups(shop)
    if shop.due is not None:
        data["due"] = shop.due.tolist()
    for name, default in _DEFAULTS.items():
        values = getattr(shop, name)
        if (values != default).any():
            data[name] = values.tolist()
    rows = zip(*names.values(), *times.T.tolist(), *data.values(), strict=True)
    return [[*names, *shop.machines, *data], *rows]


def _has(rule: Any, key: str) -> bool:
    """Whether a machine's set-up rule has the form "per_job" or "table"."""
    return isinstance(rule, dict) and key in rule


def _per_job_setups(shop: FlowShop) -> dict[str, list[float]]:
    """The columns of set-ups that are given per job: one for the shop, or one per machine."""
    rules = rules_by_stage(shop.setups, shop.machines)
    if _has(rules[0], "per_job") and rules[0]["per_job"].ndim == 2:
        rules = [{"per_job": times} for times in rules[0]["per_job"].T]
    headers = ["setup"] if len(rules) == 1 else [f"{machine} setup" for machine in shop.machines]
    return {
        header: rule["per_job"].tolist()
        for header, rule in zip(headers, rules, strict=True)
        if _has(rule, "per_job")
    }


def _settings_rows(shop: FlowShop) -> Rows:
    # A date cell cannot hold a time zone.
    start = shop.start.isoformat(" ") if shop.start and shop.start.tzinfo else shop.start
    rows: list[Any] = [
        ("setting", "value"),
        ("start", start),
        ("time unit", shop.time_unit),
        ("batch size", shop.batch_size),
        ("flow", shop.flow),
    ]
    for name in ("shifts", "closed"):
        rows += [(name, text) for text in _working_time_texts(shop, name, None)]
    if isinstance(shop.setups, float):
        rows.append(("setups", shop.setups))
    return [row for row in rows if row[1] is not None]


def _machine_rows(shop: FlowShop) -> Rows:
    columns: dict[str, Any] = {"count": shop.parallel or ()}
    for name in ("shifts", "closed"):
        columns[name] = [
            "; ".join(_working_time_texts(shop, name, machine)) or None
            for machine in range(len(shop.machines))
        ]
    if isinstance(shop.setups, dict):
        rules = rules_by_stage(shop.setups, shop.machines)
        columns["setup"] = [rule if isinstance(rule, float) else None for rule in rules]
    used = {name: cells for name, cells in columns.items() if any(cells)}
    return [["machine", *used], *zip(shop.machines, *used.values(), strict=True)] if used else []


def _working_time_texts(shop: FlowShop, name: str, machine: int | None) -> list[str]:
    """The "shifts" or "closed" times of one machine, or with None those of the whole shop."""
    entries = by_stage(name, getattr(shop, name), shop.machines)
    return [text for owner, text in entries if owner == machine]


def _setup_rows(shop: FlowShop) -> Rows:
    """A matrix if all machines share one table of set-ups. Otherwise, a row per entry."""
    rules = rules_by_stage(shop.setups, shop.machines)
    if len(rules) == 1 and _has(rules[0], "table"):
        return [["from", *rules[0]["families"]], *_matrix_rows(rules[0])]
    rows: list[Any] = [("from", "to", "time", "machine")]
    for machine, rule in zip(shop.machines, rules, strict=False):
        if _has(rule, "table"):
            rows += [
                (source, target, time, machine)
                for source, *times in _matrix_rows(rule)
                for target, time in zip(rule["families"], times, strict=True)
                if not np.isnan(time)
            ]
    return rows


def _matrix_rows(rule: dict[str, Any]) -> Iterator[list[Any]]:
    """Rows of a family, or the machine's start, and the set-up from it to each family."""
    if rule[START] is not None:
        yield [START, *rule[START].tolist()]
    for family, times in zip(rule["families"], rule["table"].tolist(), strict=True):
        yield [family, *times]
