"""A shop as the sheets from which `read` makes it again."""

from typing import Any

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.setups import START, rules_by_stage
from sifsga.problems.values import by_stage
from sifsga.writing.formats.sheet import Rows

_USUAL = {"release": 0, "tardiness_rate": 2, "inventory_rate": 1}


def shop_sheets(shop: FlowShop) -> dict[str, Rows]:
    if not shop.features:
        return {"Jobs": shop_rows(shop)}
    sheets = {"Jobs": shop_rows(shop), "Settings": _settings(shop), "Machines": _machines(shop)}
    return {
        name: rows for name, rows in (sheets | {"Setups": _setups(shop)}).items() if len(rows) > 1
    }


def beyond_one_table(shop: FlowShop) -> list[str]:
    """The features that need further sheets."""
    rules = rules_by_stage(shop.setups, shop.machines)
    held = (
        {"skips", "set-ups"}
        if all(rule is None or _is_per_job(rule) for rule in rules)
        else {"skips"}
    )
    return [
        f"{name} flow" if name == shop.flow else name for name in shop.features if name not in held
    ]


def shop_rows(shop: FlowShop) -> Rows:
    names: dict[str, Any] = {"job": shop.jobs} | (
        {} if shop.families is None else {"family": shop.families}
    )
    data = _job_setups(shop) | ({} if shop.due is None else {"due": shop.due.tolist()})
    data |= {
        name: getattr(shop, name).tolist()
        for name in _USUAL
        if (getattr(shop, name) != _USUAL[name]).any()
    }
    times = shop.times.astype(object)
    if shop.skips is not None:
        times[shop.skips] = "-"
    return [
        [*names, *shop.machines, *data],
        *zip(*names.values(), *times.T.tolist(), *data.values(), strict=True),
    ]


def _is_per_job(rule: Any) -> bool:
    return isinstance(rule, dict) and "per_job" in rule


def _job_setups(shop: FlowShop) -> dict[str, list[float]]:
    """The columns of set-ups that are given per job: one for the whole shop, or one for each such stage."""
    rules = rules_by_stage(shop.setups, shop.machines)
    if _is_per_job(rules[0]) and rules[0]["per_job"].ndim == 2:
        rules = [{"per_job": times} for times in rules[0]["per_job"].T]
    headers = ["setup"] if len(rules) == 1 else [f"{stage} setup" for stage in shop.machines]
    return {
        name: rule["per_job"].tolist()
        for name, rule in zip(headers, rules, strict=True)
        if _is_per_job(rule)
    }


def _settings(shop: FlowShop) -> Rows:
    start = shop.start.isoformat(" ") if shop.start and shop.start.tzinfo else shop.start
    rows = [
        ("start", start),
        ("time unit", shop.time_unit),
        ("batch size", shop.batch_size),
        ("flow", shop.flow),
    ]
    rows += [(name, text) for name in ("shifts", "closed") for text in _texts(shop, name, None)]
    if isinstance(shop.setups, float):
        rows.append(("setups", shop.setups))  # type: ignore[arg-type]
    return [("setting", "value"), *(row for row in rows if row[1] is not None)]


def _machines(shop: FlowShop) -> Rows:
    stages = range(len(shop.machines))
    columns: dict[str, Any] = {"count": shop.parallel or ()}
    columns |= {
        name: ["; ".join(_texts(shop, name, stage)) or None for stage in stages]
        for name in ("shifts", "closed")
    }
    if isinstance(shop.setups, dict):
        rules = rules_by_stage(shop.setups, shop.machines)
        columns["setup"] = [rule if isinstance(rule, float) else None for rule in rules]
    used = {name: cells for name, cells in columns.items() if any(cells)}
    return [["machine", *used], *zip(shop.machines, *used.values(), strict=True)] if used else []


def _texts(shop: FlowShop, name: str, stage: int | None) -> list[str]:
    """The shifts or closures of a stage, or with None those of the whole shop."""
    return [
        text for place, text in by_stage(name, getattr(shop, name), shop.machines) if place == stage
    ]


def _setups(shop: FlowShop) -> Rows:
    rules = rules_by_stage(shop.setups, shop.machines)
    tables = {
        stage: rule
        for stage, rule in enumerate(rules)
        if isinstance(rule, dict) and "table" in rule
    }
    if tables and len(rules) == 1:
        return [
            ["from", *tables[0]["families"]],
            *([source, *times] for source, times in _table_rows(tables[0])),
        ]
    rows: list[Any] = [("from", "to", "time", "machine")]
    for stage, rule in tables.items():
        for source, times in _table_rows(rule):
            listed = [
                (to, time)
                for to, time in zip(rule["families"], times, strict=True)
                if not np.isnan(time)
            ]
            rows += [(source, to, time, shop.machines[stage]) for to, time in listed]
    return rows


def _table_rows(rule: dict[str, Any]) -> list[tuple[str, list[float]]]:
    first = [] if rule[START] is None else [(START, rule[START].tolist())]
    return [*first, *zip(rule["families"], rule["table"].tolist(), strict=True)]
