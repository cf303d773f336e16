"""How today's shop differs from that of the old plan."""

from collections.abc import Iterator

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.replanning.aligning import shown
from sifsga.replanning.old_plan import OldPlan
from sifsga.replanning.working_time import tidy, unit_ratio
from sifsga.results.replan import Difference, Kind
from sifsga.support.errors import listed


def differences(old: OldPlan, shop: FlowShop, now: float) -> tuple[Difference, ...]:
    """Without the old shop, only new and cancelled jobs can be told."""
    found = list(_jobs(old, shop, now))
    if old.shop is not None:
        found += [*_dates(old.shop, shop), *_times(old.shop, shop), *_closures(old.shop, shop)]
        found += _settings(old.shop, shop)
    return tuple(found)


def _jobs(old: OldPlan, shop: FlowShop, now: float) -> Iterator[Difference]:
    known = set(old.sequence)
    for job, name in enumerate(shop.jobs):
        if name not in known:
            due = "" if shop.due is None else f", due {shown(shop.due[job], shop)}"
            yield Difference("new", name, f"{name} is new{due}.")
    for row in np.flatnonzero(old.rows_in(shop) < 0):
        name, present = old.sequence[row], old.unit[row] > 0
        started = present & (old.start[row] < now)
        running = np.flatnonzero(started & (old.end[row] > now))
        if len(running):
            yield Difference(
                "cancelled",
                name,
                f"{name} is cancelled while it runs on {shop.machines[running[0]]}.",
            )
        elif (started == present).all():
            yield Difference("finished", name, f"{name} is finished, and no longer in the file.")
        else:
            yield Difference("cancelled", name, f"{name} is cancelled.")


def _common(before: tuple[str, ...], today: tuple[str, ...]) -> tuple[list[int], list[int]]:
    index = {name: place for place, name in enumerate(before)}
    shared = [place for place, name in enumerate(today) if name in index]
    return [index[today[place]] for place in shared], shared


def _dates(old: FlowShop, shop: FlowShop) -> Iterator[Difference]:
    then, jobs = _common(old.jobs, shop.jobs)
    verbs: dict[Kind, str] = {"due": "due", "release": "released"}
    for kind, verb in verbs.items():
        if getattr(old, kind) is not None and getattr(shop, kind) is not None:
            before = tidy(getattr(old, kind)[then] * unit_ratio(old.time_unit, shop.time_unit))
            today = getattr(shop, kind)[jobs]
            for place in np.flatnonzero(~np.isclose(before, today, rtol=1e-12)):
                name, dates = (
                    shop.jobs[jobs[place]],
                    (shown(time[place], shop) for time in (today, before)),
                )
                yield Difference(kind, name, f"{name} is {verb} {', not '.join(dates)}.")


def _times(old: FlowShop, shop: FlowShop) -> Iterator[Difference]:
    (then, jobs), (columns, stages) = (
        _common(old.jobs, shop.jobs),
        _common(old.machines, shop.machines),
    )
    before, today = (
        np.where(False if s.skips is None else s.skips, np.nan, s.times) for s in (old, shop)
    )
    before = tidy(before[np.ix_(then, columns)] * unit_ratio(old.time_unit, shop.time_unit))
    today = today[np.ix_(jobs, stages)]
    changed = ~np.isclose(before, today, rtol=1e-12, equal_nan=True)
    for row in np.flatnonzero(changed.any(axis=1)):
        parts = [
            f"{shop.machines[stages[column]]} {_length(today[row, column])} (was {_length(before[row, column])})"
            for column in np.flatnonzero(changed[row])
        ]
        yield Difference(
            "times",
            shop.jobs[jobs[row]],
            f"{shop.jobs[jobs[row]]} has other times: {listed(parts)}.",
        )


def _length(time: float) -> str:
    return "skipped" if np.isnan(time) else f"{time:.6g}"


def _closures(old: FlowShop, shop: FlowShop) -> Iterator[Difference]:
    for texts, others, verb in (
        (shop.closed, set(old.closed), "is"),
        (old.closed, set(shop.closed), "is no longer"),
    ):
        for text in texts:
            if text not in others:
                stage, _, span = text.rpartition("=")
                yield Difference(
                    "closed",
                    stage,
                    f"{stage or 'The shop'} {verb} closed {span.replace('..', ' to ')}.",
                )


def _settings(old: FlowShop, shop: FlowShop) -> Iterator[Difference]:
    before, today = _described(old), _described(shop)
    for name, value in today.items():
        if value != before[name]:
            yield Difference("shop", name, f"{name}: {value} (was {before[name]}).")
    then, jobs = _common(old.jobs, shop.jobs)
    for name, subject in (
        ("families", "family"),
        ("inventory_rate", "inventory rate"),
        ("tardiness_rate", "tardiness rate"),
    ):
        if getattr(old, name) is not None and getattr(shop, name) is not None:
            changed = np.asarray(getattr(old, name))[then] != np.asarray(getattr(shop, name))[jobs]
            if names := [shop.jobs[jobs[place]] for place in np.flatnonzero(changed)]:
                yield Difference("shop", subject, f"Another {subject}: {listed(names)}.")
    if _setups_differ(old, shop, then, jobs):
        yield Difference("shop", "set-ups", "The set-up times are others.")


def _described(shop: FlowShop) -> dict[str, str]:
    counts = [
        f"{stage} × {count}"
        for stage, count in zip(shop.machines, shop.units, strict=True)
        if count > 1
    ]
    return {
        "Stages": listed(shop.machines),
        "Parallel machines": ", ".join(counts) or "none",
        "Shifts": "; ".join(shop.shifts) or "always",
        "Flow": shop.flow,
        "Batch size": str(shop.batch_size),
        "Due dates": "none" if shop.due is None else "given",
    }


def _setups_differ(old: FlowShop, shop: FlowShop, then: list[int], jobs: list[int]) -> bool:
    """Between the jobs that both have; in a large shop, between a few hundred of them."""
    tables = []
    for one, rows in ((old, then), (shop, jobs)):
        ticks, rows = one.ticks, rows[:: len(rows) // 300 + 1]
        if ticks.setups is None or ticks.family is None or ticks.to_family is None:
            return (old.setups is None) != (shop.setups is None)
        table = ticks.setups[:, ticks.family[rows, None], ticks.to_family[rows]] * ~np.eye(
            len(rows), dtype=bool
        )
        tables.append(table / ticks.per_time * unit_ratio(one.time_unit, shop.time_unit))
    return old.machines == shop.machines and not np.allclose(tables[0], tables[1])
