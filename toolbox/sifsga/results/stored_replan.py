"""What a replan keeps of the old plan, as JSON values, and back."""

from typing import Any

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.remaining.shop_state import MachineState, ShopState
from sifsga.problems.timing.workspace import OperationTimes, make_operation_times
from sifsga.results.replan import Difference, Replan
from sifsga.results.stored_shop import timetable_as_json, timetable_from_json


def replan_as_json(replan: Replan, shop: FlowShop) -> dict[str, Any]:
    past = replan.past
    job, stage = np.nonzero(past.log.unit)
    columns = {
        name: array[job, stage]
        for name, array in (past.log._asdict() | {"work": past.work}).items()
    }
    return {
        "now": past.now,
        "old_sequence": [shop.jobs[job] for job in past.order],
        "started": {"job": job, "stage": stage, **columns},
        "machines": [machine._asdict() for machine in past.machines],
        "differences": [difference._asdict() for difference in replan.differences],
        "carry_on": timetable_as_json(replan.carry_on),
        "carry_on_values": replan.carry_on_values,
    }


def replan_from_json(stored: dict[str, Any], shop: FlowShop) -> Replan:
    """Raises ValueError or LookupError for what the kernels could not be trusted with."""
    old = set(stored["old_sequence"])
    sequence = shop.indices(
        [*stored["old_sequence"], *(job for job in shop.jobs if job not in old)]
    )
    log, work, started = (
        make_operation_times(*shop.times.shape),
        np.zeros(shop.times.shape),
        stored["started"],
    )
    for name, array in zip((*OperationTimes._fields, "work"), (*log, work), strict=True):
        array[np.array(started["job"], int), np.array(started["stage"], int)] = started[name]
    machines = tuple(_machine(**machine) for machine in stored["machines"])
    expected = [
        (stage, unit + 1)
        for stage, units in zip(shop.machines, shop.units, strict=True)
        for unit in range(units)
    ]
    if [machine[:2] for machine in machines] != expected or log.unit[sequence[len(old) :]].any():
        raise ValueError("machines")
    return Replan(
        ShopState(float(stored["now"]), sequence[: len(old)], log, work, machines),
        tuple(Difference(**difference) for difference in stored["differences"]),
        timetable_from_json(stored["carry_on"], shop, sequence),
        tuple(map(float, stored["carry_on_values"])),
    )


def _machine(
    stage: str, unit: int, family: str | None, prepared: str | None, **times: float
) -> MachineState:
    return MachineState(
        stage,
        unit,
        family=family,
        prepared=prepared,
        **{name: float(time) for name, time in times.items()},
    )
