"""A flow shop as the sheets from which `read` makes it again. A job shop shares some of them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.setups import START, rules_by_stage
from sifsga.problems.shop import Shop
from sifsga.problems.values import by_stage
from sifsga.reading.tables.serial_dates import may_be_dates
from sifsga.writing.formats.sheet import Rows

_DEFAULTS = {"release": 0, "tardiness_rate": 2, "inventory_rate": 1}
"""A column is left out if every job has this value."""
_WORKING_TIME = ("shifts", "closed", "open")
_DEFAULT_BATCH_SIZE = 5
_MOST_IN_A_CELL = 10
"""A machine with more closures than this has a row for each in the sheet Settings."""
_MOST_PAIRS = 20_000
"""More set-ups than this are written as matrices, which take a quarter of the room."""


def shop_sheets(shop: FlowShop) -> dict[str, Rows]:
    """The rows of each sheet of a shop's workbook. A sheet with only a header is left out."""
    sheets = {"Jobs": shop_rows(shop)}
    if shop.features or shop.time_unit or shop.batch_size != _DEFAULT_BATCH_SIZE:
        sheets["Settings"] = settings_rows(shop, shop.setups)
        sheets["Machines"] = _machine_rows(shop)
        rules = rules_by_stage(shop.setups, shop.machines)
        names = shop.machines if len(rules) > 1 else [None]
        sheets["Setups"] = setup_rows(dict(zip(names, rules, strict=True)))
    return {name: rows for name, rows in sheets.items() if len(rows) > 1}


def features_needing_a_workbook(shop: FlowShop) -> list[str]:
    """The shop's features that the table of jobs cannot hold."""
    in_table = {"skips"}
    rules = rules_by_stage(shop.setups, shop.machines)
    if all(rule is None or has_form(rule, "per_job") for rule in rules):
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
    data = _per_job_setups(shop) | job_columns(shop)
    rows = zip(*names.values(), *times.T.tolist(), *data.values(), strict=True)
    return [[*names, *shop.machines, *data], *rows]


def job_columns(shop: Shop) -> dict[str, list[float]]:
    """The due dates, releases and rates, as far as the shop states them."""
    data = {}
    for name, default in {"due": None, **_DEFAULTS}.items():
        values = getattr(shop, name)
        if values is not None and (values != default).any():
            is_time = shop.time_unit and name in ("due", "release")
            needs_unit = is_time and may_be_dates(values, shop.calendar, work=0)
            data[f"{name} ({shop.time_unit})" if needs_unit else name] = values.tolist()
    return data


def has_form(rule: Any, key: str) -> bool:
    """Whether a machine's set-up rule has the form "per_job" or "table"."""
    return isinstance(rule, dict) and key in rule


def _per_job_setups(shop: FlowShop) -> dict[str, list[float]]:
    """The columns of set-ups that are given per job: one for the shop, or one per machine."""
    rules = rules_by_stage(shop.setups, shop.machines)
    if has_form(rules[0], "per_job") and rules[0]["per_job"].ndim == 2:
        rules = [{"per_job": times} for times in rules[0]["per_job"].T]
    headers = ["setup"] if len(rules) == 1 else [f"{machine} setup" for machine in shop.machines]
    return {
        header: rule["per_job"].tolist()
        for header, rule in zip(headers, rules, strict=True)
        if has_form(rule, "per_job")
    }


def settings_rows(shop: Shop, setups: Any) -> Rows:
    """The sheet `Settings`. `setups` is the rule for all machines, which it holds if a number."""
    start: Any = shop.start
    if start and (start.tzinfo or start.microsecond):  # a date cell cannot hold those
        start = start.isoformat(" ")
    rows: list[Any] = [
        ("setting", "value"),
        ("start", start),
        ("time unit", shop.time_unit),
        ("batch size", shop.batch_size),
        ("flow", shop.flow),
    ]
    for name in _WORKING_TIME:
        for machine, texts in _working_time_texts(shop, name).items():
            if machine is None:
                rows += [(name, text) for text in texts]
            elif len(texts) > _MOST_IN_A_CELL:
                rows += [(name, f"{shop.machines[machine]}={text}") for text in texts]
    if isinstance(setups, float):
        rows.append(("setups", setups))
    return [row for row in rows if row[1] is not None]


