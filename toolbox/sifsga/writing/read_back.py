"""Check that `read` makes the same shop of what `write` is about to save.

The reader goes by names and values, so only reading can tell: a machine may be called `Weight`, or
a job `Total`.
"""

from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.jobshop.setups import rules_by_machine
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.setups import START, places_in
from sifsga.reading.book import open_content
from sifsga.reading.grids.grid import composed
from sifsga.reading.options import Options
from sifsga.reading.pipeline import shop_in
from sifsga.support.errors import InputError
from sifsga.support.messages import Message
from sifsga.writing.sheets.job_shop import operation_columns
from sifsga.writing.sheets.shop import has_form

_NOT_IN_CSV = ("start", "time_unit", "batch_size")
_COMPARED = (
    *("machines", "jobs", "families", "times", "skips", "due", "release"),
    *("inventory_rate", "tardiness_rate", *_NOT_IN_CSV, "shifts", "parallel", "flow"),
    *("speeds", "tools"),
)
_IN_ANY_ORDER = ("closed", "open", "groups", "only", "after")


def read_back_fault(shop: FlowShop | JobShop, content: bytes, path: Path) -> str | None:
    """Why the `content` of the file `path` would not be read as the shop; None if it would."""
    is_csv = path.suffix.lower() != ".xlsx"
    options = Options.of(**{name: getattr(shop, name) for name in _NOT_IN_CSV if is_csv})
    options.kind = JobShop if isinstance(shop, JobShop) else None
    try:
        back = shop_in(partial(open_content, content, path), options)
    except InputError as error:
        fault = Message(error).map_text(lambda text: text.replace(f"{path}: ", ""))
        return "reading would fail with: " + fault
    if is_csv and isinstance(back, JobShop) and {*back.machines} == {*shop.machines}:
        back = back.replace(machines=shop.machines)  # only a workbook holds their order
    return _difference(shop, back)


def _difference(shop: FlowShop | JobShop, back: FlowShop | JobShop) -> str | None:
    if isinstance(shop, JobShop) != isinstance(back, JobShop):
        return "it would be read as a job shop."
    for name in _COMPARED:
        ours: Any = _composed(getattr(shop, name, None))
        theirs: Any = getattr(back, name, None)
        is_array = isinstance(ours, np.ndarray) or isinstance(theirs, np.ndarray)
        if not (np.array_equal(ours, theirs) if is_array else ours == theirs):
            return _changed(name, ours, theirs)
    for name in _IN_ANY_ORDER:
        ours = _composed(getattr(shop, name, None))
        if _unordered(ours) != _unordered(getattr(back, name, None)):
            return _changed(name)
    if isinstance(shop, JobShop) and isinstance(back, JobShop):
        columns = operation_columns(back)
        for name, cells in operation_columns(shop).items():
            if _composed(cells) != columns[name]:
                return _changed(f"operations' {name}", cells, columns[name])
    return None if _have_same_setups(shop, back) else _changed("set-ups")


def _composed(value: Any) -> Any:
    """A value with its names as they are read, which changes nothing that can be seen."""
    if isinstance(value, dict):
        return {_composed(key): _composed(item) for key, item in value.items()}
    if type(value) in (tuple, list):
        return type(value)(map(_composed, value))
    return composed(value) if isinstance(value, str) and not value.isascii() else value


def _changed(name: str, ours: Any = None, theirs: Any = None) -> str:
    """A sentence on what differs, with the first name that does."""
    if isinstance(ours, tuple) and isinstance(theirs, tuple):
        for one, other in zip(ours, (*theirs, None), strict=False):
            if one != other and isinstance(one, str):
                return f"in its {name}, {one[:60]!r} would be lost or changed."
    return f"its {name.replace('_', ' ')} would change."


def _unordered(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: set(items) for key, items in value.items()} or None
    return set(value or ()) or None


def _have_same_setups(shop: FlowShop | JobShop, back: FlowShop | JobShop) -> bool:
    """Whether they have the same times, in whatever form each states them."""
    families = list(dict.fromkeys(shop.families or shop.jobs))
    compared = set()
    for machine, rules in enumerate(zip(*map(rules_by_machine, (shop, back)), strict=True)):
        if has_form(rules[0], "per_job") and isinstance(shop, JobShop):
            continue  # they are among its operations
        if isinstance(shop, FlowShop) and any(has_form(rule, "per_job") for rule in rules):
            works = shop.times[:, machine] > 0
            times = [_per_job(rule, machine) * works for rule in rules]
        elif (key := tuple(map(id, rules))) in compared:
            continue
        else:
            compared.add(key)
            times = list(map(_between, rules, (families, _composed(families))))
        if not np.array_equal(*times):
            return False
    return True


def _per_job(rule: Any, machine: int) -> Any:
    if not has_form(rule, "per_job"):
        return np.nan if rule else 0.0
    columns = np.atleast_2d(rule["per_job"].T)
    return columns[min(machine, len(columns) - 1)]


def _between(rule: Any, families: list[str]) -> Any:
    """A rule's number, or its times between these families and from the start."""
    if not has_form(rule, "table"):
        return np.nan if isinstance(rule, dict) else rule or 0.0
    places = places_in(rule, families)
    places = places[places >= 0]
    start = np.zeros(len(rule["table"])) if rule[START] is None else rule[START]
    times = np.vstack((rule["table"][places], start))[:, places]
    return np.nan_to_num(times)