def machine_columns(shop: Shop) -> dict[str, Sequence[Any]]:
    """Each machine's count, and those of its shifts, closures and overtime that fit a cell."""
    columns: dict[str, Sequence[Any]] = {"count": shop.parallel or [None] * len(shop.machines)}
    for name in _WORKING_TIME:
        texts = _working_time_texts(shop, name)
        cells = {key: "; ".join(own) for key, own in texts.items() if len(own) <= _MOST_IN_A_CELL}
        columns[name] = [cells.get(machine) for machine in range(len(shop.machines))]
    return columns


def _machine_rows(shop: FlowShop) -> Rows:
    columns = machine_columns(shop)
    if isinstance(shop.setups, dict):
        rules = rules_by_stage(shop.setups, shop.machines)
        columns["setup"] = [rule if isinstance(rule, float) else None for rule in rules]
    used = {name: cells for name, cells in columns.items() if any(cells)}
    return [["machine", *used], *zip(shop.machines, *used.values(), strict=True)] if used else []


def _working_time_texts(shop: Shop, name: str) -> dict[int | None, list[str]]:
    """The texts of one of `_WORKING_TIME` by machine, and under None those of the whole shop."""
    texts: dict[int | None, list[str]] = {}
    for machine, text in by_stage(name, getattr(shop, name), shop.machines):
        texts.setdefault(machine, []).append(text)
    return texts


def setup_rows(rules: Mapping[str | None, Any]) -> Rows:
    """The tables among these rules, of which that under None is for all machines.

    If that is the only table, it is a matrix. Otherwise there is a row per entry, or if there are
    many, a matrix with a column of machines.
    """
    tables = {machine: rule for machine, rule in rules.items() if has_form(rule, "table")}
    if list(tables) == [None]:
        return [["from", *tables[None]["families"]], *_matrix_rows(tables[None])]
    if None in tables:  # the reader would fill a machine's gaps from the table for all
        tables = {name: _filled(rule) if name else rule for name, rule in tables.items()}
    if sum(rule["table"].size for rule in tables.values()) > _MOST_PAIRS:
        return _matrices(tables)
    rows: list[Any] = [("from", "to", "time", "machine")]
    for machine, rule in tables.items():
        rows += [
            (source, target, time, machine)
            for source, *times in _matrix_rows(rule)
            for target, time in zip(rule["families"], times, strict=True)
            if not np.isnan(time)
        ]
    return rows


def _filled(rule: dict[str, Any]) -> dict[str, Any]:
    """A table with 0 where it states no time."""
    start = np.zeros(len(rule["families"])) if rule[START] is None else rule[START]
    return rule | {"table": np.nan_to_num(rule["table"]), START: np.nan_to_num(start)}


def _matrices(tables: Mapping[str | None, dict[str, Any]]) -> Rows:
    families = list(dict.fromkeys(name for rule in tables.values() for name in rule["families"]))
    rows = [["from", "machine", *families]]
    for machine, rule in tables.items():
        for source, *times in _matrix_rows(rule):
            by_family = dict(zip(rule["families"], times, strict=True))
            rows.append([source, machine, *map(by_family.get, families)])
    return rows


def _matrix_rows(rule: dict[str, Any]) -> Iterator[list[Any]]:
    """Rows of a family, or the machine's start, and the set-up from it to each family."""
    if rule[START] is not None:
        yield [START, *rule[START].tolist()]
    for family, times in zip(rule["families"], rule["table"].tolist(), strict=True):
        yield [family, *times]
